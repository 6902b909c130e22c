//! Everything about one application.

use super::gstack::{self, Bindings, ShownFrame};
use super::{Lens, Shown};
use crate::error::Result;
use crate::store::{ApplicationId, ApplicationRow, ProofId};
use crate::trace::Outcome;
use serde::Serialize;
use std::fmt;

const MOST_SUBSIDIARIES: usize = 30;

#[derive(Serialize)]
pub(crate) struct Details {
    #[serde(flatten)]
    brief: Brief,
    parent_id: Option<ApplicationId>,
    proof: Option<ProofId>,
    goal: Option<String>,
    backchaining: bool,
    hyps: Shown,
    lhs: Shown,
    rhs: Shown,
    substitution: Bindings,
    /// Also the right-hand side that was rewritten and then rejected.
    result: Option<Shown>,
    reason: Option<String>,
    geneqv: Shown,
    type_alist: Vec<Shown>,
    ancestors: Vec<Shown>,
    gstack: Vec<ShownFrame>,
    subsidiaries: Vec<Brief>,
}

#[derive(Serialize)]
struct Brief {
    id: ApplicationId,
    rune: Shown,
    target: Shown,
    outcome: Outcome,
}

impl Lens<'_> {
    fn brief(&self, row: &ApplicationRow) -> Result<Brief> {
        Ok(Brief {
            id: row.id,
            rune: self.rune(row.rule)?,
            target: self.node(row.target)?,
            outcome: row.outcome,
        })
    }

    pub fn details(&self, row: &ApplicationRow) -> Result<Details> {
        let (trace, rule) = (self.trace, self.trace.rule(row.rule)?);
        Ok(Details {
            brief: self.brief(row)?,
            parent_id: row.parent,
            proof: trace.step(row.step)?.proof,
            goal: trace.goal_name(row.step)?,
            backchaining: row.is_backchaining(),
            hyps: self.hyps(&rule),
            lhs: self.term(&rule.lhs),
            rhs: self.term(&rule.rhs),
            substitution: self.bindings(&trace.graph().subst(row.final_subst.or(row.subst))?),
            result: self.result(row)?,
            reason: self.reason(row)?,
            geneqv: self.object(&trace.object(row.geneqv)?),
            type_alist: trace
                .graph()
                .type_alist(row.type_alist)?
                .current()
                .map(|entry| self.assumption(entry))
                .collect(),
            ancestors: trace
                .graph()
                .ancestors(row.ancestors)?
                .iter()
                .map(|ancestor| self.term(&ancestor.hyp))
                .collect(),
            gstack: self.frames(&trace.gstack(row.id)?, true),
            subsidiaries: trace
                .children(row.id)?
                .iter()
                .map(|child| self.brief(child))
                .collect::<Result<_>>()?,
        })
    }
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Brief {
            id,
            rune,
            target,
            outcome,
        } = &self.brief;
        write!(f, "Application {id}: {rune} {outcome}")?;
        self.proof
            .zip(self.goal.as_ref())
            .iter()
            .try_for_each(|(proof, goal)| write!(f, ", in {goal} of proof {proof}"))?;
        self.parent_id
            .iter()
            .try_for_each(|parent| write!(f, ", under application {parent}"))?;
        writeln!(f, ".")?;
        self.reason
            .iter()
            .try_for_each(|reason| writeln!(f, "It failed because {reason}"))?;
        let result = if *outcome == Outcome::Applied {
            "Result:"
        } else {
            "Rejected:"
        };
        let fields = [
            ("Target:", Some(target)),
            (result, self.result.as_ref()),
            ("Hyps:", Some(&self.hyps)),
            ("Lhs:", Some(&self.lhs)),
            ("Rhs:", Some(&self.rhs)),
        ];
        for (label, term) in fields {
            term.iter()
                .try_for_each(|term| writeln!(f, "{label:10}{}", term.at(10)))?;
        }
        write!(f, "Substitution:\n{}", self.substitution)?;
        for (label, terms) in [
            ("Assumptions", &self.type_alist),
            ("Ancestors", &self.ancestors),
        ]
        .iter()
        .filter(|(_, terms)| !terms.is_empty())
        {
            writeln!(f, "{label}:")?;
            terms
                .iter()
                .try_for_each(|term| writeln!(f, "     {}", term.at(5)))?;
        }
        write!(f, "\n{}", gstack::text(&self.gstack))?;
        if !self.subsidiaries.is_empty() {
            writeln!(f, "\nDirectly under it:")?;
        }
        for Brief {
            id,
            rune,
            target,
            outcome,
        } in self.subsidiaries.iter().take(MOST_SUBSIDIARIES)
        {
            writeln!(f, "  {id}: {rune} {outcome} on {target}")?;
        }
        match self.subsidiaries.len().saturating_sub(MOST_SUBSIDIARIES) {
            0 => Ok(()),
            more => writeln!(
                f,
                "  ... and {more} more: see `prover sql --saved subtree {id}`."
            ),
        }
    }
}
