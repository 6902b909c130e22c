//! `prover loops`.

use super::output::hint;
use super::{Scoping, Status};
use crate::analysis::Lens;
use crate::error::Result;
use crate::store::Trace;
use crate::trace::ProofStatus;

#[derive(clap::Args)]
#[command(mut_arg("proof", |proof| proof.help("The proof [default: all]")))]
pub struct Arguments {
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(Arguments { scoping }: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = trace.scope(
        scoping.reading.run,
        scoping.proof.as_deref().or(Some("all")),
    )?;
    let lens = Lens {
        trace,
        vocabulary: &trace.printing(&scope)?,
    };
    let mut loops = Vec::new();
    for proof in scope
        .proofs
        .iter()
        .filter(|proof| proof.status == ProofStatus::Aborted)
    {
        let found = lens.find_loop(proof)?;
        if found.is_none() {
            hint(format_args!(
                "{} was cut short, but not in a cycle. `prover profile --proof {}` shows where its work went.",
                proof.label(),
                proof.id
            ));
        }
        loops.extend(found);
    }
    let text = if loops.is_empty() {
        format!("There is no loop in {}.\n", scope.description)
    } else {
        loops
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join("\n")
    };
    scoping.reading.format.answer(&loops, text)?;
    Ok(Status::found(!loops.is_empty()))
}
