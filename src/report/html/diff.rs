//! The proofs that changed between two runs, and the place where each pair parts.

use super::answers::Answer;
use super::goals::GoalTree;
use super::tables::{Index, rows};
use super::writer::Writer;
use crate::analysis::diff::{Change, Deed, Diff, Extent, Side};
use crate::error::Result;
use crate::store::{ApplicationId, GoalId, ProofId};
use crate::view;
use serde_json::json;

rows! {
    /// The weightiest comes first.
    struct ChangedProof in "changes" {
        name: Index,
        old: Option<ProofId>,
        new: Option<ProofId>,
        /// What `prover diff` says of it.
        explanation: Option<Answer>,
    }

    /// What one proof of a pair did where they part.
    struct Parting in "partings" {
        proof: ProofId,
        goal: Option<GoalId>,
        /// What follows "Run 1".
        deed: Index,
        application: Option<ApplicationId>,
    }
}

#[derive(Clone, Copy)]
pub(super) enum Which {
    Old,
    New,
}

impl Which {
    pub fn side(self, change: &Change) -> Option<&Side> {
        match self {
            Self::Old => change.sides.old.as_ref(),
            Self::New => change.sides.new.as_ref(),
        }
    }
}

impl Writer<'_> {
    /// Returns how many had no room.
    pub fn add_changes(&mut self, diff: &Diff) -> Result<usize> {
        for (added, change) in diff.changes.iter().enumerate() {
            if !self.has_room() {
                return Ok(diff.changes.len() - added);
            }
            let row = ChangedProof {
                name: self.tables.text(change.name.clone()),
                old: Which::Old.side(change).map(|side| side.proof),
                new: Which::New.side(change).map(|side| side.proof),
                explanation: self.explanation(change)?,
            };
            self.tables.add(&row);
        }
        Ok(0)
    }

    fn explanation(&mut self, change: &Change) -> Result<Option<Answer>> {
        let Some(divergence) = &change.divergence else {
            return Ok(None);
        };
        // The rule to blame may be one that only the other run had.
        if let Some(rune) = divergence.blame.rune() {
            self.rune(rune)?;
        }
        let lines = view::diff::explanation(self.printer, change, Extent::Screenful);
        let names = json!([
            view::diff::divergence_json(self.printer, divergence),
            {"application": application_of(&divergence.next.old)},
            {"application": application_of(&divergence.next.new)},
        ]);
        self.linked(&lines.join("\n"), &names, &[]).map(Some)
    }

    /// Adds this run's side of each place where two proofs part.
    pub fn add_partings(&mut self, diff: &Diff, which: Which, trees: &[GoalTree]) -> Result {
        for change in &diff.changes {
            if self.has_room()
                && let Some(side) = which.side(change)
                && let Some(tree) = trees.iter().find(|tree| tree.proof.id == side.proof)
            {
                self.add_parting(change, which, tree)?;
            }
        }
        Ok(())
    }

    fn add_parting(&mut self, change: &Change, which: Which, tree: &GoalTree) -> Result {
        let Some(divergence) = &change.divergence else {
            return Ok(());
        };
        if let Some(rune) = divergence.blame.rune() {
            self.rune(rune)?;
        }
        let deed = match which {
            Which::Old => &divergence.next.old,
            Which::New => &divergence.next.new,
        };
        let application = application_of(deed);
        let mut goal = match &divergence.goal {
            Some(name) => tree.goals.iter().find(|goal| goal.name == *name),
            None => tree.goals.first(),
        };
        if let Some(id) = application {
            self.keep_with_details(id)?;
            let step = self.trace.step(self.trace.application(id)?.step)?;
            goal = step.goal.and_then(|id| tree.goal(id));
        }
        if let Some(goal) = goal {
            self.state_goal(tree, goal)?;
        }
        let row = Parting {
            proof: tree.proof.id,
            goal: goal.map(|goal| goal.id),
            deed: self.tables.text(view::diff::deed(self.printer, deed)),
            application,
        };
        self.tables.add(&row);
        Ok(())
    }
}

fn application_of(deed: &Deed) -> Option<ApplicationId> {
    match deed {
        Deed::Tried { application, .. }
        | Deed::GaveUp { application, .. }
        | Deed::Got { application, .. }
        | Deed::WasCutShort { application, .. } => Some(*application),
        _ => None,
    }
}
