//! Checkpoints, under the headings that ACL2 gives them when a proof fails.

use super::scope::proof_label;
use super::{Printer, View, written};
use crate::analysis::checkpoints::{Checkpoint, Checkpoints, KeyPosition, ProofCheckpoints};
use serde_json::{Value, json};
use std::fmt::{self, Write};

impl View for Checkpoints {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        if self.by_proof.is_empty() {
            return writeln!(out, "There are no checkpoints.");
        }
        for (index, of_proof) in self.by_proof.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            if self.proofs_in_scope > 1 {
                writeln!(out, "In {}:\n", proof_label(&of_proof.proof))?;
            }
            writeln!(out, "{}", first_few(printer, of_proof, usize::MAX))?;
        }
        Ok(())
    }

    fn json(&self, printer: Printer) -> Value {
        let mut all = Vec::new();
        for of_proof in &self.by_proof {
            for checkpoint in &of_proof.checkpoints {
                all.push(json!({
                    "proof": of_proof.proof.id,
                    "goal": checkpoint.goal,
                    "name": checkpoint.name,
                    "key": checkpoint.key.is_some(),
                    "formula": printer.clause(&checkpoint.clause),
                }));
            }
        }
        all.into()
    }
}

/// Up to `most` checkpoints under each heading, with no newline after the last.
pub(super) fn first_few(printer: Printer, of_proof: &ProofCheckpoints, most: usize) -> String {
    let text = written(|out| {
        for group in of_proof.checkpoints.chunk_by(|a, b| a.key == b.key) {
            writeln!(out, "*** {}: ***\n", heading(group))?;
            for checkpoint in group.iter().take(most) {
                let formula = printer.clause(&checkpoint.clause).at(0);
                writeln!(out, "{}\n{formula}\n", checkpoint.name)?;
            }
            if group.len() > most {
                writeln!(
                    out,
                    "... and {} more: see `prover checkpoints --proof {}`.\n",
                    group.len() - most,
                    of_proof.proof.id
                )?;
            }
        }
        Ok(())
    });
    text.trim_end().to_owned()
}

fn heading(group: &[Checkpoint]) -> String {
    let plural = if group.len() == 1 { "" } else { "s" };
    let position = match group.first().and_then(|checkpoint| checkpoint.key) {
        None => return format!("Checkpoint{plural}"),
        Some(KeyPosition::LeftByProofBuilder) => {
            return format!("Goal{plural} left by the proof-builder");
        }
        Some(KeyPosition::TopLevel) => "at the top level",
        Some(KeyPosition::BeforeReverting) => "before reverting to proof by induction",
        Some(KeyPosition::UnderInduction) => "under a top-level induction",
    };
    format!("Key checkpoint{plural} {position}")
}
