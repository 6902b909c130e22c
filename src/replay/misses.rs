//! The near misses and the refinement failures that a monitor asks for.

use super::moment::{Miss, MissKind, Moment};
use crate::error::Result;
use crate::lisp::s;
use crate::logic::matching::unify;
use crate::logic::{Rule, Subst, Term};
use crate::store::{EncounterRow, Name, ProofRow, RuleId, Scope, Trace};
use crate::trace::near_miss::{REFINEMENT_FAILURE, Standard};
use crate::trace::{Criterion, Directive, Monitor, Outcome};
use rustc_hash::FxHashSet;

/// The misses of `rules` under `monitor`: those kept when recording; then, for the targets that they
/// lack, the first meeting with each.
pub(super) fn misses(
    trace: &Trace,
    scope: &Scope,
    proof: &ProofRow,
    monitor: &Monitor,
    rules: &[RuleId],
) -> Result<Vec<Moment>> {
    let criteria = scope.read_criteria(trace, monitor)?;
    let span = trace.span(proof)?;
    let mut encounters = trace.near_misses(rules, &span)?;
    if !criteria.is_empty() || monitor.wants_refinement_failures() {
        encounters.extend(trace.encounters(rules, &span)?);
    }
    if encounters.is_empty() {
        return Ok(Vec::new());
    }
    let judge = Judge {
        trace,
        monitor,
        criteria,
        is_as_recorded: had_criteria(trace, scope, monitor)?,
        may_have_refinements: may_have_refinements(trace, proof)?,
    };
    let mut misses = Vec::new();
    let mut seen = FxHashSet::default();
    for encounter in encounters.iter().filter(|encounter| encounter.enabled) {
        let target = trace.term(encounter.target)?;
        let Some(kind) = judge.kind(encounter, &target)? else {
            continue;
        };
        let was_recorded = encounter.criteria.is_some();
        let is_refinement = matches!(kind, MissKind::Refinement);
        if !was_recorded && was_rewritten_first(trace, proof, encounter, &target)? {
            continue;
        }
        let is_first = seen.insert((encounter.rule, target, is_refinement));
        if is_first || was_recorded {
            misses.push(Moment::of_miss(encounter, Miss { kind, was_recorded }));
        }
    }
    Ok(misses)
}

struct Judge<'a> {
    trace: &'a Trace,
    monitor: &'a Monitor,
    criteria: Vec<Standard>,
    is_as_recorded: bool,
    may_have_refinements: bool,
}

impl Judge<'_> {
    /// Absent unless the monitor asks for it.
    fn kind(&self, encounter: &EncounterRow, target: &Term) -> Result<Option<MissKind>> {
        let rule = self.trace.rule(encounter.rule)?;
        if self.is_refinement_failure(encounter, &rule)? {
            let is_wanted = self.monitor.wants_refinement_failures();
            return Ok(is_wanted.then_some(MissKind::Refinement));
        }
        let sentences = match encounter.recorded_criteria() {
            // A library user's criterion cannot be judged again.
            Some(sentences) if self.is_as_recorded => sentences,
            _ => Vec::from_iter(
                self.criteria
                    .iter()
                    .filter_map(|it| it.judge(&rule, target)),
            ),
        };
        if sentences.is_empty() || unify(&rule.lhs, target, &Subst::EMPTY).is_some() {
            return Ok(None);
        }
        Ok(Some(MissKind::Near {
            criteria: self.monitor.criteria.clone(),
            sentences,
        }))
    }

    /// False also where the trace cannot tell.
    fn is_refinement_failure(&self, encounter: &EncounterRow, rule: &Rule) -> Result<bool> {
        if let Some(recorded) = &encounter.criteria {
            return Ok(recorded == REFINEMENT_FAILURE);
        }
        if rule.equiv == s::EQUAL {
            return Ok(false);
        }
        let geneqv = self.trace.object(encounter.geneqv)?;
        let is_listed = geneqv
            .iter()
            .any(|it| it.is(rule.equiv) || it.car().is(rule.equiv));
        Ok(geneqv.is_nil() || (!is_listed && !self.may_have_refinements))
    }
}

/// The trace does not say which equivalences refine which, but only whether any does.
fn may_have_refinements(trace: &Trace, proof: &ProofRow) -> Result<bool> {
    let Some(world) = trace.world(proof)? else {
        return Ok(true);
    };
    let mut runes = world.names.iter().flat_map(Name::runes);
    Ok(runes.any(|it| it.rune.class() == "REFINEMENT"))
}

/// Whether a rule that is tried before this one rewrote the target, so that this one never was.
fn was_rewritten_first(
    trace: &Trace,
    proof: &ProofRow,
    encounter: &EncounterRow,
    target: &Term,
) -> Result<bool> {
    let mut next = encounter.after.plus(1);
    while next <= proof.last_application {
        let row = trace.application(next)?;
        let is_of_target = row.step == encounter.step
            && row.parent_id == encounter.inside
            && trace.term(row.target)? == *target;
        if !is_of_target {
            break;
        }
        if row.outcome == Outcome::Applied && !trace.rule(row.rule)?.is_linear() {
            let functions = trace.functions(trace.step(row.step)?.run)?;
            let Some(function) = target.function().and_then(|it| functions.get(&it)) else {
                break;
            };
            let listed = trace.listed_rules(*function, proof.id)?;
            let mut before = listed.iter().take_while(|it| it.id != encounter.rule);
            return Ok(before.any(|it| it.id == row.rule));
        }
        next = row.last().plus(1);
    }
    Ok(false)
}

/// Whether a monitor had the same criteria when the run was recorded.
fn had_criteria(trace: &Trace, scope: &Scope, monitor: &Monitor) -> Result<bool> {
    let forms = trace.monitoring(scope.run.id)?;
    Ok(forms.iter().any(|form| match &form.directive {
        Directive::Monitor(recorded) => recorded.criteria == monitor.criteria,
        _ => false,
    }))
}
