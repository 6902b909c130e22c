//! Proofs, the tree of each one's goals, and what each goal says.

use super::formula::{Forms, Mark};
use super::tables::{Index, rows};
use super::writer::Writer;
use crate::analysis::goal_change::GoalChange;
use crate::error::Result;
use crate::lisp::Object;
use crate::store::{GoalId, GoalName, GoalRow, ProofId, ProofRow, RunId, StepRow, real_runes};
use crate::trace::{Processor, ProofStatus};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

rows! {
    struct Proof in "proofs" {
        id: ProofId,
        run: RunId,
        name: Index,
        line: Option<u32>,
        status: ProofStatus,
        /// This and the next count those that are not kept too.
        applications: i64,
        goals: usize,
    }

    struct Goal in "goals" {
        id: GoalId,
        proof: ProofId,
        parent: Option<GoalId>,
        name: GoalName,
        processor: Option<Processor>,
        checkpoint: bool,
        /// How many it had, kept or not.
        applications: i64,
    }

    struct Formula in "formulas" {
        goal: GoalId,
        text: Index,
        marks: Vec<Mark>,
        /// The texts of the parent's hypotheses and conclusion that it lacks.
        gone: Vec<Index>,
        /// Those that changed it.
        steps: Vec<Step>,
    }
}

#[derive(Serialize)]
struct Step {
    processor: Option<Processor>,
    /// A list of their texts.
    runes: Index,
    /// The text of the keywords of the goal's own hints.
    hints: Option<Index>,
}

#[derive(Default)]
pub(super) struct KeptGoals {
    /// Those in the tree.
    pub listed: FxHashSet<GoalId>,
    /// Those that have their formulas too.
    pub stated: FxHashSet<GoalId>,
    pub forms: Forms,
}

/// A proof's goals, with their steps.
pub(super) struct GoalTree<'a> {
    pub proof: &'a ProofRow,
    /// In order of id.
    pub goals: Vec<GoalRow>,
    steps: FxHashMap<GoalId, Vec<StepRow>>,
}

impl GoalTree<'_> {
    pub fn goal(&self, id: GoalId) -> Option<&GoalRow> {
        let place = self.goals.binary_search_by_key(&id, |goal| goal.id);
        self.goals.get(place.ok()?)
    }

    /// Ids only fall, so even in a damaged file a walk upwards ends.
    pub fn parent(&self, goal: &GoalRow) -> Option<&GoalRow> {
        self.goal(goal.parent_id.filter(|parent| *parent < goal.id)?)
    }

    pub fn steps_on(&self, goal: GoalId) -> &[StepRow] {
        self.steps.get(&goal).map_or(&[], Vec::as_slice)
    }

    pub fn applications_in(&self, goal: GoalId) -> i64 {
        let steps = self.steps_on(goal).iter();
        let counts = steps.map(|step| step.applications().len());
        counts.fold(0, i64::saturating_add)
    }
}

impl Writer<'_> {
    /// Adds a proof, without its goals yet.
    pub fn add_proof<'p>(&mut self, proof: &'p ProofRow) -> Result<GoalTree<'p>> {
        let goals = self.trace.goals(proof.id)?;
        let mut steps = FxHashMap::<GoalId, Vec<StepRow>>::default();
        for step in self.trace.steps(proof.id)? {
            if let Some(goal) = step.goal {
                steps.entry(goal).or_default().push(step);
            }
        }
        let row = Proof {
            id: proof.id,
            run: self.scope.run.id,
            name: self.tables.text(proof.name.clone()),
            line: proof.line,
            status: proof.status,
            applications: proof.applications().len(),
            goals: goals.len(),
        };
        self.tables.add(&row);
        Ok(GoalTree {
            proof,
            goals,
            steps,
        })
    }

    /// Puts the goals in their trees.
    pub fn list_goals(&mut self, trees: &[GoalTree]) {
        for tree in trees {
            for goal in &tree.goals {
                if !self.has_room() {
                    return;
                }
                self.list_goal(tree, goal);
            }
        }
    }

    /// Gives the goals their formulas: each proof's first goal, then checkpoints, then the rest.
    pub fn state_goals(&mut self, trees: &[GoalTree]) -> Result {
        let rounds: [fn(&GoalRow) -> bool; 3] = [
            |goal| goal.parent_id.is_none(),
            |goal| goal.checkpoint,
            |_| true,
        ];
        for is_wanted in rounds {
            for tree in trees {
                for goal in tree.goals.iter().filter(|goal| is_wanted(goal)) {
                    if !self.has_room() {
                        return Ok(());
                    }
                    self.state_goal(tree, goal)?;
                }
            }
        }
        Ok(())
    }

    /// Puts a goal in its tree, with those above it.
    fn list_goal(&mut self, tree: &GoalTree, goal: &GoalRow) {
        let mut next = Some(goal);
        while let Some(goal) = next
            && self.goals.listed.insert(goal.id)
        {
            next = tree.parent(goal);
            self.tables.add(&Goal {
                id: goal.id,
                proof: tree.proof.id,
                parent: next.map(|parent| parent.id),
                name: goal.name.clone(),
                processor: goal.processor,
                checkpoint: goal.checkpoint,
                applications: tree.applications_in(goal.id),
            });
        }
    }

    pub fn state_goal(&mut self, tree: &GoalTree, goal: &GoalRow) -> Result {
        if !self.goals.stated.insert(goal.id) {
            return Ok(());
        }
        self.list_goal(tree, goal);
        let formula = self.formula_of(goal)?;
        let change = match tree.parent(goal) {
            Some(parent) => Some(GoalChange::between(&self.formula_of(parent)?, &formula)),
            None => None,
        };
        let marked = self.marked(&self.trace.term(goal.clause)?, &formula, change.as_ref());
        let mut gone = Vec::new();
        for part in change.iter().flat_map(|change| &change.gone) {
            gone.push(self.shown(&self.printer.object(part)));
        }
        let mut steps = Vec::new();
        for step in tree.steps_on(goal.id) {
            if step.changed_goal() {
                steps.push(self.step(step)?);
            }
        }
        self.tables.add(&Formula {
            goal: goal.id,
            text: marked.text,
            marks: marked.marks,
            gone,
            steps,
        });
        Ok(())
    }

    fn formula_of(&self, goal: &GoalRow) -> Result<Object> {
        let clause = self.trace.term(goal.clause)?;
        Ok(self.printer.vocabulary.prettify(clause.args()))
    }

    fn step(&mut self, step: &StepRow) -> Result<Step> {
        let mut runes = Vec::new();
        for rune in real_runes(&self.trace.object(step.runes)?) {
            runes.push(self.rune(&rune)?);
        }
        let hints = self.trace.object(step.hints)?;
        Ok(Step {
            processor: step.processor,
            runes: self.tables.list(runes),
            hints: (!hints.is_nil()).then(|| self.shown(&self.printer.object(&hints))),
        })
    }
}
