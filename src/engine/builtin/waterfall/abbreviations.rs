//! Expanding abbreviations: the rules so simple that they need no context and no heuristics.

use crate::engine::builtin::geneqv::Geneqv;
use crate::engine::builtin::host::{Halt, ProverResult};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::is_abbreviation;
use crate::lisp::{deep, s};
use crate::logic::matching::unify;
use crate::logic::{Kind, Lambda, Rule, RuleClass, Subst, Term};
use crate::trace::{Event, Replacement, ReplacementKind};
use std::sync::Arc;

/// A rule, and the instance of it that matches a term.
pub(super) struct Match<'a> {
    rule: &'a Rule,
    subst: Subst,
}

// Throughout, `depth` is how many rules are being used, one inside another.
impl Prover<'_> {
    /// Expands the abbreviations in the instance of `term` under `alist`, inside-out.
    pub(super) fn expand_abbreviations(
        &self,
        term: &Term,
        alist: &Subst,
        geneqv: &Geneqv,
        depth: u32,
    ) -> ProverResult<Term> {
        self.host.step()?;
        let depth_limit = self.world.settings.depth_limit;
        if depth > depth_limit {
            return Err(Halt::PreprocessorDepth(depth_limit));
        }
        match term.kind() {
            Kind::Var(_) | Kind::Quote(_) | Kind::Call(s::HIDE, _) => Ok(term.instance(alist)),
            Kind::Lambda(_, args) if args.is_empty() => Ok(term.instance(alist)),
            Kind::Lambda(lambda, _) => {
                let args = self.expand_args(term, alist, geneqv, depth)?;
                deep(|| self.expand_lambda(lambda, args, geneqv, depth))
            }
            Kind::Call(function, _) => {
                let args = self.expand_args(term, alist, geneqv, depth)?;
                if let Some(value) = self.execute(*function, &args)? {
                    return Ok(value);
                }
                self.expand_call(Term::folded(*function, args), geneqv, depth)
            }
        }
    }

    fn expand_args(
        &self,
        call: &Term,
        alist: &Subst,
        geneqv: &Geneqv,
        depth: u32,
    ) -> ProverResult<Vec<Term>> {
        let mut args = Vec::with_capacity(call.args().len());
        for (index, arg) in call.args().iter().enumerate() {
            let inner = self.geneqv_at(call, index, geneqv);
            args.push(deep(|| {
                self.expand_abbreviations(arg, alist, &inner, depth)
            })?);
        }
        Ok(args)
    }

    /// For a call whose arguments are expanded.
    fn expand_call(&self, call: Term, geneqv: &Geneqv, depth: u32) -> ProverResult<Term> {
        if let Some(simpler) = trivially_simplified(&call, geneqv) {
            return Ok(simpler);
        }
        let is_abbreviation = |rule: &Rule| rule.class == RuleClass::Abbreviation;
        let found = self
            .always_opened(&call)
            .or_else(|| self.matching_rule(&call, geneqv, is_abbreviation));
        match found {
            Some(found) => deep(|| self.use_rule(&found, &call, geneqv, depth)),
            None => Ok(call),
        }
    }

    /// The definition of a function that only wraps or compares its arguments, in any theory.
    fn always_opened(&self, call: &Term) -> Option<Match<'_>> {
        let name = call.function()?;
        if !matches!(
            name,
            s::IFF | s::SYNP | s::FORCE | s::CASE_SPLIT | s::DOUBLE_REWRITE
        ) {
            return None;
        }
        let function = self.world.function(name)?;
        Some(Match {
            rule: &function.definition.as_ref()?.rule,
            subst: Subst::pairs(&function.formals, call.args()),
        })
    }

    /// A lambda is opened only if that cannot make the term larger.
    fn expand_lambda(
        &self,
        lambda: &Lambda,
        args: Vec<Term>,
        geneqv: &Geneqv,
        depth: u32,
    ) -> ProverResult<Term> {
        let may_open = |body: &Term| {
            is_abbreviation(lambda.formals.len() as u32, body) || args.iter().all(Term::is_quote)
        };
        let body = if may_open(&lambda.body) {
            lambda.body.clone()
        } else {
            self.expand_abbreviations(&lambda.body, &Subst::EMPTY, geneqv, depth)?
        };
        if may_open(&body) {
            return self.expand_abbreviations(&body, &lambda.bind(&args), geneqv, depth);
        }
        let formals = lambda.formals.clone();
        Ok(Term::lambda(Arc::new(Lambda { formals, body }), args))
    }

    /// The newest enabled rule for `term` that is unconditional, `suitable` and matches.
    pub(super) fn matching_rule(
        &self,
        term: &Term,
        geneqv: &Geneqv,
        suitable: impl Fn(&Rule) -> bool,
    ) -> Option<Match<'_>> {
        for lemma in self.world.lemmas(term) {
            let rule = &*lemma.rule;
            // A permutative or recursive rule needs the rewriter's heuristics to stop it.
            let could_loop = !lemma.loop_stopper.is_empty() || !lemma.controllers.is_empty();
            if !could_loop
                && rule.hyps.is_empty()
                && suitable(rule)
                && geneqv.allows(rule.equiv)
                && self.theory.enables(&rule.rune)
                && let Some(subst) = unify(&rule.lhs, term, &Subst::EMPTY)
            {
                return Some(Match { rule, subst });
            }
        }
        None
    }

    /// Uses a rule, and tells the observer.
    pub(super) fn use_rule(
        &self,
        found: &Match,
        target: &Term,
        geneqv: &Geneqv,
        depth: u32,
    ) -> ProverResult<Term> {
        let Match { rule, subst } = found;
        self.push_lemma(&rule.rune);
        self.introduce(target);
        self.host.emit(Event::ReplacementBegin(Replacement {
            kind: ReplacementKind::Preprocess,
            rune: Some(rule.rune.clone()),
            target: target.clone(),
            assumption: None,
        }));
        let expand = || self.expand_abbreviations(&rule.rhs, subst, geneqv, depth + 1);
        let result = self.counted(&rule.rune, expand, Result::is_ok)?;
        self.host.emit(Event::ReplacementEnd(result.clone()));
        Ok(result)
    }
}

/// What an `IF` or an `EQUAL` comes to, if that takes no reasoning.
fn trivially_simplified(call: &Term, geneqv: &Geneqv) -> Option<Term> {
    match call.call()? {
        (s::IF, [test, _, no]) if test.is_nil() => Some(no.clone()),
        (s::IF, [test, yes, no]) if test.is_quote() || yes == no => Some(yes.clone()),
        (s::IF, [test, yes, no]) if yes.is_t() && no.is_nil() && geneqv.allows(s::IFF) => {
            Some(test.clone())
        }
        (s::EQUAL, [left, right]) if left == right => Some(Term::truth(true)),
        _ => None,
    }
}
