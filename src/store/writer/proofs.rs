//! The rows of proofs: how each ended, and whether its failure mattered.

use super::Writer;
use super::batches::Batches;
use super::goal_tree::GoalTree;
use super::goals::Turn;
use super::rows::{NewBrrDataProof, NewProof};
use crate::error::Result;
use crate::lisp::Fingerprint;
use crate::logic::Term;
use crate::store::{GoalId, ProofId};
use crate::trace::{BuilderGoal, Checkpoint, ClauseId, ProofStatus};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ProofCounts {
    pub proved: u64,
    /// Those that made their events fail, or still may.
    pub failed: u64,
    pub dropped: u64,
}

pub(super) struct OpenProof {
    pub id: ProofId,
    /// Of the innermost call of the prover.
    pub goals: GoalTree,
    /// The calls around that one, outermost first.
    callers: Vec<Caller>,
    /// Every waterfall's goals, by their names and clauses, since inner proofs repeat names.
    pub goals_seen: FxHashMap<(ClauseId, Fingerprint), GoalId>,
    pub builder_goals: FxHashMap<BuilderGoal, GoalId>,
    /// What the proof-builder left unproved.
    pub goals_left: Vec<GoalId>,
    /// Absent unless the engine names them.
    key_checkpoints: Option<Vec<GoalId>>,
}

/// A step that is waiting for an inner proof.
struct Caller {
    goals: GoalTree,
    turn: Option<Turn>,
}

impl OpenProof {
    /// The goal that the innermost call of the prover is for.
    pub fn calling_goal(&self) -> Option<GoalId> {
        Some(self.callers.last()?.turn.as_ref()?.goal)
    }

    fn into_key_checkpoints(self) -> Vec<GoalId> {
        match self.key_checkpoints {
            None => self.goals.key_checkpoints(),
            Some(named) if named.is_empty() => self.goals_left,
            Some(named) => named,
        }
    }
}

impl Writer {
    pub(super) fn begin_proof(&mut self, name: &str, conjecture: &Term) -> Result {
        self.end_proof(ProofStatus::Aborted)?;
        self.drop_failure()?;
        let row = NewProof {
            run: self.run,
            event: self.event_id(),
            name: name.into(),
            status: ProofStatus::Aborted,
            conjecture: self.graph.shown_term(conjecture),
            world: self.knowledge.world,
            first_application: self.applications.next(),
            last_application: self.applications.last,
        };
        self.last_proof = ProofId(self.insert(&row)?);
        self.proof = Some(OpenProof {
            id: self.last_proof,
            goals: GoalTree::default(),
            callers: Vec::new(),
            goals_seen: FxHashMap::default(),
            builder_goals: FxHashMap::default(),
            goals_left: Vec::new(),
            key_checkpoints: None,
        });
        self.applications.forget_targets();
        self.applications.batches = Some(Batches::default());
        match self.form.as_ref().and_then(|form| form.brr_data_form) {
            Some(form) => self.mark_proof(form),
            None => Ok(()),
        }
    }

    pub(super) fn mark_proof(&mut self, brr_data_form: u32) -> Result {
        if let Some(proof) = &self.proof {
            self.insert(&NewBrrDataProof {
                proof: proof.id,
                form: brr_data_form,
            })?;
        }
        Ok(())
    }

    /// A step's applications are consecutive, so the caller gets a row before and a row after.
    pub(super) fn begin_inner_proof(&mut self) -> Result {
        let turn = self.suspend_step()?;
        if let Some(proof) = &mut self.proof {
            let goals = std::mem::take(&mut proof.goals);
            proof.callers.push(Caller { goals, turn });
        }
        Ok(())
    }

    pub(super) fn end_inner_proof(&mut self) -> Result {
        self.end_step(None)?;
        if let Some(proof) = &mut self.proof
            && let Some(caller) = proof.callers.pop()
        {
            proof.goals = caller.goals;
            self.step.turn = caller.turn;
        }
        Ok(())
    }

    pub(super) fn name_key_checkpoints(&mut self, checkpoints: &[Checkpoint]) -> Result {
        if let Some(proof) = &mut self.proof {
            let id_of = |it: &Checkpoint| {
                let key = (it.goal.clone(), it.clause.fingerprint());
                proof.goals_seen.get(&key).copied()
            };
            proof.key_checkpoints = Some(checkpoints.iter().filter_map(id_of).collect());
        }
        Ok(())
    }

    /// An open proof counts as aborted, which is true if the recorder dies in it.
    pub(super) fn save_open_proof(&self) -> Result {
        match &self.proof {
            Some(proof) => self.save_proof(proof.id, ProofStatus::Aborted),
            None => Ok(()),
        }
    }

    fn save_proof(&self, id: ProofId, status: ProofStatus) -> Result {
        let update = "UPDATE proof_rows SET status = ?, last_application = ? WHERE id = ?";
        self.execute(update, (status, self.applications.last, id))
    }

    pub(super) fn end_proof(&mut self, status: ProofStatus) -> Result {
        self.end_step(None)?;
        let Some(proof) = self.proof.take() else {
            return Ok(());
        };
        self.save_proof(proof.id, status)?;
        if let Some(batches) = self.applications.batches.take()
            && batches.finish(&self.db)?
        {
            self.execute("UPDATE proof_rows SET batched = 1 WHERE id = ?", [proof.id])?;
        }
        if status == ProofStatus::Proved {
            self.proof_counts.proved += 1;
            return Ok(());
        }
        self.proof_counts.failed += 1;
        self.failure_in_doubt = Some(proof.id);
        for goal in proof.into_key_checkpoints() {
            let update = "UPDATE goal_rows SET checkpoint = 1, key = 1 WHERE id = ?";
            self.execute(update, [goal])?;
        }
        Ok(())
    }

    pub(super) fn drop_failure(&mut self) -> Result {
        let Some(proof) = self.failure_in_doubt.take() else {
            return Ok(());
        };
        self.proof_counts.failed -= 1;
        self.proof_counts.dropped += 1;
        let update = "UPDATE proof_rows SET status = ? WHERE id = ?";
        self.execute(update, (ProofStatus::Dropped, proof))
    }

    pub(super) fn uphold_failure(&mut self) -> Result {
        if self.failure_in_doubt.take().is_some()
            && let Some(form) = &mut self.form
        {
            form.has_failed_proof = true;
        }
        Ok(())
    }
}
