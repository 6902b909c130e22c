//! Rows as they are read. Terms stay as nodes until someone asks for them.

use super::ids::ReasonId;
use super::{ApplicationId, EventId, FrameId, GoalId, NodeId, ProofId, RuleId, RunId, StepId};
use crate::trace::{
    EventStatus, FailureKind, Outcome, Processor, ProofStatus, ReplacementKind, RunStatus,
};
use rusqlite::Row;

pub(crate) trait FromRow: Sized {
    fn from_row(row: &Row) -> rusqlite::Result<Self>;
}

/// Defines structs whose fields are a query's columns, in order.
macro_rules! rows {
    ($($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug)]
        pub(crate) struct $name { $($(#[$doc])* pub $field: $type,)* }

        impl FromRow for $name {
            fn from_row(row: &Row) -> rusqlite::Result<Self> {
                let mut columns = 0..;
                Ok(Self { $($field: row.get(columns.next().unwrap_or(0))?,)* })
            }
        }
    )*};
}

rows! {
    RunRow {
        id: RunId,
        file: String,
        version: String,
        status: RunStatus,
        message: Option<String>,
        collect: String,
    }

    EventRow {
        id: EventId,
        line: Option<u32>,
        name: String,
        status: EventStatus,
        message: Option<String>,
        marked: bool,
    }

    ProofRow {
        id: ProofId,
        event: Option<EventId>,
        line: Option<u32>,
        name: String,
        status: ProofStatus,
        conjecture: NodeId,
        first: ApplicationId,
        last: ApplicationId,
    }

    GoalRow {
        id: GoalId,
        parent: Option<GoalId>,
        name: String,
        processor: Option<Processor>,
        checkpoint: bool,
        key: bool,
        clause: NodeId,
    }

    StepRow {
        id: StepId,
        run: RunId,
        proof: Option<ProofId>,
        goal: Option<GoalId>,
        processor: Option<Processor>,
        clause: Option<NodeId>,
        /// Absent unless the processor changed the goal.
        runes: Option<NodeId>,
        hints: Option<NodeId>,
        first: ApplicationId,
        last: ApplicationId,
    }

    ApplicationRow {
        id: ApplicationId,
        parent: Option<ApplicationId>,
        subsidiaries: u32,
        step: StepId,
        _depth: u32,
        rule: RuleId,
        outcome: Outcome,
        reason: Option<ReasonId>,
        ancestors: Option<NodeId>,
        target: NodeId,
        result: Option<NodeId>,
        reason_term: Option<NodeId>,
        frame: Option<FrameId>,
        subst: Option<NodeId>,
        final_subst: Option<NodeId>,
        type_alist: Option<NodeId>,
        geneqv: Option<NodeId>,
    }

    /// As much of an application as counting needs.
    Tally {
        id: ApplicationId,
        subsidiaries: u32,
        rule: RuleId,
        outcome: Outcome,
        reason: Option<ReasonId>,
    }

    Reason {
        kind: FailureKind,
        hyp: Option<u32>,
        wording: String,
    }

    ReplacementRow {
        step: StepId,
        inside: Option<ApplicationId>,
        after: ApplicationId,
        kind: ReplacementKind,
        rune: Option<NodeId>,
        target: NodeId,
        result: Option<NodeId>,
        assumption: Option<NodeId>,
    }

    /// Where a rule met a target without matching it, or would have.
    Place {
        step: StepId,
        inside: Option<ApplicationId>,
        after: ApplicationId,
        rule: RuleId,
        enabled: bool,
        target: NodeId,
        frame: Option<FrameId>,
        geneqv: Option<NodeId>,
        type_alist: Option<NodeId>,
        ancestors: Option<NodeId>,
        /// The criteria that it met when recorded, a line each; absent if it was not monitored then.
        criteria: Option<String>,
    }

    /// A top-level success.
    Product {
        id: ApplicationId,
        target: NodeId,
        result: NodeId,
    }
}

impl ApplicationRow {
    /// The last application under it, or itself.
    pub fn last(&self) -> ApplicationId {
        ApplicationId(self.id.0.saturating_add(self.subsidiaries.into()))
    }

    pub fn is_backchaining(&self) -> bool {
        self.ancestors.is_some()
    }
}
