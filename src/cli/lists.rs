//! `prover runs` and `prover proofs`.

use super::{Reading, Status};
use crate::analysis::lists;
use crate::error::Result;
use crate::store::{Table, Trace};

pub fn runs(reading: &Reading, trace: &Trace) -> Result<Status> {
    show(reading, &lists::runs(trace, reading.run())?)
}

pub fn proofs(reading: &Reading, trace: &Trace) -> Result<Status> {
    show(reading, &lists::proofs(trace, reading.run())?)
}

fn show(reading: &Reading, table: &Table) -> Result<Status> {
    reading.format.table(table)?;
    Ok(Status::found(!table.rows.is_empty()))
}
