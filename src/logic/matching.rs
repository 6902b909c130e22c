//! One-way matching of patterns against terms.

use super::term::SMALL;
use super::{Kind, Subst, Term};
use crate::lisp::number::Rational;
use crate::lisp::{Object, Symbol, deep, s};
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashSet;

/// Extends `subst` so that `pattern` becomes `term`, as the rewriter does: an `EQUAL` may be
/// commuted, and a constant counts as built by `CONS` and the arithmetic primitives.
pub(crate) fn unify(pattern: &Term, term: &Term, subst: &Subst) -> Option<Subst> {
    Matcher::default().unify(pattern, term, subst.clone())
}

#[derive(Default)]
struct Matcher {
    /// Large pairs that have matched, and so match again under any extension.
    matched: FxHashSet<(Term, Term)>,
}

impl Matcher {
    fn unify(&mut self, pattern: &Term, term: &Term, subst: Subst) -> Option<Subst> {
        match (pattern.kind(), term.kind()) {
            (Kind::Var(name), _) => match subst.get(*name) {
                Some(bound) => (bound == term).then_some(subst),
                None => Some(subst.push((*name, term.clone()))),
            },
            (Kind::Quote(_), _) => (pattern == term).then_some(subst),
            (Kind::Call(function, args), Kind::Quote(value)) => {
                let parts = take_apart(*function, args, value)?;
                self.each(args.iter().zip(&parts), subst)
            }
            _ if !pattern.same_head(term) => None,
            (Kind::Call(s::EQUAL, args), _) => {
                let mut straight = Self::default();
                straight
                    .each(args.iter().zip(term.args()), subst.clone())
                    .or_else(|| self.each(args.iter().zip(term.args().iter().rev()), subst))
            }
            _ if pattern.size() >= SMALL
                && !self.matched.insert((pattern.clone(), term.clone())) =>
            {
                Some(subst)
            }
            _ => self.each(pattern.args().iter().zip(term.args()), subst),
        }
    }

    fn each<'a>(
        &mut self,
        mut pairs: impl Iterator<Item = (&'a Term, &'a Term)>,
        subst: Subst,
    ) -> Option<Subst> {
        pairs.try_fold(subst, |subst, (pattern, term)| {
            deep(|| self.unify(pattern, term, subst))
        })
    }
}

/// Smaller arguments on which `function` gives `value`, in agreement with the constants in `args`.
fn take_apart(function: Symbol, args: &[Term], value: &Object) -> Option<Vec<Term>> {
    if function == s::CONS {
        return value
            .pair()
            .map(|(car, cdr)| vec![Term::quote(car), Term::quote(cdr)]);
    }
    let number = value.rational()?;
    let constant = |index: usize| {
        args.get(index)?
            .value()?
            .rational()
            .map(|known| (index, known))
    };
    let count = |n: &Rational| {
        if n.is_integer() {
            n.numer().abs()
        } else {
            n.numer().abs() + n.denom()
        }
    };
    // Only towards zero, or a rule could count away from it for ever.
    let (index, other) = match (function, constant(0).or_else(|| constant(1))) {
        (s::NEGATE, _) if number.is_negative() => return Some(vec![Term::quote(-number)]),
        (s::RECIPROCAL, _) if number.abs() < One::one() && !number.is_zero() => {
            return Some(vec![Term::quote(number.recip())]);
        }
        (s::PLUS, Some((index, known))) if count(&(&number - &known)) <= count(&number) => {
            (index, number - known)
        }
        (s::TIMES, Some((index, known)))
            if known.is_integer() && known.abs() > One::one() && !number.is_zero() =>
        {
            (index, Some(number / known).filter(Rational::is_integer)?)
        }
        _ => return None,
    };
    let mut parts = args.to_vec();
    *parts.get_mut(1 - index)? = Term::quote(other);
    Some(parts)
}

/// A term in which some variables stand for anything, and the others only for themselves.
///
/// ```
/// let pattern: prover::Pattern = "(:free (v) (cons v y))".parse()?;
/// assert!(pattern.matches(&"(cons (car x) y)".parse()?));
/// assert!(!pattern.matches(&"(cons (car x) z)".parse()?));
/// # Ok::<(), prover::Error>(())
/// ```
#[derive(Clone)]
pub struct Pattern {
    term: Term,
    /// Each variable that is not free, bound to itself; absent when none is free.
    fixed: Option<Subst>,
}

impl Pattern {
    pub(crate) fn new(term: Term, free: &[Symbol]) -> Self {
        let fixed = term
            .variables()
            .into_iter()
            .filter(|name| !free.contains(name));
        let fixed = fixed.fold(Subst::EMPTY, |subst, name| {
            subst.push((name, Term::var(name)))
        });
        Self {
            term,
            fixed: (!free.is_empty()).then_some(fixed),
        }
    }

    pub(crate) fn term(&self) -> &Term {
        &self.term
    }

    /// The one term that it matches, if no variable is free.
    pub(crate) fn ground(&self) -> Option<&Term> {
        self.fixed.is_none().then_some(&self.term)
    }

    /// Whether `term` is an instance of it.
    pub fn matches(&self, term: &Term) -> bool {
        match &self.fixed {
            None => *term == self.term,
            Some(fixed) => unify(&self.term, term, fixed).is_some(),
        }
    }

    /// Its instances in `term`, outermost and leftmost first.
    pub(crate) fn instances<'a>(&'a self, term: &'a Term) -> impl Iterator<Item = &'a Term> {
        term.subterms().filter(|subterm| self.matches(subterm))
    }
}
