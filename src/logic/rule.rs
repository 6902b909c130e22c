//! Runes, and the rules that the rewriter applies.

use super::Term;
use crate::lisp::{Fingerprint, Object, Symbol, list, s};
use crate::named::named_enum;

/// The name of one rule, such as `(:REWRITE CAR-CONS)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rune(pub(crate) Object);

impl Rune {
    pub(crate) fn new(class: Symbol, name: Symbol) -> Self {
        Self(list![class, name])
    }

    /// The class, without its colon: `REWRITE`, `DEFINITION`, `LINEAR`.
    pub fn class(&self) -> &str {
        self.0.car().name()
    }

    /// The name of the event that made the rule, without its package.
    pub fn name(&self) -> &str {
        self.0.nth(1).name()
    }

    pub(crate) fn base(&self) -> Symbol {
        self.0.nth(1).symbol().unwrap_or(s::NIL)
    }

    /// Whether `designator`, a name or a rune, stands for it.
    pub(crate) fn answers_to(&self, designator: &Object) -> bool {
        let numbered = designator.nthcdr(2).is_nil() && designator.car() == self.0.car();
        self.0 == *designator
            || self.0.nth(1)
                == if numbered {
                    designator.nth(1)
                } else {
                    designator
                }
    }
}

impl std::fmt::Display for Rune {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

named_enum! {
    /// How the rewriter uses a rule.
    pub(crate) enum RuleClass {
        Rewrite = "rewrite",
        /// A rewrite rule so simple that preprocessing uses it too.
        Abbreviation = "abbreviation",
        Definition = "definition",
        Meta = "meta",
        Linear = "linear",
        QuotedConstant = "rewrite-quoted-constant",
    }
}

/// A rule's class, and the equivalence that it preserves.
pub(crate) type RuleKind = (RuleClass, Symbol);

/// A rewrite, definition, meta or linear rule.
#[derive(Debug)]
pub struct Rule {
    pub(crate) rune: Rune,
    pub(crate) class: RuleClass,
    pub(crate) equiv: Symbol,
    pub(crate) hyps: Vec<Term>,
    pub(crate) lhs: Term,
    pub(crate) rhs: Term,
    pub(crate) fingerprint: Fingerprint,
}

impl Rule {
    pub(crate) fn new(
        rune: Rune,
        (class, equiv): RuleKind,
        hyps: Vec<Term>,
        lhs: Term,
        rhs: Term,
    ) -> Self {
        let start = rune
            .0
            .fingerprint()
            .with(class as u64)
            .then(equiv.fingerprint());
        let fingerprint = hyps
            .iter()
            .chain([&lhs, &rhs])
            .fold(start, |so_far, term| so_far.then(term.fingerprint()));
        Self {
            rune,
            class,
            equiv,
            hyps,
            lhs,
            rhs,
            fingerprint,
        }
    }

    /// Its name.
    pub fn rune(&self) -> &Rune {
        &self.rune
    }

    /// Its hypotheses.
    pub fn hyps(&self) -> &[Term] {
        &self.hyps
    }

    /// The pattern that a target must match: the left-hand side, or a linear rule's maximal term.
    pub fn lhs(&self) -> &Term {
        &self.lhs
    }

    /// The right-hand side, or a linear rule's conclusion.
    pub fn rhs(&self) -> &Term {
        &self.rhs
    }

    pub(crate) fn is_linear(&self) -> bool {
        self.class == RuleClass::Linear
    }
}
