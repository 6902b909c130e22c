//! A failed proof, in the few lines that follow a recording.

use super::scope::proof_label;
use super::{Printer, checkpoints, loops};
use crate::analysis::failure::{Ending, FailedProof};

const MOST_CHECKPOINTS_SHOWN: usize = 3;

/// It has no newline at its end.
pub(crate) fn paragraph(printer: Printer, failure: &FailedProof) -> String {
    let proof = proof_label(&failure.proof);
    match &failure.ending {
        Ending::Looped(cycle) => {
            let headline = loops::headline(printer, cycle);
            format!("Cut short: {proof}, in {headline}.")
        }
        Ending::CutShort { complaint } => {
            let complaint = complaint.as_deref().unwrap_or("no reason was given");
            format!("Cut short: {proof}: {complaint}")
        }
        Ending::Failed(found) => {
            let shown = checkpoints::first_few(printer, found, MOST_CHECKPOINTS_SHOWN);
            format!("Failed: {proof}.\n\n{shown}")
        }
    }
}
