//! One change that may help. None has been tried, so a view words it as a suggestion.

use crate::lisp::Symbol;
use crate::logic::{Rune, Subst, Term};

#[derive(Clone)]
pub(crate) enum Advice {
    Enable(Rune),
    Disable(Rune),
    /// Prove a lemma that gives this, or assume it.
    Establish(Term),
    /// Give the instance of the rule by hand.
    Use {
        rune: Rune,
        subst: Subst,
    },
    /// The same, with values to be chosen for these variables.
    Bind {
        rune: Rune,
        subst: Subst,
        free: Vec<Symbol>,
    },
    Expand(Term),
    /// Expand every call of `HIDE`.
    Unhide,
    /// Drop the function from `:hands-off`.
    HandsOn(Symbol),
    Unrestrict(Rune),
    /// Restate a rule's hypothesis as this.
    RestateHyp {
        rune: Rune,
        hyp: Term,
    },
    /// Restate a rule's pattern to match this.
    RestatePattern {
        rune: Rune,
        target: Term,
    },
    MatchAll(Rune),
    Nonlinear,
    /// Prove that `caller` keeps `equal` when its argument at `position`, from 1, keeps `equiv`.
    Congruence {
        equiv: Symbol,
        caller: Term,
        position: usize,
    },
}
