//! Fertilization: using an equivalence among the hypotheses, usually the induction's.

use super::goal::{Goal, History};
use crate::engine::builtin::clause::{Clause, other_literals, tidy};
use crate::engine::builtin::geneqv::{EquivSubst, Geneqv};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{occurs_in, same_atom};
use crate::lisp::{Symbol, deep, s};
use crate::logic::Term;
use crate::trace::Processor;

/// Only the top of a term this large is weighed, so that a small graph never takes long.
const TOO_LARGE_TO_WEIGH: u32 = 10_000;

/// The positions of an equivalence's sides among its arguments.
const LEFT: usize = 0;
const RIGHT: usize = 1;

/// A hypothesis, and the direction in which to use it.
struct Fertilizer<'t> {
    /// Its position in the clause.
    index: usize,
    hyp: &'t Term,
    change: EquivSubst<'t>,
    /// The side that is replaced.
    old_side: usize,
}

impl Prover<'_> {
    pub(super) fn fertilize(&self, goal: &Goal, history: &mut History) -> Option<Vec<Clause>> {
        let clause = &goal.clause;
        let fertilizer =
            (0..clause.len()).find_map(|index| self.fertilizer(clause, index, history))?;
        let change = fertilizer.change;
        history.equations.push(fertilizer.hyp.clone());
        // An induction hypothesis has done its work once used, and would clutter the next
        // induction. Any other is only hidden, until the simplifier has seen the result.
        let is_spent = goal.is_under_induction() && !change.new.is_quote();
        let is_crossed = is_spent
            && !goal.settings.do_not.contains(&Processor::Generalize)
            && can_cross(clause, change);
        let literals = clause.iter().enumerate().filter_map(|(index, literal)| {
            if index == fertilizer.index && is_spent {
                None
            } else if index == fertilizer.index {
                Some(Term::apply(s::HIDE, [fertilizer.hyp.clone()]).negated())
            } else if is_crossed {
                Some(self.cross_fertilize(literal, &fertilizer))
            } else {
                Some(self.substitute(literal, change))
            }
        });
        Some(Vec::from_iter(tidy(literals)))
    }

    /// The literal at `index`, if it is an unused equivalence with a side that can be replaced.
    fn fertilizer<'t>(
        &self,
        clause: &'t Clause,
        index: usize,
        history: &History,
    ) -> Option<Fertilizer<'t>> {
        let (is_negated, hyp) = clause[index].strip_not();
        if !is_negated {
            return None;
        }
        let (equiv, left, right) = self.world.equivalence(hyp)?;
        if history.equations.iter().any(|used| same_atom(used, hyp)) {
            return None;
        }
        let others = other_literals(clause, index);
        let left_can_go = self.can_replace(left, equiv, &others);
        let right_can_go = self.can_replace(right, equiv, &others);
        // Given the choice, the side that is harder to reason about goes.
        let old_side = match (left_can_go, right_can_go) {
            (true, true) if self.complexity(left) < self.complexity(right) => RIGHT,
            (true, _) => LEFT,
            (false, true) => RIGHT,
            (false, false) => return None,
        };
        let forwards = EquivSubst {
            equiv,
            old: left,
            new: right,
        };
        let change = if old_side == LEFT {
            forwards
        } else {
            forwards.flipped()
        };
        Some(Fertilizer {
            index,
            hyp,
            change,
            old_side,
        })
    }

    /// An explicit value is as simple as a term gets, and a destructor is left to elimination.
    fn can_replace(&self, side: &Term, equiv: Symbol, literals: &[Term]) -> bool {
        let is_destructor = self.elim_rule(side).is_some()
            && side.args().iter().all(|arg| arg.variable().is_some());
        !is_explicit(side)
            && !is_destructor
            && occurs_in(side, literals)
            && self.is_replaceable(literals, equiv, side)
    }

    /// The greatest sum of level numbers on a path down `term`.
    fn complexity(&self, term: &Term) -> u32 {
        let level = self.world.level(term);
        if term.size() >= TOO_LARGE_TO_WEIGH {
            return level;
        }
        let below = term.args().iter().map(|arg| deep(|| self.complexity(arg)));
        level + below.max().unwrap_or(0)
    }

    /// Changes only equivalences, and in a conclusion only the side that the old term was on.
    fn cross_fertilize(&self, literal: &Term, fertilizer: &Fertilizer) -> Term {
        let change = fertilizer.change;
        let (is_negated, atom) = literal.strip_not();
        if atom.function() != Some(change.equiv) {
            return literal.clone();
        }
        if is_negated {
            return self.substitute(literal, change);
        }
        let side = fertilizer.old_side;
        let geneqv = self.geneqv_at(literal, side, &Geneqv::iff());
        let mut sides = literal.args().to_vec();
        sides[side] = self.substitute_under(&sides[side], &geneqv, change);
        Term::folded(change.equiv, sides)
    }
}

/// Whether it is a constant, or is built of constants and variables by `CONS` alone.
fn is_explicit(term: &Term) -> bool {
    let is_allowed = |part: &Term| {
        part.is_quote() || part.variable().is_some() || part.function() == Some(s::CONS)
    };
    term.variable().is_none() && term.subterms().all(is_allowed)
}

/// Whether both sides of the conclusion have the old term. Changing it on one side only is then
/// what gives generalization a common term to take away.
fn can_cross(clause: &Clause, change: EquivSubst) -> bool {
    let is_on = |side: usize| {
        clause.iter().any(|literal| {
            literal.function() == Some(change.equiv) && literal.args()[side].contains(change.old)
        })
    };
    is_on(LEFT) && is_on(RIGHT)
}
