//! The outside as a proof sees it: where events go, and what can stop the proof.

use crate::logic::Rune;
use crate::trace::{Event, StopReason};

/// Why a proof cannot go on.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Halt {
    #[error("the call depth limit of {0} was exceeded in the rewriter, which suggests a loop")]
    RewriterDepth(u32),
    #[error("the call depth limit of {0} was exceeded in the preprocessor, which suggests a loop")]
    PreprocessorDepth(u32),
    #[error("the prover's step limit was exceeded")]
    Steps,
    #[error("{0}")]
    Stopped(StopReason),
}

pub type ProverResult<T> = Result<T, Halt>;

pub trait Host {
    fn emit(&self, event: Event);
    /// Called at each small step, so that a proof can be stopped anywhere.
    fn poll(&self) -> ProverResult<()>;
    /// Counts one of the steps that a step limit bounds.
    fn step(&self) -> ProverResult<()>;
    /// Sets how many more steps there may be.
    fn allow_steps(&self, limit: Option<u64>);
    fn is_monitored(&self, rune: &Rune) -> bool;
}
