//! Everything about one application.

use crate::error::{Result, refuse};
use crate::lisp::Object;
use crate::logic::{Rule, Rune, Subst, Term, TypeAlist};
use crate::store::{
    ApplicationId, ApplicationRow, GoalName, NodeId, ProofChoice, ProofId, RuleResult, RunId,
    Scope, Trace, Wording, query, row_types,
};
use crate::trace::{Ancestors, Frame, Outcome, shown_polynomial};
use std::sync::Arc;

pub(crate) struct Details {
    pub brief: Brief,
    pub parent: Option<ApplicationId>,
    pub proof: Option<ProofId>,
    pub goal: Option<GoalName>,
    pub is_backchaining: bool,
    pub rule: Arc<Rule>,
    pub substitution: Subst,
    /// Also the right-hand side that was rewritten and then rejected.
    pub result: Option<RuleResult>,
    pub reason: Option<Wording>,
    pub geneqv: Object,
    pub type_alist: TypeAlist,
    pub ancestors: Ancestors,
    pub gstack: Vec<Frame>,
    /// Absent if it was not recorded.
    pub reasoning: Option<Reasoning>,
    /// Those directly under it.
    pub subsidiaries: Vec<Brief>,
}

pub(crate) struct Brief {
    pub id: ApplicationId,
    pub rune: Rune,
    pub target: Term,
    pub outcome: Outcome,
}

/// What linear arithmetic knew at an application, and what the proof rested on before and after it.
pub(crate) struct Reasoning {
    pub pots: Vec<Pot>,
    pub initial_ttree: Object,
    pub final_ttree: Object,
}

/// The polynomials whose largest term is `term`, each as `(relation constant . alist)`.
pub(crate) struct Pot {
    pub term: Object,
    pub negatives: Object,
    pub positives: Object,
}

impl Pot {
    /// As ACL2 displays them.
    pub fn shown_polynomials(&self) -> Vec<Object> {
        let all = self.negatives.iter().chain(self.positives.iter());
        all.map(shown_polynomial).collect()
    }
}

row_types! {
    struct ReasoningRow {
        pot_list: Option<NodeId>,
        initial_ttree: Option<NodeId>,
        final_ttree: Option<NodeId>,
    }
}

/// Absent in a run of format 1, and outside any goal.
pub(crate) fn reasoning(trace: &Trace, row: &ApplicationRow) -> Result<Option<Reasoning>> {
    if trace.step(row.step)?.theory.is_none() {
        return Ok(None);
    }
    let nodes: ReasoningRow = trace.row(query!("application_reasoning"), [row.id])?;
    let pot = |pot: &Object| Pot {
        term: pot.car().clone(),
        negatives: pot.nth(1).clone(),
        positives: pot.nthcdr(2).clone(),
    };
    Ok(Some(Reasoning {
        pots: trace.object(nodes.pot_list)?.iter().map(pot).collect(),
        initial_ttree: trace.object(nodes.initial_ttree)?,
        final_ttree: trace.object(nodes.final_ttree)?,
    }))
}

/// An application's proof, or else its run. It must be in `expected_run`, if that is given.
pub(crate) fn scope_of(
    trace: &Trace,
    id: ApplicationId,
    expected_run: Option<RunId>,
) -> Result<Scope> {
    let step = trace.step(trace.application(id)?.step)?;
    if expected_run.is_some_and(|run| run != step.run) {
        refuse!(NotFound, "application {id} is in run {}.", step.run);
    }
    let choice = match step.proof {
        Some(proof) => ProofChoice::Id(proof),
        None => ProofChoice::All,
    };
    trace.scope(Some(step.run), choice)
}

pub(crate) fn details(trace: &Trace, id: ApplicationId) -> Result<Details> {
    let row = trace.application(id)?;
    let graph = trace.graph();
    let mut subsidiaries = Vec::new();
    for child in trace.children(id)? {
        subsidiaries.push(brief(trace, &child)?);
    }
    Ok(Details {
        brief: brief(trace, &row)?,
        parent: row.parent_id,
        proof: trace.step(row.step)?.proof,
        goal: trace.goal_name(row.step)?,
        is_backchaining: row.is_backchaining(),
        rule: trace.rule(row.rule)?,
        substitution: graph.subst(row.last_subst())?,
        result: trace.result(&row)?,
        reason: trace.wording(&row)?,
        geneqv: trace.object(row.geneqv)?,
        type_alist: graph.type_alist(row.type_alist)?,
        ancestors: graph.ancestors(row.ancestors)?,
        gstack: trace.gstack(&row)?,
        reasoning: reasoning(trace, &row)?,
        subsidiaries,
    })
}

pub(crate) fn brief(trace: &Trace, row: &ApplicationRow) -> Result<Brief> {
    Ok(Brief {
        id: row.id,
        rune: trace.rune(row.rule)?,
        target: trace.term(row.target)?,
        outcome: row.outcome,
    })
}
