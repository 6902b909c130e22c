//! A place where a replay may stop: an application or a near miss.

use crate::error::Result;
use crate::lisp::Object;
use crate::logic::Subst;
use crate::logic::matching::unify;
use crate::store::{ApplicationRow, EncounterRow, ProofRow, RuleId, Scope, Trace};
use crate::trace::{Criterion, Directive, Monitor, Outcome};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// An application, or a near miss in the shape of one.
#[derive(Clone)]
pub(super) struct Moment {
    /// A near miss has the id of the last application before it.
    pub row: ApplicationRow,
    pub miss: Option<Rc<Miss>>,
}

pub(super) struct Miss {
    pub criteria: Object,
    /// One for each criterion that it met.
    pub sentences: Vec<String>,
    /// Whether it was kept when recording, with its assumptions, or found since.
    pub was_recorded: bool,
}

impl Moment {
    /// Whether it happens inside `other`, at any depth.
    pub fn is_under(&self, other: &Moment) -> bool {
        let parent = self.row.parent_id;
        parent.is_some_and(|parent| other.row.subtree().contains(parent))
    }

    fn of_miss(encounter: &EncounterRow, miss: Miss) -> Self {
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

/// The near misses of `rules` under `monitor`: those kept when recording; then, for the targets
/// that they lack, the first meeting with each.
pub(super) fn near_misses(
    trace: &Trace,
    scope: &Scope,
    proof: &ProofRow,
    monitor: &Monitor,
    rules: &[RuleId],
) -> Result<Vec<Moment>> {
    let criteria = scope.read_criteria(trace, monitor)?;
    let span = trace.span(proof)?;
    let mut encounters = trace.near_misses(rules, &span)?;
    if !criteria.is_empty() {
        encounters.extend(trace.encounters(rules, &span)?);
    }
    let is_as_recorded = had_criteria(trace, scope, &monitor.criteria)?;
    let mut misses = Vec::new();
    let mut seen = FxHashSet::default();
    for encounter in encounters.iter().filter(|encounter| encounter.enabled) {
        let rule = trace.rule(encounter.rule)?;
        let target = trace.term(encounter.target)?;
        let recorded = encounter.recorded_criteria();
        let was_recorded = recorded.is_some();
        let is_first = seen.insert((encounter.rule, target.clone()));
        if !is_first && !was_recorded {
            continue;
        }
        let sentences = match recorded {
            // A library user's criterion cannot be judged again.
            Some(sentences) if is_as_recorded => sentences,
            _ => Vec::from_iter(criteria.iter().filter_map(|it| it.judge(&rule, &target))),
        };
        if sentences.is_empty() || unify(&rule.lhs, &target, &Subst::EMPTY).is_some() {
            continue;
        }
        let miss = Miss {
            criteria: monitor.criteria.clone(),
            sentences,
            was_recorded,
        };
        misses.push(Moment::of_miss(encounter, miss));
    }
    Ok(misses)
}

/// Whether a monitor had these criteria when the run was recorded.
fn had_criteria(trace: &Trace, scope: &Scope, criteria: &Object) -> Result<bool> {
    let forms = trace.monitoring(scope.run.id)?;
    Ok(forms.iter().any(|form| match &form.directive {
        Directive::Monitor(monitor) => monitor.criteria == *criteria,
        _ => false,
    }))
}
