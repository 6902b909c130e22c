//! A flight recorder for ACL2 proofs, after Kaufmann and Moore, *Advances in ACL2 Proof Debugging
//! Tools* (2023).
//!
//! A [`Recording`] runs a file and keeps every rule application in an SQLite file. A [`Policy`]
//! narrows what is kept, and a [`Criterion`] adds a kind of near miss. Read the file with a [`Trace`],
//! with the `prover` command, or with SQL.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod analysis;
mod cli;
mod engine;
mod error;
mod library;
mod lisp;
mod logic;
mod named;
mod persistent;
mod recording;
mod replay;
mod report;
mod store;
#[cfg(test)]
mod testing;
mod trace;
mod view;

pub use cli::{acl2_main, main};
pub use error::{Error, ErrorKind};
pub use library::{Checkpoint, Introduction, Proof, RecordedApplication, Run, Trace};
pub use logic::{Pattern, Rule, Rune, Term};
pub use recording::{Engine, Recording, Summary};
pub use trace::{Application, Criterion, Failures, Outcome, Policy, TopLevel, Verdict};
