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

/// A term with this many nodes is taken as one unknown, so that a small graph never takes long.
const TOO_LARGE_TO_SPLIT: u32 = 10_000;

/// What an inequality rests on.
#[derive(Clone, Default)]
pub struct Support {
    /// The goal's literals, by position.
    pub parents: Vec<usize>,
    pub ttree: Ttree,
}

impl Support {
    fn is_empty(&self) -> bool {
        self.parents.is_empty() && self.ttree.runes.is_empty() && self.ttree.forced.is_empty()
    }

    fn join(a: &Rc<Self>, b: &Rc<Self>) -> Rc<Self> {
        if a.is_empty() {
            return b.clone();
        }
        if b.is_empty() || Rc::ptr_eq(a, b) {
            return a.clone();
        }
        let new_parents = b
            .parents
            .iter()
            .filter(|parent| !a.parents.contains(parent));
        let new_runes = b
            .ttree
            .runes
            .iter()
            .filter(|rune| !a.ttree.runes.contains(rune));
        let mut both = Self::clone(a);
        both.parents.extend(new_parents);
        both.ttree.runes.extend(new_runes.cloned());
        both.ttree.forced.extend_from_slice(&b.ttree.forced);
        Rc::new(both)
    }
}

/// The value as a number of a constant that is not complex.
fn rational_value(term: &Term) -> Option<Rational> {
    let value = term.value()?;
    if value.number().is_some() {
        value.rational()
    } else {
        Some(Rational::zero())
    }
}

/// A constant plus multiples of unknowns.
#[derive(Default)]
struct Sum {
    constant: Rational,
    addends: Vec<(Term, Rational)>,
}

impl Sum {
    /// Adds `factor` times `term`.
    fn add(&mut self, term: &Term, factor: &Rational) {
        if let Some(constant) = rational_value(term) {
            self.constant += constant * factor;
            return;
        }
        if term.size() >= TOO_LARGE_TO_SPLIT {
            self.add_unknown(term, factor);
            return;
        }
        deep(|| match term.call() {
            Some((s::PLUS, addends)) => {
                for addend in addends {
                    self.add(addend, factor);
                }
            }
            Some((s::NEGATE, [arg])) => self.add(arg, &-factor),
            Some((s::TIMES, [left, right])) => {
                if let Some(constant) = rational_value(left) {
                    self.add(right, &(constant * factor));
                } else if let Some(constant) = rational_value(right) {
                    self.add(left, &(constant * factor));
                } else {
                    self.add_unknown(term, factor);
                }
            }
            _ => self.add_unknown(term, factor),
        });
    }

    fn add_unknown(&mut self, unknown: &Term, factor: &Rational) {
        match self.addends.iter_mut().find(|(known, _)| known == unknown) {
            Some((_, coefficient)) => *coefficient += factor,
            None => self.addends.push((unknown.clone(), factor.clone())),
        }
    }
}

/// The stronger comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    Less,
    LessOrEqual,
}

/// `0 < constant + the addends`, or `0 <=`.
#[derive(Clone)]
pub struct Poly {
    constant: BigInt,
    /// Each unknown with its coefficient, which is not zero, in the order of their fingerprints.
    addends: Vec<(Term, BigInt)>,
    relation: Relation,
    pub support: Rc<Support>,
}

impl Poly {
    pub fn new(smaller: &Term, relation: Relation, larger: &Term, support: Rc<Support>) -> Self {
        let mut sum = Sum::default();
        sum.add(larger, &Rational::one());
        sum.add(smaller, &-Rational::one());
        // Scaling by the common denominator leaves only integers.
        let mut scale = sum.constant.denom().clone();
        for (_, coefficient) in &sum.addends {
            scale = scale.lcm(coefficient.denom());
        }
        let scaled = |number: &Rational| number.numer() * (&scale / number.denom());
        let addends = sum.addends.iter();
        let addends = addends.map(|(unknown, coefficient)| (unknown.clone(), scaled(coefficient)));
        let poly = Self {
            constant: scaled(&sum.constant),
            addends: addends.collect(),
            relation,
            support,
        };
        poly.reduced()
    }

    /// In lowest terms and in order, so that inequalities can be compared.
    fn reduced(mut self) -> Self {
        self.addends
            .retain(|(_, coefficient)| !coefficient.is_zero());
        self.addends
            .sort_by_key(|(unknown, _)| unknown.fingerprint());
        let divisor = self.common_factor().gcd(&self.constant);
        self.divided(&divisor)
    }

    /// The greatest common divisor of the coefficients.
    fn common_factor(&self) -> BigInt {
        let mut factor = BigInt::zero();
        for (_, coefficient) in &self.addends {
            factor = factor.gcd(coefficient);
            if factor.is_one() {
                break;
            }
        }
        factor
    }

    /// The constant is rounded down.
    fn divided(mut self, divisor: &BigInt) -> Self {
        if *divisor > BigInt::one() {
            for (_, coefficient) in &mut self.addends {
                *coefficient /= divisor;
            }
            self.constant = self.constant.div_floor(divisor);
        }
        self
    }

    /// The stronger inequality that holds if every unknown is an integer.
    pub fn over_integers(mut self) -> Self {
        if self.is_strict() {
            self.constant -= 1_u8;
            self.relation = Relation::LessOrEqual;
        }
        let divisor = self.common_factor();
        self.divided(&divisor)
    }

    pub fn supported_by(self, more: &Rc<Support>) -> Self {
        Self {
            support: Support::join(&self.support, more),
            ..self
        }
    }

    /// With `<`, as a supposition that rests on nothing.
    pub fn strictly(&self) -> Self {
        Self {
            relation: Relation::Less,
            support: Rc::default(),
            ..self.clone()
        }
    }

    fn is_strict(&self) -> bool {
        self.relation == Relation::Less
    }

    pub fn unknowns(&self) -> impl Iterator<Item = &Term> {
        self.addends.iter().map(|(unknown, _)| unknown)
    }

    pub fn has(&self, unknown: &Term) -> bool {
        self.coefficient(unknown).is_some()
    }

    pub fn coefficient(&self, unknown: &Term) -> Option<&BigInt> {
        let (_, coefficient) = self.addends.iter().find(|(known, _)| known == unknown)?;
        Some(coefficient)
    }

    /// Whether it holds, if it has no unknown.
    pub fn truth(&self) -> Option<bool> {
        if !self.addends.is_empty() {
            return None;
        }
        Some(match self.relation {
            Relation::Less => self.constant.is_positive(),
            Relation::LessOrEqual => !self.constant.is_negative(),
        })
    }

    /// Whether it is at least as tight a bound as `other`, on the same sum.
    pub fn implies(&self, other: &Self) -> bool {
        self.addends == other.addends
            && (&self.constant, self.relation) <= (&other.constant, other.relation)
    }

    /// The sum of positive multiples of both in which `unknown`, whose signs differ, is gone.
    pub fn cancel(&self, other: &Self, unknown: &Term) -> Self {
        let magnitude = |poly: &Self| poly.coefficient(unknown).map(Signed::abs);
        let own_factor = magnitude(other).unwrap_or_default();
        let other_factor = magnitude(self).unwrap_or_default();
        let mut addends: Vec<(Term, BigInt)> = self
            .addends
            .iter()
            .map(|(term, coefficient)| (term.clone(), coefficient * &own_factor))
            .collect();
        for (term, coefficient) in &other.addends {
            let coefficient = coefficient * &other_factor;
            match addends.iter_mut().find(|(known, _)| known == term) {
                Some((_, sum)) => *sum += coefficient,
                None => addends.push((term.clone(), coefficient)),
            }
        }
        let sum = Self {
            constant: &self.constant * own_factor + &other.constant * other_factor,
            addends,
            relation: self.relation.min(other.relation),
            support: Support::join(&self.support, &other.support),
        };
        sum.reduced()
    }

    fn largest_first(&self) -> Vec<(&Term, Rational)> {
        let mut addends: Vec<_> = self
            .addends
            .iter()
            .map(|(unknown, coefficient)| (unknown, Rational::from(coefficient.clone())))
            .collect();
        addends.sort_by(|(a, _), (b, _)| order(b, a));
        addends
    }

    /// The two sides that are equal if it holds with equality, where that is simple to say.
    pub fn as_equation(&self) -> Option<(Term, Term)> {
        if self.is_strict() {
            return None;
        }
        let constant = Rational::from(self.constant.clone());
        match self.largest_first()[..] {
            [(only, ref factor)] => Some((only.clone(), Term::quote(-constant / factor))),
            [(first, ref factor), (second, ref opposite)] if *factor == -opposite => {
                if constant.is_zero() {
                    return Some((first.clone(), second.clone()));
                }
                let offset = Term::quote(-constant / factor);
                Some((
                    first.clone(),
                    Term::apply(s::PLUS, [offset, second.clone()]),
                ))
            }
            _ => None,
        }
    }

    /// Its constant and its addends, largest first, scaled as in ACL2 so that the first
    /// coefficient is one or minus one.
    fn normalized(&self) -> (Rational, Vec<(Object, Rational)>) {
        let addends = self.largest_first();
        let scale = match addends.first() {
            Some((_, coefficient)) => coefficient.abs(),
            None => Rational::one(),
        };
        let sum = addends
            .iter()
            .map(|(unknown, coefficient)| (unknown.to_object(), coefficient / &scale))
            .collect();
        (Rational::from(self.constant.clone()) / scale, sum)
    }

    /// As ACL2 shows it.
    pub fn shown(&self) -> Object {
        let (constant, sum) = self.normalized();
        polynomial(self.is_strict(), &constant, &sum)
    }

    /// Nothing, if it has no unknown.
    pub fn filed(&self) -> Option<Filed> {
        let (label, coefficient) = self.addends.iter().max_by(|(a, _), (b, _)| order(a, b))?;
        let relation = if self.is_strict() {
            s::LESS
        } else {
            s::AT_MOST
        };
        let (constant, sum) = self.normalized();
        let pair = |(unknown, factor): (Object, Rational)| Object::cons(unknown, factor.into());
        let alist = Object::list(sum.into_iter().map(pair));
        Some(Filed {
            label: label.clone(),
            is_positive: coefficient.is_positive(),
            poly: Object::dotted([relation.into(), constant.into()], alist),
        })
    }
}

/// An inequality as ACL2 keeps it in a pot.
pub struct Filed {
    /// Its largest unknown.
    pub label: Term,
    /// The sign of that unknown's coefficient.
    pub is_positive: bool,
    /// `(relation constant . alist)`.
    pub poly: Object,
}
