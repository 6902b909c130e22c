//! What can keep a rule from a term, short of trying it there.

use super::advice::Advice;
use super::mismatch::Mismatch;
use crate::lisp::{Object, Symbol};
use crate::logic::{Rune, Term};
use crate::store::GoalName;

pub(crate) enum Obstacle {
    NoSuchRule {
        near_names: Vec<String>,
    },
    /// The run has it, but this proof's world did not: it came later, or was local or undone.
    NotInWorld,
    /// The theorem makes no rule of the class that was asked for, or none whose uses are recorded.
    OtherClass {
        classes: Object,
        /// Empty in format 1.
        runes: Vec<Rune>,
    },
    /// The trace cannot show what became of it.
    NotRecorded {
        rune: Rune,
    },
    /// No target had its function symbol. The pattern is known if another proof met the rule.
    NeverCameUp {
        pattern: Option<Term>,
        functions: Vec<Symbol>,
    },
    /// It fired, but in preprocessing.
    Preprocessing {
        count: usize,
        first: Meeting,
        result: Option<Term>,
    },
    /// It was used in a way that is only counted, or only named among a goal's runes.
    Used {
        rune: Rune,
        tries: Option<i64>,
        /// A goal that was changed with its help.
        helped: Option<GoalName>,
    },
    /// It ran so many times, and changed no target.
    Metafunction {
        rune: Rune,
        tries: i64,
    },
    /// It was disabled, and would not have matched.
    AlwaysDisabled {
        rune: Rune,
    },
    /// It was disabled where it would have matched.
    Disabled(Meeting),
    /// It would have matched, but its equivalence was not allowed.
    Equivalence {
        meeting: Meeting,
        equiv: Symbol,
        geneqv: Object,
        /// The call that the target was an argument of, and which, from 1.
        caller: Option<(Term, usize)>,
    },
    HandsOff(Meeting),
    Restricted {
        meeting: Meeting,
        substitutions: Object,
    },
    Hidden(Meeting),
    /// The rewriter met the term, and the procedure that has this class of rule did not use it there.
    NotAsked(Meeting),
    /// The target is a factor of `product`, which linear arithmetic takes as a whole.
    Nonlinear {
        meeting: Meeting,
        product: Term,
    },
    /// It would have matched, but the target did not get as far as this rule.
    NotReached {
        meeting: Meeting,
        /// The rule that rewrote the target instead.
        winner: Option<Rune>,
        is_linear: bool,
    },
    /// It would have matched, but an argument was rewritten first, and then it no longer did.
    ArgumentFirst {
        meeting: Meeting,
        argument: Term,
        winner: Rune,
    },
    NoMatch {
        rune: Rune,
        /// How many distinct targets had its function symbol.
        targets: usize,
        closest: Vec<Mismatch>,
    },
}

/// A rule, and a target that its pattern matches.
pub(crate) struct Meeting {
    pub rune: Rune,
    pub goal: Option<GoalName>,
    pub target: Term,
}

impl Obstacle {
    pub fn meeting(&self) -> Option<&Meeting> {
        match self {
            Self::Disabled(meeting)
            | Self::HandsOff(meeting)
            | Self::Hidden(meeting)
            | Self::NotAsked(meeting)
            | Self::Equivalence { meeting, .. }
            | Self::Restricted { meeting, .. }
            | Self::Nonlinear { meeting, .. }
            | Self::NotReached { meeting, .. }
            | Self::ArgumentFirst { meeting, .. } => Some(meeting),
            _ => None,
        }
    }

    pub fn advice(&self) -> Option<Advice> {
        Some(match self {
            Self::Disabled(meeting) => Advice::Enable(meeting.rune.clone()),
            Self::Equivalence { equiv, caller, .. } => {
                let (caller, position) = caller.clone()?;
                Advice::Congruence {
                    equiv: *equiv,
                    caller,
                    position,
                }
            }
            Self::HandsOff(meeting) => Advice::HandsOn(meeting.target.function()?),
            Self::Restricted { meeting, .. } => Advice::Unrestrict(meeting.rune.clone()),
            Self::Hidden(_) => Advice::Unhide,
            Self::Nonlinear { .. } => Advice::Nonlinear,
            _ => Advice::Disable(self.winner()?.clone()),
        })
    }

    /// The rule that acted first.
    pub fn winner(&self) -> Option<&Rune> {
        match self {
            Self::NotReached { winner, .. } => winner.as_ref(),
            Self::ArgumentFirst { winner, .. } => Some(winner),
            _ => None,
        }
    }
}
