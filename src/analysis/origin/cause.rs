//! The ways in which a term can get into a goal.

use crate::analysis::query::Introduction;
use crate::lisp::{Object, Symbol};
use crate::logic::{Rune, Term};
use crate::store::{ApplicationId, GoalName};

pub(crate) struct Cause {
    pub making: Making,
    /// The goal that was worked on. The conjecture has none before it.
    pub from: Option<GoalName>,
    /// The goal that came of it.
    pub to: GoalName,
    /// The rules that were being applied around it, outermost first.
    pub under: Vec<Rune>,
    /// Absent until `Origin::read_stacks`, and outside the rewriter.
    pub stack: Option<Introduction>,
}

/// What made a term, with as much evidence as the trace has.
#[derive(Clone)]
pub(crate) struct Making {
    pub agent: Agent,
    pub rune: Option<Rune>,
    pub target: Option<Term>,
    pub result: Option<Term>,
    /// The equivalence that was used, or the formula that a hint or a rule had assumed.
    pub assumption: Option<Term>,
    pub is_induction_hypothesis: bool,
    /// The rewrite itself, or the one that it was part of.
    pub application: Option<ApplicationId>,
    pub extent: Extent,
}

/// How much of a term was made.
#[derive(Clone)]
pub(crate) enum Extent {
    Whole,
    /// The term `was` there already, and one of its subterms changed.
    Argument {
        was: Term,
    },
    /// This subterm. What put the rest around it was not recorded.
    Part(Term),
    /// The term is a `NOT`, which the clause put around this.
    Atom(Term),
}

#[derive(Clone)]
pub(crate) enum Agent {
    Conjecture,
    /// The keywords are those of the hints that can add a term. A `:use` names its lemma.
    Hint {
        keywords: Vec<Object>,
        lemma: Option<Object>,
    },
    Rewrite,
    Preprocessing,
    /// The use of an assumed equivalence.
    Equality,
    /// An `:expand` hint, or induction's own.
    Expansion,
    Meta,
    Evaluation,
    Let(Opening),
    ForcedHypothesis,
    CaseSplitHypothesis,
    /// An `IF` gave way to a branch, and its test became a hypothesis. The rune made the `IF`.
    CaseSplit,
    /// Likewise, but the goal gained no hypothesis.
    Branch,
    /// Making a clause put a `NOT` around the target.
    Negation,
    /// One of the simplifications that are built into ACL2, and use no rewrite rule.
    BuiltIn,
    Fertilization,
    /// The trace shows no more than which step it was, and the runes that the step used.
    Step {
        process: Process,
        runes: Vec<Rune>,
    },
}

/// What a term was to the `LET` that was opened.
#[derive(Clone)]
pub(crate) enum Opening {
    ValueOf(Symbol),
    /// A term of its body, which got the values of these variables.
    Body(Vec<Symbol>),
}

/// What a whole step did.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Process {
    Preprocessing,
    Simplification,
    /// Linear arithmetic derived an equation, and the step did no more than assume and use it.
    Equation,
    Forcing,
    Elimination,
    Fertilization,
    Generalization,
    Induction,
    /// One of the proof-builder's.
    Instruction,
}

impl Making {
    pub(super) fn by(agent: Agent) -> Self {
        Self {
            agent,
            rune: None,
            target: None,
            result: None,
            assumption: None,
            is_induction_hypothesis: false,
            application: None,
            extent: Extent::Whole,
        }
    }

    pub(super) fn replacing(agent: Agent, target: &Term, result: &Term) -> Self {
        Self {
            target: Some(target.clone()),
            result: Some(result.clone()),
            ..Self::by(agent)
        }
    }

    /// The subterm that was made, if it was not the whole term.
    pub fn part(&self) -> Option<&Term> {
        match &self.extent {
            Extent::Whole => None,
            Extent::Argument { .. } => self.result.as_ref(),
            Extent::Part(part) | Extent::Atom(part) => Some(part),
        }
    }
}
