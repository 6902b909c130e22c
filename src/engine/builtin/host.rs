//! The outside as a proof sees it: where events go, and what can stop the proof.

use super::world::{Theory, World};
use crate::lisp::{Object, Symbol};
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

    /// Whether there is an observer. With none, the methods below do nothing.
    fn is_watched(&self) -> bool;
    /// Tells how the world's names have changed.
    fn tell_world(&self, world: &World);
    /// Tells the theory and the hints of the steps that follow, where they have changed.
    fn tell_context(&self, theory: &Theory, hints: &Object);
    /// Tells how a function's rules have changed since it last came up.
    fn introduce(&self, world: &World, function: Symbol);
    /// Starts a try of a rune, where `accumulated-persistence` would count one.
    fn begin_try(&self, rune: &Rune);
    fn end_try(&self, succeeded: bool);
    /// The runes that the open proof has tried.
    fn tried_runes(&self) -> Vec<Rune>;
}
