//! `prover checkpoints`.

use super::output::hint;
use super::{Scoping, Status, wider};
use crate::analysis::Lens;
use crate::error::Result;
use crate::store::Trace;
use crate::trace::ProofStatus;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print every checkpoint, not only the key ones of failed proofs
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    scoping: Scoping,
}

pub fn run(Arguments { all, scoping }: &Arguments, trace: &Trace) -> Result<Status> {
    let scope = scoping.scope(trace)?;
    let lens = Lens {
        trace,
        vocabulary: &trace.printing(&scope)?,
    };
    let (mut found, mut text) = (Vec::new(), String::new());
    for proof in scope
        .proofs
        .iter()
        .filter(|proof| *all || !scope.is_whole_run || proof.status != ProofStatus::Proved)
    {
        let checkpoints = lens.checkpoints(proof, *all)?;
        if scope.proofs.len() > 1 && !checkpoints.0.is_empty() {
            text += &format!("In {}:\n\n", proof.label());
        }
        text += &checkpoints.to_string();
        found.extend(checkpoints.0);
    }
    scoping.reading.format.answer(
        &found,
        format_args!(
            "{}\n",
            if found.is_empty() {
                "There are no checkpoints."
            } else {
                text.trim_end()
            }
        ),
    )?;
    if found.is_empty() && scope.is_whole_run && !all {
        hint("Those of proofs that succeeded are shown by --all.");
    } else if found.is_empty()
        && wider(trace, &scope)?.is_some_and(|whole| {
            whole
                .proofs
                .iter()
                .any(|proof| proof.status == ProofStatus::Failed)
        })
    {
        hint("But another proof failed: add --proof all.");
    }
    Ok(Status::found(!found.is_empty()))
}
