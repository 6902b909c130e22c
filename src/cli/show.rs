//! `prover show`.

use super::{Reading, Status};
use crate::analysis::show;
use crate::error::Result;
use crate::store::{ApplicationId, Trace};
use crate::view::Printer;

#[derive(clap::Args)]
pub struct Arguments {
    /// The application's id, which is unique in the whole trace
    id: i64,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let id = ApplicationId(arguments.id);
    let scope = show::scope_of(trace, id, arguments.reading.run())?;
    let details = show::details(trace, id)?;
    let printer = Printer::of(trace, &scope)?;
    arguments.reading.format.answer(&details, printer)?;
    Ok(Status::Done)
}
