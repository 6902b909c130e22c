//! `prover diff`.

use super::Status;
use super::options::proof_choice;
use super::output::Format;
use crate::analysis::diff::{Extent, Pair, diff, failure_and_last_success, last_good_run};
use crate::error::{Result, refuse};
use crate::store::{ProofChoice, RunId, Scope, Trace};
use crate::view::Printer;

#[derive(clap::Args)]
pub struct Arguments {
    /// The earlier run [default: the last good one, else the last proof of what now fails]
    old: Option<i64>,
    /// The later run [default: the latest]
    new: Option<i64>,
    /// Compare only the proofs of this name [default: all]
    #[arg(long, value_name = "NAME|all")]
    proof: Option<String>,
    /// Explain every changed proof, and list all that differs
    #[arg(long)]
    all: bool,
    /// How to print the answer
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scopes = scopes(arguments, trace)?;
    let extent = if arguments.all {
        Extent::All
    } else {
        Extent::Screenful
    };
    let diff = diff(trace, &scopes.old, &scopes.new, extent)?;
    let printer = Printer::of(trace, &scopes.new)?;
    arguments.format.answer(&diff, printer)?;
    Ok(Status::Done)
}

fn scopes(arguments: &Arguments, trace: &Trace) -> Result<Pair<Scope>> {
    let choice = proof_choice(arguments.proof.as_deref(), ProofChoice::All);
    let new = trace.run(arguments.new.map(RunId))?;
    let mut old = arguments.old.map(RunId);
    if old.is_none() && !new.is_live() {
        old = last_good_run(trace, &new)?.map(|run| run.id);
    }
    if old.is_some() {
        return Ok(Pair {
            old: trace.scope(old, choice)?,
            new: trace.scope(Some(new.id), choice)?,
        });
    }
    let Some(scopes) = failure_and_last_success(trace, &new, choice)? else {
        refuse!(
            NotFound,
            "there is nothing to compare run {} with: no good run, and no earlier proof of a \
             theorem that fails in it. Name two runs, as in `prover diff 1 2`.",
            new.id
        );
    };
    Ok(scopes)
}
