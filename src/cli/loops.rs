//! `prover loops`.

use super::output::hint;
use super::{Scoping, Status};
use crate::analysis::loops::loops;
use crate::error::Result;
use crate::store::{ProofChoice, Trace};
use crate::view::Printer;
use crate::view::scope::proof_label;

#[derive(clap::Args)]
#[command(mut_arg("proof", |proof| proof.help("The proof [default: all]")))]
pub struct Arguments {
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(arguments: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = arguments.scoping.scope_or(trace, ProofChoice::All)?;
    let found = loops(trace, &scope)?;
    for proof in &found.without_cycle {
        if proof.is_outline {
            let proof = proof_label(proof);
            hint(format_args!(
                "{proof} was cut short. It is an outline, so its rewriting was not recorded."
            ));
            continue;
        }
        hint(format_args!(
            "{} was cut short, but not in a cycle. \
             `prover profile --proof {}` shows where its work went.",
            proof_label(proof),
            proof.id
        ));
        if proof.world.is_none() {
            hint("Its metafunctions and forward chaining were not recorded.");
        }
    }
    let printer = Printer::of(trace, &scope)?;
    arguments.scoping.format().answer(&found, printer)?;
    Ok(Status::found(!found.loops.is_empty()))
}
