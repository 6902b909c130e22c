//! The choice among the inductions that a goal's calls suggest: flush, merge, veto, then score.

use super::candidate::{Candidate, intersect};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::world::Function;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::primitive::PRIMITIVES;
use crate::logic::{Rune, Term};
use crate::trace::{Use, UseKind, UseOutcome};
use num_traits::Signed;
use std::cmp::Reverse;

/// The search for calls walks a tree, which may be vast, so it stops at this many.
const MOST_CALLS: usize = 20_000;
/// Flushing and merging compare all pairs again and again, so only this many candidates are taken.
const MOST_CANDIDATES: usize = 200;
/// With this many candidates there are too many subsets to try, and they are merged greedily.
const TOO_MANY_FOR_SUBSETS: usize = 10;

/// How badly a candidate suits the other candidates' calls, least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Flaw {
    None,
    /// Another changes one of its controllers differently.
    Contested,
    /// It is contested, and changes a variable that another needs kept.
    Vetoed,
}

impl Prover<'_> {
    /// Of equally good candidates, the first.
    pub(super) fn best_candidate(&self, terms: &[Term]) -> Option<Candidate> {
        let mut candidates = self.candidates(terms);
        combine(&mut candidates, Candidate::flush);
        let mut candidates = mergers(candidates);
        let best = (0..candidates.len()).min_by_key(|index| {
            let candidate = &candidates[*index];
            let merit = (self.hard_calls(candidate), candidate.score);
            (flaw(&candidates, *index), Reverse(merit))
        })?;
        Some(candidates.swap_remove(best))
    }

    fn candidates(&self, terms: &[Term]) -> Vec<Candidate> {
        let whole = Term::sequence(terms).without_lambdas();
        let mut calls = Vec::new();
        collect_calls(&whole, &mut calls);
        let suggested = calls.into_iter().filter_map(|call| self.candidate(call));
        suggested.take(MOST_CANDIDATES).collect()
    }

    fn candidate(&self, call: &Term) -> Option<Candidate> {
        let name = call.function()?;
        let function = self.world.function(name)?;
        if function.cases.is_empty() || !self.enables(s::INDUCTION, name) {
            return None;
        }
        // It is no cost, since `accumulated-persistence` does not count a function's own scheme.
        let candidate = Candidate::suggested_by(call, function);
        self.tell_use(|| Use {
            outcome: UseOutcome::of_success(candidate.is_some()),
            ..Use::of_rule(UseKind::Induction, &Rune::new(s::INDUCTION, name), call)
        });
        candidate
    }

    /// How many of its calls recur in an unusual way. No other induction is likely to suit those.
    fn hard_calls(&self, candidate: &Candidate) -> usize {
        let is_easy = |call: &Term| self.world.called(call).is_some_and(is_primitive_recursive);
        candidate.calls.iter().filter(|call| !is_easy(call)).count()
    }
}

/// Adds the calls in `term` outside `HIDE`, innermost and leftmost first.
fn collect_calls<'t>(term: &'t Term, found: &mut Vec<&'t Term>) {
    if matches!(term.function(), None | Some(s::HIDE)) || found.len() >= MOST_CALLS {
        return;
    }
    for arg in term.args() {
        deep(|| collect_calls(arg, found));
    }
    found.push(term);
}

/// Makes one candidate of two, if the first can absorb the second.
type Join = fn(&Candidate, &Candidate) -> Option<Candidate>;

/// Joins pairs for as long as `join` can.
fn combine(candidates: &mut Vec<Candidate>, join: Join) {
    while join_first_pair(candidates, join) {}
}

/// Says whether there was a pair to join. Where either could absorb the other, the later does.
fn join_first_pair(candidates: &mut Vec<Candidate>, join: Join) -> bool {
    for first in 0..candidates.len() {
        for second in first + 1..candidates.len() {
            let earlier = &candidates[first];
            let later = &candidates[second];
            if let Some(both) = join(later, earlier).or_else(|| join(earlier, later)) {
                candidates[first] = both;
                candidates.remove(second);
                return true;
            }
        }
    }
    false
}

/// One candidate for each largest set of `candidates` that can all be merged. Sets may overlap,
/// so that an early merger does not rule out a better one.
fn mergers(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    if candidates.len() >= TOO_MANY_FOR_SUBSETS {
        combine(&mut candidates, Candidate::merge);
        return candidates;
    }
    // A set has a bit for each member. Counting down, each comes before its subsets.
    let mut merged_sets: Vec<u32> = Vec::new();
    let mut merged = Vec::new();
    for set in (1..1_u32 << candidates.len()).rev() {
        if merged_sets.iter().any(|larger| larger & set == set) {
            continue;
        }
        let indices = (0..candidates.len()).filter(|index| set & (1 << index) != 0);
        let mut members: Vec<Candidate> = indices.map(|index| candidates[index].clone()).collect();
        combine(&mut members, Candidate::merge);
        if members.len() == 1 {
            merged_sets.push(set);
            merged.extend(members);
        }
    }
    merged.reverse();
    merged
}

/// An induction that disturbs another call's variables has hypotheses that cannot meet that call.
fn flaw(candidates: &[Candidate], index: usize) -> Flaw {
    let candidate = &candidates[index];
    let others = || candidates[..index].iter().chain(&candidates[index + 1..]);
    let mut controllers = candidate.changed.clone();
    controllers.retain(|name| candidate.measured.contains(name));
    let contests = |other: &Candidate| {
        intersect(&controllers, &other.changed) || intersect(&controllers, &other.unchangeable)
    };
    if !others().any(contests) {
        Flaw::None
    } else if others().any(|other| intersect(&candidate.changed, &other.unchangeable)) {
        Flaw::Vetoed
    } else {
        Flaw::Contested
    }
}

/// Whether each argument of each recursive call is its formal, or a part or the predecessor of it.
fn is_primitive_recursive(function: &Function) -> bool {
    let mut calls = function.cases.iter().flat_map(|case| &case.calls);
    calls.all(|call| {
        let mut args = call.args().iter().zip(&function.formals);
        args.all(|(arg, formal)| is_descent(arg, *formal))
    })
}

/// Whether `arg` is made of `formal`, unary primitives, sums and negative constants.
fn is_descent(arg: &Term, formal: Symbol) -> bool {
    arg.subterms().all(|part| {
        if let Some(name) = part.function() {
            return name == s::PLUS || PRIMITIVES.contains(&(name, 1));
        }
        let number = part.value().and_then(Object::rational);
        part.variable() == Some(formal) || number.is_some_and(|number| number.is_negative())
    })
}
