//! Dropping literals that share no variable with the rest, and could not be a theorem by
//! themselves. They would only mislead the choice of an induction.

use crate::engine::builtin::clause::Clause;
use crate::engine::builtin::terms::atom;
use crate::lisp::{Symbol, s};
use crate::logic::Term;

/// The functions that the simplifier knows all about.
const WELL_KNOWN: &[Symbol] = &[
    s::NOT,
    s::CONSP,
    s::INTEGERP,
    s::RATIONALP,
    s::ACL2_NUMBERP,
    s::TRUE_LISTP,
    s::COMPLEX_RATIONALP,
    s::STRINGP,
    s::CHARACTERP,
    s::SYMBOLP,
    s::CONS,
    s::CAR,
    s::CDR,
    s::EQUAL,
    s::PLUS,
    s::NEGATE,
    s::LESS,
];

/// Literals that are linked by shared variables.
struct Component {
    variables: Vec<Symbol>,
    literals: Vec<Term>,
}

pub(super) fn eliminate_irrelevance(clause: &Clause) -> Option<Vec<Clause>> {
    let mut irrelevant = Vec::new();
    for component in components(clause) {
        if looks_falsifiable(&component.literals) {
            irrelevant.extend(component.literals);
        }
    }
    if irrelevant.is_empty() {
        return None;
    }
    let mut relevant = clause.clone();
    relevant.retain(|literal| !irrelevant.contains(literal));
    Some(vec![relevant])
}

fn components(clause: &Clause) -> Vec<Component> {
    let mut components: Vec<Component> = Vec::new();
    for literal in clause {
        let own = literal.variables();
        let mut joined = Component {
            variables: own.clone(),
            literals: vec![literal.clone()],
        };
        let is_linked =
            |other: &mut Component| other.variables.iter().any(|name| own.contains(name));
        for other in components.extract_if(.., is_linked) {
            joined.variables.extend(other.variables);
            joined.literals.extend(other.literals);
        }
        components.push(joined);
    }
    components
}

/// The simplifier would have proved a valid clause about primitives alone, and a function of
/// distinct variables is seldom constant.
fn looks_falsifiable(literals: &[Term]) -> bool {
    let mut functions = literals.iter().flat_map(Term::functions);
    if functions.all(|name| WELL_KNOWN.contains(&name)) {
        return true;
    }
    matches!(literals, [only] if is_call_on_distinct_variables(atom(only)))
}

fn is_call_on_distinct_variables(term: &Term) -> bool {
    let args = term.args();
    !args.is_empty()
        && args.iter().all(|arg| arg.variable().is_some())
        && term.variables().len() == args.len()
}
