//! What each rule, proof and goal cost, as ACL2's `accumulated-persistence` counts it.

mod counter;
mod ledger;

pub(crate) use ledger::{Ledger, RuleCost};

use crate::error::Result;
use crate::logic::{Rune, RuneClass};
use crate::store::{
    ApplicationRange, GoalId, NodeId, ProofId, ProofRow, Scope, StepRow, Trace, query, real_runes,
    row_types,
};
use crate::trace::ProofStatus;
use counter::Counter;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// Each list has the costliest first.
pub(crate) struct Profile {
    /// The costs of all runes, whatever is cut from `rules`. Profiles are summed by adding these.
    pub ledger: Ledger,
    pub applications: u64,
    /// How many rules were tried, even once `rules` has been cut.
    pub rules_tried: usize,
    pub rules: Vec<RuleCost>,
    pub proofs: Vec<PartCost>,
    pub goals: Vec<PartCost>,
    /// The proofs whose costs were not recorded, so that their applications and uses are counted.
    pub uncosted: Vec<ProofId>,
    /// Whether `--collect` left applications out.
    pub is_narrow: bool,
}

impl Profile {
    /// Cuts each list of costs to its first few.
    pub fn truncate(&mut self, most: usize) {
        self.rules.truncate(most);
        self.proofs.truncate(most);
        self.goals.truncate(most);
    }

    /// Whether a rule may have helped in a way that left no record.
    pub fn may_miss_successes(&self) -> bool {
        self.is_narrow && !self.uncosted.is_empty()
    }
}

/// The cost of a proof, or of a goal in it.
pub(crate) struct PartCost {
    pub proof: ProofId,
    pub name: String,
    pub applications: i64,
    /// Of rules of every class. They are recorded only for a whole proof.
    pub tries: Option<u64>,
}

row_types! {
    struct CostRow {
        proof: Option<ProofId>,
        rune: NodeId,
        tries: i64,
        useful: i64,
        frames: i64,
        own: i64,
    }

    struct FailedHypRow {
        rune: NodeId,
        hyp: u32,
        count: i64,
    }

    struct UsesRow {
        rune: NodeId,
        tries: i64,
        applied: i64,
    }

    struct RuneRow {
        rune: NodeId,
    }
}

/// The tries in each proof that has costs, and under `None` those between proofs.
type Tries = FxHashMap<Option<ProofId>, u64>;

pub(crate) fn profile(trace: &Trace, scope: &Scope) -> Result<Profile> {
    let mut ledger = Ledger::default();
    let tries = add_recorded_costs(trace, scope, &mut ledger)?;
    add_uncosted_applications(trace, scope, &tries, &mut ledger)?;
    add_outcomes(trace, scope, &mut ledger)?;
    let mut proofs = Vec::new();
    let mut goals = Vec::new();
    let mut uncosted = Vec::new();
    for proof in &scope.proofs {
        let steps = trace.steps(proof.id)?;
        for step in &steps {
            for rune in real_runes(&trace.object(step.runes)?) {
                ledger.entry(&rune).may_have_helped = true;
            }
        }
        let mut own_tries = tries.get(&Some(proof.id)).copied();
        if own_tries.is_none() && tried_nothing(proof) {
            own_tries = Some(0);
        }
        if own_tries.is_none() {
            uncosted.push(proof.id);
            add_type_reasoning(trace, proof, &mut ledger)?;
        }
        proofs.push(PartCost {
            proof: proof.id,
            name: proof.name.clone(),
            applications: proof.applications().len(),
            tries: own_tries,
        });
        goals.extend(goal_costs(trace, proof, &steps)?);
    }
    proofs.sort_by_key(|proof| Reverse(proof.tries.unwrap_or(unsigned(proof.applications))));
    goals.sort_by_key(|goal| Reverse(goal.applications));
    let rules = ledger.ranked();
    let applications = scope.spans.iter().map(|span| span.applications.len());
    let mut profile = Profile {
        ledger,
        applications: applications.map(unsigned).sum(),
        rules_tried: rules.len(),
        rules,
        proofs,
        goals,
        uncosted,
        is_narrow: scope.run.had_policy() || scope.outlines() > 0,
    };
    if profile.may_miss_successes() {
        for rule in &profile.rules {
            profile.ledger.entry(&rule.rune).may_have_helped = true;
        }
    }
    Ok(profile)
}

/// Only a damaged trace has a negative count.
fn unsigned(count: i64) -> u64 {
    count.try_into().unwrap_or(0)
}

/// For a proof with no costs: whether it would have had them, if it had tried a rule.
fn tried_nothing(proof: &ProofRow) -> bool {
    let has_ended = proof.status != ProofStatus::Aborted;
    proof.world.is_some() && has_ended && proof.applications().is_empty()
}

fn add_recorded_costs(trace: &Trace, scope: &Scope, ledger: &mut Ledger) -> Result<Tries> {
    let mut tries = Tries::default();
    let outlines = scope.proofs.iter().filter(|proof| proof.is_outline);
    let outlines: FxHashSet<ProofId> = outlines.map(|proof| proof.id).collect();
    trace.for_each_row(query!("costs"), [scope.run.id], |row: CostRow| {
        let is_its_proof = |proof: &ProofRow| Some(proof.id) == row.proof;
        if !scope.is_whole_run() && !scope.proofs.iter().any(is_its_proof) {
            return Ok(());
        }
        let mut cost = RuleCost::new(Rune(trace.object(row.rune)?));
        cost.tries = unsigned(row.tries);
        cost.useful = unsigned(row.useful);
        cost.useless = cost.tries.saturating_sub(cost.useful);
        cost.own = unsigned(row.own);
        cost.total = unsigned(row.frames);
        // ACL2 calls all forward chaining useful. Where its uses were kept, they say whether it was.
        let is_forward = cost.rune.known_class() == Some(RuneClass::ForwardChaining);
        let is_judged_by_uses = is_forward && row.proof.is_some_and(|id| !outlines.contains(&id));
        cost.may_have_helped = cost.useful > 0 && !is_judged_by_uses;
        ledger.add(&cost);
        let sum = tries.entry(row.proof).or_default();
        *sum = sum.saturating_add(cost.tries);
        Ok(())
    })?;
    Ok(tries)
}

fn add_uncosted_applications(
    trace: &Trace,
    scope: &Scope,
    tries: &Tries,
    ledger: &mut Ledger,
) -> Result {
    let mut ranges: Vec<ApplicationRange> = Vec::new();
    if tries.is_empty() {
        // These have the rewriting between proofs too.
        ranges.extend(scope.spans.iter().map(|span| span.applications));
    } else {
        let is_uncosted = |proof: &&ProofRow| !tries.contains_key(&Some(proof.id));
        let uncosted = scope.proofs.iter().filter(is_uncosted);
        ranges.extend(uncosted.map(ProofRow::applications));
    }
    ranges.retain(|range| !range.is_empty());
    if ranges.is_empty() {
        return Ok(());
    }
    let mut counter = Counter::new(trace.rules(scope.run.id)?);
    for range in ranges {
        trace.for_each_tally(range, |tally| counter.count(&tally))?;
    }
    for cost in counter.finish() {
        ledger.add(&cost);
    }
    Ok(())
}

/// Runaway type reasoning makes no application, and is often why a proof had to be stopped.
fn add_type_reasoning(trace: &Trace, proof: &ProofRow, ledger: &mut Ledger) -> Result {
    for row in trace.rows::<UsesRow>(query!("type_prescription_uses"), [proof.id])? {
        let mut cost = RuleCost::new(Rune(trace.object(row.rune)?));
        cost.tries = unsigned(row.tries);
        cost.useful = unsigned(row.applied);
        cost.useless = cost.tries.saturating_sub(cost.useful);
        // Uses are not recorded as nested.
        cost.own = cost.tries;
        cost.total = cost.tries;
        ledger.add(&cost);
    }
    Ok(())
}

/// Adds the hypotheses that failed, and marks the runes that helped with no application.
fn add_outcomes(trace: &Trace, scope: &Scope, ledger: &mut Ledger) -> Result {
    for span in &scope.spans {
        let range = span.applications;
        let params = (range.first, range.last, span.first_step, span.last_step);
        for row in trace.rows::<FailedHypRow>(query!("failed_hyps"), params)? {
            let cost = ledger.entry(&Rune(trace.object(row.rune)?));
            let failures = cost.failed_hyps.entry(row.hyp).or_default();
            *failures = failures.saturating_add(unsigned(row.count));
        }
        let steps = (span.first_step, span.last_step);
        for row in trace.rows::<RuneRow>(query!("helpful_runes"), steps)? {
            ledger.entry(&Rune(trace.object(row.rune)?)).may_have_helped = true;
        }
    }
    Ok(())
}

fn goal_costs(trace: &Trace, proof: &ProofRow, steps: &[StepRow]) -> Result<Vec<PartCost>> {
    let mut sums = FxHashMap::<GoalId, i64>::default();
    for step in steps {
        if let Some(goal) = step.goal {
            let sum = sums.entry(goal).or_default();
            *sum = sum.saturating_add(step.applications().len());
        }
    }
    let mut costs = Vec::new();
    for goal in trace.goals(proof.id)? {
        let applications = sums.get(&goal.id).copied().unwrap_or(0);
        if applications > 0 {
            costs.push(PartCost {
                proof: proof.id,
                name: goal.name.to_string(),
                applications,
                tries: None,
            });
        }
    }
    Ok(costs)
}
