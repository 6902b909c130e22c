//! A goal is printed as an implication, so a user sees terms that its clause does not hold.

use crate::error::Result;
use crate::logic::connectives::{conjunction, implication};
use crate::logic::{Pattern, Term};
use crate::store::{GoalName, Scope, Trace};

/// The hypotheses of `clause`, their conjunction, and the whole implication.
pub(super) fn terms_of(clause: &Term) -> Vec<Term> {
    let literals = clause.args();
    let [others @ .., _] = literals else {
        return Vec::new();
    };
    let mut terms = Vec::from_iter(others.iter().map(Term::negated));
    if !terms.is_empty() {
        terms.extend([conjunction(&terms), implication(literals)]);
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
