//! Telling the observer what the rewriter does, at the places where ACL2 calls `brkpt1` and
//! `brkpt2`.

use super::heuristics::passes_loop_stopper;
use super::state::{Context, Rewriter};
use crate::engine::builtin::host::ProverResult;
use crate::engine::builtin::world::Lemma;
use crate::lisp::Object;
use crate::logic::matching::unify;
use crate::logic::{Subst, Term};
use crate::trace::{Attempt, Event, Exit, Failure, FailureKind, Frame, Replacement};
use std::sync::Arc;

pub(super) fn applied(result: Term, subst: Subst) -> Exit {
    Exit {
        result: Some(result),
        failure: None,
        subst,
        ttree: Object::NIL,
    }
}

/// A hypothesis was not relieved.
pub(super) fn failed(failure: Failure, subst: Subst) -> Exit {
    Exit {
        result: None,
        failure: Some(Arc::new(failure)),
        subst,
        ttree: Object::NIL,
    }
}

/// A heuristic turned the rule down, perhaps after seeing its `result`.
pub(super) fn rejected(kind: FailureKind, result: Option<Term>, subst: Subst) -> Exit {
    const NO_HYP: u32 = 0;
    Exit {
        result,
        failure: Some(Arc::new(Failure::new(kind, NO_HYP))),
        subst,
        ttree: Object::NIL,
    }
}

impl Rewriter<'_> {
    /// If the rule matches, runs `body` between `brkpt1` and `brkpt2`. Gives a success's result.
    pub(super) fn attempt(
        &self,
        lemma: &Lemma,
        target: &Term,
        geneqv: &Object,
        context: &Context,
        body: impl FnOnce(Subst, &Context) -> ProverResult<Exit>,
    ) -> ProverResult<Option<Term>> {
        let rule = &lemma.rule;
        let describe = |subst| Attempt {
            rule: rule.clone(),
            target: target.clone(),
            subst,
            type_alist: context.type_alist.clone(),
            geneqv: geneqv.clone(),
            ancestors: context.ancestors.clone(),
            gstack: context.gstack.clone(),
            pot_list: self.shown_pot_list(&context.pot_list),
            ttree: self.shown_ttree(),
        };
        let Some(subst) = unify(&rule.lhs, target, &Subst::EMPTY) else {
            if self.host.is_monitored(&rule.rune) {
                self.host.emit(Event::Miss(describe(Subst::EMPTY)));
            }
            return Ok(None);
        };
        let mark = self.mark();
        let attempt = describe(subst.clone());
        let inner = context.under(Frame::of_attempt(&attempt));
        self.host.emit(Event::Enter(attempt));
        let mut exit = if passes_loop_stopper(lemma, &subst) {
            let has_applied =
                |exit: &ProverResult<Exit>| exit.as_ref().is_ok_and(|exit| exit.failure.is_none());
            self.counted(&rule.rune, || body(subst, &inner), has_applied)?
        } else {
            rejected(FailureKind::LoopStopper, None, subst)
        };
        let result = match exit.failure {
            None => exit.result.clone(),
            Some(_) => None,
        };
        if result.is_some() {
            exit.ttree = self.shown_ttree();
            self.push_lemma(&rule.rune);
        } else {
            self.retract(mark);
        }
        self.host.emit(Event::Exit(exit));
        Ok(result)
    }

    /// Reports a change that is not a rule's application, and so has no break.
    pub(super) fn report_replacement(&self, replacement: Replacement, result: &Term) {
        self.introduce(&replacement.target);
        self.host.emit(Event::ReplacementBegin(replacement));
        self.host.emit(Event::ReplacementEnd(result.clone()));
    }
}
