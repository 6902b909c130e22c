//! The trace file: writing events into it, and reading rows out of it.

mod cache;
mod codec;
mod file;
mod graph_reader;
mod graph_writer;
mod ids;
mod insert;
#[cfg(test)]
mod properties;
mod reader;
mod rows;
mod scope;
mod sql;
mod writer;

pub(crate) use ids::{
    ApplicationId, EventId, FrameId, GoalId, NodeId, ProofId, ReasonId, RuleId, RunId, StepId,
};
pub(crate) use reader::Trace;
pub(crate) use rows::{
    ApplicationRow, GoalRow, Place, Product, ProofRow, Reason, ReplacementRow, StepRow, Tally,
};
pub(crate) use scope::{Scope, Span};
pub(crate) use sql::{SAVED_QUERIES, Table};
pub(crate) use writer::{LIVE_FILE, ProofCounts, RunInfo, Writer};

/// The text of `queries/NAME.sql`.
macro_rules! query {
    ($name:literal) => {
        include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/queries/",
            $name,
            ".sql"
        ))
    };
}
pub(crate) use query;
