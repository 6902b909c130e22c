//! Proofs and scopes, as sentences name them.

use super::counted;
use crate::store::{ChosenAs, ProofRow, Scope};
use crate::trace::RunStatus;

const MOST_PROOFS_NAMED: usize = 3;

/// `proof 3 (REV-REV, line 12)`.
pub(crate) fn proof_label(proof: &ProofRow) -> String {
    match proof.line {
        Some(line) => format!("proof {} ({}, line {line})", proof.id, proof.name),
        None => format!("proof {} ({})", proof.id, proof.name),
    }
}

/// What was chosen and why: `run 1, proof 3 (THM, line 12), the first that failed`.
pub(crate) fn description(scope: &Scope) -> String {
    let run = scope.run.id;
    let why = match scope.chosen_as {
        ChosenAs::WholeRun => return format!("run {run}, all proofs"),
        ChosenAs::Named => "",
        ChosenAs::LastBrrData => ", the last with-brr-data form",
        ChosenAs::FirstFailed => ", the first that failed",
        ChosenAs::LatestFailed => ", the latest that failed",
    };
    let named = scope.proofs.iter().take(MOST_PROOFS_NAMED);
    let labels: Vec<String> = named.map(proof_label).collect();
    let more = match scope.proofs.len() - labels.len() {
        0 => String::new(),
        more => format!(" and {more} more"),
    };
    format!("run {run}, {}{more}{why}", labels.join(", "))
}

/// The sentences that come before an answer: which scope it is about, and what the run lacks.
pub(crate) fn preamble(scope: &Scope) -> Vec<String> {
    let run = &scope.run;
    let mut sentences = vec![format!("In {}.", description(scope))];
    if run.status != RunStatus::Complete {
        sentences.push(match &run.message {
            Some(why) => format!("The run is {}: {why}.", run.status),
            None => format!("The run is {}.", run.status),
        });
    }
    if run.had_policy() {
        sentences.push(format!(
            "The run kept only some applications (--collect {}).",
            run.collect
        ));
    }
    if scope.outlines() > 0 {
        sentences.push(format!(
            "The applications of {} were not recorded (--collect {}).",
            counted(scope.outlines(), "proof"),
            run.collect
        ));
    }
    sentences
}
