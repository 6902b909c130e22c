//! One attempt to apply a rule, and how it ended.

use super::{Failure, Gstack};
use crate::lisp::number::Rational;
use crate::lisp::{Fingerprint, Object, Symbol, s};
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
    /// A list of `(term negatives . positives)`, with polynomials as `(relation constant . alist)`.
    pub pot_list: Object,
    /// ACL2's own, without its cache of failures.
    pub ttree: Object,
}

/// What `brkpt2` knows.
#[derive(Clone, Default)]
pub(crate) struct Exit {
    /// The rewritten right-hand side, even if it was then rejected; or the quoted polynomials.
    pub result: Option<Term>,
    pub failure: Option<Arc<Failure>>,
    /// The substitution, with any free variables bound.
    pub subst: Subst,
    pub ttree: Object,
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
        if self.outcome() != Outcome::Applied || self.rule().is_linear() {
            return None;
        }
        self.exit.result.as_ref()
    }
}

/// `0 < constant + the sum`, or `<=`, in ACL2's infix display: `(X + 1 <= 2 Y)`.
pub(crate) fn polynomial(strict: bool, constant: &Rational, sum: &[(Object, Rational)]) -> Object {
    let relation = if strict { s::LESS } else { s::AT_MOST };
    let mut items = side(constant, sum, Rational::is_negative);
    items.push(relation.into());
    items.extend(side(constant, sum, Rational::is_positive));
    Object::list(items)
}

/// The same, from `(relation constant . alist)`.
pub(crate) fn shown_polynomial(poly: &Object) -> Object {
    let is_strict = poly.car().is(s::LESS);
    let constant = poly.nth(1).rational().unwrap_or_default();
    let mut sum = Vec::new();
    for pair in poly.nthcdr(2).iter() {
        let factor = pair.cdr().rational().unwrap_or_default();
        sum.push((pair.car().clone(), factor));
    }
    polynomial(is_strict, &constant, &sum)
}

/// The addends of one sign, with `+` between them.
fn side(
    constant: &Rational,
    sum: &[(Object, Rational)],
    has_sign: fn(&Rational) -> bool,
) -> Vec<Object> {
    let mut addends: Vec<Vec<Object>> = Vec::new();
    for (term, factor) in sum.iter().filter(|(_, factor)| has_sign(factor)) {
        if factor.abs().is_one() {
            addends.push(vec![term.clone()]);
        } else {
            addends.push(vec![factor.abs().into(), term.clone()]);
        }
    }
    if has_sign(constant) {
        addends.push(vec![constant.abs().into()]);
    }
    if addends.is_empty() {
        addends.push(vec![Rational::zero().into()]);
    }
    addends.join(&Object::from(Symbol::acl2("+")))
}
