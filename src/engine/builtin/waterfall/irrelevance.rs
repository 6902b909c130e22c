//! Dropping literals that share no variable with the rest, and could not be a theorem by themselves.

use crate::engine::builtin::clause::Clause;
use crate::lisp::{Symbol, s};
use crate::logic::Term;

pub(super) fn eliminate(clause: &Clause) -> Option<Vec<Clause>> {
    let mut groups: Vec<(Vec<Symbol>, Vec<Term>)> = Vec::new();
    for literal in clause {
        let own = literal.variables();
        let (mut variables, mut literals) = (own.clone(), vec![literal.clone()]);
        for (more, others) in groups.extract_if(.., |(variables, _)| {
            variables.iter().any(|name| own.contains(name))
        }) {
            variables.extend(more);
            literals.extend(others);
        }
        groups.push((variables, literals));
    }
    let irrelevant: Vec<&Term> = groups
        .iter()
        .filter(|(_, literals)| looks_falsifiable(literals))
        .flat_map(|(_, literals)| literals)
        .collect();
    (!irrelevant.is_empty()).then(|| {
        vec![
            clause
                .iter()
                .filter(|literal| !irrelevant.contains(literal))
                .cloned()
                .collect(),
        ]
    })
}

/// The simplifier would have proved a valid clause about primitives alone, and a function of distinct
/// variables is seldom constant.
fn looks_falsifiable(literals: &[Term]) -> bool {
    let is_primitive = |name: &Symbol| {
        use s::*;
        matches!(
            *name,
            LIST | NOT
                | CONSP
                | INTEGERP
                | RATIONALP
                | ACL2_NUMBERP
                | TRUE_LISTP
                | COMPLEX_RATIONALP
                | STRINGP
                | CHARACTERP
                | SYMBOLP
                | CONS
                | CAR
                | CDR
                | EQUAL
                | PLUS
                | NEGATE
                | LESS
        )
    };
    let is_bare_call = |atom: &Term| {
        !atom.args().is_empty()
            && atom.args().iter().all(|arg| arg.variable().is_some())
            && atom.variables().len() == atom.args().len()
    };
    Term::sequence(literals)
        .functions()
        .iter()
        .all(is_primitive)
        || matches!(literals, [only] if is_bare_call(only.strip_not().1))
}
