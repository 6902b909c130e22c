//! `prover runs` and `prover proofs`.

use super::{Reading, Status};
use crate::error::Result;
use crate::store::{Trace, query};

fn list(reading: &Reading, trace: &Trace, sql: &str, run: Option<i64>) -> Result<Status> {
    let table = trace.table(sql, run, &[])?;
    reading.format.table(&table)?;
    Ok(Status::found(!table.rows.is_empty()))
}

pub fn runs(reading: &Reading, trace: &Trace) -> Result<Status> {
    trace.run(reading.run)?;
    list(reading, trace, query!("list_runs"), reading.run)
}

pub fn proofs(reading: &Reading, trace: &Trace) -> Result<Status> {
    list(
        reading,
        trace,
        query!("list_proofs"),
        Some(trace.run(reading.run)?.id.0),
    )
}
