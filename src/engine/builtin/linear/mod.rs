//! Linear arithmetic, by eliminating one unknown at a time.
//!
//! An unknown stands for a term's value as a number, so zero for anything else. ACL2 orders the
//! complex rationals too, in a way that addition and positive factors respect, which is all that
//! elimination needs.

mod poly;

pub use poly::{Poly, Support};

use super::prover::Prover;
use super::terms::{equality, order};
use crate::lisp::s;
use crate::logic::{Term, TypeAlist, TypeSet};
use poly::Sum;
use std::rc::Rc;

/// The most inequalities kept at one stage of elimination. Dropping some only loses proofs.
const MOST_POLYS: usize = 400;

/// The inequalities that hold in a goal: ACL2's pot list.
#[derive(Clone, Default)]
pub struct Pot {
    pub polys: Vec<Rc<Poly>>,
    /// The unknowns that linear rules have been tried on.
    pub triggered: Vec<Term>,
}

/// What a literal says.
pub enum Linear {
    All(Vec<Poly>),
    Either(Poly, Poly),
}

impl Pot {
    /// Without what came from the literals for which `is_gone` holds.
    pub fn without(&self, is_gone: impl Fn(usize) -> bool) -> Self {
        let polys = self
            .polys
            .iter()
            .filter(|poly| !poly.support.parents.iter().any(|parent| is_gone(*parent)));
        Self {
            polys: polys.cloned().collect(),
            triggered: self.triggered.clone(),
        }
    }
}

impl Prover<'_> {
    /// What `literal` says if it has that `truth`.
    pub fn linearize(
        &self,
        literal: &Term,
        truth: bool,
        assumed: &TypeAlist,
        support: &Rc<Support>,
    ) -> Linear {
        let (is_negated, atom) = literal.strip_not();
        let poly = |smaller: &Term, larger: &Term, strict| {
            self.tightened(
                Poly::new(Sum::difference(larger, smaller), strict, support.clone()),
                assumed,
            )
        };
        let types =
            |sides: &[Term]| [&sides[0], &sides[1]].map(|side| self.type_set(side, assumed));
        Linear::All(match (atom.call(), truth != is_negated) {
            (Some((s::LESS, [a, b])), true) => vec![poly(a, b, true)],
            (Some((s::LESS, [a, b])), false) => vec![poly(b, a, false)],
            (Some((s::EQUAL, sides @ [a, b])), true)
                if types(sides)
                    .iter()
                    .any(|set| set.is_within(TypeSet::NUMBER)) =>
            {
                vec![poly(a, b, false), poly(b, a, false)]
            }
            (Some((s::EQUAL, sides @ [a, b])), false)
                if types(sides)
                    .iter()
                    .all(|set| set.is_within(TypeSet::NUMBER)) =>
            {
                return Linear::Either(poly(a, b, true), poly(b, a, true));
            }
            _ => Vec::new(),
        })
    }

    fn is_integer(&self, unknown: &Term, assumed: &TypeAlist) -> bool {
        (self.type_set(unknown, assumed) & TypeSet::NUMBER).is_within(TypeSet::INTEGER)
    }

    fn tightened(&self, poly: Poly, assumed: &TypeAlist) -> Poly {
        if poly
            .unknowns()
            .all(|unknown| self.is_integer(unknown, assumed))
        {
            poly.over_integers()
        } else {
            poly
        }
    }

    /// The bounds that an unknown's type gives.
    fn bounds(&self, unknown: &Term, assumed: &TypeAlist) -> impl Iterator<Item = Rc<Poly>> {
        use TypeSet as T;
        let set = self.type_set(unknown, assumed);
        let set = set & T::NUMBER
            | if set.is_within(T::NUMBER) {
                T::EMPTY
            } else {
                T::ZERO
            };
        let first = |choices: &[(T, i64, bool)]| {
            choices
                .iter()
                .copied()
                .find(|(within, ..)| set.is_within(*within))
        };
        let lower = first(&[
            (T::INTEGER_ABOVE_ONE, 2, false),
            (T::POSITIVE_INTEGER, 1, false),
            (T::POSITIVE_RATIONAL, 0, true),
            (T::NON_NEGATIVE_RATIONAL, 0, false),
        ]);
        let at_most_one = T::NON_POSITIVE_RATIONAL | T::ONE;
        let upper = first(&[
            (T::NEGATIVE_INTEGER, -1, false),
            (T::NEGATIVE_RATIONAL, 0, true),
            (T::NON_POSITIVE_RATIONAL, 0, false),
            (at_most_one, 1, false),
        ]);
        let lower = lower.map(|(_, bound, strict)| {
            Poly::new(
                Sum::difference(unknown, &Term::quote(bound)),
                strict,
                Rc::default(),
            )
        });
        let upper = upper.map(|(_, bound, strict)| {
            Poly::new(
                Sum::difference(&Term::quote(bound), unknown),
                strict,
                Rc::default(),
            )
        });
        lower.into_iter().chain(upper).map(Rc::new)
    }

    /// What a contradiction rests on, if `new` contradicts itself or `known`.
    pub fn refute(
        &self,
        new: &[Rc<Poly>],
        known: &[Rc<Poly>],
        assumed: &TypeAlist,
    ) -> Option<Rc<Support>> {
        self.tentatively(|| {
            // Only inequalities linked to the new ones by shared unknowns can matter.
            let (mut polys, mut others, mut unknowns) =
                (new.to_vec(), known.to_vec(), Vec::<Term>::new());
            for index in 0.. {
                let Some(poly) = polys.get(index).cloned() else {
                    break;
                };
                for unknown in poly.unknowns() {
                    if !unknowns.contains(unknown) {
                        unknowns.push(unknown.clone());
                        polys.extend(
                            others
                                .extract_if(.., |other| other.coefficient(unknown).is_some())
                                .chain(self.bounds(unknown, assumed)),
                        );
                    }
                }
            }
            let integers: Vec<Term> = unknowns
                .iter()
                .filter(|unknown| self.is_integer(unknown, assumed))
                .cloned()
                .collect();
            eliminate(polys, unknowns, &integers)
        })
    }

    /// The unknowns that linear rules are tried on, smallest first: each is the largest in one of
    /// the inequalities, or in one that comes of eliminating larger unknowns.
    pub fn leading_unknowns(&self, pot: &Pot, assumed: &TypeAlist) -> Vec<Term> {
        let (mut polys, mut leading, mark) = (pot.polys.clone(), Vec::new(), self.mark());
        while let Some(largest) = polys
            .iter()
            .flat_map(|poly| poly.unknowns())
            .max_by(|a, b| order(a, b))
            .cloned()
        {
            polys.extend(self.bounds(&largest, assumed));
            cancel(&mut polys, &largest, &[]);
            leading.insert(0, largest);
        }
        self.retract(mark);
        leading
    }

    /// An equation that the inequalities force between one or two numbers, and that `is_new`.
    pub fn implied_equation(
        &self,
        pot: &Pot,
        assumed: &TypeAlist,
        is_new: impl Fn(&Term) -> bool,
    ) -> Option<Term> {
        pot.polys
            .iter()
            .filter(|poly| !poly.support.parents.is_empty())
            .find_map(|poly| {
                let (left, right) = poly.as_equation()?;
                let equation = equality(&left, &right);
                let is_about_numbers = poly
                    .unknowns()
                    .all(|unknown| self.type_set(unknown, assumed).is_within(TypeSet::NUMBER));
                let strictly = || Rc::new(self.tightened(poly.strictly(), assumed));
                let support = (is_about_numbers && is_new(&equation))
                    .then(|| self.refute(&[strictly()], &pot.polys, assumed))
                    .flatten()?;
                self.rests_on(&support.ttree);
                self.rests_on(&poly.support.ttree);
                Some(equation)
            })
    }
}

fn eliminate(
    mut polys: Vec<Rc<Poly>>,
    mut unknowns: Vec<Term>,
    integers: &[Term],
) -> Option<Rc<Support>> {
    loop {
        if let Some(false_one) = polys.iter().find(|poly| poly.truth() == Some(false)) {
            return Some(false_one.support.clone());
        }

        let cost = |unknown: &Term| {
            [true, false]
                .map(|side| {
                    polys
                        .iter()
                        .filter(|poly| sign(poly, unknown) == Some(side))
                        .count()
                })
                .iter()
                .product::<usize>()
        };
        let unknown =
            unknowns.swap_remove((0..unknowns.len()).min_by_key(|index| cost(&unknowns[*index]))?);
        cancel(&mut polys, &unknown, integers);
    }
}

fn sign(poly: &Poly, unknown: &Term) -> Option<bool> {
    poly.coefficient(unknown)
        .map(num_traits::Signed::is_positive)
}

/// Replaces the inequalities that have `unknown` by what follows from them without it.
fn cancel(polys: &mut Vec<Rc<Poly>>, unknown: &Term, integers: &[Term]) {
    let involved: Vec<Rc<Poly>> = polys
        .extract_if(.., |poly| sign(poly, unknown).is_some())
        .collect();
    let (lower, upper): (Vec<_>, Vec<_>) = involved
        .iter()
        .partition(|poly| sign(poly, unknown) == Some(true));
    for (a, b) in lower
        .iter()
        .flat_map(|a| upper.iter().map(move |b| (a, b)))
        .take(MOST_POLYS * 4)
    {
        let sum = a.cancel(b, unknown);
        let sum = if sum.unknowns().all(|it| integers.contains(it)) {
            sum.over_integers()
        } else {
            sum
        };
        if sum.truth() == Some(false)
            || sum.truth().is_none()
                && polys.len() < MOST_POLYS
                && !polys.iter().any(|known| known.implies(&sum))
        {
            polys.push(Rc::new(sum));
        }
    }
}
