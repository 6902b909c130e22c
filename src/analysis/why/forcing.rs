//! A hypothesis that was forced or split on, and whether the goal that it made then failed.

use super::inquiry::Inquiry;
use crate::error::Result;
use crate::logic::Term;
use crate::store::{GoalId, GoalRow, Trace, UseRow};
use crate::trace::UseKind;

pub(crate) struct Forcing {
    pub is_case_split: bool,
    pub needed: Term,
    /// A key checkpoint that came of the goal to prove it.
    pub failed_goal: Option<GoalRow>,
}

pub(crate) fn is_one(row: &UseRow) -> bool {
    matches!(row.kind, UseKind::Forced | UseKind::CaseSplit)
}

pub(crate) fn explain(inquiry: &Inquiry, row: &UseRow) -> Result<Forcing> {
    let trace = inquiry.trace;
    let needed = trace
        .optional_term(row.needed)?
        .unwrap_or(Term::truth(true));
    let step = trace.step(row.step)?;
    let mut failed_goal = None;
    if let (Some(proof), Some(forcer)) = (step.proof, step.goal) {
        for goal in trace.goals(proof)? {
            if goal.key && came_of(trace, &goal, forcer, &needed)? {
                failed_goal = Some(goal);
                break;
            }
        }
    }
    Ok(Forcing {
        is_case_split: row.kind == UseKind::CaseSplit,
        needed,
        failed_goal,
    })
}

/// The forcing, if `checkpoint` came of the goal to prove what it forced.
pub(crate) fn leading_to(
    inquiry: &Inquiry,
    row: &UseRow,
    checkpoint: &GoalRow,
) -> Result<Option<Forcing>> {
    let trace = inquiry.trace;
    let (Some(needed), Some(forcer)) =
        (trace.optional_term(row.needed)?, trace.step(row.step)?.goal)
    else {
        return Ok(None);
    };
    Ok(
        came_of(trace, checkpoint, forcer, &needed)?.then(|| Forcing {
            is_case_split: row.kind == UseKind::CaseSplit,
            needed,
            failed_goal: Some(checkpoint.clone()),
        }),
    )
}

/// Whether `goal` is, or is under, a child of `forcer` that has `needed` to prove.
fn came_of(trace: &Trace, goal: &GoalRow, forcer: GoalId, needed: &Term) -> Result<bool> {
    let mut goal = goal.clone();
    // A parent's id is less than its child's, so this ends even in a damaged file.
    while let Some(parent) = goal.parent_id.filter(|parent| *parent < goal.id) {
        if parent == forcer {
            let has_needed = |literal: &Term| literal == needed || is_conjunct(literal, needed);
            return Ok(trace.term(goal.clause)?.args().iter().any(has_needed));
        }
        goal = trace.goal(parent)?;
    }
    Ok(false)
}

/// A hypothesis with an `IF` in it is split into clauses.
fn is_conjunct(literal: &Term, needed: &Term) -> bool {
    needed.function() == Some(crate::lisp::s::IF) && needed.contains(literal.strip_not().1)
}
