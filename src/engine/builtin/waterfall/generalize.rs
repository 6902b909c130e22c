//! Generalization: a term that a goal has in two places becomes a variable of its type. After an
//! induction hypothesis is used, such a term is usually all that is left of the old induction.

use super::goal::History;
use crate::engine::builtin::clause::{Clause, tidy};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::atom;
use crate::lisp::s;
use crate::logic::{Term, TypeAlist};

impl Prover<'_> {
    pub(super) fn generalize(&self, clause: &Clause, history: &mut History) -> Option<Vec<Clause>> {
        let terms = self.generalizable_terms(clause);
        if terms.is_empty() {
            return None;
        }
        let type_alist = self.deny(clause.iter(), &TypeAlist::EMPTY)?;
        let general = self.generalize_terms(clause, &terms, &type_alist, &history.new_variables);
        history.new_variables.extend(general.variables);
        Some(Vec::from_iter(tidy(general.literals)))
    }

    /// The terms that are on both sides of an equivalence or a `<`, or in two literals.
    fn generalizable_terms(&self, clause: &Clause) -> Vec<Term> {
        let mut terms = Vec::new();
        for atom in clause.iter().map(atom) {
            if let Some((relation, [left, right])) = atom.call()
                && (relation == s::LESS || self.world.is_equivalence(relation))
            {
                self.add_common_subterms(left, right, &mut terms);
            }
        }
        for (index, first) in clause.iter().enumerate() {
            for second in &clause[index + 1..] {
                self.add_common_subterms(first, second, &mut terms);
            }
        }
        terms.reverse();
        terms
    }

    /// Adds only the smallest, which lose the least of what the goal says.
    fn add_common_subterms(&self, a: &Term, b: &Term, found: &mut Vec<Term>) {
        let is_common = |term: &Term| self.is_generalizable(term) && b.contains(term);
        for term in a.subterms() {
            if is_common(term) && !term.subterms().skip(1).any(is_common) && !found.contains(term) {
                found.push(term.clone());
            }
        }
    }

    /// A constructor's shape is too useful to lose, and a destructor is left to elimination.
    fn is_generalizable(&self, term: &Term) -> bool {
        match term.function() {
            None | Some(s::CONS | s::NOT | s::HIDE) => false,
            Some(_) => self.elim_rule(term).is_none(),
        }
    }
}
