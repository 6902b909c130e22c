//! One attempt to apply a rule, and how it ended.

use super::{Failure, Gstack};
use crate::lisp::number::Rational;
use crate::lisp::{Fingerprint, Object, s};
use crate::logic::{Chain, Fingerprinted, Rule, Subst, Term, TypeAlist};
use crate::named::named_enum;
use num_traits::{One, Signed, Zero};
use std::sync::Arc;

/// What `brkpt1` knows.
#[derive(Clone)]
pub(crate) struct Attempt {
    pub rule: Arc<Rule>,
    pub target: Term,
    pub subst: Subst,
    pub type_alist: TypeAlist,
    /// As ACL2 shows it: a list of relations, some with the congruence that allows them.
    pub geneqv: Object,
    pub ancestors: Ancestors,
    /// The frames above the attempt's own.
    pub gstack: Gstack,
}

/// What `brkpt2` knows.
#[derive(Clone, Default)]
pub(crate) struct Exit {
    /// The rewritten right-hand side, even if it was then rejected; or the quoted polynomials.
    pub result: Option<Term>,
    pub failure: Option<Arc<Failure>>,
    /// The substitution, with any free variables bound.
    pub subst: Subst,
}

impl Exit {
    pub fn outcome(&self) -> Outcome {
        match (&self.failure, &self.result) {
            (Some(_), _) => Outcome::Failed,
            (None, Some(_)) => Outcome::Applied,
            (None, None) => Outcome::Aborted,
        }
    }
}

named_enum! {
    /// How an application ended.
    #[non_exhaustive]
    pub enum Outcome {
        /// The rule rewrote its target, or added its polynomials.
        Applied = "applied",
        /// The rule matched, and was then given up.
        Failed = "failed",
        /// The proof was cut short inside it.
        Aborted = "aborted",
    }
}

/// A hypothesis that is being relieved.
#[derive(Clone)]
pub(crate) struct Ancestor {
    pub hyp: Term,
    /// The runes on whose behalf.
    pub runes: Object,
}

pub(crate) type Ancestors = Chain<Ancestor>;

impl Fingerprinted for Ancestor {
    fn fingerprint(&self) -> Fingerprint {
        Fingerprint::tag(b'a')
            .then(self.hyp.fingerprint())
            .then(self.runes.fingerprint())
    }
}

/// One `brkpt1`/`brkpt2` pair: a rule whose pattern matched a target, and what came of it.
#[derive(Clone, Copy)]
pub struct Application<'a> {
    pub(crate) attempt: &'a Attempt,
    pub(crate) exit: &'a Exit,
}

impl Application<'_> {
    /// The rule that matched.
    pub fn rule(&self) -> &Rule {
        &self.attempt.rule
    }

    /// The term that it matched.
    pub fn target(&self) -> &Term {
        &self.attempt.target
    }

    /// Whether it happened inside the relieving of a hypothesis.
    pub fn is_backchaining(&self) -> bool {
        !self.attempt.ancestors.is_empty()
    }

    /// How it ended.
    pub fn outcome(&self) -> Outcome {
        self.exit.outcome()
    }

    /// What the target became. A linear rule has no such term.
    pub fn result(&self) -> Option<&Term> {
        self.exit
            .result
            .as_ref()
            .filter(|_| self.outcome() == Outcome::Applied && !self.rule().is_linear())
    }
}

/// `0 < constant + the sum`, or `<=`, in ACL2's infix display: `(X + 1 <= 2 Y)`.
pub(crate) fn polynomial(strict: bool, constant: &Rational, sum: &[(Object, Rational)]) -> Object {
    let side = |sign: fn(&Rational) -> bool| {
        let mut addends: Vec<Vec<Object>> = Vec::new();
        for (term, factor) in sum.iter().filter(|(_, factor)| sign(factor)) {
            let factor = (!factor.abs().is_one()).then(|| factor.abs().into());
            addends.push(factor.into_iter().chain([term.clone()]).collect());
        }
        if sign(constant) || addends.is_empty() {
            addends.push(vec![
                if sign(constant) {
                    constant.abs()
                } else {
                    Rational::zero()
                }
                .into(),
            ]);
        }
        addends.join(&Object::from(crate::lisp::Symbol::acl2("+")))
    };
    let relation = if strict { s::LESS } else { s::AT_MOST };
    Object::list(
        side(Rational::is_negative)
            .into_iter()
            .chain([relation.into()])
            .chain(side(Rational::is_positive)),
    )
}
