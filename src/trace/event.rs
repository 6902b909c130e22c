//! The events of a run, and who may watch them.

use super::{
    Attempt, BuilderGoal, Checkpoint, ClauseId, Cost, Directive, Exit, Gstack, Listing, Processor,
    Step, Use, WorldChange,
};
use crate::lisp::Object;
use crate::logic::{Declaration, Rune, Term};
use crate::named::named_enum;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// Watches a run. It gets shared references and returns nothing, so it cannot change a proof.
pub(crate) trait Observer {
    fn observe(&mut self, event: &Event);
}

impl<F: FnMut(&Event)> Observer for F {
    fn observe(&mut self, event: &Event) {
        self(event);
    }
}

#[derive(Clone)]
pub(crate) enum Event {
    /// The engine's name for itself.
    Version(String),
    /// An association list of names and what they now mean.
    Declare(Declaration, Object),
    FormBegin {
        line: Option<u32>,
        name: String,
    },
    /// With the prover's complaint, if it did not accept the form.
    FormEnd(Option<String>),
    /// The run ends, and that of the certification of this source file starts.
    BookBegin(PathBuf),
    /// That run ends, and another may start.
    BookEnd(BookEnd),
    Directive(Directive),
    /// The user asks something at a live prompt, and waits.
    Question(Prompted),
    /// Something that the user should hear about the current form.
    Note(String),
    /// The same about another place in the file, which it names.
    FileNote(String),
    /// What the prover printed.
    Output(String),
    /// A copy of what it printed where its user could see it.
    SeenOutput(String),
    /// The prover's own answer to a query in a file.
    Answer(String),
    ProofBegin {
        name: String,
        conjecture: Term,
    },
    /// The open proof is inside the run's `with-brr-data` form of this number.
    InBrrData(u32),
    /// A failure is open to doubt until one of the next two events, or the end of its form. If
    /// another proof begins first, it was survived.
    ProofEnd(ProofStatus),
    /// The last proof failed, and whatever tried it went on without it.
    FailureSurvived,
    /// The last proof failed, and so did its event.
    FailureStands,
    /// The open step calls a prover of its own, whose goals join the open proof.
    InnerProofBegin,
    InnerProofEnd,
    /// What the prover would print as the key checkpoints now.
    KeyCheckpoints(Vec<Checkpoint>),
    /// A processor starts on a goal. The parent is absent for the first goals of a waterfall.
    StepBegin {
        goal: ClauseId,
        parent: Option<ClauseId>,
        clause: Term,
        processor: Processor,
    },
    /// Absent when the processor changed nothing.
    StepEnd(Option<Step>),
    /// An induction starts on a goal from the pool.
    Induct {
        pool: ClauseId,
        /// The goal that put it there, if the engine says.
        pushed_by: Option<ClauseId>,
        clause: Term,
    },
    /// An instruction of the proof-builder starts on a goal. It ends as a step does.
    InstructionBegin(BuilderGoal),
    /// The goals that the open instruction made or changed.
    InstructionGoals(Vec<BuilderGoal>),
    /// The goals that the proof-builder leaves unproved.
    GoalsLeft(Vec<BuilderGoal>),
    /// A forcing round starts, with the goal that forced each of its own.
    Forced(Vec<ClauseId>),
    /// `brkpt1`.
    Enter(Attempt),
    /// `brkpt2`, or an unwinding past it. It ends the innermost open application.
    Exit(Exit),
    /// A monitored rule did not match its target.
    Miss(Attempt),
    /// The geneqv at a target did not allow a monitored rule's equivalence.
    RefinementFailure(Attempt),
    Tried(Tried),
    ReplacementBegin(Replacement),
    /// The result of the innermost open replacement.
    ReplacementEnd(Term),
    Use(Use),
    Cost(Cost),
    World(WorldChange),
    Listing(Listing),
    /// The theory of the steps that follow: a list with the first nume of each range that has been
    /// enabled or disabled, and the first after it. At first all are enabled.
    Theory(Object),
    /// The hints of the steps that follow: see `Hints` in `store/hints.rs`.
    Hints(Object),
    /// Nothing happened, but time has passed.
    Tick,
}

/// How a certification ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BookEnd {
    Certified,
    Failed,
    /// A step succeeded that does not prove the book, such as the writing of an `.acl2x` file.
    Prepared,
    /// Recording ended first.
    Unknown,
}

named_enum! {
    pub(crate) enum RunStatus {
        Running = "running",
        Complete = "complete",
        Interrupted = "interrupted",
    }
}

named_enum! {
    pub(crate) enum EventStatus {
        Ok = "ok",
        /// A proof in it failed.
        Failed = "failed",
        Error = "error",
    }
}

named_enum! {
    pub(crate) enum ProofStatus {
        Proved = "proved",
        Failed = "failed",
        /// Cut short by a limit, an error or an interrupt.
        Aborted = "aborted",
        /// It did not succeed, and whatever tried it went on without it.
        Dropped = "dropped",
    }
}

impl ProofStatus {
    /// Whether the proof made its event fail.
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Failed | Self::Aborted)
    }
}

/// A target that the rewriter is about to try rules on.
#[derive(Clone)]
pub(crate) struct Tried {
    pub target: Term,
    pub geneqv: Object,
    pub gstack: Gstack,
}

named_enum! {
    pub(crate) enum ReplacementKind {
        Preprocess = "preprocess",
        /// The target gave way to a term assumed equivalent to it.
        Equality = "equality",
        /// An `:expand` hint, or induction's own, opened the target.
        Expansion = "expansion",
        /// A metafunction changed the target. If its hypotheses then failed, the result is the target.
        Meta = "meta",
    }
}

/// A change to a term that does not pass through `brkpt1`.
#[derive(Clone)]
pub(crate) struct Replacement {
    pub kind: ReplacementKind,
    pub rune: Option<Rune>,
    pub target: Term,
    /// The equivalence that was assumed.
    pub assumption: Option<Term>,
}

named_enum! {
    pub(crate) enum PromptCommand {
        Why = "why",
        Origin = "origin",
    }
}

/// A command of ours that was typed at ACL2's prompt.
#[derive(Clone)]
pub(crate) struct Prompted {
    pub command: PromptCommand,
    pub argument: Option<Object>,
    /// ACL2's translation of the argument, or of the term inside its `:free`.
    pub term: Option<Term>,
    /// For the observer to fill with the text to print.
    pub reply: Arc<OnceLock<String>>,
}
