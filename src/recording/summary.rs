//! What a recording came to.

use crate::store::ProofCounts;

/// What a recording came to.
#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub(crate) run: i64,
    pub(crate) proofs: ProofCounts,
    pub(crate) applications: u64,
    pub(crate) near_misses: u64,
    pub(crate) stopped: Option<String>,
}

impl Summary {
    /// The run's id in the trace.
    pub fn run(&self) -> i64 {
        self.run
    }

    /// The proofs that succeeded.
    pub fn proofs_proved(&self) -> u64 {
        self.proofs.proved
    }

    /// The proofs that failed or were cut short, and so made their events fail.
    pub fn proofs_failed(&self) -> u64 {
        self.proofs.failed
    }

    /// The applications that were kept.
    pub fn applications(&self) -> u64 {
        self.applications
    }

    /// The near misses of monitored rules.
    pub fn near_misses(&self) -> u64 {
        self.near_misses
    }

    /// Why the run stopped before the end of its file, if it did.
    pub fn stopped(&self) -> Option<&str> {
        self.stopped.as_deref()
    }
}
