//! Why a proof stops short.

use crate::engine::builtin::host::Halt;
use crate::trace::ClauseId;

/// Why a conjecture is not proved. It displays as a sentence for the user.
#[derive(Debug, thiserror::Error)]
pub enum ProofError {
    #[error("the proof failed: {0}.")]
    Failed(#[from] ProofFailure),
    #[error("{0}.")]
    Halted(#[from] Halt),
}

/// A goal that the prover can do no more with.
#[derive(Debug, thiserror::Error)]
pub enum ProofFailure {
    #[error("{0} is NIL")]
    EmptyClause(ClauseId),
    /// It has the goal's name as the hint wrote it.
    #[error("the lemma of the :by hint does not subsume {0}")]
    NotSubsumed(String),
    #[error("no processor may work on {0}")]
    NoProcessor(ClauseId),
    #[error("{0} needs an induction, and none is allowed there")]
    InductionForbidden(ClauseId),
    #[error("{} is an instance of a goal that it is meant to prove", .0.pool_name())]
    SubsumedByParent(ClauseId),
    #[error("no induction scheme is suggested by {}", .0.pool_name())]
    NoInductionScheme(ClauseId),
}

/// Why the goals that are still in the waterfall are dropped.
pub(super) enum Abort {
    Fail(ProofFailure),
    Halt(Halt),
    /// Induction on the conjecture itself looks better than on what it has become.
    Revert,
}

impl From<Halt> for Abort {
    fn from(halt: Halt) -> Self {
        Self::Halt(halt)
    }
}
