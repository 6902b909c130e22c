//! Opening calls of functions and lambdas: where it looks like progress, or where it was asked for.

use super::brkpt::{applied, failed, rejected};
use super::heuristics::{is_worth_opening, too_many_ifs};
use super::state::{Aim, Bkptr, Context, FnstackEntry, Rewriter};
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::terms::conditional;
use crate::engine::builtin::world::Lemma;
use crate::lisp::s;
use crate::logic::matching::unify;
use crate::logic::{Kind, Subst, Term};
use crate::trace::{
    FailureKind, FrameKind, Replacement, ReplacementKind, Use, UseKind, UseOutcome,
};

impl Rewriter<'_> {
    /// Opens a definition, and keeps the result if it looks like progress.
    pub(super) fn rewrite_fncall(
        &self,
        lemma: &Lemma,
        call: &Term,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Option<Term>> {
        let rule = &lemma.rule;
        let first_of_clique = lemma.controllers.first().map(|(name, _)| *name);
        let is_recursive = first_of_clique.is_some();
        let Some(name) = first_of_clique.or(call.function()) else {
            return Ok(None);
        };
        let entry = FnstackEntry::Function { name, is_recursive };
        if context.is_opening(&entry) || context.is_opening(&FnstackEntry::Call(call.clone())) {
            return Ok(None);
        }
        // Inside a recursive function, the judgement of the whole body is the one that counts.
        let counts_ifs = !is_recursive && !context.is_in_recursion();
        let result = self.attempt(lemma, call, &aim.geneqv.0, context, |subst, context| {
            if counts_ifs && too_many_ifs(call.args(), rule.lhs.args(), &rule.rhs) {
                return Ok(rejected(FailureKind::TooManyIfsBefore, None, subst));
            }
            let subst = match self.relieve_hyps(lemma, &subst, context)? {
                Ok(extended) => extended,
                Err(failure) => return Ok(failed(failure, subst)),
            };
            let bkptr = Bkptr::the(FrameKind::Body);
            let body = self.rewrite(&rule.rhs, &subst, bkptr, aim, &context.opening(entry))?;
            if counts_ifs && too_many_ifs(call.args(), call.args(), &body) {
                return Ok(rejected(FailureKind::TooManyIfsAfter, Some(body), subst));
            }
            if is_recursive && !is_worth_opening(self, lemma, call, &body) {
                return Ok(rejected(FailureKind::Unattractive, Some(body), subst));
            }
            let body = self.open_recursive_calls(lemma, call, body, aim, context)?;
            Ok(applied(body, subst))
        })?;
        Ok(result.filter(|result| result != call))
    }

    /// The recursive calls in the `body` of `call` were held shut, and may open in their turn.
    fn open_recursive_calls(
        &self,
        lemma: &Lemma,
        call: &Term,
        body: Term,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Term> {
        let may_open = |term: &Term| {
            lemma.controllers_of(term).is_some() && !self.induction_hyp_terms.contains(term)
        };
        if !body.subterms().any(may_open) {
            return Ok(body);
        }
        let context = context.opening(FnstackEntry::Call(call.clone()));
        let bkptr = Bkptr::the(FrameKind::RewrittenBody);
        self.rewrite(&body, &Subst::EMPTY, bkptr, aim, &context)
    }

    /// Opens a call of a lambda, unless that would copy the `IF`s in its arguments.
    pub(super) fn open_lambda(
        &self,
        call: &Term,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Term> {
        let body = self.lambda_body(call, aim, context)?;
        if context.ancestors.is_empty() {
            self.tell_use(|| Use {
                outcome: match body {
                    Some(_) => UseOutcome::Applied,
                    None => UseOutcome::Dropped,
                },
                result: Some(body.as_ref().unwrap_or(call).clone()),
                ..Use::new(UseKind::Lambda, None, Some(call.clone()))
            });
        }
        Ok(body.unwrap_or_else(|| self.solidify(call, aim, context)))
    }

    /// The rewritten body of the lambda that is called, if it has not too many `IF`s.
    fn lambda_body(&self, call: &Term, aim: &Aim, context: &Context) -> ProverResult<Option<Term>> {
        let Kind::Lambda(lambda, args) = call.kind() else {
            return Ok(None);
        };
        let counts_ifs = !context.is_in_recursion() && !self.has_expand_hint(call);
        let formals: Vec<Term> = lambda.formals.iter().copied().map(Term::var).collect();
        if counts_ifs && too_many_ifs(args, &formals, &lambda.body) {
            return Ok(None);
        }
        let mark = self.mark();
        let bkptr = Bkptr::the(FrameKind::LambdaBody);
        let body = self.rewrite(&lambda.body, &lambda.bind(args), bkptr, aim, context)?;
        if counts_ifs && too_many_ifs(args, args, &body) {
            self.retract(mark);
            return Ok(None);
        }
        Ok(Some(body))
    }

    /// Opens a call that a hint or the induction asked to have opened.
    pub(super) fn expand_if_asked(
        &self,
        term: &Term,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Option<Term>> {
        let mut inducted_on = self.induction_concl_terms.iter();
        let is_asked = self.has_expand_hint(term)
            || inducted_on.any(|call| self.is_induction_call(call, term));
        if !is_asked {
            return Ok(None);
        }
        let Some(Lemma { rule, .. }) = self.world.definition(term) else {
            return Ok(None);
        };
        let Some(subst) = unify(&rule.lhs, term, &Subst::EMPTY) else {
            return Ok(None);
        };
        // Where a hypothesis fails the call stays, hidden so that it is not expanded for ever.
        let mut body = rule.rhs.clone();
        for hyp in rule.hyps.iter().rev() {
            let hidden = Term::apply(s::HIDE, [rule.lhs.clone()]);
            body = conditional(hyp.clone(), body, hidden);
        }
        self.push_lemma(&rule.rune);
        let replacement = Replacement {
            kind: ReplacementKind::Expansion,
            rune: Some(rule.rune.clone()),
            target: term.clone(),
            assumption: None,
        };
        self.report_replacement(replacement, &body.instance(&subst));
        let bkptr = Bkptr::the(FrameKind::Expansion);
        let expand = || self.rewrite(&body, &subst, bkptr, aim, context);
        self.counted(&rule.rune, expand, Result::is_ok).map(Some)
    }

    /// Whether `term` is `call`, perhaps with constants for variables that do not control its
    /// recursion. A case's tests may have put those there since the induction.
    fn is_induction_call(&self, call: &Term, term: &Term) -> bool {
        let Some(name) = call.function() else {
            return false;
        };
        if !call.same_head(term) || !self.enables(s::DEFINITION, name) {
            return false;
        }
        if call == term {
            return true;
        }
        let definition = self.world.definition(call);
        let Some(controllers) = definition.and_then(|lemma| lemma.controllers_of(call)) else {
            return false;
        };
        for ((before, now), is_controller) in call.args().iter().zip(term.args()).zip(controllers) {
            if *is_controller && before != now {
                return false;
            }
        }
        let Some(subst) = unify(call, term, &Subst::EMPTY) else {
            return false;
        };
        subst
            .iter()
            .all(|(name, value)| value.is_quote() || value.variable() == Some(*name))
    }
}
