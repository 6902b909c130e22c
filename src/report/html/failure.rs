//! How a proof failed: its key checkpoints or its loop, and the suspects of `prover why`.

use super::answers::Answer;
use super::formula::subterms;
use super::goals::GoalTree;
use super::tables::{TermKey, rows};
use super::writer::Writer;
use crate::analysis::checkpoints::{self, Selection};
use crate::analysis::failure::{Ending, failure};
use crate::analysis::suspects::{self, Evidence};
use crate::analysis::why::Way;
use crate::error::Result;
use crate::store::{ApplicationId, GoalId, GoalRow, ProofId};
use crate::view;
use rustc_hash::FxHashSet;
use serde::Serialize;
use serde_json::Value;

/// `why TERM` may read every application of the proof. This many are read for all the terms.
const MOST_READ_FOR_TERMS: i64 = 1_500_000;
/// What one answer costs beside that reading, in the same unit.
const COST_OF_A_TERM: i64 = 15_000;

rows! {
    /// The page opens on the first.
    struct Failure in "failures" {
        proof: ProofId,
        /// The key checkpoints, after the goal that it ended in if it was cut short.
        goals: Vec<GoalId>,
        /// Why it was cut short, if it was.
        ending: Option<Answer>,
        /// That the conjecture is false, or that no suspect stands out.
        verdict: Option<Answer>,
        suspects: Vec<Suspect>,
    }

    /// What `prover why` says of a term of a key checkpoint.
    struct TermWhy in "termWhys" {
        proof: ProofId,
        term: TermKey,
        answer: Answer,
    }
}

#[derive(Serialize)]
struct Suspect {
    likely: bool,
    term: Option<TermKey>,
    application: Option<ApplicationId>,
    answer: Answer,
}

impl Writer<'_> {
    /// Adds the failure with the goals that show it, and all that is known of those.
    pub fn add_failure(&mut self, tree: &GoalTree) -> Result {
        let mut failed = failure(self.trace, self.scope, tree.proof)?;
        // Each suspect is an answer of its own, and what is left of the diagnosis is the verdict.
        let mut suspects = Vec::new();
        for suspect in std::mem::take(&mut failed.diagnosis.suspects) {
            suspects.push(self.suspect(&suspect, tree)?);
        }
        let mut verdict = None;
        if failed.diagnosis.counterexample.is_some() || !suspects.iter().any(|it| it.likely) {
            verdict = Some(self.brief_answer(&failed.diagnosis, &tree.goals)?);
        }
        let ending = match &failed.ending {
            Ending::Looped(cycle) => Some(self.answer(cycle, &tree.goals)?),
            Ending::CutShort { .. } => {
                let paragraph = view::failure::paragraph(self.printer, &failed);
                Some(self.linked(&paragraph, &Value::Null, &[])?)
            }
            Ending::Failed(_) => None,
        };
        let goals = self.state_failing_goals(tree, ending.is_some())?;
        self.tables.add(&Failure {
            proof: tree.proof.id,
            goals: goals.iter().map(|goal| goal.id).collect(),
            ending,
            verdict,
            suspects,
        });
        self.add_origins(tree, goals.iter().copied())?;
        self.add_term_whys(tree, &goals)?;
        let steps = goals.iter().flat_map(|goal| tree.steps_on(goal.id));
        self.add_applications(&Vec::from_iter(steps.map(|step| step.applications())))
    }

    fn suspect(&mut self, suspect: &suspects::Suspect, tree: &GoalTree) -> Result<Suspect> {
        // The run may have no rule of it, if it never came up.
        if let Some(rune) = &suspect.rune {
            self.rune(rune)?;
        }
        let mut application = None;
        if let Evidence::Blocked(attempt) = &suspect.evidence
            && let Way::Application(id) = attempt.way
        {
            application = Some(id);
        }
        Ok(Suspect {
            likely: suspect.stands_out,
            term: suspect.term.as_ref().map(|term| self.tables.key(term)),
            application,
            answer: self.brief_answer(suspect, &tree.goals)?,
        })
    }

    /// Returns those that had room, which the first always has.
    fn state_failing_goals<'t>(
        &mut self,
        tree: &'t GoalTree,
        was_cut_short: bool,
    ) -> Result<Vec<&'t GoalRow>> {
        let found = checkpoints::of_proof(self.trace, tree.proof, Selection::Key)?.checkpoints;
        let mut goals = Vec::from_iter(found.iter().filter_map(|it| tree.goal(it.goal)));
        if (was_cut_short || goals.is_empty())
            && let Some(last) = last_worked_on(tree)
        {
            goals.retain(|goal| goal.id != last.id);
            goals.insert(0, last);
        }
        let mut stated = Vec::new();
        for goal in goals {
            if stated.is_empty() || self.has_room() {
                self.state_goal(tree, goal)?;
                stated.push(goal);
            }
        }
        Ok(stated)
    }

    fn add_term_whys(&mut self, tree: &GoalTree, goals: &[&GoalRow]) -> Result {
        let cost = COST_OF_A_TERM.saturating_add(tree.proof.applications().len());
        let mut asked = FxHashSet::default();
        for goal in goals {
            for term in subterms(&self.trace.term(goal.clause)?) {
                if !self.has_room() || self.read_for_terms >= MOST_READ_FOR_TERMS {
                    return Ok(());
                }
                let key = self.tables.key(term);
                if term.function().is_none() || !asked.insert(key) {
                    continue;
                }
                self.read_for_terms = self.read_for_terms.saturating_add(cost);
                let diagnosis = suspects::of_term(self.trace, self.scope, tree.proof, term)?;
                let row = TermWhy {
                    proof: tree.proof.id,
                    term: key,
                    answer: self.brief_answer(&diagnosis, &tree.goals)?,
                };
                self.tables.add(&row);
            }
        }
        Ok(())
    }
}

fn last_worked_on<'t>(tree: &'t GoalTree) -> Option<&'t GoalRow> {
    let last_step = |goal: &&GoalRow| tree.steps_on(goal.id).last().map(|step| step.id);
    tree.goals.iter().max_by_key(last_step)
}
