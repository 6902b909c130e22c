//! The runs of a trace, and the proofs of a run.

use crate::error::Result;
use crate::store::{RunId, Table, Trace, query};

/// Every run, or just the one named.
pub(crate) fn runs(trace: &Trace, only: Option<RunId>) -> Result<Table> {
    // It is an error to name a run that is not there, or to have none.
    trace.run(only)?;
    trace.table(query!("list_runs"), only, &[])
}

/// The proofs of a run, by default the latest.
pub(crate) fn proofs(trace: &Trace, run: Option<RunId>) -> Result<Table> {
    let run = trace.run(run)?;
    trace.table(query!("list_proofs"), Some(run.id), &[])
}
