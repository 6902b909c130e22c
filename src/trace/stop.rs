//! Asking an engine to stop early, and why a run ended.

use std::fmt::{self, Display};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StopReason {
    Interrupt,
    Timeout,
    /// Terminated, or nothing more of a file's run can be stored.
    Shutdown,
}

/// Shared by signal handlers, the recorder and the engine.
#[derive(Clone, Default)]
pub(crate) struct Stop {
    pub interrupt: Arc<AtomicBool>,
    pub shutdown: Arc<AtomicBool>,
    /// Set once nothing more can be stored. A live loop then goes on unwatched.
    pub unrecorded: Arc<AtomicBool>,
    pub deadline: Option<Instant>,
}

impl Stop {
    pub fn reason(&self) -> Option<StopReason> {
        if self.shutdown.load(Relaxed) {
            return Some(StopReason::Shutdown);
        }
        if self.deadline.is_some_and(|end| Instant::now() >= end) {
            return Some(StopReason::Timeout);
        }
        if self.interrupt.load(Relaxed) {
            return Some(StopReason::Interrupt);
        }
        None
    }

    pub fn give_up_recording(&self) {
        self.unrecorded.store(true, Relaxed);
    }

    pub fn is_unrecorded(&self) -> bool {
        self.unrecorded.load(Relaxed)
    }

    /// A live loop goes on after Ctrl-C.
    pub fn forget_interrupt(&self) {
        self.interrupt.store(false, Relaxed);
    }
}

impl Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Interrupt => "stopped by Ctrl-C",
            Self::Timeout => "stopped by the timeout",
            Self::Shutdown => "stopped by a signal",
        })
    }
}

/// Why a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// The input ran out, or left the prover.
    Complete,
    Stopped(StopReason),
    /// ACL2 ended without a word to the hooks.
    Died {
        fate: Fate,
        is_out_of_memory: bool,
    },
    /// The hooks met this error, and took themselves out of ACL2.
    HookFault(String),
    /// The hooks sent bytes that are no message.
    Garbled,
    InputEndedInForm,
    /// The trace could take no more.
    Unwritable,
    /// The temporary file for a long proof met this error.
    NoRoomToHold(String),
}

impl Ending {
    /// Whether the prover could go on, but the means of watching it failed.
    pub fn is_breakdown(&self) -> bool {
        matches!(
            self,
            Self::HookFault(_) | Self::Garbled | Self::NoRoomToHold(_)
        )
    }
}

/// How a process ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Exited(i32),
    Signalled(i32),
    /// Only a process's parent is told.
    Unknown,
}

impl Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Complete => f.write_str("it ran to its end"),
            Self::Stopped(reason) => reason.fmt(f),
            Self::Died {
                fate,
                is_out_of_memory: true,
            } => write!(f, "ACL2 {fate}, out of memory"),
            Self::Died { fate, .. } => write!(f, "ACL2 {fate}"),
            Self::HookFault(error) => write!(f, "the hooks in ACL2 failed: {error}"),
            Self::Garbled => f.write_str("ACL2 sent a message that cannot be read"),
            Self::InputEndedInForm => f.write_str("the input ended inside a form"),
            Self::Unwritable => f.write_str("the trace could not be written"),
            Self::NoRoomToHold(error) => {
                write!(f, "a long proof could not be held in $TMPDIR: {error}")
            }
        }
    }
}

impl Display for Fate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SIGKILL: i32 = 9;
        match self {
            Self::Exited(0) => f.write_str("exited"),
            Self::Exited(status) => write!(f, "exited with status {status}"),
            Self::Signalled(SIGKILL) => {
                f.write_str("was killed (signal 9), as the system does when memory runs out")
            }
            Self::Signalled(signal) => write!(f, "was ended by signal {signal}"),
            Self::Unknown => f.write_str("ended in the middle of a form"),
        }
    }
}
