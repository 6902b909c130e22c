//! Why did a rule not fire?

mod matched;
mod mismatch;
mod unmatched;

pub(crate) use matched::{Attempt, Group};
pub(crate) use mismatch::{Mismatch, mismatch};
pub(crate) use unmatched::{Meeting, Obstacle};

use super::designator;
use crate::error::Result;
use crate::lisp::Object;
use crate::store::{ApplicationRow, RuleId, Scope, Trace};

pub(crate) struct Why {
    /// The name or rune that was asked about.
    pub designator: Object,
    /// How many times it matched.
    pub attempts: usize,
    /// The attempts, by rune, outcome and reason, the commonest first.
    pub groups: Vec<Group>,
    /// What kept it from other targets, or from all.
    pub obstacles: Vec<Obstacle>,
}

impl Why {
    /// Whether there is such a rule.
    pub fn is_known(&self) -> bool {
        !matches!(self.obstacles.as_slice(), [Obstacle::NoSuchRule { .. }])
    }
}

pub(crate) fn why(trace: &Trace, scope: &Scope, designator: &Object) -> Result<Why> {
    let rules = designator::rules(trace, scope, designator)?;
    let attempts = applications_by(trace, scope, &rules)?;
    let mut obstacles = Vec::new();
    obstacles.extend(unmatched::use_in_preprocessing(trace, scope, designator)?);
    if attempts.is_empty() {
        obstacles.extend(unmatched::obstacles(trace, scope, &rules)?);
        if obstacles.is_empty() {
            obstacles.push(unmatched::absence(trace, scope, designator, &rules)?);
        }
    }
    Ok(Why {
        designator: designator.clone(),
        attempts: attempts.len(),
        groups: matched::groups(trace, &attempts)?,
        obstacles,
    })
}

/// How many times the rules of `designator` matched.
pub(crate) fn count_attempts(trace: &Trace, scope: &Scope, designator: &Object) -> Result<usize> {
    let rules = designator::rules(trace, scope, designator)?;
    Ok(applications_by(trace, scope, &rules)?.len())
}

fn applications_by(trace: &Trace, scope: &Scope, rules: &[RuleId]) -> Result<Vec<ApplicationRow>> {
    let mut rows = Vec::new();
    if rules.is_empty() {
        return Ok(rows);
    }
    for span in &scope.spans {
        rows.extend(trace.applications_by(rules, span.applications)?);
    }
    Ok(rows)
}
