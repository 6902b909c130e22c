//! The steps that a proof took, and where two proofs part. An outline has all that this reads.

use super::Label;
use crate::error::Result;
use crate::logic::{Rune, Term};
use crate::store::{GoalId, GoalRow, ProofRow, RunId, StepRow, Trace, real_runes};
use crate::trace::Processor;
use rustc_hash::FxHashMap;

/// The steps of one proof, in order.
pub(super) struct Course<'a> {
    pub proof: &'a ProofRow,
    pub run: RunId,
    pub label: Label,
    pub steps: Vec<Step>,
}

/// A step that changed its goal, or that the proof ended in.
pub(super) struct Step {
    pub row: StepRow,
    /// The processors' turns at the same clause that changed nothing, and then its own.
    pub turns: Vec<StepRow>,
    /// In an order that does not depend on the run.
    pub runes: Vec<Rune>,
    pub clause: Option<Term>,
    goal: GoalRow,
    /// The place of the step that made its clause.
    maker: Option<usize>,
}

/// The places of two steps, one of each proof, that began with the same clause.
#[derive(Clone, Copy, Default)]
pub(super) struct Fork {
    pub good: usize,
    pub bad: usize,
    /// The bad proof's next step on the way to its failure, or else `bad`.
    pub sequel: usize,
}

impl Step {
    pub fn is_induction(&self) -> bool {
        self.row.processor == Some(Processor::Induct)
    }

    fn is_like(&self, other: &Self) -> bool {
        self.row.processor == other.row.processor
            && self.clause == other.clause
            && self.runes == other.runes
    }
}

impl<'a> Course<'a> {
    pub fn read(trace: &Trace, proof: &'a ProofRow, run: RunId, label: Label) -> Result<Self> {
        let goals = trace.goals(proof.id)?;
        let goals = FxHashMap::from_iter(goals.into_iter().map(|goal| (goal.id, goal)));
        let rows = trace.steps(proof.id)?;
        let mut steps = Vec::new();
        let mut latest_steps = FxHashMap::<GoalId, usize>::default();
        let mut turns = Vec::<StepRow>::new();
        for (index, row) in rows.iter().enumerate() {
            let Some(goal) = row.goal.and_then(|id| goals.get(&id)) else {
                continue;
            };
            turns.retain(|turn| turn.goal == row.goal);
            turns.push(row.clone());
            let ends_failure = proof.status.is_failure() && index + 1 == rows.len();
            if !row.changed_goal() && !ends_failure {
                continue;
            }
            let mut runes = real_runes(&trace.object(row.runes)?);
            runes.sort_by_key(Rune::fingerprint);
            let parent = goal.parent_id.and_then(|id| goals.get(&id));
            let starts_over = row.processor == Some(Processor::Induct)
                && parent.is_some_and(GoalRow::reverts_if_inducted_on);
            let maker = match latest_steps.insert(goal.id, steps.len()) {
                Some(earlier) => Some(earlier),
                None if starts_over => None,
                None => parent.and_then(|it| latest_steps.get(&it.id).copied()),
            };
            steps.push(Step {
                row: row.clone(),
                turns: std::mem::take(&mut turns),
                runes,
                clause: trace.optional_term(row.clause)?,
                goal: goal.clone(),
                maker,
            });
        }
        Ok(Self {
            proof,
            run,
            label,
            steps,
        })
    }

    /// Whether the two took the same steps, with the same runes.
    pub fn is_like(&self, other: &Self) -> bool {
        self.steps.len() == other.steps.len()
            && (self.steps.iter().zip(&other.steps)).all(|(ours, theirs)| ours.is_like(theirs))
    }

    /// The steps that came of the one at `place`, in order.
    pub fn under(&self, place: usize) -> Vec<&Step> {
        let mut is_under = vec![false; self.steps.len()];
        is_under[place] = true;
        let mut under = Vec::new();
        for (index, step) in self.steps.iter().enumerate().skip(place + 1) {
            if step.maker.is_some_and(|maker| is_under[maker]) {
                is_under[index] = true;
                under.push(step);
            }
        }
        under
    }

    /// The place of our step at the clause of a step of another proof.
    fn counterpart(&self, step: &Step) -> Option<usize> {
        let at_its_clause = (0..self.steps.len()).filter(|&place| {
            let ours = &self.steps[place];
            ours.clause == step.clause && ours.is_induction() == step.is_induction()
        });
        at_its_clause.min_by_key(|&place| {
            let ours = &self.steps[place];
            let is_of_other_goal = ours.goal.name != step.goal.name;
            (is_of_other_goal, ours.row.processor != step.row.processor)
        })
    }
}

/// Where the failure of `bad` began: at the last clause on the way to it that `good` also had.
/// Differences in goals that `bad` went on to prove are passed over.
pub(super) fn forks_to_failure(good: &Course, bad: &Course) -> Vec<Fork> {
    let last = bad.steps.len().checked_sub(1);
    if let Some(fork) = last.and_then(|last| fork_above(good, bad, last)) {
        return vec![fork];
    }
    // Only `bad` started over with an induction, and its key checkpoints made it do so.
    let checkpoints = (0..bad.steps.len()).filter(|&place| bad.steps[place].goal.key);
    let mut forks = Vec::from_iter(checkpoints.filter_map(|place| fork_above(good, bad, place)));
    forks.dedup_by_key(|fork| fork.bad);
    forks
}

fn fork_above(good: &Course, bad: &Course, mut place: usize) -> Option<Fork> {
    let mut sequel = place;
    loop {
        if let Some(counterpart) = good.counterpart(&bad.steps[place]) {
            return Some(Fork {
                good: counterpart,
                bad: place,
                sequel,
            });
        }
        sequel = place;
        place = bad.steps[place].maker?;
    }
}

/// The first steps to differ in their runes or in what they made.
pub(super) fn first_fork(good: &Course, bad: &Course) -> Option<Fork> {
    let both = good.steps.iter().zip(&bad.steps);
    let alike = both.take_while(|(good, bad)| good.is_like(bad)).count();
    let good_next = good.steps.get(alike);
    let bad_next = bad.steps.get(alike);
    let place = match (good_next, bad_next) {
        (Some(good), Some(bad)) if good.clause == bad.clause => alike,
        _ => {
            let next = good_next.into_iter().chain(bad_next);
            next.filter_map(|step| step.maker).max()?
        }
    };
    Some(Fork {
        good: place,
        bad: place,
        sequel: place,
    })
}
