//! The ways in which a term can get into a goal.

use crate::analysis::query::Introduction;
use crate::lisp::Object;
use crate::logic::{Rune, Term};
use crate::store::GoalName;

pub(crate) struct Cause {
    pub agent: Agent,
    /// The goal that was worked on. The conjecture has none before it.
    pub from: Option<GoalName>,
    /// The goal that came of it.
    pub to: GoalName,
    /// The subterm that was made, when the rest was already around it.
    pub part: Option<Term>,
}

/// What made a term.
pub(crate) enum Agent {
    Conjecture,
    Hint {
        hints: Object,
    },
    Rewrite(Box<Introduction>),
    Preprocessing(Replacement),
    /// The use of an assumed equivalence.
    Equality(Replacement),
    /// An `:expand` hint, or induction's own.
    Expansion(Replacement),
    /// With no branch, the split only negated a term to make a hypothesis of it.
    CaseSplit(Option<Branch>),
    /// The trace shows no more than which step it was, and the runes that the step used.
    Step {
        process: Process,
        runes: Vec<Rune>,
    },
}

/// What a whole step did.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Process {
    Preprocessing,
    /// By means that leave no record of their own.
    Simplification,
    Forcing,
    Elimination,
    Fertilization,
    Generalization,
    Induction,
    /// One of the proof-builder's.
    Instruction,
}

/// A change to a term that is no application.
pub(crate) struct Replacement {
    pub rune: Option<Rune>,
    pub assumption: Option<Term>,
    pub is_induction_hypothesis: bool,
    pub target: Term,
    pub result: Term,
    /// The rewrite that it was part of.
    pub inside: Option<Box<Introduction>>,
}

/// A term with `IF`s, and what it is in one case.
pub(crate) struct Branch {
    pub whole: Term,
    pub case: Term,
}

impl Agent {
    pub(super) fn replacement_mut(&mut self) -> Option<&mut Replacement> {
        match self {
            Self::Preprocessing(replacement)
            | Self::Equality(replacement)
            | Self::Expansion(replacement) => Some(replacement),
            _ => None,
        }
    }
}
