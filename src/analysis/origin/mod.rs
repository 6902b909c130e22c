//! Where did a term in a goal come from? The answer walks up the goal tree.

mod step;

use super::query::Answer;
use super::{Lens, Shown};
use crate::error::Result;
use crate::lisp::s;
use crate::logic::{Kind, Pattern, Term};
use crate::named::{Named, named_enum};
use crate::store::{GoalId, GoalRow, ProofId, ProofRow, StepRow};
use crate::trace::Processor;
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::fmt;
use step::Transition;

named_enum! {
    pub(crate) enum Agent {
        Conjecture = "conjecture",
        Hint = "hint",
        Preprocessing = "preprocessing",
        Rewrite = "rewrite",
        Equality = "equality",
        Expansion = "expansion",
        CaseSplit = "case-split",
        Forcing = "forcing",
        /// The simplifier, by means that leave no record of their own.
        Simplification = "simplification",
        Elimination = "destructor-elimination",
        Fertilization = "fertilization",
        Generalization = "generalization",
        Induction = "induction",
    }
}

#[derive(Serialize)]
pub(crate) struct Origin {
    term: Shown,
    pub proof: ProofId,
    /// The goal that the walk started from.
    goal: String,
    /// How the term first appeared, then any later steps that made it again.
    pub causes: Vec<Cause>,
}

#[derive(Clone, Serialize)]
pub(crate) struct Cause {
    pub kind: Agent,
    /// The goal that was worked on, and the one that came of it.
    from: String,
    to: String,
    /// The subterm that was made, when the rest was already around it.
    part: Option<Shown>,
    rune: Option<Shown>,
    target: Option<Shown>,
    result: Option<Shown>,
    assumption: Option<Shown>,
    is_induction_hypothesis: bool,
    /// The step's runes, or its hints.
    using: Option<Shown>,
    pub stack: Option<Answer>,
}

/// Whether `clause` shows `term`, if only inside a `LET`.
fn holds(clause: &Term, term: &Term) -> bool {
    clause.contains(term)
        || clause
            .subterms()
            .any(|it| matches!(it.kind(), Kind::Lambda(lambda, _) if holds(&lambda.body, term)))
}

/// One proof's goals, ready for any number of questions.
pub(crate) struct Origins<'a> {
    lens: Lens<'a>,
    proof: &'a ProofRow,
    pub goals: Vec<GoalRow>,
    /// The steps that changed each goal.
    steps: FxHashMap<GoalId, Vec<StepRow>>,
}

impl<'a> Origins<'a> {
    pub fn new(lens: Lens<'a>, proof: &'a ProofRow) -> Result<Self> {
        let mut steps = FxHashMap::<GoalId, Vec<StepRow>>::default();
        for step in lens
            .trace
            .steps(proof.id)?
            .into_iter()
            .filter(|step| step.runes.is_some())
        {
            step.goal
                .into_iter()
                .for_each(|goal| steps.entry(goal).or_default().push(step.clone()));
        }
        Ok(Self {
            lens,
            proof,
            goals: lens.trace.goals(proof.id)?,
            steps,
        })
    }

    /// Starts at the first of the `eligible` goals that holds an instance of `pattern`.
    pub fn find(
        &self,
        pattern: &Pattern,
        eligible: impl Fn(&GoalRow) -> bool,
    ) -> Result<Option<Origin>> {
        for goal in self.goals.iter().filter(|goal| eligible(goal)) {
            let clause = self.lens.trace.term(goal.clause)?;
            let instance = clause.args().iter().find_map(|literal| {
                // A hypothesis is printed as its literal's negation.
                pattern
                    .instances(literal)
                    .next()
                    .or(pattern.matches(&literal.negated()).then_some(literal))
                    .cloned()
            });
            if let Some(term) = instance.or_else(|| {
                pattern
                    .ground()
                    .filter(|term| holds(&clause, term))
                    .cloned()
            }) {
                return self.origin(goal, &term).map(Some);
            }
        }
        Ok(None)
    }

    /// The steps from the conjecture down to `goal`, the last first.
    fn path(&self, goal: &'a GoalRow) -> Result<Vec<Transition<'_>>> {
        let (mut path, mut to, mut after) = (Vec::new(), goal, self.lens.trace.term(goal.clause)?);
        let mut from = Some(goal);
        while let Some(current) = from {
            let steps = self.steps.get(&current.id).map_or(&[][..], Vec::as_slice);
            // The last step on the goal itself comes after the clause that it shows.
            for step in steps.iter().rev().skip(usize::from(current.id == goal.id)) {
                let before = step
                    .clause
                    .map_or(Ok(after.clone()), |clause| self.lens.trace.term(clause))?;
                path.push(Transition {
                    lens: self.lens,
                    step,
                    from: current,
                    to,
                    before: before.clone(),
                    after,
                });
                (after, to) = (before, current);
            }
            let parent = current.parent.filter(|parent| *parent < current.id);
            from = parent
                .and_then(|parent| self.goals.binary_search_by_key(&parent, |it| it.id).ok())
                .map(|index| &self.goals[index]);
            // An induction whose parent did not push it is on the conjecture itself.
            from = from.filter(|parent| {
                current.processor != Some(Processor::Induct)
                    || parent.processor == Some(Processor::Push)
            });
        }
        Ok(path)
    }

    pub fn origin(&self, goal: &GoalRow, term: &Term) -> Result<Origin> {
        let (path, mut causes) = (self.path(goal)?, Vec::new());
        let first = path
            .iter()
            .position(|transition| !holds(&transition.before, term));
        match first {
            Some(first) => causes.push(path[first].explain(term)?),
            None => causes.push(Cause::new(
                Agent::Conjecture,
                &self.proof.name,
                path.last().map_or(&goal.name, |top| &top.from.name),
            )),
        }
        for transition in path[..first.unwrap_or(path.len())]
            .iter()
            .rev()
            .filter(|_| !term.args().is_empty())
        {
            causes.extend(transition.introduction(term)?);
        }
        for cause in &mut causes {
            let is_assumed = |literal: &Term| {
                let Some((s::NOT, [atom])) = literal.call() else {
                    return false;
                };
                let flipped = atom.with_args(atom.args().iter().rev().cloned().collect());
                cause.assumption.as_ref().is_some_and(|assumed| {
                    [atom, &flipped]
                        .iter()
                        .any(|it| self.lens.spoken(it).object == assumed.object)
                })
            };
            // It is one if it descends from a hypothesis that the scheme added.
            let induction = path
                .iter()
                .find(|transition| transition.step.processor == Some(Processor::Induct));
            cause.is_induction_hypothesis = induction.is_some_and(|it| {
                it.after.subterms().any(|part| {
                    !it.before.contains(part) && is_assumed(&Term::apply(s::NOT, [part.clone()]))
                })
            });
        }
        Ok(Origin {
            term: self.lens.spoken(term),
            proof: self.proof.id,
            goal: goal.name.clone(),
            causes,
        })
    }
}

impl Lens<'_> {
    /// Looks in key checkpoints, then in other checkpoints, then in any goal; or only in `goal`.
    pub fn origin(
        &self,
        proofs: &[ProofRow],
        pattern: &Pattern,
        goal: Option<&str>,
    ) -> Result<Option<Origin>> {
        let stages: [fn(&GoalRow) -> bool; 3] = [
            |goal| goal.key,
            |goal| goal.checkpoint && !goal.key,
            |goal| !goal.checkpoint,
        ];
        let all = proofs
            .iter()
            .map(|proof| Origins::new(*self, proof))
            .collect::<Result<Vec<_>>>()?;
        for stage in stages {
            for origins in &all {
                if let Some(found) = origins.find(pattern, |it| {
                    stage(it) && goal.is_none_or(|name| it.name.eq_ignore_ascii_case(name))
                })? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }
}

impl Cause {
    fn new(kind: Agent, from: &str, to: &str) -> Self {
        let (from, to) = (from.into(), to.into());
        Self {
            kind,
            from,
            to,
            part: None,
            rune: None,
            target: None,
            result: None,
            assumption: None,
            is_induction_hypothesis: false,
            using: None,
            stack: None,
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { from, to, .. } = self;
        let rune = self
            .rune
            .as_ref()
            .map(|rune| format!(" with {rune}"))
            .unwrap_or_default();
        let agent = match self.kind {
            Agent::Conjecture => return writeln!(f, "It is in the conjecture itself, as {to} states it."),
            Agent::Hint => "a hint".into(),
            Agent::Preprocessing => format!("preprocessing{rune}"),
            Agent::Rewrite => format!("a rewrite{rune}"),
            Agent::Equality if self.is_induction_hypothesis => "an assumed equality, the induction hypothesis".into(),
            Agent::Equality => "an assumed equality".into(),
            Agent::Expansion => format!("an expansion{rune}, asked for by an :expand hint or by the induction"),
            Agent::CaseSplit => "a case split".into(),
            Agent::Forcing => "forcing a hypothesis".into(),
            Agent::Simplification => "simplification, with no rule application of its own (evaluation, type reasoning, a LET or a metafunction)".into(),
            Agent::Elimination => "destructor elimination".into(),
            Agent::Induction => "the induction scheme".into(),
            Agent::Fertilization | Agent::Generalization => self.kind.name().into(),
        };
        let step = if from == to {
            format!("Within {to}")
        } else {
            format!("From {from} to {to}")
        };
        match &self.part {
            Some(part) => writeln!(
                f,
                "{step}, it came of a change to its subterm {part}, by {agent}."
            )?,
            None => writeln!(f, "{step}, it was made by {agent}.")?,
        }
        let fields = [
            ("Assumed:", &self.assumption),
            ("Before:", &self.target),
            ("After:", &self.result),
            ("Using:", &self.using),
        ];
        for (label, term) in fields {
            term.iter()
                .try_for_each(|term| writeln!(f, "  {label:9}{}", term.at(11)))?;
        }
        self.stack
            .iter()
            .try_for_each(|stack| write!(f, "\n{stack}"))
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} is in {} of proof {}.",
            self.term.at(0),
            self.goal,
            self.proof
        )?;
        for (index, cause) in self.causes.iter().enumerate() {
            write!(
                f,
                "\n{}{cause}",
                if index == 0 {
                    ""
                } else {
                    "It was made again. "
                }
            )?;
        }
        Ok(())
    }
}
