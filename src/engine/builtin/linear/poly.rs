//! Linear inequalities with integer coefficients.

use crate::engine::builtin::prover::Ttree;
use crate::engine::builtin::terms::order;
use crate::lisp::number::Rational;
use crate::lisp::{Object, deep, s};
use crate::logic::Term;
use crate::trace::polynomial;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use std::rc::Rc;

/// What an inequality rests on.
#[derive(Clone, Default)]
pub struct Support {
    /// The goal's literals, by position.
    pub parents: Vec<usize>,
    pub ttree: Ttree,
}

impl Support {
    pub fn join(a: &Rc<Self>, b: &Rc<Self>) -> Rc<Self> {
        let is_bare = |it: &Self| {
            it.parents.is_empty() && it.ttree.runes.is_empty() && it.ttree.forced.is_empty()
        };
        if is_bare(a) || is_bare(b) || Rc::ptr_eq(a, b) {
            return if is_bare(a) { b } else { a }.clone();
        }
        let mut both = Self::clone(a);
        both.parents.extend(
            b.parents
                .iter()
                .filter(|parent| !a.parents.contains(parent)),
        );
        both.ttree.runes.extend(
            b.ttree
                .runes
                .iter()
                .filter(|rune| !a.ttree.runes.contains(rune))
                .cloned(),
        );
        both.ttree.forced.extend_from_slice(&b.ttree.forced);
        Rc::new(both)
    }
}

/// A constant plus multiples of unknowns.
#[derive(Default)]
pub struct Sum {
    constant: Rational,
    addends: Vec<(Term, Rational)>,
}

impl Sum {
    pub fn difference(plus: &Term, minus: &Term) -> Self {
        let mut sum = Self::default();
        sum.add(plus, &Rational::one());
        sum.add(minus, &-Rational::one());
        sum
    }

    fn add(&mut self, term: &Term, factor: &Rational) {
        let rational = |term: &Term| {
            term.value().and_then(|value| {
                if value.number().is_some() {
                    value.rational()
                } else {
                    Some(Rational::zero())
                }
            })
        };
        if let Some(constant) = rational(term) {
            return self.constant += constant * factor;
        }
        deep(|| match term.call().filter(|_| term.size() < 10_000) {
            Some((s::PLUS, addends)) => addends.iter().for_each(|addend| self.add(addend, factor)),
            Some((s::NEGATE, [arg])) => self.add(arg, &-factor),
            Some((s::TIMES, [a, b]))
                if let Some((constant, other)) = rational(a)
                    .map(|it| (it, b))
                    .or(rational(b).map(|it| (it, a))) =>
            {
                self.add(other, &(constant * factor))
            }
            _ => match self.addends.iter_mut().find(|(known, _)| known == term) {
                Some((_, coefficient)) => *coefficient += factor,
                None => self.addends.push((term.clone(), factor.clone())),
            },
        });
    }
}

/// `0 < constant + the addends`, or `0 <=`.
#[derive(Clone)]
pub struct Poly {
    constant: BigInt,
    /// In the order of their unknowns' fingerprints, and with no zero coefficient.
    addends: Vec<(Term, BigInt)>,
    strict: bool,
    pub support: Rc<Support>,
}

impl Poly {
    pub fn new(sum: Sum, strict: bool, support: Rc<Support>) -> Self {
        let scale = sum
            .addends
            .iter()
            .fold(sum.constant.denom().clone(), |so_far, (_, it)| {
                so_far.lcm(it.denom())
            });
        let whole = |it: &Rational| it.numer() * (&scale / it.denom());
        let addends = sum
            .addends
            .iter()
            .map(|(unknown, it)| (unknown.clone(), whole(it)))
            .collect();
        Self {
            constant: whole(&sum.constant),
            addends,
            strict,
            support,
        }
        .reduced()
    }

    fn reduced(mut self) -> Self {
        self.addends
            .retain(|(_, coefficient)| !coefficient.is_zero());
        self.addends
            .sort_by_key(|(unknown, _)| unknown.fingerprint());
        let divisor = self.common_factor().gcd(&self.constant);
        self.divided(&divisor)
    }

    fn common_factor(&self) -> BigInt {
        self.addends.iter().fold(BigInt::zero(), |so_far, (_, it)| {
            if so_far.is_one() {
                so_far
            } else {
                so_far.gcd(it)
            }
        })
    }

    /// The constant is rounded down.
    fn divided(mut self, divisor: &BigInt) -> Self {
        if *divisor > BigInt::one() {
            self.addends
                .iter_mut()
                .for_each(|(_, coefficient)| *coefficient /= divisor);
            self.constant = self.constant.div_floor(divisor);
        }
        self
    }

    /// The stronger inequality that holds if every unknown is an integer.
    pub fn over_integers(mut self) -> Self {
        self.constant -= u8::from(std::mem::take(&mut self.strict));
        let divisor = self.common_factor();
        self.divided(&divisor)
    }

    pub fn supported_by(self, more: &Rc<Support>) -> Self {
        Self {
            support: Support::join(&self.support, more),
            ..self
        }
    }

    pub fn strictly(&self) -> Self {
        Self {
            strict: true,
            support: Rc::default(),
            ..self.clone()
        }
    }

    pub fn unknowns(&self) -> impl Iterator<Item = &Term> {
        self.addends.iter().map(|(unknown, _)| unknown)
    }

    pub fn coefficient(&self, unknown: &Term) -> Option<&BigInt> {
        self.addends
            .iter()
            .find(|(known, _)| known == unknown)
            .map(|(_, coefficient)| coefficient)
    }

    /// Whether it holds, if it has no unknown.
    pub fn truth(&self) -> Option<bool> {
        self.addends
            .is_empty()
            .then(|| self.constant.is_positive() || self.constant.is_zero() && !self.strict)
    }

    pub fn implies(&self, other: &Self) -> bool {
        self.addends == other.addends
            && (&self.constant, !self.strict) <= (&other.constant, !other.strict)
    }

    /// The sum of positive multiples of both in which `unknown` is gone. Its signs must be opposite.
    pub fn cancel(&self, other: &Self, unknown: &Term) -> Self {
        let [a, b] = [other, self].map(|poly| {
            poly.coefficient(unknown)
                .map(Signed::abs)
                .unwrap_or_default()
        });
        let mut addends: Vec<(Term, BigInt)> = self
            .addends
            .iter()
            .map(|(unknown, it)| (unknown.clone(), it * &a))
            .collect();
        for (unknown, coefficient) in &other.addends {
            match addends.iter_mut().find(|(known, _)| known == unknown) {
                Some((_, sum)) => *sum += coefficient * &b,
                None => addends.push((unknown.clone(), coefficient * &b)),
            }
        }
        let (constant, support) = (
            &self.constant * a + &other.constant * b,
            Support::join(&self.support, &other.support),
        );
        Self {
            constant,
            addends,
            strict: self.strict || other.strict,
            support,
        }
        .reduced()
    }

    fn largest_first(&self) -> Vec<(&Term, Rational)> {
        let mut addends: Vec<_> = self
            .addends
            .iter()
            .map(|(unknown, it)| (unknown, Rational::from(it.clone())))
            .collect();
        addends.sort_by(|a, b| order(b.0, a.0));
        addends
    }

    /// The two sides that are equal if it holds with equality, where that is simple to say.
    pub fn as_equation(&self) -> Option<(Term, Term)> {
        let (constant, addends) = (Rational::from(self.constant.clone()), self.largest_first());
        match addends.as_slice() {
            _ if self.strict => None,
            [(only, factor)] => Some(((*only).clone(), Term::quote(-constant / factor))),
            [(first, a), (second, b)] if *a == -b && constant.is_zero() => {
                Some(((*first).clone(), (*second).clone()))
            }
            [(first, a), (second, b)] if *a == -b => Some((
                (*first).clone(),
                Term::apply(s::PLUS, [Term::quote(-constant / a), (*second).clone()]),
            )),
            _ => None,
        }
    }

    /// As ACL2 shows it, scaled so that its largest unknown has a coefficient of one.
    pub fn shown(&self) -> Object {
        let addends = self.largest_first();
        let scale = addends
            .first()
            .map_or_else(Rational::one, |(_, coefficient)| coefficient.abs());
        let sum: Vec<_> = addends
            .iter()
            .map(|(unknown, it)| (unknown.to_object(), it / &scale))
            .collect();
        polynomial(
            self.strict,
            &(Rational::from(self.constant.clone()) / scale),
            &sum,
        )
    }
}
