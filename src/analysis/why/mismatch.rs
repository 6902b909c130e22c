//! How a rule's pattern differs from a target, and which targets come closest.

use crate::logic::Term;
use crate::store::{EncounterRow, GoalName};
use crate::trace::near_miss::{Difference, differences};
use std::cmp::Reverse;

/// A pattern, and a target that it does not match.
pub(crate) struct Mismatch {
    pub goal: Option<GoalName>,
    pub pattern: Term,
    pub target: Term,
    pub first_difference: Difference,
    pub other_differences: usize,
}

/// Nothing, if the pattern matches.
pub(crate) fn mismatch(pattern: &Term, target: &Term, goal: Option<GoalName>) -> Option<Mismatch> {
    let (found, _) = differences(pattern, target);
    let mut found = found.into_iter();
    let first_difference = found.next()?;
    Some(Mismatch {
        goal,
        pattern: pattern.clone(),
        target: target.clone(),
        first_difference,
        other_differences: found.len(),
    })
}

/// How far a target is from matching. The fields are in order of weight.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Distance {
    differences: usize,
    agreeing_calls: Reverse<u32>,
    /// A target in the goal itself is more likely the one that the user had in mind.
    is_inside_application: bool,
    size: u32,
}

pub(super) fn distance(pattern: &Term, encounter: &EncounterRow, target: &Term) -> Distance {
    let (found, agreeing_calls) = differences(pattern, target);
    Distance {
        differences: found.len(),
        agreeing_calls: Reverse(agreeing_calls),
        is_inside_application: encounter.inside.is_some(),
        size: target.size(),
    }
}
