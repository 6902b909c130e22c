//! Trying a function's rules on a call whose arguments are simplified.

use super::brkpt::{applied, failed};
use super::state::{Aim, Bkptr, Context, FnstackEntry, Rewriter};
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::world::Lemma;
use crate::logic::{Kind, Rule, RuleClass, Term};
use crate::trace::{Event, FrameKind, Objective, Tried};

impl Rewriter<'_> {
    /// Simplifies a term whose arguments are simplified.
    pub(super) fn rewrite_with_lemmas(
        &self,
        term: &Term,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Term> {
        match term.kind() {
            Kind::Var(_) => return self.solidify_plus(term, aim, context),
            Kind::Quote(_) => return Ok(term.clone()),
            Kind::Lambda(..) => return self.open_lambda(term, aim, context),
            Kind::Call(..) => self.introduce(term),
        }
        self.host.emit(Event::Tried(Tried {
            target: term.clone(),
            geneqv: aim.geneqv.0.clone(),
            gstack: context.gstack.clone(),
        }));
        if let Some(truth) = self.rewrite_with_linear(term, aim.objective, context)? {
            return Ok(Term::truth(truth));
        }
        if let Some(result) = self.first_lemma(term, aim, context)? {
            return Ok(result);
        }
        if let Some(result) = self.expand_if_asked(term, aim, context)? {
            return Ok(result);
        }
        Ok(self.solidify(term, aim, context))
    }

    /// For a simplified term met again. Rules that keep only truth may not have had their chance.
    pub(super) fn solidify_plus(
        &self,
        term: &Term,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Term> {
        let solid = self.solidify(term, aim, context);
        if solid == *term && aim.objective != Objective::Simplify && aim.wants_only_truth() {
            return Ok(self.first_lemma(term, aim, context)?.unwrap_or(solid));
        }
        Ok(solid)
    }

    /// The result of the newest rewrite rule or definition that applies.
    fn first_lemma(&self, term: &Term, aim: &Aim, context: &Context) -> ProverResult<Option<Term>> {
        for lemma in self.world.lemmas(term) {
            let rule = &lemma.rule;
            if !self.theory.enables(&rule.rune) || !aim.geneqv.allows(rule.equiv) {
                continue;
            }
            let result = if rule.class == RuleClass::Definition {
                self.rewrite_fncall(lemma, term, aim, context)?
            } else {
                self.rewrite_with_lemma(lemma, term, aim, context)?
            };
            if result.is_some() {
                self.push_congruence(rule.equiv, &aim.geneqv);
                return Ok(result);
            }
        }
        Ok(None)
    }

    fn rewrite_with_lemma(
        &self,
        lemma: &Lemma,
        term: &Term,
        aim: &Aim,
        context: &Context,
    ) -> ProverResult<Option<Term>> {
        let rule = &lemma.rule;
        // Backchaining to show false what is hoped true would be work spent on failing.
        let is_counterproductive =
            aim.objective == Objective::Establish && rule.rhs.is_nil() && !rule.hyps.is_empty();
        if is_counterproductive || self.would_reopen(rule, term, context) {
            return Ok(None);
        }
        self.attempt(lemma, term, &aim.geneqv.0, context, |subst, context| {
            let subst = match self.relieve_hyps(lemma, &subst, context)? {
                Ok(extended) => extended,
                Err(failure) => return Ok(failed(failure, subst)),
            };
            let result =
                self.rewrite(&rule.rhs, &subst, Bkptr::the(FrameKind::Rhs), aim, context)?;
            Ok(applied(result, subst))
        })
    }

    /// Whether the rule calls again a function that is being opened. It would then unroll the
    /// recursion as a definition does, but with no heuristic to stop it.
    fn would_reopen(&self, rule: &Rule, call: &Term, context: &Context) -> bool {
        let Some((name, function)) = call.function().zip(self.world.called(call)) else {
            return false;
        };
        let entry = FnstackEntry::Function {
            name: function.clique.first().copied().unwrap_or(name),
            is_recursive: !function.clique.is_empty(),
        };
        context.is_opening(&entry)
            && rule
                .rhs
                .subterms()
                .any(|term| term.function() == Some(name))
    }
}
