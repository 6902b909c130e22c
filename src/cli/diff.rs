//! `prover diff`.

use super::Status;
use super::output::Format;
use crate::analysis::Lens;
use crate::error::Result;
use crate::store::Trace;

#[derive(clap::Args)]
pub struct Arguments {
    /// The earlier run
    old: i64,
    /// The later run
    new: i64,
    /// Compare only the proofs of this name [default: all]
    #[arg(long, value_name = "NAME|all")]
    proof: Option<String>,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = |run| trace.scope(Some(run), arguments.proof.as_deref().or(Some("all")));
    let (old, new) = (scope(arguments.old)?, scope(arguments.new)?);
    let diff = Lens {
        trace,
        vocabulary: &trace.printing(&new)?,
    }
    .diff([&old, &new])?;
    arguments.format.answer(&diff, &diff).map(|()| Status::Done)
}
