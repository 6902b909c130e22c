//! Where did a term in a goal come from? The answer walks up the goal tree, to the step before
//! which the term was not there.

mod cause;
mod changes;
mod derivation;
mod occurrence;
mod simplification;
mod sources;
mod step;

pub(crate) use cause::{Agent, Cause, Extent, Making, Opening, Process};
pub(crate) use occurrence::{Asked, Occurrence};

use crate::analysis::query::Found;
use crate::error::Result;
use crate::lisp::near_names;
use crate::logic::{Term, Untranslator, Vocabulary};
use crate::store::{GoalId, GoalName, GoalRow, ProofRow, Scope, Trace};
use crate::trace::Processor;
use occurrence::Sought;
use rustc_hash::FxHashMap;
use step::{Step, Transition};

pub(crate) struct Origin {
    /// The term that the causes are about.
    pub term: Term,
    /// The term as the goal prints it. If that differs, it is the negation.
    pub shown: Term,
    pub proof: ProofRow,
    /// The goal that the walk started from.
    pub goal: GoalName,
    /// How the term first appeared, then any later steps that made it again.
    pub causes: Vec<Cause>,
}

impl Origin {
    /// Gives each cause that was in the rewriter its stack.
    pub fn read_stacks(&mut self, trace: &Trace) -> Result {
        for cause in &mut self.causes {
            let making = &cause.making;
            let around = trace.lineage(making.application)?;
            let (Some(outermost), Some(innermost)) = (around.first(), around.last()) else {
                continue;
            };
            let instance = match &making.extent {
                Extent::Part(part) | Extent::Atom(part) => part,
                Extent::Whole | Extent::Argument { .. } => &self.term,
            };
            let found = Found {
                product: outermost.clone(),
                source: innermost.clone(),
                instance: instance.clone(),
            };
            cause.stack = Some(found.read(trace)?);
        }
        Ok(())
    }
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

/// Starts from the first goal that holds what was asked for: among key checkpoints, then other
/// checkpoints, then any goal. With `goal_name`, only goals of that name count.
pub(crate) fn origin(
    trace: &Trace,
    scope: &Scope,
    asked: &Asked,
    goal_name: Option<&str>,
) -> Result<Option<Origin>> {
    use Prominence::*;
    let mut untranslator = Untranslator::new(scope.vocabulary(trace)?);
    let mut proofs = Vec::new();
    for proof in &scope.proofs {
        proofs.push((proof, trace.goals(proof.id)?));
    }
    for prominence in [KeyCheckpoint, Checkpoint, Other] {
        for (proof, goals) in &proofs {
            for goal in goals {
                if Prominence::of(goal) == prominence
                    && goal_name.is_none_or(|name| is_named(goal, name))
                    && let Some(found) = asked.find_in(&trace.term(goal.clause)?, &mut untranslator)
                {
                    let origins = Origins::new(trace, scope, proof)?;
                    return origins.origin_of(goal, &found).map(Some);
                }
            }
        }
    }
    Ok(None)
}

fn is_named(goal: &GoalRow, name: &str) -> bool {
    goal.name.as_str().eq_ignore_ascii_case(name)
}

/// The names of goals that are nearest to `name`, unless a goal has that very name.
pub(crate) fn names_near_unknown_goal(
    trace: &Trace,
    scope: &Scope,
    name: &str,
) -> Result<Option<Vec<String>>> {
    let mut goals = Vec::new();
    for proof in &scope.proofs {
        goals.extend(trace.goals(proof.id)?);
    }
    if goals.iter().any(|goal| is_named(goal, name)) {
        return Ok(None);
    }
    let names = goals.iter().map(|goal| goal.name.as_str());
    Ok(Some(near_names(name, names)))
}

/// One proof's goals, ready for any number of questions. Each step is read only once.
pub(crate) struct Origins<'a> {
    trace: &'a Trace,
    scope: &'a Scope,
    vocabulary: &'a Vocabulary,
    proof: &'a ProofRow,
    pub goals: Vec<GoalRow>,
    /// The steps that changed each goal.
    steps: FxHashMap<GoalId, Vec<Step<'a>>>,
}

impl<'a> Origins<'a> {
    pub fn new(trace: &'a Trace, scope: &'a Scope, proof: &'a ProofRow) -> Result<Self> {
        let mut steps = FxHashMap::<GoalId, Vec<Step>>::default();
        for step in trace.steps(proof.id)? {
            if step.changed_goal()
                && let Some(goal) = step.goal
            {
                let on_goal = steps.entry(goal).or_default();
                // An instruction makes new goals, so any earlier one on this goal was undone.
                if step.processor == Some(Processor::ProofBuilder) {
                    on_goal.clear();
                }
                on_goal.push(Step::new(step));
            }
        }
        Ok(Self {
            trace,
            scope,
            vocabulary: scope.vocabulary(trace)?,
            proof,
            goals: trace.goals(proof.id)?,
            steps,
        })
    }

    /// The origin of a subterm of `goal`'s clause, or of a hypothesis as the goal prints it.
    pub fn origin(&self, goal: &GoalRow, term: &Term) -> Result<Origin> {
        let clause = self.trace.term(goal.clause)?;
        let literal = term.negated();
        if !clause.contains(term) && clause.args().contains(&literal) {
            return self.origin_of(goal, &Occurrence::of_hypothesis(&literal));
        }
        self.origin_of(goal, &Occurrence::of(term))
    }

    fn origin_of(&self, goal: &GoalRow, occurrence: &Occurrence) -> Result<Origin> {
        let mut term = &occurrence.term;
        let sought = Sought::new(term, &self.trace.term(goal.clause)?);
        let path = self.path_up(goal)?;
        let mut causes = Vec::new();
        let first = path.iter().position(|it| !sought.is_in(&it.before));
        if let Some(first) = first {
            causes.push(path[first].explain(&sought)?);
        } else {
            let top = path.last().map_or(goal, |top| top.from);
            causes.push(Cause {
                making: Making::by(Agent::Conjecture),
                from: None,
                to: top.name.clone(),
                under: Vec::new(),
                stack: None,
            });
        }
        // Variables and constants are made again too often for that to be of interest.
        if !term.args().is_empty() {
            let since = &path[..first.unwrap_or(path.len())];
            for transition in since.iter().rev() {
                causes.extend(transition.remaking(&sought)?);
            }
        }
        if first.is_none() && causes.len() == 1 {
            let conjecture = self.trace.term(self.proof.conjecture)?;
            if conjecture.contains(&occurrence.shown) {
                term = &occurrence.shown;
            }
        }
        let is_induction = |it: &&Transition| it.step.row.processor == Some(Processor::Induct);
        if let Some(induction) = path.iter().find(is_induction) {
            self.mark_induction_hypotheses(&mut causes, induction);
        }
        Ok(Origin {
            term: term.clone(),
            shown: occurrence.shown.clone(),
            proof: self.proof.clone(),
            goal: goal.name.clone(),
            causes,
        })
    }

    /// The steps that lead from the conjecture down to `goal`, the last first.
    fn path_up<'g>(&'g self, goal: &'g GoalRow) -> Result<Vec<Transition<'g, 'a>>> {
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
                let before = match step.row.clause {
                    Some(clause) => self.trace.term(clause)?,
                    None => after.clone(),
                };
                path.push(Transition {
                    trace: self.trace,
                    run: &self.scope.run,
                    proof: self.proof,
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

    fn steps_on(&self, goal: &GoalRow) -> &[Step<'a>] {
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
            let making = &mut cause.making;
            if matches!(making.agent, Agent::Equality | Agent::Fertilization)
                && let Some(assumption) = &making.assumption
            {
                making.is_induction_hypothesis = self.is_added_by(induction, assumption);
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
