//! What `prover origin` says of the subterms of goals.

use super::answers::Answer;
use super::formula::subterms;
use super::goals::GoalTree;
use super::tables::{TermKey, rows};
use super::writer::Writer;
use crate::analysis::origin::Origins;
use crate::error::Result;
use crate::store::{GoalId, GoalRow};
use rustc_hash::FxHashSet;

/// An origin may read the applications of each goal above its own. This many are read in all.
const MOST_READ_FOR_ORIGINS: i64 = 3_000_000;
/// What each of those goals costs beside its applications, in the same unit.
const COST_OF_A_GOAL: i64 = 100;

rows! {
    struct Origin in "origins" {
        goal: GoalId,
        term: TermKey,
        answer: Answer,
    }
}

#[derive(Default)]
pub(super) struct KeptOrigins {
    /// The goals that have those of all their subterms.
    pub goals: FxHashSet<GoalId>,
    terms: FxHashSet<(GoalId, TermKey)>,
    read: i64,
}

impl Writer<'_> {
    /// For the checkpoints, and then for the other goals.
    pub fn add_all_origins(&mut self, trees: &[GoalTree]) -> Result {
        for of_checkpoints in [true, false] {
            for tree in trees {
                let goals = tree.goals.iter();
                self.add_origins(tree, goals.filter(|it| it.checkpoint == of_checkpoints))?;
            }
        }
        Ok(())
    }

    pub fn add_origins<'g>(
        &mut self,
        tree: &GoalTree,
        goals: impl Iterator<Item = &'g GoalRow>,
    ) -> Result {
        if !self.has_room_for_origins() {
            return Ok(());
        }
        let origins = Origins::new(self.trace, self.scope, tree.proof)?;
        for goal in goals {
            if !self.has_room_for_origins() {
                break;
            }
            if self.goals.stated.contains(&goal.id) {
                self.add_origins_in(&origins, tree, goal)?;
            }
        }
        Ok(())
    }

    fn has_room_for_origins(&self) -> bool {
        self.has_room() && self.origins.read < MOST_READ_FOR_ORIGINS
    }

    fn add_origins_in(&mut self, origins: &Origins, tree: &GoalTree, goal: &GoalRow) -> Result {
        let path = std::iter::successors(Some(goal), |goal| tree.parent(goal));
        let path = Vec::from_iter(path.cloned());
        let mut cost: i64 = 0;
        for above in &path {
            cost =
                cost.saturating_add(COST_OF_A_GOAL.saturating_add(tree.applications_in(above.id)));
        }
        for term in subterms(&self.trace.term(goal.clause)?) {
            if !self.has_room_for_origins() {
                return Ok(());
            }
            let key = self.tables.key(term);
            if !self.origins.terms.insert((goal.id, key)) {
                continue;
            }
            self.origins.read = self.origins.read.saturating_add(cost);
            let row = Origin {
                goal: goal.id,
                term: key,
                answer: self.answer(&origins.origin(goal, term)?, &path)?,
            };
            self.tables.add(&row);
        }
        self.origins.goals.insert(goal.id);
        Ok(())
    }
}
