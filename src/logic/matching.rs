//! One-way matching of patterns against terms.

use super::term::SMALL;
use super::{Kind, Subst, Term};
use crate::lisp::number::Rational;
use crate::lisp::{Object, Symbol, deep, s};
use num_bigint::BigInt;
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
            _ => self.unify_calls(pattern, term, subst),
        }
    }

    fn unify_calls(&mut self, pattern: &Term, term: &Term, subst: Subst) -> Option<Subst> {
        if !pattern.same_head(term) {
            return None;
        }
        let straight = pattern.args().iter().zip(term.args());
        if pattern.function() == Some(s::EQUAL) {
            // This attempt may be given up, so what it matches must not be remembered.
            if let Some(extended) = Self::default().each(straight, subst.clone()) {
                return Some(extended);
            }
            let commuted = pattern.args().iter().zip(term.args().iter().rev());
            return self.each(commuted, subst);
        }
        if pattern.size() >= SMALL && !self.matched.insert((pattern.clone(), term.clone())) {
            return Some(subst);
        }
        self.each(straight, subst)
    }

    fn each<'a>(
        &mut self,
        pairs: impl Iterator<Item = (&'a Term, &'a Term)>,
        mut subst: Subst,
    ) -> Option<Subst> {
        for (pattern, term) in pairs {
            subst = deep(|| self.unify(pattern, term, subst))?;
        }
        Some(subst)
    }
}

/// Smaller arguments on which `function` gives `value`, in agreement with the constants in `args`.
/// They must be smaller, or a rule could count away from zero for ever.
fn take_apart(function: Symbol, args: &[Term], value: &Object) -> Option<Vec<Term>> {
    if function == s::CONS {
        let (car, cdr) = value.pair()?;
        return Some(vec![Term::quote(car), Term::quote(cdr)]);
    }
    let number = value.rational()?;
    match function {
        s::NEGATE if number.is_negative() => Some(vec![Term::quote(-number)]),
        s::RECIPROCAL if number.abs() < One::one() && !number.is_zero() => {
            Some(vec![Term::quote(number.recip())])
        }
        s::PLUS => solve_for_other(args, |known| other_addend(&number, known)),
        s::TIMES => solve_for_other(args, |known| other_factor(&number, known)),
        _ => None,
    }
}

/// Keeps the first rational constant of two arguments, and has `solve` give the other from it.
fn solve_for_other(
    args: &[Term],
    solve: impl FnOnce(&Rational) -> Option<Rational>,
) -> Option<Vec<Term>> {
    let constant = |index: usize| args.get(index)?.value()?.rational();
    let (known, other_index) = match constant(0) {
        Some(known) => (known, 1),
        None => (constant(1)?, 0),
    };
    let other = solve(&known)?;
    let mut parts = args.to_vec();
    *parts.get_mut(other_index)? = Term::quote(other);
    Some(parts)
}

fn other_addend(sum: &Rational, known: &Rational) -> Option<Rational> {
    let other = sum - known;
    (acl2_count(&other) <= acl2_count(sum)).then_some(other)
}

fn other_factor(product: &Rational, known: &Rational) -> Option<Rational> {
    if !known.is_integer() || known.abs() <= One::one() || product.is_zero() {
        return None;
    }
    let other = product / known;
    other.is_integer().then_some(other)
}

fn acl2_count(n: &Rational) -> BigInt {
    if n.is_integer() {
        n.numer().abs()
    } else {
        n.numer().abs() + n.denom()
    }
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
        if free.is_empty() {
            return Self { term, fixed: None };
        }
        let mut fixed = Subst::EMPTY;
        for name in term.variables() {
            if !free.contains(&name) {
                fixed = fixed.push((name, Term::var(name)));
            }
        }
        Self {
            term,
            fixed: Some(fixed),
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
