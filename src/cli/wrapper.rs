//! `prover-acl2`: ACL2 with the recorder on. Standard output is ACL2's, so nothing here prints to it.

use super::output::hint;
use super::record::{catch_signals, say_unrecorded};
use crate::engine::acl2::wrapper::{self, Assignment};
use crate::error::Error;
use crate::recording::{Notice, Recording};
use crate::store::LIVE_FILE;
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
    let Err(error) = wrapper::become_acl2(|error: &Error| say_unrecorded(NAME, error));
    hint(format_args!("{NAME}: {error}"));
    ExitCode::from(NO_SUCH_COMMAND)
}

/// The recorder's process, from start to end.
fn record(assignment: Assignment) {
    let recording = Recording::new(LIVE_FILE, super::default_db());
    // Without the handlers, a signal is a death like any other, which the hooks survive.
    _ = catch_signals(&recording.stop);
    let mut has_told = false;
    let outcome = recording.serve(assignment, &mut |notice| {
        if let Notice::Unrecorded(error) = notice {
            say_unrecorded(NAME, error);
            has_told = true;
        }
    });
    if let Err(error) = outcome
        && !has_told
    {
        hint(format_args!("{NAME}: {error}"));
    }
}
