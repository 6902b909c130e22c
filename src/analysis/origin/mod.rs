//! Where did a term in a goal come from? The answer walks up the goal tree.

mod cause;
mod derivation;
mod step;

pub(crate) use cause::{Agent, Cause, Process, Replacement};

use crate::error::Result;
use crate::logic::{Kind, Pattern, Term, Vocabulary};
use crate::store::{GoalId, GoalName, GoalRow, ProofRow, Scope, StepRow, Trace};
use crate::trace::Processor;
use rustc_hash::FxHashMap;
use step::Transition;

pub(crate) struct Origin {
    pub term: Term,
    pub proof: ProofRow,
    /// The goal that the walk started from.
    pub goal: GoalName,
    /// How the term first appeared, then any later steps that made it again.
    pub causes: Vec<Cause>,
}

/// Goals in the order that a user is likely to have seen a term in them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Prominence {
    KeyCheckpoint,
    Checkpoint,
    Other,
}

impl Prominence {
    fn of(goal: &GoalRow) -> Self {
        if goal.key {
            Self::KeyCheckpoint
        } else if goal.checkpoint {
            Self::Checkpoint
        } else {
            Self::Other
        }
    }
}

/// Starts from the first goal that holds an instance of `pattern`: among key checkpoints, then
/// other checkpoints, then any goal. With `goal_name`, only goals of that name count.
pub(crate) fn origin(
    trace: &Trace,
    scope: &Scope,
    pattern: &Pattern,
    goal_name: Option<&str>,
) -> Result<Option<Origin>> {
    use Prominence::*;
    let mut proofs = Vec::new();
    for proof in &scope.proofs {
        proofs.push(Origins::new(trace, scope, proof)?);
    }
    let is_named =
        |goal: &GoalRow| goal_name.is_none_or(|name| goal.name.as_str().eq_ignore_ascii_case(name));
    for prominence in [KeyCheckpoint, Checkpoint, Other] {
        for origins in &proofs {
            for goal in &origins.goals {
                if Prominence::of(goal) == prominence
                    && is_named(goal)
                    && let Some(term) = first_instance(pattern, &trace.term(goal.clause)?)
                {
                    return origins.origin(goal, &term).map(Some);
                }
            }
        }
    }
    Ok(None)
}

fn first_instance(pattern: &Pattern, clause: &Term) -> Option<Term> {
    for literal in clause.args() {
        if let Some(instance) = pattern.instances(literal).next() {
            return Some(instance.clone());
        }
        // A hypothesis is printed as its literal's negation.
        if pattern.matches(&literal.negated()) {
            return Some(literal.clone());
        }
    }
    pattern.ground().filter(|term| shows(clause, term)).cloned()
}

/// Whether `clause` shows `term`, if only inside a `LET`.
fn shows(clause: &Term, term: &Term) -> bool {
    if clause.contains(term) {
        return true;
    }
    clause.subterms().any(|part| match part.kind() {
        Kind::Lambda(lambda, _) => shows(&lambda.body, term),
        _ => false,
    })
}

/// One proof's goals, ready for any number of questions.
pub(crate) struct Origins<'a> {
    trace: &'a Trace,
    vocabulary: &'a Vocabulary,
    proof: &'a ProofRow,
    pub goals: Vec<GoalRow>,
    /// The steps that changed each goal.
    steps: FxHashMap<GoalId, Vec<StepRow>>,
}

impl<'a> Origins<'a> {
    pub fn new(trace: &'a Trace, scope: &'a Scope, proof: &'a ProofRow) -> Result<Self> {
        let mut steps = FxHashMap::<GoalId, Vec<StepRow>>::default();
        for step in trace.steps(proof.id)? {
            if step.changed_goal()
                && let Some(goal) = step.goal
            {
                let on_goal = steps.entry(goal).or_default();
                // An instruction makes new goals, so any earlier one on this goal was undone.
                if step.processor == Some(Processor::ProofBuilder) {
                    on_goal.clear();
                }
                on_goal.push(step);
            }
        }
        Ok(Self {
            trace,
            vocabulary: scope.vocabulary(trace)?,
            proof,
            goals: trace.goals(proof.id)?,
            steps,
        })
    }

    /// The origin of a term that `goal` shows.
    pub fn origin(&self, goal: &GoalRow, term: &Term) -> Result<Origin> {
        let path = self.path_up(goal)?;
        let mut causes = Vec::new();
        let first = path.iter().position(|it| !shows(&it.before, term));
        let since = match first {
            Some(first) => {
                causes.push(path[first].explain(term)?);
                &path[..first]
            }
            None => {
                let top = path.last().map_or(goal, |top| top.from);
                causes.push(Cause {
                    agent: Agent::Conjecture,
                    from: None,
                    to: top.name.clone(),
                    part: None,
                });
                &path[..]
            }
        };
        // Variables and constants are made again too often for that to be of interest.
        if !term.args().is_empty() {
            for transition in since.iter().rev() {
                causes.extend(transition.introduction(term)?);
            }
        }
        let is_induction = |it: &&Transition| it.step.processor == Some(Processor::Induct);
        if let Some(induction) = path.iter().find(is_induction) {
            self.mark_induction_hypotheses(&mut causes, induction);
        }
        Ok(Origin {
            term: term.clone(),
            proof: self.proof.clone(),
            goal: goal.name.clone(),
            causes,
        })
    }

    /// The steps that lead from the conjecture down to `goal`, the last first.
    fn path_up<'g>(&'g self, goal: &'g GoalRow) -> Result<Vec<Transition<'g>>> {
        let mut path = Vec::new();
        let mut to = goal;
        let mut after = self.trace.term(goal.clause)?;
        let mut next = Some(goal);
        while let Some(from) = next {
            let mut steps = self.steps_on(from);
            if from.id == goal.id {
                // The last step on the goal itself comes after the clause that it shows.
                steps = steps.split_last().map_or(&[], |(_, earlier)| earlier);
            }
            for step in steps.iter().rev() {
                let before = match step.clause {
                    Some(clause) => self.trace.term(clause)?,
                    None => after.clone(),
                };
                path.push(Transition {
                    trace: self.trace,
                    step,
                    from,
                    to,
                    before: before.clone(),
                    after,
                });
                after = before;
                to = from;
            }
            // A goal has no step if the proof that it called failed.
            to = from;
            next = self.source_of(from);
        }
        Ok(path)
    }

    fn steps_on(&self, goal: &GoalRow) -> &[StepRow] {
        self.steps.get(&goal.id).map_or(&[], Vec::as_slice)
    }

    /// The goal whose clause gave rise to this one's.
    fn source_of(&self, goal: &GoalRow) -> Option<&GoalRow> {
        // Ids only fall, so even in a damaged file the walk ends.
        let parent_id = goal.parent_id.filter(|parent_id| *parent_id < goal.id)?;
        let index = self.goals.binary_search_by_key(&parent_id, |it| it.id);
        let parent = &self.goals[index.ok()?];
        // The induction is on the parent's own clause, whatever has become of that since.
        if goal.processor == Some(Processor::Induct) && parent.reverts_if_inducted_on() {
            return self.source_of(parent);
        }
        Some(parent)
    }

    fn mark_induction_hypotheses(&self, causes: &mut [Cause], induction: &Transition) {
        for cause in causes {
            if let Some(replacement) = cause.agent.replacement_mut()
                && let Some(assumption) = &replacement.assumption
            {
                replacement.is_induction_hypothesis = self.is_added_by(induction, assumption);
            }
        }
    }

    /// Whether the scheme added `assumption`, either way round. Terms that a goal shows alike
    /// count as the same.
    fn is_added_by(&self, induction: &Transition, assumption: &Term) -> bool {
        let form = |term: &Term| self.vocabulary.untranslate(term, false);
        let assumed = form(assumption);
        let after = induction.after.subterms();
        let mut added = after.filter(|part| !induction.before.contains(part));
        added.any(|part| {
            let flipped = part.with_args(part.args().iter().rev().cloned().collect());
            form(part) == assumed || form(&flipped) == assumed
        })
    }
}
