//! Fourier-Motzkin elimination.

use super::poly::{Poly, Support};
use crate::logic::Term;
use num_traits::Signed;
use std::rc::Rc;

/// The most inequalities kept at one stage of elimination. Dropping some only loses proofs.
const MOST_POLYS: usize = 400;
/// The most pairs tried at one stage. It is more than are kept, since many sums say nothing new.
const MOST_PAIRS: usize = 4 * MOST_POLYS;

/// What a contradiction among `polys` rests on, if eliminating the `unknowns` finds one.
/// `integers` are those of them that are known to be integers.
pub fn find_contradiction(
    mut polys: Vec<Rc<Poly>>,
    mut unknowns: Vec<Term>,
    integers: &[Term],
) -> Option<Rc<Support>> {
    loop {
        if let Some(impossible) = polys.iter().find(|poly| poly.truth() == Some(false)) {
            return Some(impossible.support.clone());
        }
        // The unknown that makes the fewest new inequalities goes first, to put off the blow-up.
        let cheapest = (0..unknowns.len()).min_by_key(|index| pairs(&polys, &unknowns[*index]))?;
        let unknown = unknowns.swap_remove(cheapest);
        cancel(&mut polys, &unknown, integers);
    }
}

/// How many pairs of a lower and an upper bound there are for `unknown`.
fn pairs(polys: &[Rc<Poly>], unknown: &Term) -> usize {
    let mut lower = 0;
    let mut upper = 0;
    for coefficient in polys.iter().filter_map(|poly| poly.coefficient(unknown)) {
        if coefficient.is_positive() {
            lower += 1;
        } else {
            upper += 1;
        }
    }
    lower * upper
}

/// Replaces the inequalities that have `unknown` by what follows from them without it.
pub fn cancel(polys: &mut Vec<Rc<Poly>>, unknown: &Term, integers: &[Term]) {
    let (lower, upper): (Vec<_>, Vec<_>) = polys
        .extract_if(.., |poly| poly.has(unknown))
        .partition(|poly| poly.coefficient(unknown).is_some_and(Signed::is_positive));
    let pairs = lower.iter().flat_map(|a| upper.iter().map(move |b| (a, b)));
    for (a, b) in pairs.take(MOST_PAIRS) {
        let mut sum = a.cancel(b, unknown);
        if sum.unknowns().all(|other| integers.contains(other)) {
            sum = sum.over_integers();
        }
        let is_worth_keeping = match sum.truth() {
            Some(truth) => !truth,
            None => polys.len() < MOST_POLYS && !polys.iter().any(|known| known.implies(&sum)),
        };
        if is_worth_keeping {
            polys.push(Rc::new(sum));
        }
    }
}
