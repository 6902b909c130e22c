//! `prover diff`.

use super::Status;
use super::options::proof_choice;
use super::output::Format;
use crate::analysis::diff::diff;
use crate::error::Result;
use crate::store::{ProofChoice, RunId, Trace};
use crate::view::Printer;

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
    let choice = proof_choice(arguments.proof.as_deref(), ProofChoice::All);
    let old = trace.scope(Some(RunId(arguments.old)), choice)?;
    let new = trace.scope(Some(RunId(arguments.new)), choice)?;
    let diff = diff(trace, &old, &new)?;
    arguments.format.answer(&diff, Printer::of(trace, &new)?)?;
    Ok(Status::Done)
}
