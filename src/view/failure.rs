//! A failed proof, in the few lines that follow a recording.

use super::scope::proof_label;
use super::{Printer, checkpoints, loops, suspects};
use crate::analysis::failure::{Ending, FailedProof};
use crate::analysis::suspects::Purpose;

const MOST_CHECKPOINTS_SHOWN: usize = 3;

/// It has no newline at its end.
pub(crate) fn paragraph(printer: Printer, failure: &FailedProof) -> String {
    let proof = proof_label(&failure.proof);
    let mut text = match &failure.ending {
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
    };
    // A loop is its own first suspect.
    if !matches!(failure.ending, Ending::Looped(_))
        && let Some(cause) = suspects::first_word(printer.brief(true), &failure.diagnosis)
    {
        text += "\n\n";
        text += cause.trim_end();
    }
    text
}

/// The arguments of the command that is most worth running next.
pub(crate) fn next_command(printer: Printer, failure: &FailedProof) -> Vec<String> {
    let diagnosis = &failure.diagnosis;
    let has_more_to_say =
        diagnosis.suspects.iter().any(|it| it.stands_out) || diagnosis.purpose != Purpose::Theorem;
    let mut words = match (&failure.ending, &failure.new_subterm) {
        (Ending::Looped(_), _) => vec!["loops".into()],
        _ if failure.was_proved_before => return vec!["diff".into()],
        (_, Some(term)) if !has_more_to_say => {
            vec!["origin".into(), printer.untranslated(term).to_string()]
        }
        _ => vec!["why".into()],
    };
    if !failure.is_default {
        words.extend(["--proof".into(), failure.proof.id.to_string()]);
    }
    words
}
