//! Runes, and the rules that the rewriter applies.

use super::Term;
use crate::lisp::{Fingerprint, Object, Symbol, list, s};
use crate::named::{Named, named_enum};

named_enum! {
    /// The classes of rune that the built-in prover has. ACL2 has more.
    pub(crate) enum RuneClass {
        Rewrite = "REWRITE",
        Definition = "DEFINITION",
        Linear = "LINEAR",
        TypePrescription = "TYPE-PRESCRIPTION",
        CompoundRecognizer = "COMPOUND-RECOGNIZER",
        ForwardChaining = "FORWARD-CHAINING",
        Equivalence = "EQUIVALENCE",
        Congruence = "CONGRUENCE",
        Elim = "ELIM",
        Induction = "INDUCTION",
        ExecutableCounterpart = "EXECUTABLE-COUNTERPART",
    }
}

impl RuneClass {
    /// The class that a keyword such as `:REWRITE` names.
    pub fn of(keyword: &Object) -> Option<Self> {
        let name = keyword.keyword()?;
        Self::ALL.iter().copied().find(|class| class.name() == name)
    }
}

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

    /// Its class, if that is one that [`RuneClass`] has.
    pub(crate) fn known_class(&self) -> Option<RuneClass> {
        RuneClass::of(self.0.car())
    }

    /// The `2` of `(:REWRITE NAME . 2)`; `NIL` when the event made one rule of the class.
    pub(crate) fn index(&self) -> &Object {
        self.0.nthcdr(2)
    }

    pub(crate) fn fingerprint(&self) -> Fingerprint {
        self.0.fingerprint()
    }

    /// The name of the event that made the rule: ACL2's base symbol.
    pub(crate) fn base(&self) -> Symbol {
        self.0.nth(1).symbol().unwrap_or(s::NIL)
    }

    /// Whether `designator`, a name or a rune, stands for it.
    pub(crate) fn answers_to(&self, designator: &Object) -> bool {
        if !designator.is_cons() {
            return self.0.nth(1) == designator;
        }
        // A rune with no index stands for all of that class and name.
        let index = designator.nthcdr(2);
        designator.car().keyword().map(unabbreviated) == Some(self.class())
            && designator.nth(1) == self.0.nth(1)
            && (index.is_nil() || index == self.index())
    }
}

/// The class that the keyword of a rune such as `(:R NAME)` stands for.
fn unabbreviated(class: &str) -> &str {
    match class {
        "D" => "DEFINITION",
        "E" => "EXECUTABLE-COUNTERPART",
        "I" => "INDUCTION",
        "R" => "REWRITE",
        "T" => "TYPE-PRESCRIPTION",
        other => other,
    }
}

impl std::fmt::Display for Rune {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

named_enum! {
    /// How a rule is used.
    pub(crate) enum RuleClass {
        Rewrite = "rewrite",
        /// A rewrite rule so simple that preprocessing uses it too.
        Abbreviation = "abbreviation",
        Definition = "definition",
        Meta = "meta",
        Linear = "linear",
        QuotedConstant = "rewrite-quoted-constant",
        /// The rewriter uses none from here on. The right-hand side of these two is the conclusion.
        TypePrescription = "type-prescription",
        ForwardChaining = "forward-chaining",
        CompoundRecognizer = "compound-recognizer",
        /// Its one hypothesis is the equivalence of the argument in which its two sides differ.
        Congruence = "congruence",
    }
}

impl RuleClass {
    /// Whether its rules replace their targets.
    pub fn rewrites(self) -> bool {
        use RuleClass::*;
        matches!(
            self,
            Rewrite | Abbreviation | Definition | Meta | QuotedConstant
        )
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
        let mut fingerprint = rune
            .fingerprint()
            .with(class as u64)
            .then(equiv.fingerprint());
        for term in hyps.iter().chain([&lhs, &rhs]) {
            fingerprint = fingerprint.then(term.fingerprint());
        }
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

    /// For a congruence rule, the index of the argument that may change, and the equivalence that it keeps.
    pub(crate) fn congruent_argument(&self) -> Option<(usize, Symbol)> {
        if self.class != RuleClass::Congruence {
            return None;
        }
        let mut arguments = self.lhs.args().iter().zip(self.rhs.args());
        let index = arguments.position(|(left, right)| left != right)?;
        Some((index, self.hyps.first()?.function()?))
    }

    pub(crate) fn is_linear(&self) -> bool {
        self.class == RuleClass::Linear
    }
}
