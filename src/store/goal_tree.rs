//! The shape of the proof being written: each goal's parent, and which checkpoints are key.

use super::GoalId;
use crate::trace::{ClauseId, Processor};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct GoalTree {
    ids: FxHashMap<ClauseId, GoalId>,
    /// The first checkpoint on each goal's branch of its waterfall.
    checkpoints: FxHashMap<GoalId, GoalId>,
    /// The pool's goals by the names that they will have, with the goals that pushed them.
    pushed: Vec<(ClauseId, GoalId)>,
    inductions: FxHashMap<ClauseId, GoalId>,
    /// The induction under way.
    current: ClauseId,
    reverted: bool,
    forced_by: Vec<ClauseId>,
}

impl GoalTree {
    pub fn id(&self, goal: &ClauseId) -> Option<GoalId> {
        self.ids.get(goal).copied()
    }

    pub fn parent_of(&self, goal: &ClauseId, named: Option<&ClauseId>) -> Option<GoalId> {
        if let Some(parent) = named {
            return self.id(parent);
        }
        if !goal.pool.is_empty() {
            return self.inductions.get(&goal.pool_goal()).copied();
        }
        let from_last = goal
            .cases
            .first()
            .and_then(|case| case.natural())
            .unwrap_or(1);
        self.forced_by
            .iter()
            .nth_back((from_last as usize).saturating_sub(1))
            .and_then(|origin| self.id(origin))
    }

    pub fn add(&mut self, goal: &ClauseId, id: GoalId, parent: Option<GoalId>) {
        self.ids.insert(goal.clone(), id);
        let continues = !goal.cases.is_empty() || goal.primes > 0;
        if let Some(&first) = parent
            .filter(|_| continues)
            .and_then(|parent| self.checkpoints.get(&parent))
        {
            self.checkpoints.insert(id, first);
        }
    }

    pub fn processed(&mut self, goal: &ClauseId, id: GoalId, processor: Processor, reverts: bool) {
        if processor.is_past_simplification() {
            self.checkpoints.entry(id).or_insert(id);
        }
        if processor == Processor::Push {
            let mut name = goal.pool_goal();
            let is_sibling = |other: &ClauseId| {
                other.round == name.round
                    && other
                        .pool
                        .split_last()
                        .is_some_and(|(_, rest)| rest == name.pool)
            };
            name.pool.push(
                self.pushed
                    .iter()
                    .filter(|(other, _)| is_sibling(other))
                    .count() as u32
                    + 1,
            );
            self.pushed.push((name, id));
            self.reverted |= reverts;
        }
    }

    /// The goal that an induction continues.
    pub fn pusher(&self, pool: &ClauseId) -> Option<GoalId> {
        if self.reverted && pool.round == 0 && pool.pool.len() == 1 {
            return self.id(&ClauseId::default());
        }
        self.pushed
            .iter()
            .find(|(name, _)| name == pool)
            .map(|(_, goal)| *goal)
    }

    pub fn induct(&mut self, pool: &ClauseId, id: GoalId) {
        self.inductions.insert(pool.clone(), id);
        self.current = pool.clone();
    }

    pub fn force(&mut self, origins: &[ClauseId]) {
        self.forced_by = origins.to_vec();
        self.current = ClauseId {
            round: self.current.round + 1,
            ..ClauseId::default()
        };
        // Those of the last round are proved, and no goal of this one is under them.
        self.checkpoints.clear();
    }

    /// The checkpoints that ACL2 prints for a failure: at the top level or under a top-level
    /// induction, and with a descendant still in the pool. The pool is a stack, so those are the
    /// inductions under way and their elder siblings.
    pub fn key_checkpoints(&self) -> impl Iterator<Item = GoalId> {
        let unproved = |name: &ClauseId| {
            let Some((last, parent)) = name.pool.split_last() else {
                return false;
            };
            let waiting = self.current.pool.starts_with(parent)
                && self
                    .current
                    .pool
                    .get(parent.len())
                    .is_none_or(|now| last <= now);
            name.round == self.current.round && (waiting || self.reverted && parent.is_empty())
        };
        let pushers = self
            .pushed
            .iter()
            .filter(move |(name, _)| name.pool.len() <= 2 && unproved(name));
        pushers.filter_map(|(_, goal)| self.checkpoints.get(goal).copied())
    }
}
