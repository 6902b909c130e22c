//! Asking an engine to stop early.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StopReason {
    Interrupt,
    Timeout,
    /// Terminated, or nothing more can be stored.
    Shutdown,
}

/// Shared by signal handlers, the recorder and the engine.
#[derive(Clone, Default)]
pub(crate) struct Stop {
    pub interrupt: Arc<AtomicBool>,
    pub shutdown: Arc<AtomicBool>,
    pub deadline: Option<Instant>,
}

impl Stop {
    pub fn reason(&self) -> Option<StopReason> {
        if self.shutdown.load(Relaxed) {
            Some(StopReason::Shutdown)
        } else if self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
        {
            Some(StopReason::Timeout)
        } else {
            self.interrupt
                .load(Relaxed)
                .then_some(StopReason::Interrupt)
        }
    }

    /// A live loop goes on after Ctrl-C.
    pub fn forget_interrupt(&self) {
        self.interrupt.store(false, Relaxed);
    }
}

impl std::fmt::Display for StopReason {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Interrupt => "stopped by Ctrl-C",
            Self::Timeout => "stopped by the timeout",
            Self::Shutdown => "stopped by a signal",
        })
    }
}
