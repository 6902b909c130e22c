//! The options that several commands share.

use super::output::{Format, hint};
use crate::error::Result;
use crate::store::{ProofChoice, RunId, Scope, Trace, trace_of_book};
use crate::view;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Reading {
    /// The run to read [default: the latest]
    #[arg(long, value_name = "N")]
    run: Option<i64>,
    /// How to print the answer; csv is for tables
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

impl Reading {
    pub fn run(&self) -> Option<RunId> {
        self.run.map(RunId)
    }
}

/// The arguments of a command about one proof.
#[derive(clap::Args)]
pub struct Scoping {
    /// The proof [default: the last with-brr-data form, else the first that failed, else all; in
    /// a live run, that form or the latest failure, whichever came later]
    #[arg(long, value_name = "NAME|ID|all")]
    proof: Option<String>,
    #[command(flatten)]
    reading: Reading,
}

impl Scoping {
    pub fn format(&self) -> Format {
        self.reading.format
    }

    /// Whether a run or a proof was asked for.
    pub fn names_a_part(&self) -> bool {
        self.proof.is_some() || self.reading.run.is_some()
    }

    /// Chooses the scope, and tells the user which.
    pub fn scope(&self, trace: &Trace) -> Result<Scope> {
        let scope = self.scope_or(trace, ProofChoice::Default)?;
        for sentence in view::scope::preamble(&scope) {
            hint(sentence);
        }
        Ok(scope)
    }

    /// The proofs that `--proof` names in `run`, else all of them.
    pub fn scope_in(&self, trace: &Trace, run: RunId) -> Result<Scope> {
        let choice = proof_choice(self.proof.as_deref(), ProofChoice::All);
        trace.scope(Some(run), choice)
    }

    /// Chooses the scope silently, for a command that has a default of its own.
    pub fn scope_or(&self, trace: &Trace, default: ProofChoice) -> Result<Scope> {
        let choice = proof_choice(self.proof.as_deref(), default);
        trace.scope(self.reading.run(), choice)
    }
}

/// What the value of `--proof` asks for.
pub fn proof_choice<'a>(typed: Option<&'a str>, default: ProofChoice<'a>) -> ProofChoice<'a> {
    match typed {
        None => default,
        Some("all") => ProofChoice::All,
        Some(typed) => ProofChoice::Typed(typed),
    }
}

/// What the value of `--db` names: a book's source stands for its trace.
pub fn named_trace(named: PathBuf) -> PathBuf {
    if named.extension().is_some_and(|it| it == "lisp") {
        return trace_of_book(&named);
    }
    named
}
