//! Why did a rule not fire?

mod absence;
mod advice;
mod attempt;
mod blocks;
pub(super) mod forcing;
mod groups;
pub(super) mod inquiry;
mod mismatch;
mod obstacle;
pub(super) mod unmatched;

pub(crate) use advice::Advice;
pub(crate) use attempt::{Attempt, Way};
pub(super) use attempt::{Explainer, furthest_failures};
pub(crate) use blocks::Block;
pub(crate) use forcing::Forcing;
pub(crate) use groups::Group;
pub(crate) use inquiry::instance_apart;
pub(crate) use mismatch::{Mismatch, mismatch};
pub(crate) use obstacle::{Meeting, Obstacle};

use super::designator::{self, Designated};
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::Rune;
use crate::store::{Batch, RuleId, Scope, Trace, UseRow};
use inquiry::Inquiry;
use rustc_hash::FxHashSet;
use unmatched::Search;

pub(crate) struct Why {
    /// The name or rune that was asked about.
    pub designator: Object,
    /// How many times it matched.
    pub attempts: usize,
    /// The attempts, by rune, outcome and reason, with what went wrong first.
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
    let inquiry = Inquiry::new(trace, scope)?;
    let designated = designator::runes(trace, scope, inquiry.world.as_deref(), designator)?;
    let runes: Vec<Rune> = designated.iter().map(|it| it.rune.clone()).collect();
    let rules: Vec<RuleId> = designated.iter().flat_map(|it| it.rules.clone()).collect();
    let batches = trace.batches(&rules, scope)?;
    let uses = trace.uses_of(&runes, scope)?;
    let groups = groups::groups(&inquiry, &rules, &batches, &uses)?;

    let mut obstacles = Vec::new();
    obstacles.extend(absence::use_in_preprocessing(&inquiry, &runes)?);
    for one in &designated {
        let has_fired = obstacles.iter().any(
            |it| matches!(it, Obstacle::Preprocessing { first, .. } if first.rune == one.rune),
        );
        if !has_fired {
            obstacles.extend(obstacles_of(&inquiry, one, &batches, &uses)?);
        }
    }
    if designated.is_empty() {
        obstacles.push(absence::of_name(&inquiry, designator)?);
    }
    Ok(Why {
        designator: designator.clone(),
        attempts: groups.iter().map(|group| group.count).sum(),
        groups,
        obstacles,
    })
}

fn obstacles_of(
    inquiry: &Inquiry,
    designated: &Designated,
    batches: &[Batch],
    uses: &[UseRow],
) -> Result<Vec<Obstacle>> {
    let trace = inquiry.trace;
    let mut targets = FxHashSet::default();
    let own = batches
        .iter()
        .filter(|batch| designated.rules.contains(&batch.first.rule));
    targets.extend(own.flat_map(|batch| batch.targets.iter().copied()));
    let mut is_used = false;
    for row in uses {
        if trace.object(row.rune)? == designated.rune.0 {
            is_used = true;
            targets.extend(row.target);
        }
    }
    if targets.is_empty() {
        if is_used {
            return Ok(Vec::new());
        }
        if let Some(obstacle) = absence::unlisted_use(inquiry, designated)? {
            return Ok(vec![obstacle]);
        }
    }
    let attempted = targets.into_iter().map(|node| trace.term(node));
    let attempted: FxHashSet<_> = attempted.collect::<Result<_>>()?;
    let mut obstacles = Search::new(inquiry, &attempted).run(&designated.rules)?;
    if obstacles.is_empty() && attempted.is_empty() {
        obstacles = absence::of_rune(inquiry, designated)?;
    }
    Ok(obstacles)
}

/// How many times the rules of `designator` matched.
pub(crate) fn count_attempts(trace: &Trace, scope: &Scope, designator: &Object) -> Result<usize> {
    let rules = designator::rules(trace, scope, designator)?;
    let batches = trace.batches(&rules, scope)?;
    Ok(batches.iter().map(|batch| batch.count).sum())
}
