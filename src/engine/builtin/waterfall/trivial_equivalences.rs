//! Using the hypotheses that equate a variable with a term, or a term with a constant.

use crate::engine::builtin::clause::{Clause, other_literals, tidy_from_the_end};
use crate::engine::builtin::geneqv::EquivSubst;
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{equality, order};
use crate::lisp::{Symbol, s};
use crate::logic::Term;

/// Which hypotheses to use.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trivial {
    /// Put each constant for the term that is assumed equivalent to it.
    Constants,
    /// Also substitute away each variable that is equated with a term.
    ConstantsAndVariables,
}

/// A hypothesis that is worth substituting into the other literals.
struct TrivialEquivalence {
    index: usize,
    equiv: Symbol,
    old: Term,
    new: Term,
    /// Whether `old` is a variable that is then gone, so that the hypothesis is of no more use.
    is_disposable: bool,
}

/// What the falsity of a literal says, as an equivalence if it is about a variable's truth.
fn as_hypothesis(literal: &Term) -> Option<Term> {
    let (is_negated, atom) = literal.strip_not();
    match (is_negated, atom.variable()) {
        (true, Some(_)) => Some(Term::apply(s::IFF, [atom.clone(), Term::truth(true)])),
        (true, None) => Some(atom.clone()),
        (false, Some(_)) => Some(equality(atom, &Term::truth(false))),
        (false, None) => None,
    }
}

impl Prover<'_> {
    /// Gives nothing if that proves the clause.
    pub(super) fn remove_trivial_equivalences(
        &self,
        mut clause: Clause,
        which: Trivial,
    ) -> Option<Clause> {
        // The hypotheses that were used and kept. Each is used once, so that this ends.
        let mut used: Vec<Term> = Vec::new();
        while let Some(found) = self.find_trivial_equivalence(&clause, &used, which) {
            let change = EquivSubst {
                equiv: found.equiv,
                old: &found.old,
                new: &found.new,
            };
            let mut literals = Vec::with_capacity(clause.len());
            for (index, literal) in clause.iter().enumerate() {
                if index != found.index {
                    literals.push(self.substitute(literal, change));
                } else if !found.is_disposable {
                    literals.push(literal.clone());
                    used.push(literal.clone());
                }
            }
            clause = tidy_from_the_end(literals)?;
        }
        Some(clause)
    }

    fn find_trivial_equivalence(
        &self,
        clause: &[Term],
        used: &[Term],
        which: Trivial,
    ) -> Option<TrivialEquivalence> {
        (0..clause.len())
            .filter(|index| !used.contains(&clause[*index]))
            .find_map(|index| self.trivial_equivalence_at(clause, index, which))
    }

    fn trivial_equivalence_at(
        &self,
        clause: &[Term],
        index: usize,
        which: Trivial,
    ) -> Option<TrivialEquivalence> {
        let hyp = as_hypothesis(&clause[index])?;
        let (equiv, left, right) = self.world.equivalence(&hyp)?;
        if which == Trivial::Constants && !left.is_quote() && !right.is_quote() {
            return None;
        }
        let others = other_literals(clause, index);
        let mut preferred = EquivSubst {
            equiv,
            old: left,
            new: right,
        };
        // Of two variables, the one that is earlier in the term order stays.
        if left.variable().is_some() && right.variable().is_some() && order(left, right).is_lt() {
            preferred = preferred.flipped();
        }
        let ways = [preferred, preferred.flipped()];
        let found = |way: &EquivSubst, is_disposable| TrivialEquivalence {
            index,
            equiv,
            old: way.old.clone(),
            new: way.new.clone(),
            is_disposable,
        };
        if which == Trivial::ConstantsAndVariables
            && let Some(way) = ways
                .iter()
                .find(|way| self.removes_variable(**way, &others))
        {
            return Some(found(way, true));
        }
        let way = ways
            .iter()
            .find(|way| self.spreads_constant(**way, &others))?;
        Some(found(way, false))
    }

    fn removes_variable(&self, change: EquivSubst, literals: &[Term]) -> bool {
        change.old.variable().is_some()
            && !change.new.contains(change.old)
            && self.is_replaceable(literals, change.equiv, change.old)
    }

    fn spreads_constant(&self, change: EquivSubst, literals: &[Term]) -> bool {
        let is_changed = |literal: &Term| self.substitute(literal, change) != *literal;
        change.new.is_quote() && !change.old.is_quote() && literals.iter().any(is_changed)
    }
}
