//! `prover show`.

use super::{Reading, Status};
use crate::analysis::Lens;
use crate::error::{Result, refuse};
use crate::store::{ApplicationId, Trace};

#[derive(clap::Args)]
pub struct Arguments {
    /// The application's id, which is unique in the whole trace
    id: i64,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { id, reading }: &Arguments, trace: &Trace) -> Result<Status> {
    let row = trace.application(ApplicationId(*id))?;
    let step = trace.step(row.step)?;
    if reading.run.is_some_and(|run| run != step.run.0) {
        refuse!(NotFound, "application {id} is in run {}.", step.run);
    }
    let scope = trace.scope(
        Some(step.run.0),
        Some(
            &step
                .proof
                .map_or_else(|| "all".into(), |proof| proof.to_string()),
        ),
    )?;
    let details = Lens {
        trace,
        vocabulary: &trace.printing(&scope)?,
    }
    .details(&row)?;
    reading
        .format
        .answer(&details, &details)
        .map(|()| Status::Done)
}
