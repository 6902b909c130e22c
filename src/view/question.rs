//! The answer to any "why?".

use super::{Printer, View, counted};
use crate::analysis::question::Answer;
use serde_json::{Value, json};
use std::fmt::{self, Write};

impl View for Answer {
    fn write(&self, out: &mut String, printer: Printer) -> fmt::Result {
        match self {
            Self::NoFailure => writeln!(out, "No proof failed."),
            Self::Diagnosis { diagnosis, .. } => diagnosis.write(out, printer),
            Self::Rule { why, .. } => why.write(out, printer),
        }
    }

    fn json(&self, printer: Printer) -> Value {
        match self {
            Self::NoFailure => json!({ "proof": null, "suspects": [] }),
            Self::Diagnosis { diagnosis, .. } => diagnosis.json(printer),
            Self::Rule { why, .. } => why.json(printer),
        }
    }
}

/// Where else to look.
pub(crate) fn afterword(answer: &Answer) -> Option<String> {
    match answer {
        Answer::Diagnosis {
            was_proved_before: true,
            ..
        } => Some("An earlier proof of it succeeded: `prover diff` says what changed.".into()),
        Answer::Rule {
            attempts_elsewhere: count @ 1..,
            ..
        } => Some(format!(
            "It matched {} in other proofs: add --proof all.",
            counted(*count, "time")
        )),
        _ => None,
    }
}
