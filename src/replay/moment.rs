//! A place where a replay may stop: an application, a near miss or a refinement failure.

use crate::analysis::show::{Reasoning, reasoning};
use crate::error::Result;
use crate::lisp::Object;
use crate::store::{ApplicationRow, EncounterRow, Trace};
use crate::trace::Outcome;
use std::rc::Rc;

/// An application, or a miss in the shape of one.
#[derive(Clone)]
pub(super) struct Moment {
    /// A miss has the id of the last application before it.
    pub row: ApplicationRow,
    pub miss: Option<Rc<Miss>>,
}

pub(super) struct Miss {
    pub kind: MissKind,
    /// Whether it was kept when recording, with its assumptions, or found since.
    pub was_recorded: bool,
}

pub(super) enum MissKind {
    Near {
        criteria: Object,
        /// One for each criterion that it met.
        sentences: Vec<String>,
    },
    /// The geneqv did not allow the rule's equivalence.
    Refinement,
}

impl Moment {
    /// Whether its type-alist and its ancestors were recorded.
    pub fn has_assumptions(&self) -> bool {
        self.miss.as_ref().is_none_or(|miss| miss.was_recorded)
    }

    /// Absent if it was not recorded.
    pub fn reasoning(&self, trace: &Trace) -> Result<Option<Reasoning>> {
        if self.miss.is_some() {
            return Ok(None);
        }
        reasoning(trace, &self.row)
    }

    /// Whether it happens inside `other`, at any depth.
    pub fn is_under(&self, other: &Moment) -> bool {
        let parent = self.row.parent_id;
        parent.is_some_and(|parent| other.row.subtree().contains(parent))
    }

    pub fn of_miss(encounter: &EncounterRow, miss: Miss) -> Self {
        let row = ApplicationRow {
            id: encounter.after,
            parent_id: encounter.inside,
            subsidiaries: 0,
            step: encounter.step,
            depth: 0,
            rule: encounter.rule,
            outcome: Outcome::Failed,
            reason: None,
            ancestors: encounter.ancestors,
            target: encounter.target,
            result: None,
            reason_term: None,
            frame: encounter.frame,
            subst: None,
            final_subst: None,
            type_alist: encounter.type_alist,
            geneqv: encounter.geneqv,
        };
        Self {
            row,
            miss: Some(Rc::new(miss)),
        }
    }
}
