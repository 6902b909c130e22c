//! The shape of one call of the prover: each goal's parent, and which checkpoints are key.

use crate::store::GoalId;
use crate::trace::{ClauseId, Processor};
use rustc_hash::FxHashMap;

/// ACL2 prints the checkpoints of the top level, and those under a top-level induction.
const DEEPEST_KEY_POOL: usize = 2;

/// A goal in the pool.
struct Pushed {
    /// The name that its induction will have.
    name: ClauseId,
    pusher: GoalId,
}

#[derive(Default)]
pub struct GoalTree {
    ids: FxHashMap<ClauseId, GoalId>,
    /// The first checkpoint on each goal's branch of its waterfall.
    checkpoints: FxHashMap<GoalId, GoalId>,
    pushed: Vec<Pushed>,
    inductions: FxHashMap<ClauseId, GoalId>,
    /// The induction under way.
    current: ClauseId,
    has_reverted: bool,
    forced_by: Vec<ClauseId>,
}

impl GoalTree {
    pub fn id(&self, goal: &ClauseId) -> Option<GoalId> {
        self.ids.get(goal).copied()
    }

    /// The first goals of an induction or of a forcing round have no parent `named`.
    pub fn parent_of(&self, goal: &ClauseId, named: Option<&ClauseId>) -> Option<GoalId> {
        if let Some(parent) = named {
            return self.id(parent);
        }
        if !goal.pool.is_empty() {
            return self.inductions.get(&goal.pool_goal()).copied();
        }
        // Cases are numbered from the last.
        let case = goal.cases.first().and_then(|case| case.natural());
        let from_last = case.unwrap_or(1).saturating_sub(1);
        self.id(self.forced_by.iter().nth_back(from_last as usize)?)
    }

    pub fn add(&mut self, goal: &ClauseId, id: GoalId, parent: Option<GoalId>) {
        self.ids.insert(goal.clone(), id);
        let starts_waterfall = goal.cases.is_empty() && goal.primes == 0;
        if !starts_waterfall
            && let Some(parent) = parent
            && let Some(&first) = self.checkpoints.get(&parent)
        {
            self.checkpoints.insert(id, first);
        }
    }

    pub fn processed(&mut self, goal: &ClauseId, id: GoalId, processor: Processor, reverts: bool) {
        if processor.is_past_simplification() {
            self.checkpoints.entry(id).or_insert(id);
        }
        if processor == Processor::Push {
            self.push(goal, id);
            self.has_reverted |= reverts;
        }
    }

    fn push(&mut self, goal: &ClauseId, pusher: GoalId) {
        let is_sibling = |other: &&Pushed| {
            let above = other.name.pool.split_last().map(|(_, above)| above);
            other.name.round == goal.round && above == Some(goal.pool.as_slice())
        };
        let elders = self.pushed.iter().filter(is_sibling).count();
        let mut name = goal.pool_goal();
        name.pool.push(elders as u32 + 1);
        self.pushed.push(Pushed { name, pusher });
    }

    /// The goal that an induction continues, which the engine may have `named`.
    pub fn pusher(&self, pool: &ClauseId, named: Option<&ClauseId>) -> Option<GoalId> {
        if self.has_reverted && pool.round == 0 && pool.pool.len() == 1 {
            return self.id(&ClauseId::default());
        }
        if let Some(id) = named.and_then(|named| self.id(named)) {
            return Some(id);
        }
        let pushed = self.pushed.iter().find(|pushed| pushed.name == *pool)?;
        Some(pushed.pusher)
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

    /// The checkpoints that ACL2 would print for a failure, for an engine that does not name them:
    /// those with a descendant still in the pool.
    pub fn key_checkpoints(&self) -> Vec<GoalId> {
        let mut key = Vec::new();
        for pushed in &self.pushed {
            if pushed.name.pool.len() <= DEEPEST_KEY_POOL && self.is_unproved(&pushed.name) {
                key.extend(self.checkpoints.get(&pushed.pusher));
            }
        }
        key
    }

    /// The pool is a stack, so what is left is the inductions under way and their elder siblings.
    fn is_unproved(&self, name: &ClauseId) -> bool {
        let Some((last, above)) = name.pool.split_last() else {
            return false;
        };
        if name.round != self.current.round {
            return false;
        }
        if self.has_reverted && above.is_empty() {
            return true;
        }
        let under_way = self.current.pool.get(above.len());
        self.current.pool.starts_with(above) && under_way.is_none_or(|now| last <= now)
    }
}
