//! The inequalities that a literal, or a term's type, gives.

use super::poly::Relation::{Less, LessOrEqual};
use super::poly::{Poly, Relation, Support};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::types::as_number;
use crate::lisp::s;
use crate::logic::{Term, TypeAlist, TypeSet};
use std::rc::Rc;

/// What a literal says.
pub enum Linear {
    All(Vec<Poly>),
    Either(Poly, Poly),
}

/// The tightest lower bound of a numeric type: the constant is in that relation to each member.
fn lower_bound(set: TypeSet) -> Option<(i64, Relation)> {
    if set.is_within(TypeSet::INTEGER_ABOVE_ONE) {
        Some((2, LessOrEqual))
    } else if set.is_within(TypeSet::POSITIVE_INTEGER) {
        Some((1, LessOrEqual))
    } else if set.is_within(TypeSet::POSITIVE_RATIONAL) {
        Some((0, Less))
    } else if set.is_within(TypeSet::NON_NEGATIVE_RATIONAL) {
        Some((0, LessOrEqual))
    } else {
        None
    }
}

/// The tightest upper bound of a numeric type: each member is in that relation to the constant.
fn upper_bound(set: TypeSet) -> Option<(Relation, i64)> {
    if set.is_within(TypeSet::NEGATIVE_INTEGER) {
        Some((LessOrEqual, -1))
    } else if set.is_within(TypeSet::NEGATIVE_RATIONAL) {
        Some((Less, 0))
    } else if set.is_within(TypeSet::NON_POSITIVE_RATIONAL) {
        Some((LessOrEqual, 0))
    } else if set.is_within(TypeSet::NON_POSITIVE_RATIONAL | TypeSet::ONE) {
        Some((LessOrEqual, 1))
    } else {
        None
    }
}

impl Prover<'_> {
    /// What `literal` says if it has that `truth`.
    pub fn linearize(
        &self,
        literal: &Term,
        truth: bool,
        type_alist: &TypeAlist,
        support: &Rc<Support>,
    ) -> Linear {
        let (is_negated, atom) = literal.strip_not();
        let atom_is_true = truth != is_negated;
        let poly = |smaller: &Term, relation: Relation, larger: &Term| {
            let poly = Poly::new(smaller, relation, larger, support.clone());
            self.tightened(poly, type_alist)
        };
        match atom.call() {
            Some((s::LESS, [a, b])) if atom_is_true => Linear::All(vec![poly(a, Less, b)]),
            Some((s::LESS, [a, b])) => Linear::All(vec![poly(b, LessOrEqual, a)]),
            Some((s::EQUAL, [a, b])) => {
                let a_is_number = self.is_number(a, type_alist);
                let b_is_number = self.is_number(b, type_alist);
                if atom_is_true && (a_is_number || b_is_number) {
                    Linear::All(vec![poly(a, LessOrEqual, b), poly(b, LessOrEqual, a)])
                } else if !atom_is_true && a_is_number && b_is_number {
                    // Both must be numbers, as different objects may both count as zero.
                    Linear::Either(poly(a, Less, b), poly(b, Less, a))
                } else {
                    Linear::All(Vec::new())
                }
            }
            _ => Linear::All(Vec::new()),
        }
    }

    pub(super) fn is_number(&self, term: &Term, type_alist: &TypeAlist) -> bool {
        self.type_set(term, type_alist).is_within(TypeSet::NUMBER)
    }

    /// Whether its value as a number is an integer.
    pub(super) fn is_integer(&self, unknown: &Term, type_alist: &TypeAlist) -> bool {
        as_number(self.type_set(unknown, type_alist)).is_within(TypeSet::INTEGER)
    }

    /// Strengthens an inequality that is all about integers.
    pub(super) fn tightened(&self, poly: Poly, type_alist: &TypeAlist) -> Poly {
        if poly
            .unknowns()
            .all(|unknown| self.is_integer(unknown, type_alist))
        {
            poly.over_integers()
        } else {
            poly
        }
    }

    /// Adds the bounds that an unknown's type gives.
    pub(super) fn add_type_bounds(
        &self,
        unknown: &Term,
        type_alist: &TypeAlist,
        polys: &mut Vec<Rc<Poly>>,
    ) {
        let set = as_number(self.type_set(unknown, type_alist));
        if let Some((constant, relation)) = lower_bound(set) {
            let poly = Poly::new(&Term::quote(constant), relation, unknown, Rc::default());
            polys.push(Rc::new(poly));
        }
        if let Some((relation, constant)) = upper_bound(set) {
            let poly = Poly::new(unknown, relation, &Term::quote(constant), Rc::default());
            polys.push(Rc::new(poly));
        }
    }
}
