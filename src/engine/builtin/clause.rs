//! Clauses, and when one makes another needless.

use super::terms::{complementary, same_literal};
use crate::lisp::deep;
use crate::logic::matching::unify;
use crate::logic::{Subst, Term};

/// A disjunction of literals.
pub type Clause = Vec<Term>;

/// Subsumption can take exponential time, so it gives up after this many matches.
const SUBSUMPTION_EFFORT: u32 = 20_000;

/// The literals without repeats or `NIL`; nothing, if the clause is plainly true.
pub fn tidy(literals: impl IntoIterator<Item = Term>) -> Option<Clause> {
    let mut clause = Clause::new();
    for literal in literals {
        if literal.is_nil() {
            continue;
        }
        if literal.is_quote() || clause.iter().any(|other| complementary(other, &literal)) {
            return None;
        }
        if !has_literal(&clause, &literal) {
            clause.push(literal);
        }
    }
    Some(clause)
}

/// The same, but of two literals that are alike the later stays.
pub fn tidy_from_the_end(literals: Vec<Term>) -> Option<Clause> {
    let mut clause = tidy(literals.into_iter().rev())?;
    clause.reverse();
    Some(clause)
}

/// All the literals but the one at `index`.
pub fn other_literals(clause: &[Term], index: usize) -> Clause {
    [&clause[..index], &clause[index + 1..]].concat()
}

pub fn has_literal(clause: &[Term], literal: &Term) -> bool {
    clause.iter().any(|other| same_literal(literal, other))
}

/// Whether each literal of `small` is in `large`, as it stands.
pub fn is_subset(small: &[Term], large: &[Term]) -> bool {
    small.iter().all(|literal| has_literal(large, literal))
}

/// Whether an instance of `general` is among `special`'s literals.
pub fn subsumes(general: &[Term], special: &[Term]) -> bool {
    let mut effort = SUBSUMPTION_EFFORT;
    subsumes_under(general, special, &Subst::EMPTY, &mut effort)
}

fn subsumes_under(general: &[Term], special: &[Term], subst: &Subst, effort: &mut u32) -> bool {
    let Some((first, rest)) = general.split_first() else {
        return true;
    };
    for literal in special {
        *effort = effort.saturating_sub(1);
        if *effort == 0 {
            return false;
        }
        if let Some(subst) = unify(first, literal, subst)
            && deep(|| subsumes_under(rest, special, &subst, effort))
        {
            return true;
        }
    }
    false
}
