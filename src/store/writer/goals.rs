//! The rows of goals, and of the steps that are taken on them.

use super::Writer;
use super::rows::{NewGoal, NewStep};
use super::world::Context;
use crate::error::Result;
use crate::lisp::Object;
use crate::logic::Term;
use crate::store::{GoalId, StepId};
use crate::trace::{BuilderGoal, ClauseId, Processor, Step};

/// The context of whatever happens now. Most processors do nothing, and get no row.
#[derive(Default)]
pub(super) struct OpenStep {
    row: Option<StepId>,
    pub turn: Option<Turn>,
}

/// One processor at one goal.
pub(super) struct Turn {
    pub goal: GoalId,
    /// Absent for a goal of the proof-builder.
    name: Option<ClauseId>,
    processor: Processor,
    clause: Term,
    context: Context,
}

impl Writer {
    /// Nothing is added outside a proof.
    fn add_goal(
        &mut self,
        parent_id: Option<GoalId>,
        name: String,
        clause: &Term,
    ) -> Result<Option<GoalId>> {
        let Some(proof) = &self.proof else {
            return Ok(None);
        };
        let row = NewGoal {
            proof: proof.id,
            parent_id: parent_id.or(proof.calling_goal()),
            name,
            checkpoint: false,
            key: false,
            clause: self.graph.shown_term(clause),
        };
        Ok(Some(GoalId(self.insert(&row)?)))
    }

    /// The id of a goal of the waterfall, whose row is made on first sight.
    fn waterfall_goal(
        &mut self,
        name: &ClauseId,
        parent: Option<&ClauseId>,
        clause: &Term,
    ) -> Result<Option<GoalId>> {
        let Some(proof) = &self.proof else {
            return Ok(None);
        };
        if let Some(known) = proof.goals.id(name) {
            return Ok(Some(known));
        }
        let parent = proof.goals.parent_of(name, parent);
        let id = self.add_goal(parent, name.to_string(), clause)?;
        if let (Some(proof), Some(id)) = (&mut self.proof, id) {
            proof.goals.add(name, id, parent);
        }
        Ok(id)
    }

    pub(super) fn begin_step(
        &mut self,
        name: &ClauseId,
        parent: Option<&ClauseId>,
        clause: &Term,
        processor: Processor,
    ) -> Result {
        self.end_step(None)?;
        let goal = self.waterfall_goal(name, parent, clause)?;
        if let (Some(proof), Some(goal)) = (&mut self.proof, goal) {
            let key = (name.clone(), clause.fingerprint());
            proof.goals_seen.insert(key, goal);
            self.step.turn = Some(Turn {
                goal,
                name: Some(name.clone()),
                processor,
                clause: clause.clone(),
                context: self.knowledge.context.clone(),
            });
        }
        Ok(())
    }

    /// Ends the step's row, and gives its turn to go on with later.
    pub(super) fn suspend_step(&mut self) -> Result<Option<Turn>> {
        self.applications.unwind();
        self.save_step(None)?;
        Ok(std::mem::take(&mut self.step).turn)
    }

    /// `step` is absent if the processor changed nothing.
    pub(super) fn end_step(&mut self, step: Option<&Step>) -> Result {
        // Settling down is a hit for ACL2, but the goal is as it was.
        let changes = |turn: &Turn| turn.processor != Processor::SettledDown;
        let (Some(step), true) = (step, self.step.turn.as_ref().is_some_and(changes)) else {
            return self.suspend_step().map(drop);
        };
        self.applications.unwind();
        self.save_step(Some(step))?;
        let Some(turn) = std::mem::take(&mut self.step).turn else {
            return Ok(());
        };
        // A goal keeps its name through a trivial preprocessing, and shows its last form.
        let clause = self.graph.shown_term(&turn.clause);
        let is_checkpoint = turn.processor.is_past_simplification();
        let update = "UPDATE goal_rows SET processor = ?, checkpoint = ?, clause = ? WHERE id = ?";
        self.execute(update, (turn.processor, is_checkpoint, clause, turn.goal))?;
        if let (Some(proof), Some(name)) = (&mut self.proof, &turn.name) {
            let goals = &mut proof.goals;
            goals.processed(name, turn.goal, turn.processor, step.reverts);
        }
        Ok(())
    }

    /// The current step's row, made on first use.
    pub(super) fn step_id(&mut self) -> Result<StepId> {
        if let Some(id) = self.step.row {
            return Ok(id);
        }
        let turn = self.step.turn.as_ref();
        let hints = turn.map(|turn| &turn.context.hints);
        let hints = hints.filter(|hints| !hints.is_nil());
        let row = NewStep {
            run: self.run,
            event: self.event_id(),
            proof: self.proof.as_ref().map(|proof| proof.id),
            goal: turn.map(|turn| turn.goal),
            processor: turn.map(|turn| turn.processor),
            clause: turn.map(|turn| self.graph.term(&turn.clause)),
            theory: turn.and_then(|turn| turn.context.theory),
            hint_settings: hints.map(|hints| self.graph.shown_object(hints)),
            first_application: self.applications.next(),
            last_application: self.applications.last,
        };
        let id = StepId(self.insert(&row)?);
        self.step.row = Some(id);
        Ok(id)
    }

    pub(super) fn save_step(&mut self, step: Option<&Step>) -> Result {
        if step.is_none() && self.step.row.is_none() {
            return Ok(());
        }
        let id = self.step_id()?;
        let runes = step.map(|step| self.graph.shown_object(&step.runes));
        let hints = step.and_then(|step| self.graph.optional(&step.hints));
        let update = "UPDATE step_rows SET runes = ?, hints = ?, last_application = ? WHERE id = ?";
        self.execute(update, (runes, hints, self.applications.last, id))
    }

    pub(super) fn induct(
        &mut self,
        pool: &ClauseId,
        pushed_by: Option<&ClauseId>,
        clause: &Term,
    ) -> Result {
        self.end_step(None)?;
        let pusher = self.proof.as_ref();
        let pusher = pusher.and_then(|proof| proof.goals.pusher(pool, pushed_by));
        let goal = self.add_goal(pusher, pool.pool_name(), clause)?;
        let (Some(proof), Some(goal)) = (&mut self.proof, goal) else {
            return Ok(());
        };
        proof.goals.induct(pool, goal);
        self.step.turn = Some(Turn {
            goal,
            name: Some(pool.clone()),
            processor: Processor::Induct,
            clause: clause.clone(),
            context: self.knowledge.context.clone(),
        });
        self.end_step(Some(&Step {
            runes: Object::NIL,
            hints: Object::NIL,
            reverts: false,
        }))
    }

    pub(super) fn force(&mut self, origins: &[ClauseId]) -> Result {
        if let Some(proof) = &mut self.proof {
            proof.goals.force(origins);
        }
        Ok(())
    }

    /// The id of a goal of the proof-builder, whose row is made on first sight.
    fn builder_goal(
        &mut self,
        goal: &BuilderGoal,
        parent: Option<GoalId>,
    ) -> Result<Option<GoalId>> {
        let known = self
            .proof
            .as_ref()
            .and_then(|it| it.builder_goals.get(goal));
        if let Some(&known) = known {
            return Ok(Some(known));
        }
        let id = self.add_goal(parent, goal.name.clone(), &goal.clause)?;
        if let (Some(proof), Some(id)) = (&mut self.proof, id) {
            proof.builder_goals.insert(goal.clone(), id);
        }
        Ok(id)
    }

    pub(super) fn begin_instruction(&mut self, goal: &BuilderGoal) -> Result {
        self.end_step(None)?;
        self.step.turn = self.builder_goal(goal, None)?.map(|id| Turn {
            goal: id,
            name: None,
            processor: Processor::ProofBuilder,
            clause: goal.clause.clone(),
            context: self.knowledge.context.clone(),
        });
        Ok(())
    }

    pub(super) fn add_instruction_goals(&mut self, goals: &[BuilderGoal]) -> Result {
        let parent = self.step.turn.as_ref().map(|turn| turn.goal);
        for goal in goals {
            self.builder_goal(goal, parent)?;
        }
        Ok(())
    }

    pub(super) fn leave_goals(&mut self, goals: &[BuilderGoal]) -> Result {
        let mut ids = Vec::new();
        for goal in goals {
            ids.extend(self.builder_goal(goal, None)?);
        }
        for id in &ids {
            self.execute("UPDATE goal_rows SET checkpoint = 1 WHERE id = ?", [id])?;
        }
        if let Some(proof) = &mut self.proof {
            proof.goals_left = ids;
        }
        Ok(())
    }
}
