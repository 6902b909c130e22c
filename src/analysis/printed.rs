//! A goal is printed as an implication, so a user sees terms that its clause does not hold.

use crate::error::Result;
use crate::lisp::s;
use crate::logic::{Pattern, Term};
use crate::store::{GoalName, Scope, Trace};

/// The hypotheses of `clause`, their conjunction, and the whole implication.
pub(super) fn terms_of(clause: &Term) -> Vec<Term> {
    let Some((conclusion, others)) = clause.args().split_last() else {
        return Vec::new();
    };
    let mut terms = Vec::from_iter(others.iter().map(Term::negated));
    let and = |rest, hyp| Term::apply(s::IF, [hyp, rest, Term::truth(false)]);
    if let Some(conjunction) = terms.iter().cloned().rev().reduce(and) {
        let implication = Term::apply(s::IMPLIES, [conjunction.clone(), conclusion.clone()]);
        terms.extend([conjunction, implication]);
    }
    terms
}

/// The first goal in `scope` that has an instance of `pattern` among those terms.
pub(crate) fn goal_with(
    trace: &Trace,
    scope: &Scope,
    pattern: &Pattern,
) -> Result<Option<GoalName>> {
    for proof in &scope.proofs {
        for goal in trace.goals(proof.id)? {
            let terms = terms_of(&trace.term(goal.clause)?);
            if terms.iter().any(|term| pattern.matches(term)) {
                return Ok(Some(goal.name));
            }
        }
    }
    Ok(None)
}
