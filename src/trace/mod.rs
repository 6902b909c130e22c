//! What happens in a run, as any engine reports it.

mod application;
mod collector;
mod directive;
mod event;
mod failure;
mod frame;
mod goal;
pub(crate) mod near_miss;
mod outline;
mod policy;
mod reasoning;
mod stop;

pub(crate) use application::{Ancestor, Ancestors, Attempt, Exit, polynomial, shown_polynomial};
pub use application::{Application, Outcome};
pub(crate) use collector::Collector;
pub(crate) use directive::{Directive, Monitor, QueryKind, event_name};
pub(crate) use event::{
    BookEnd, Event, EventStatus, Observer, PromptCommand, Prompted, ProofStatus, Replacement,
    ReplacementKind, RunStatus, Tried,
};
pub(crate) use failure::{
    AncestorLimit, CACHED_NOTE, EVALUATED_TO_NIL, Failure, FailureKind, TERM_MARK,
};
pub(crate) use frame::{Frame, FrameKind, Gstack, Objective};
pub(crate) use goal::{BuilderGoal, Checkpoint, ClauseId, Processor, Step};
pub use near_miss::Criterion;
pub(crate) use outline::Outliner;
pub(crate) use policy::Collect;
pub use policy::{Failures, Policy, TopLevel, Verdict};
pub(crate) use reasoning::{
    Cost, Listed, Listing, RuleList, Use, UseKind, UseOutcome, WorldChange,
};
pub(crate) use stop::{Ending, Fate, Stop, StopReason};
