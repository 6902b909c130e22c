//! A goal, and what it inherits from its ancestors.

use crate::engine::builtin::clause::Clause;
use crate::engine::builtin::world::Theory;
use crate::lisp::{Object, Symbol};
use crate::logic::{Pattern, Term};
use crate::trace::{ClauseId, Processor};
use std::rc::Rc;

/// What hints have set for a goal and its descendants.
#[derive(Clone, Default)]
pub(super) struct HintSettings {
    pub theory: Theory,
    pub expand: Vec<Pattern>,
    pub do_not: Vec<Processor>,
    pub do_not_induct: bool,
    /// The keywords of the latest hint, for the trace.
    pub keywords: Object,
    /// The settings as the trace describes hints, without those that last for only one goal.
    pub described: Object,
}

/// The calls that an induction was on, in its conclusion and its hypotheses.
#[derive(Default)]
pub(super) struct InductionTerms {
    pub conclusion: Vec<Term>,
    pub hyps: Vec<Term>,
}

/// What happened to a goal's ancestors since the last induction or forcing round.
#[derive(Clone, Default)]
pub(super) struct History {
    pub steps: usize,
    pub last: Option<Processor>,
    pub has_settled: bool,
    /// Whether anything but simplification has been done.
    pub is_transformed: bool,
    pub was_rewritten: bool,
    /// Whether rewriting has removed the calls that the induction was on.
    pub is_past_induction: bool,
    /// The variables that elimination and generalization made.
    pub new_variables: Vec<Symbol>,
    /// Those of elimination alone.
    pub elim_variables: Vec<Symbol>,
    /// Equations that fertilization has used or linear arithmetic has added.
    pub equations: Vec<Term>,
}

#[derive(Clone)]
pub(super) struct Goal {
    pub id: ClauseId,
    pub parent: Option<ClauseId>,
    pub clause: Clause,
    pub history: History,
    pub settings: Rc<HintSettings>,
    pub induction: Rc<InductionTerms>,
}

impl Goal {
    /// The goals that a round or an induction starts with, numbered under `id`.
    pub fn roots(
        id: &ClauseId,
        settings: &Rc<HintSettings>,
        induction: InductionTerms,
        clauses: Vec<Clause>,
    ) -> Vec<Self> {
        let induction = Rc::new(induction);
        let count = clauses.len();
        let root = |(index, clause)| Self {
            // An only goal has no number.
            id: if count == 1 {
                id.clone()
            } else {
                id.child(index, count)
            },
            parent: None,
            clause,
            history: History::default(),
            settings: settings.clone(),
            induction: induction.clone(),
        };
        clauses.into_iter().enumerate().map(root).collect()
    }

    pub fn subgoals(&self, history: &History, clauses: Vec<Clause>) -> Vec<Self> {
        let count = clauses.len();
        let subgoal = |(index, clause)| Self {
            id: self.id.child(index, count),
            parent: Some(self.id.clone()),
            clause,
            history: history.clone(),
            settings: self.settings.clone(),
            induction: self.induction.clone(),
        };
        clauses.into_iter().enumerate().map(subgoal).collect()
    }

    /// The goal under its own name, after a step that ACL2 does not show.
    pub fn restated(&self, history: &History, clause: Clause) -> Self {
        Self {
            id: self.id.clone(),
            parent: self.parent.clone(),
            clause,
            history: history.clone(),
            settings: self.settings.clone(),
            induction: self.induction.clone(),
        }
    }

    pub fn is_under_induction(&self) -> bool {
        !self.id.pool.is_empty()
    }
}
