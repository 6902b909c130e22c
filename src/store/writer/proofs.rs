//! The rows of proofs, goals and steps.

use super::Writer;
use crate::error::Result;
use crate::logic::Term;
use crate::store::goal_tree::GoalTree;
use crate::store::{GoalId, ProofId, StepId};
use crate::trace::{ClauseId, Processor, ProofStatus, Step};

pub(super) struct OpenProof {
    id: ProofId,
    pub goals: GoalTree,
}

/// The context of whatever happens now. Most processors do nothing, and get no row.
#[derive(Default)]
pub(super) struct OpenStep {
    row: Option<StepId>,
    turn: Option<Turn>,
}

struct Turn {
    name: ClauseId,
    goal: GoalId,
    processor: Processor,
    clause: Term,
}

impl Writer {
    pub(super) fn begin_proof(&mut self, name: &str, conjecture: &Term) -> Result {
        self.end_proof(ProofStatus::Aborted)?;
        let (conjecture, last) = (self.graph.shown_term(conjecture), self.applications.last);
        let insert = "INSERT INTO proof_rows VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)";
        let id = ProofId(self.execute(
            insert,
            (
                self.run,
                self.event_id(),
                name,
                ProofStatus::Aborted,
                conjecture,
                last + 1,
                last,
            ),
        )?);
        (self.proof, self.last_proof) = (
            Some(OpenProof {
                id,
                goals: GoalTree::default(),
            }),
            id,
        );
        self.applications.begin_proof();
        Ok(())
    }

    pub(super) fn save_proof(&self, status: ProofStatus) -> Result {
        if let Some(proof) = &self.proof {
            self.execute(
                "UPDATE proof_rows SET status = ?, last_application = ? WHERE id = ?",
                (status, self.applications.last, proof.id),
            )?;
        }
        Ok(())
    }

    pub(super) fn end_proof(&mut self, status: ProofStatus) -> Result {
        self.end_step(None)?;
        self.save_proof(status)?;
        if let Some(proof) = self.proof.take().filter(|_| status != ProofStatus::Proved) {
            for goal in proof.goals.key_checkpoints() {
                self.execute("UPDATE goal_rows SET key = 1 WHERE id = ?", [goal])?;
            }
            self.event
                .iter_mut()
                .for_each(|event| event.proof_failed = true);
        }
        Ok(())
    }

    fn add_goal(
        &mut self,
        proof: ProofId,
        parent: Option<GoalId>,
        name: &str,
        clause: &Term,
    ) -> Result<GoalId> {
        let clause = self.graph.shown_term(clause);
        self.execute(
            "INSERT INTO goal_rows VALUES (NULL, ?, ?, ?, NULL, 0, 0, ?)",
            (proof, parent, name, clause),
        )
        .map(GoalId)
    }

    pub(super) fn begin_step(
        &mut self,
        name: &ClauseId,
        parent: Option<&ClauseId>,
        clause: &Term,
        processor: Processor,
    ) -> Result {
        self.end_step(None)?;
        let Some(proof) = &self.proof else {
            return Ok(());
        };
        let goal = match proof.goals.id(name) {
            Some(known) => known,
            None => {
                let parent = proof.goals.parent_of(name, parent);
                let goal = self.add_goal(proof.id, parent, &name.to_string(), clause)?;
                self.proof
                    .iter_mut()
                    .for_each(|proof| proof.goals.add(name, goal, parent));
                goal
            }
        };
        self.step.turn = Some(Turn {
            name: name.clone(),
            goal,
            processor,
            clause: clause.clone(),
        });
        Ok(())
    }

    pub(super) fn end_step(&mut self, step: Option<&Step>) -> Result {
        self.applications.unwind();
        let step = step.filter(|_| {
            self.step
                .turn
                .as_ref()
                .is_some_and(|turn| turn.processor != Processor::SettledDown)
        });
        self.save_step(step)?;
        if let (Some(step), Some(turn)) = (step, std::mem::take(&mut self.step).turn) {
            // A goal keeps its name through a trivial preprocessing, and shows its last form.
            let clause = self.graph.shown_term(&turn.clause);
            let update =
                "UPDATE goal_rows SET processor = ?, checkpoint = ?, clause = ? WHERE id = ?";
            self.execute(
                update,
                (
                    turn.processor,
                    turn.processor.is_past_simplification(),
                    clause,
                    turn.goal,
                ),
            )?;
            self.proof.iter_mut().for_each(|proof| {
                proof
                    .goals
                    .processed(&turn.name, turn.goal, turn.processor, step.reverts)
            });
        }
        Ok(())
    }

    /// The current step's row, made on first use.
    pub(super) fn step_id(&mut self) -> Result<StepId> {
        if let Some(id) = self.step.row {
            return Ok(id);
        }
        let turn = self.step.turn.as_ref();
        let (goal, processor, clause) = (
            turn.map(|it| it.goal),
            turn.map(|it| it.processor),
            turn.map(|it| self.graph.term(&it.clause)),
        );
        let (proof, last) = (
            self.proof.as_ref().map(|proof| proof.id),
            self.applications.last,
        );
        let insert = "INSERT INTO step_rows VALUES (NULL, ?, ?, ?, ?, ?, ?, NULL, NULL, ?, ?)";
        let id = StepId(self.execute(
            insert,
            (
                self.run,
                self.event_id(),
                proof,
                goal,
                processor,
                clause,
                last + 1,
                last,
            ),
        )?);
        Ok(*self.step.row.insert(id))
    }

    pub(super) fn save_step(&mut self, step: Option<&Step>) -> Result {
        if step.is_some() || self.step.row.is_some() {
            let id = self.step_id()?;
            let (runes, hints) = (
                step.map(|step| self.graph.shown_object(&step.runes)),
                step.and_then(|step| self.graph.optional(&step.hints)),
            );
            self.execute(
                "UPDATE step_rows SET runes = ?, hints = ?, last_application = ? WHERE id = ?",
                (runes, hints, self.applications.last, id),
            )?;
        }
        Ok(())
    }

    pub(super) fn induct(&mut self, pool: &ClauseId, clause: &Term) -> Result {
        self.end_step(None)?;
        let Some(proof) = &self.proof else {
            return Ok(());
        };
        let goal = self.add_goal(
            proof.id,
            proof.goals.pusher(pool),
            &pool.pool_name(),
            clause,
        )?;
        self.proof
            .iter_mut()
            .for_each(|proof| proof.goals.induct(pool, goal));
        self.step.turn = Some(Turn {
            name: pool.clone(),
            goal,
            processor: Processor::Induct,
            clause: clause.clone(),
        });
        self.end_step(Some(&Step {
            runes: Default::default(),
            hints: Default::default(),
            reverts: false,
        }))
    }
}
