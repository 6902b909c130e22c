//! The goals that the simplifier could not reduce further.

use crate::error::Result;
use crate::logic::Term;
use crate::store::{GoalId, GoalName, GoalRow, ProofRow, Scope, Trace};
use crate::trace::{Processor, ProofStatus};

/// Which checkpoints are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Selection {
    /// The key ones, or all of a proof that has none. In a whole run, only those of failed proofs.
    Key,
    All,
}

pub(crate) struct Checkpoints {
    /// The proofs that have any.
    pub by_proof: Vec<ProofCheckpoints>,
    pub proofs_in_scope: usize,
}

pub(crate) struct ProofCheckpoints {
    pub proof: ProofRow,
    pub checkpoints: Vec<Checkpoint>,
}

pub(crate) struct Checkpoint {
    pub goal: GoalId,
    pub name: GoalName,
    pub clause: Term,
    /// Absent unless it is a key checkpoint.
    pub key: Option<KeyPosition>,
}

/// Where a key checkpoint is, as ACL2 groups them when a proof fails.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum KeyPosition {
    TopLevel,
    /// Before ACL2 dropped its goals, to induct on the conjecture itself.
    BeforeReverting,
    UnderInduction,
}

pub(crate) fn checkpoints(
    trace: &Trace,
    scope: &Scope,
    selection: Selection,
) -> Result<Checkpoints> {
    let only_failed = selection == Selection::Key && scope.is_whole_run();
    let mut by_proof = Vec::new();
    for proof in &scope.proofs {
        if only_failed && proof.status == ProofStatus::Proved {
            continue;
        }
        let found = of_proof(trace, proof, selection)?;
        if !found.checkpoints.is_empty() {
            by_proof.push(found);
        }
    }
    Ok(Checkpoints {
        by_proof,
        proofs_in_scope: scope.proofs.len(),
    })
}

pub(crate) fn of_proof(
    trace: &Trace,
    proof: &ProofRow,
    selection: Selection,
) -> Result<ProofCheckpoints> {
    let goals = trace.goals(proof.id)?;
    let has_reverted = has_reverted(&goals);
    let only_key = selection == Selection::Key && goals.iter().any(|goal| goal.key);
    let mut checkpoints = Vec::new();
    for goal in goals {
        let is_wanted = if only_key { goal.key } else { goal.checkpoint };
        if !is_wanted {
            continue;
        }
        let key = if !goal.key {
            None
        } else if goal.name.is_in_induction {
            Some(KeyPosition::UnderInduction)
        } else if has_reverted && goal.name.forcing_round == 0 {
            Some(KeyPosition::BeforeReverting)
        } else {
            Some(KeyPosition::TopLevel)
        };
        checkpoints.push(Checkpoint {
            goal: goal.id,
            clause: trace.term(goal.clause)?,
            name: goal.name,
            key,
        });
    }
    Ok(ProofCheckpoints {
        proof: proof.clone(),
        checkpoints,
    })
}

/// A proof has reverted if an induction is under its first goal, which was not itself pushed.
fn has_reverted(goals: &[GoalRow]) -> bool {
    let Some(root) = goals.first() else {
        return false;
    };
    if root.processor == Some(Processor::Push) {
        return false;
    }
    goals
        .iter()
        .any(|goal| goal.processor == Some(Processor::Induct) && goal.parent_id == Some(root.id))
}
