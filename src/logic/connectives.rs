//! Joining formulas into one term.

use super::Term;
use crate::lisp::s;

pub fn conjunction(terms: &[Term]) -> Term {
    let Some((last, others)) = terms.split_last() else {
        return Term::truth(true);
    };
    others.iter().rfold(last.clone(), |rest, term| {
        Term::apply(s::IF, [term.clone(), rest, Term::truth(false)])
    })
}

pub fn disjunction(terms: &[Term]) -> Term {
    let Some((last, others)) = terms.split_last() else {
        return Term::truth(false);
    };
    others.iter().rfold(last.clone(), |rest, term| {
        Term::apply(s::IF, [term.clone(), Term::truth(true), rest])
    })
}

/// A clause as one term, the way a conjecture would be written.
pub fn implication(clause: &[Term]) -> Term {
    match clause {
        [literals @ .., conclusion] if !literals.is_empty() => {
            let hyps: Vec<Term> = literals.iter().map(Term::negated).collect();
            Term::apply(s::IMPLIES, [conjunction(&hyps), conclusion.clone()])
        }
        _ => disjunction(clause),
    }
}
