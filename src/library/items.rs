//! What a [`Trace`](super::Trace) gives. Ids are those of the SQL views.

use crate::analysis::checkpoints;
use crate::analysis::query::Found;
use crate::error::Result;
use crate::logic::{Rule, Term};
use crate::store::{ApplicationRow, ProofRow, RuleResult, RunId, RunRow, Trace};
use crate::trace::{Outcome, ProofStatus, RunStatus};
use crate::view::{Printer, View};
use std::fmt;
use std::sync::Arc;

/// One recording in a trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Run {
    /// Its id in the view `runs`.
    pub id: i64,
    /// The file that was run, or `-` for a live session.
    pub file: String,
    /// The prover's name for itself, such as `ACL2 Version 8.6 on SBCL`.
    pub version: String,
    /// Whether it ran to its end. If not, it was stopped or is still going.
    pub is_complete: bool,
}

impl Run {
    pub(super) fn new(row: RunRow) -> Self {
        Self {
            id: row.id.0,
            file: row.file,
            version: row.version,
            is_complete: row.status == RunStatus::Complete,
        }
    }
}

/// One call of the prover. It has meaning only for the trace that gave it.
#[derive(Clone, Debug)]
pub struct Proof {
    pub(super) run: RunId,
    pub(super) row: ProofRow,
}

impl Proof {
    pub(super) fn new(run: RunId, row: ProofRow) -> Self {
        Self { run, row }
    }

    /// Its id in the view `proofs`.
    pub fn id(&self) -> i64 {
        self.row.id.0
    }

    /// The name of its event, or `THM`.
    pub fn name(&self) -> &str {
        &self.row.name
    }

    /// The line of its top-level form, if that is in the run's file.
    pub fn line(&self) -> Option<u32> {
        self.row.line
    }

    /// Whether it succeeded.
    pub fn is_proved(&self) -> bool {
        self.row.status == ProofStatus::Proved
    }

    /// Whether it failed or was cut short, and so made its event fail. A proof that a macro tried
    /// and dropped has neither failed nor been proved.
    pub fn has_failed(&self) -> bool {
        self.row.status.is_failure()
    }
}

/// A goal that the simplifier could not reduce further.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checkpoint {
    /// Its name, such as `Subgoal *1/2`.
    pub goal: String,
    /// Whether ACL2 prints it as a key checkpoint when the proof fails.
    pub is_key: bool,
    /// Its literals, translated.
    pub clause: Vec<Term>,
    /// The clause as ACL2 prints it.
    pub formula: String,
}

impl Checkpoint {
    pub(super) fn new(printer: Printer, checkpoint: &checkpoints::Checkpoint) -> Self {
        Self {
            goal: checkpoint.name.to_string(),
            is_key: checkpoint.key.is_some(),
            clause: checkpoint.clause.args().to_vec(),
            formula: printer.clause(&checkpoint.clause).at(0),
        }
    }
}

/// An [`Application`](crate::Application) as a trace keeps it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RecordedApplication {
    /// Its id in the view `applications`, which `prover show` takes.
    pub id: i64,
    /// The id of the application that it is directly under.
    pub parent: Option<i64>,
    /// How many applications it is under.
    pub depth: u32,
    /// The rule that matched.
    pub rule: Arc<Rule>,
    /// The term that it matched.
    pub target: Term,
    /// Whether it happened inside the relieving of a hypothesis.
    pub is_backchaining: bool,
    /// How it ended.
    pub outcome: Outcome,
    /// What the target became, if the rule applied. A linear rule has no such term.
    pub result: Option<Term>,
}

impl RecordedApplication {
    pub(super) fn read(trace: &Trace, row: &ApplicationRow) -> Result<Self> {
        let result = match trace.result(row)? {
            Some(RuleResult::Term(term)) if row.outcome == Outcome::Applied => Some(term),
            _ => None,
        };
        Ok(Self {
            id: row.id.0,
            parent: row.parent_id.map(|id| id.0),
            depth: row.depth,
            rule: trace.rule(row.rule)?,
            target: trace.term(row.target)?,
            is_backchaining: row.is_backchaining(),
            outcome: row.outcome,
            result,
        })
    }
}

/// One result of a query. It displays as ACL2 prints it: the rewriter's stack, then the result.
#[derive(Clone, Debug)]
pub struct Introduction {
    /// The term that was sought, or the instance of the `:free` pattern.
    pub instance: Term,
    /// The outermost application that has the term in its result and not in its target.
    pub product: RecordedApplication,
    /// The first application to end, under the product or else itself, with the term in its result.
    pub source: RecordedApplication,
    text: String,
}

impl Introduction {
    pub(super) fn read(trace: &Trace, printer: Printer, found: &Found) -> Result<Self> {
        Ok(Self {
            instance: found.instance.clone(),
            product: RecordedApplication::read(trace, &found.product)?,
            source: RecordedApplication::read(trace, &found.source)?,
            text: found.read(trace)?.text(printer),
        })
    }
}

impl fmt::Display for Introduction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
