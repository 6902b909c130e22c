//! What `brr@` and `get-brr-local` read in one break.

use super::moment::{MissKind, Moment};
use super::records::{self, not_recorded, symbol};
use crate::analysis::show::Reasoning;
use crate::error::Result;
use crate::lisp::{Object, list};
use crate::logic::Rule;
use crate::named::named_enum;
use crate::store::{ReasonId, Trace};
use crate::trace::{Failure, FailureKind, Outcome};

named_enum! {
    pub(super) enum Key {
        Target = "target",
        UnifySubst = "unify-subst",
        Lhs = "lhs",
        Rhs = "rhs",
        Hyps = "hyps",
        MaxTerm = "max-term",
        Rune = "rune",
        Lemma = "lemma",
        TypeAlist = "type-alist",
        Ancestors = "ancestors",
        Geneqv = "geneqv",
        PotList = "pot-list",
        /// As the guard of ACL2's `brr@` spells it.
        PotLst = "pot-lst",
        InitialTtree = "initial-ttree",
        Gstack = "gstack",
        Depth = "depth",
        Wonp = "wonp",
        FailureReason = "failure-reason",
        BrrResult = "brr-result",
        RewrittenRhs = "rewritten-rhs",
        PolyList = "poly-list",
        FinalTtree = "final-ttree",
    }
}

pub(super) struct Locals<'a> {
    pub trace: &'a Trace,
    pub moment: &'a Moment,
    pub depth: usize,
    pub stage: Stage,
}

/// When a form is evaluated.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// A break condition may look ahead to the outcome, which ACL2's cannot.
    Condition,
    /// Until `:eval`, the keys of the outcome are `NIL`.
    Open,
    Ended,
}

impl Locals<'_> {
    pub fn value(&self, key: Key) -> Result<Object> {
        let trace = self.trace;
        let row = &self.moment.row;
        let graph = trace.graph();
        let rule = trace.rule(row.rule)?;
        Ok(match key {
            Key::Target => graph.term(row.target)?.to_object(),
            Key::UnifySubst if self.stage == Stage::Ended => {
                records::alist(&graph.subst(row.last_subst())?)
            }
            Key::UnifySubst => records::alist(&graph.subst(row.subst)?),
            Key::Lhs | Key::MaxTerm => rule.lhs.to_object(),
            Key::Rhs => rule.rhs.to_object(),
            Key::Hyps => records::terms(&rule.hyps),
            Key::Rune => rule.rune.0.clone(),
            Key::Lemma => records::lemma(&rule),
            Key::TypeAlist | Key::Ancestors if !self.moment.has_assumptions() => not_recorded(),
            Key::TypeAlist => records::type_alist(&graph.type_alist(row.type_alist)?),
            Key::Ancestors => records::ancestors(&graph.ancestors(row.ancestors)?),
            Key::Geneqv => records::geneqv(&graph.object(row.geneqv)?),
            Key::PotList | Key::PotLst => self.of_reasoning(|it| records::pot_list(&it.pots))?,
            Key::InitialTtree => self.of_reasoning(|it| it.initial_ttree)?,
            Key::Gstack => records::gstack(&trace.gstack(row)?),
            Key::Depth => Object::Int(self.depth as i64),
            _ if self.stage == Stage::Open => Object::NIL,
            Key::Wonp => (row.outcome == Outcome::Applied).into(),
            Key::FailureReason => self.failure_reason(&rule)?,
            Key::BrrResult | Key::RewrittenRhs | Key::PolyList => match trace.result(row)? {
                Some(result) => result.to_object(),
                None => Object::NIL,
            },
            Key::FinalTtree => self.of_reasoning(|it| it.final_ttree)?,
        })
    }

    fn of_reasoning(&self, part: impl FnOnce(Reasoning) -> Object) -> Result<Object> {
        let reasoning = self.moment.reasoning(self.trace)?;
        Ok(reasoning.map_or_else(not_recorded, part))
    }

    fn failure_reason(&self, rule: &Rule) -> Result<Object> {
        let kind = self.moment.miss.as_ref().map(|miss| &miss.kind);
        match (kind, self.moment.row.reason) {
            (Some(MissKind::Near { .. }), _) => Ok(symbol("near-miss")),
            (Some(MissKind::Refinement), _) => Ok(symbol("refinement-failure")),
            (None, Some(id)) => self.recorded_reason(id, rule),
            (None, None) => Ok(Object::NIL),
        }
    }

    fn recorded_reason(&self, id: ReasonId, rule: &Rule) -> Result<Object> {
        let trace = self.trace;
        let row = &self.moment.row;
        let reason = trace.reason(id)?;
        let wording = trace.wording(row)?;
        let mut failure = Failure::new(reason.kind, reason.hyp.unwrap_or(0));
        failure.term = trace.optional_term(row.reason_term)?;
        failure.attempts = trace.bindings_tried(id)?;
        let hyp = reason
            .hyp
            .and_then(|it| rule.hyps.get(it.checked_sub(1)? as usize));
        let is_false_test = wording.as_ref().is_some_and(|it| it.is_of_false_test());
        let detail = match (reason.kind, hyp) {
            (FailureKind::Syntaxp | FailureKind::BindFree, _) if is_false_test => {
                list![Object::NIL, Object::NIL]
            }
            (FailureKind::FreeVariables, _) if self.moment.reasoning(trace)?.is_none() => {
                // Format 1 does not tell whether any bindings were tried.
                let known = [Object::Int(failure.hyp.into()), symbol("free-vars")];
                return Ok(Object::dotted(known, not_recorded()));
            }
            (FailureKind::FreeVariables, Some(hyp)) if reason.hyp == Some(1) => {
                let bound = trace.graph().subst(row.subst)?;
                let mut free = hyp.variables();
                free.retain(|name| bound.get(*name).is_none());
                Object::symbols(&free)
            }
            _ => not_recorded(),
        };
        let reason = records::failure_reason(&failure, detail);
        if wording.is_some_and(|it| it.was_cached()) {
            return Ok(Object::cons(symbol("cached"), reason));
        }
        Ok(reason)
    }
}
