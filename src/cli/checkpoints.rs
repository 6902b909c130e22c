//! `prover checkpoints`.

use super::output::hint;
use super::{Scoping, Status};
use crate::analysis::checkpoints::{Selection, checkpoints};
use crate::error::Result;
use crate::store::{Scope, Trace};
use crate::trace::ProofStatus;
use crate::view::Printer;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print every checkpoint, not only the key ones of failed proofs
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope(trace)?;
    let selection = if arguments.all {
        Selection::All
    } else {
        Selection::Key
    };
    let found = checkpoints(trace, &scope, selection)?;
    let printer = Printer::of(trace, &scope)?;
    arguments.scoping.format().answer(&found, printer)?;
    if found.by_proof.is_empty() {
        suggest(trace, &scope, selection)?;
    }
    Ok(Status::found(!found.by_proof.is_empty()))
}

fn suggest(trace: &Trace, scope: &Scope, selection: Selection) -> Result {
    if scope.is_whole_run() && selection == Selection::Key {
        hint("Those of proofs that succeeded are shown by --all.");
    } else if let Some(whole) = trace.wider_scope(scope)?
        && whole
            .proofs
            .iter()
            .any(|it| it.status == ProofStatus::Failed)
    {
        hint("But another proof failed: add --proof all.");
    }
    Ok(())
}
