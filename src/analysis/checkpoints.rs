//! The goals that the simplifier could not reduce further.

use super::{Lens, Shown};
use crate::error::Result;
use crate::lisp::s;
use crate::store::{GoalId, GoalRow, ProofId, ProofRow, Trace};
use crate::trace::Processor;
use serde::Serialize;
use std::fmt;

#[derive(Serialize)]
pub(crate) struct Checkpoint {
    pub proof: ProofId,
    pub goal: GoalId,
    pub name: String,
    pub key: bool,
    pub formula: Shown,
    /// A short subterm that the conjecture lacks, to ask about.
    #[serde(skip)]
    pub curiosity: Option<Shown>,
    #[serde(skip)]
    heading: &'static str,
}

pub(crate) struct Checkpoints(pub Vec<Checkpoint>);

/// The key checkpoints; or all, if asked or if the proof has none.
pub(crate) fn goals(trace: &Trace, proof: &ProofRow, all: bool) -> Result<Vec<GoalRow>> {
    let mut goals = trace.goals(proof.id)?;
    let only_key = !all && goals.iter().any(|goal| goal.key);
    goals.retain(|goal| if only_key { goal.key } else { goal.checkpoint });
    Ok(goals)
}

impl Lens<'_> {
    pub fn checkpoints(&self, proof: &ProofRow, all: bool) -> Result<Checkpoints> {
        let every = self.trace.goals(proof.id)?;
        let is_root_unpushed = |parent: Option<GoalId>| {
            every.first().is_some_and(|root| {
                Some(root.id) == parent && root.processor != Some(Processor::Push)
            })
        };
        let reverted = every
            .iter()
            .any(|goal| goal.processor == Some(Processor::Induct) && is_root_unpushed(goal.parent));
        let checkpoints = goals(self.trace, proof, all)?.into_iter().map(|goal| {
            let heading = match () {
                _ if !goal.key => "",
                _ if goal.name.contains('*') => "under a top-level induction",
                _ if reverted && !goal.name.starts_with('[') => {
                    "before reverting to proof by induction"
                }
                _ => "at the top level",
            };
            let (clause, conjecture) = (
                self.trace.term(goal.clause)?,
                self.trace.term(proof.conjecture)?,
            );
            let parts = clause
                .args()
                .last()
                .into_iter()
                .flat_map(|conclusion| conclusion.subterms().take(1000));
            let new =
                parts.filter(|part| (2..12).contains(&part.size()) && !conjecture.contains(part));
            let is_selector = |part: &crate::logic::Term| {
                matches!(part.function(), Some(s::CAR | s::CDR | s::NOT))
            };
            let curiosity = new
                .min_by_key(|part| (is_selector(part), part.size()))
                .map(|part| self.spoken(part));
            Ok(Checkpoint {
                curiosity,
                proof: proof.id,
                goal: goal.id,
                formula: self.clause(goal.clause)?,
                name: goal.name,
                key: goal.key,
                heading,
            })
        });
        checkpoints.collect::<Result<_>>().map(Checkpoints)
    }
}

impl fmt::Display for Checkpoints {
    /// The precision, if there is one, is the most to print under each heading.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let most = f.precision().unwrap_or(usize::MAX);
        for group in self.0.chunk_by(|a, b| a.heading == b.heading) {
            let plural = if group.len() == 1 { "" } else { "s" };
            match group[0].heading {
                "" => writeln!(f, "*** Checkpoint{plural}: ***\n")?,
                heading => writeln!(f, "*** Key checkpoint{plural} {heading}: ***\n")?,
            }
            for checkpoint in group.iter().take(most) {
                writeln!(f, "{}\n{}\n", checkpoint.name, checkpoint.formula.at(0))?;
            }
            if group.len() > most {
                writeln!(
                    f,
                    "... and {} more: see `prover checkpoints --proof {}`.\n",
                    group.len() - most,
                    group[0].proof
                )?;
            }
        }
        Ok(())
    }
}
