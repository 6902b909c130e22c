//! The goals that the simplifier could not reduce further.

use crate::error::Result;
use crate::logic::Term;
use crate::store::{GoalId, GoalName, GoalRow, ProofRow, Scope, Trace};
use crate::trace::Processor;
use rustc_hash::FxHashSet;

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
    /// The proof-builder's instructions ran out with it unproved.
    LeftByProofBuilder,
}

pub(crate) fn checkpoints(
    trace: &Trace,
    scope: &Scope,
    selection: Selection,
) -> Result<Checkpoints> {
    let only_failed = selection == Selection::Key && scope.is_whole_run();
    let mut by_proof = Vec::new();
    for proof in &scope.proofs {
        if only_failed && !proof.status.is_failure() {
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
    let abandoned = abandoned_by_reverting(&goals);
    let only_key = selection == Selection::Key && goals.iter().any(|goal| goal.key);
    let mut checkpoints = Vec::new();
    for goal in goals {
        let is_wanted = if only_key { goal.key } else { goal.checkpoint };
        if !is_wanted {
            continue;
        }
        let key = if !goal.key {
            None
        } else if goal.name.is_of_proof_builder {
            Some(KeyPosition::LeftByProofBuilder)
        } else if goal.name.is_in_induction {
            Some(KeyPosition::UnderInduction)
        } else if abandoned.contains(&goal.id) && goal.name.forcing_round == 0 {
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

/// The first goal of each call of the prover that reverted, and all the goals under it.
fn abandoned_by_reverting(goals: &[GoalRow]) -> FxHashSet<GoalId> {
    let inductions = goals
        .iter()
        .filter(|goal| goal.processor == Some(Processor::Induct));
    let inducted_on: FxHashSet<GoalId> = inductions.filter_map(|goal| goal.parent_id).collect();
    let mut abandoned = FxHashSet::default();
    for goal in goals {
        let has_reverted = inducted_on.contains(&goal.id) && goal.reverts_if_inducted_on();
        if has_reverted || goal.parent_id.is_some_and(|it| abandoned.contains(&it)) {
            abandoned.insert(goal.id);
        }
    }
    abandoned
}
