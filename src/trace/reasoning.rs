//! The reasoning that does not pass through `brkpt1`, and what the prover reasons with.

use crate::lisp::{Fingerprint, Object, Symbol};
use crate::logic::{Rule, Rune, Term};
use crate::named::named_enum;
use std::sync::Arc;

named_enum! {
    pub(crate) enum UseKind {
        /// Of a rule with hypotheses. One without is only counted, as a [`Cost`].
        TypePrescription = "type-prescription",
        /// It has no target.
        CompoundRecognizer = "compound-recognizer",
        /// The target is the trigger, and the result one conclusion.
        ForwardChaining = "forward-chaining",
        /// The result is what the metafunction returned, which differs from the target.
        Meta = "meta",
        Induction = "induction",
        /// Of an executable counterpart.
        Evaluation = "evaluation",
        /// What was needed is put off until a forcing round.
        Forced = "forced",
        /// What was needed becomes a case of the goal.
        CaseSplit = "case-split",
        /// The opening of a `LET` or another lambda. It has no rune.
        Lambda = "lambda",
    }
}

named_enum! {
    pub(crate) enum UseOutcome {
        Applied = "applied",
        Failed = "failed",
        /// A heuristic turned its result down.
        Dropped = "dropped",
    }
}

impl UseOutcome {
    pub fn of_success(succeeded: bool) -> Self {
        if succeeded {
            Self::Applied
        } else {
            Self::Failed
        }
    }
}

/// A use of a rule that is no application.
#[derive(Clone)]
pub(crate) struct Use {
    pub kind: UseKind,
    pub rune: Option<Rune>,
    pub outcome: UseOutcome,
    /// How many times it happened.
    pub count: u64,
    pub target: Option<Term>,
    /// The hypothesis that failed, from 1.
    pub hyp: Option<u32>,
    /// The instance of the hypothesis that failed or was forced.
    pub needed: Option<Term>,
    pub result: Option<Term>,
}

impl Use {
    /// One success, with nothing more to say of it.
    pub fn new(kind: UseKind, rune: Option<Rune>, target: Option<Term>) -> Self {
        Self {
            kind,
            rune,
            outcome: UseOutcome::Applied,
            count: 1,
            target,
            hyp: None,
            needed: None,
            result: None,
        }
    }

    /// One success of a rule on a target.
    pub fn of_rule(kind: UseKind, rune: &Rune, target: &Term) -> Self {
        Self::new(kind, Some(rune.clone()), Some(target.clone()))
    }

    /// The same use, failed for want of `needed`, the instance of the hypothesis at `index`, from 0.
    pub fn blocked(self, index: usize, needed: Term) -> Self {
        Self {
            outcome: UseOutcome::Failed,
            hyp: Some(index as u32 + 1),
            needed: Some(needed),
            ..self
        }
    }

    /// The same for uses that differ only in their counts.
    pub fn likeness(&self) -> Fingerprint {
        let mut likeness = self
            .rune
            .as_ref()
            .map(Rune::fingerprint)
            .unwrap_or_default();
        likeness = likeness.with(self.kind as u64).with(self.outcome as u64);
        for term in [&self.target, &self.needed, &self.result] {
            likeness = likeness.then(term.as_ref().map(Term::fingerprint).unwrap_or_default());
        }
        likeness.with(self.hyp.unwrap_or(0).into())
    }
}

/// A rune's tries in the open proof, or since the last, as `accumulated-persistence` counts them.
#[derive(Clone)]
pub(crate) struct Cost {
    pub rune: Rune,
    pub tries: u64,
    /// Those that succeeded, as did every try around them.
    pub useful: u64,
    /// Its tries, and all under them.
    pub frames: u64,
    /// Its tries, and those directly under them.
    pub own: u64,
}

/// The world keeps so many of its names, and gains others.
#[derive(Clone)]
pub(crate) struct WorldChange {
    pub kept: u32,
    /// A list of `(name first-nume triggers classes . book)`: see `Name` in `store/world.rs`.
    pub names: Object,
}

named_enum! {
    /// The properties of a function symbol that list the rules which it triggers.
    pub(crate) enum RuleList {
        /// Rewrite, definition and meta rules.
        Lemmas = "lemmas",
        Linear = "linear-lemmas",
        TypePrescriptions = "type-prescriptions",
        ForwardChaining = "forward-chaining-rules",
        Recognizers = "recognizer-alist",
        Congruences = "congruences",
    }
}

/// A change to one of a function symbol's lists. An engine brings them up to date the first time
/// that the symbol comes up in a proof.
#[derive(Clone)]
pub(crate) struct Listing {
    pub function: Symbol,
    pub list: RuleList,
    /// How many older rules the list keeps.
    pub position: u32,
    /// The one after those, which is now the newest.
    pub rule: Option<Listed>,
}

/// A rule in a function symbol's list.
#[derive(Clone)]
pub(crate) struct Listed {
    pub rule: Arc<Rule>,
    /// Its number in theories. With none it is always enabled.
    pub nume: Option<u32>,
    /// Whether only one match is tried for its free variables.
    pub once: bool,
}
