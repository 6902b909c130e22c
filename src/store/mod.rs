//! The trace file: writing events into it, and reading rows out of it.

mod batches;
mod bindings;
mod books;
mod cache;
mod codec;
mod editor;
mod file;
mod graph_reader;
mod graph_writer;
mod hints;
mod ids;
mod insert;
mod listings;
mod parsed;
#[cfg(test)]
mod properties;
mod reader;
mod rows;
mod scope;
mod select;
mod sql;
mod verdicts;
mod views;
mod vocabularies;
mod world;
mod writer;

pub(crate) use batches::Batch;
pub(crate) use books::{BookTrace, book_traces, trace_of_book};
pub(crate) use editor::Editor;
pub(crate) use hints::Hints;
pub(crate) use ids::{
    ApplicationId, ApplicationRange, EventId, FrameId, FunctionId, GoalId, NodeId, ProofId,
    ReasonId, RuleId, RunId, StepId, TheoryId, WorldId,
};
pub(crate) use listings::ListedRule;
pub(crate) use parsed::{GoalName, Wording, real_runes};
pub(crate) use reader::{Monitoring, NamedRule, RuleResult, Trace};
pub(crate) use rows::{
    ApplicationRow, EncounterRow, EventRow, GoalRow, ProofRow, ReasonRow, ReplacementRow, RunRow,
    StepRow, Tally, UseRow,
};
pub(crate) use scope::{ChosenAs, ProofChoice, Scope};
pub(crate) use select::{FromRow, json_array, query, row_types};
pub(crate) use sql::{SAVED_QUERIES, Table, saved_query};
pub(crate) use verdicts::{Cause, Certification, Verdict};
pub(crate) use views::{ColumnType, SqlView};
pub(crate) use world::{Name, NumberedRune, Source, Theory, World};
pub(crate) use writer::{LIVE_FILE, ProofCounts, RunInfo, Writer};
