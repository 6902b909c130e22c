//! `prover-acl2`: ACL2 with the recorder on. Standard output is ACL2's, so nothing here prints to it.

use super::options::named_trace;
use super::output::hint;
use super::record::{catch_signals, say_unrecorded};
use crate::engine::acl2::wrapper::{self, Assignment, Settings};
use crate::error::{Error, Result, refuse};
use crate::recording::serve;
use crate::trace::{Collect, Stop};
use clap::ValueEnum;
use std::io::IsTerminal;
use std::process::ExitCode;

const NAME: &str = "prover-acl2";
/// What a shell gives for a command that it cannot find.
const NO_SUCH_COMMAND: u8 = 127;

/// Runs the `prover-acl2` command with this process's arguments.
#[doc(hidden)]
pub fn acl2_main() -> ExitCode {
    super::start_log();
    if let Some(assignment) = Assignment::of_this_process() {
        record(assignment);
        return ExitCode::SUCCESS;
    }
    let collect = asked_collect().unwrap_or_else(|why| {
        hint(format_args!("{NAME}: {why}"));
        None
    });
    let settings = Settings::new(collect, std::io::stdin().is_terminal());
    let Err(error) = wrapper::become_acl2(&settings, warn);
    hint(format_args!("{NAME}: {error}"));
    ExitCode::from(NO_SUCH_COMMAND)
}

fn warn(error: &Error) {
    say_unrecorded(NAME, error);
}

/// What `$PROVER_COLLECT` asks for, if it is set.
fn asked_collect() -> Result<Option<Collect>> {
    let asked = std::env::var_os("PROVER_COLLECT").unwrap_or_default();
    if asked.is_empty() {
        return Ok(None);
    }
    let Ok(collect) = Collect::from_str(&asked.to_string_lossy(), true) else {
        let known = Vec::from_iter(Collect::value_variants().iter().map(Collect::to_string));
        refuse!(
            Input,
            "$PROVER_COLLECT is `{}`, so it is ignored. It may be {}.",
            asked.display(),
            known.join(", ")
        );
    };
    Ok(Some(collect))
}

/// The recorder's process, from start to end.
fn record(assignment: Assignment) {
    let stop = Stop::default();
    // Without the handlers, a signal is a death like any other, which the hooks survive.
    _ = catch_signals(&stop);
    let collect = asked_collect().unwrap_or_default();
    let settings = Settings::new(collect, assignment.is_at_terminal);
    let db = named_trace(super::default_db());
    if let Err(error) = serve(assignment, &settings, &db, &stop, &warn) {
        hint(format_args!("{NAME}: {error}"));
    }
}
