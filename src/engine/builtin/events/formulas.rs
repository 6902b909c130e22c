//! Taking apart and building the formulas that rules are made of.

use crate::engine::builtin::terms::{conjuncts, equality};
use crate::lisp::{Object, Symbol, list, s};
use crate::logic::Term;

/// One conclusion of a formula, with its hypotheses.
pub struct Implication {
    pub hyps: Vec<Term>,
    pub conclusion: Term,
}

/// A formula as its conclusions, in order, through any nest of `IMPLIES` and `AND`.
pub fn implications(formula: &Term) -> Vec<Implication> {
    let mut pending = vec![Implication {
        hyps: Vec::new(),
        conclusion: formula.clone(),
    }];
    let mut found = Vec::new();
    while let Some(Implication {
        mut hyps,
        conclusion,
    }) = pending.pop()
    {
        if let Some((s::IMPLIES, [hyp, inner])) = conclusion.call() {
            hyps.extend(conjuncts(hyp).iter().map(plain_literal));
            let conclusion = inner.clone();
            pending.push(Implication { hyps, conclusion });
            continue;
        }
        let parts = conjuncts(&conclusion);
        if parts == std::slice::from_ref(&conclusion) {
            found.push(Implication { hyps, conclusion });
            continue;
        }
        for conclusion in parts.into_iter().rev() {
            let hyps = hyps.clone();
            pending.push(Implication { hyps, conclusion });
        }
    }
    found
}

/// A hypothesis or conclusion in the words that type-alists have.
pub fn plain_literal(literal: &Term) -> Term {
    let (is_negated, atom) = literal.strip_not();
    let function = atom.function().map_or("", Symbol::system_name);
    let atom = match (function, atom.args()) {
        ("=" | "EQ" | "EQL", [a, b]) => equality(a, b),
        ("NULL", [x]) => equality(x, &Term::truth(false)),
        ("ATOM" | "ENDP", [x]) => Term::apply(s::CONSP, [x.clone()]).negated(),
        _ => atom.clone(),
    };
    if is_negated { atom.negated() } else { atom }
}

pub fn are_distinct_variables(terms: &[Term]) -> bool {
    terms.iter().all(|term| term.variable().is_some())
        && Term::sequence(terms).variables().len() == terms.len()
}

pub fn call_on_formals(function: Symbol, formals: &[Symbol]) -> Term {
    let args: Vec<Term> = formals.iter().copied().map(Term::var).collect();
    Term::apply(function, args)
}

/// That `relation` is Boolean, reflexive, symmetric and transitive.
pub fn equivalence_formula(relation: &Object) -> Object {
    let x = Symbol::acl2("X");
    let y = Symbol::acl2("Y");
    let z = Symbol::acl2("Z");
    let related = |a, b| list![relation, a, b];
    let boolean = list![s::BOOLEANP, related(x, y)];
    let reflexive = related(x, x);
    let symmetric = list![s::IMPLIES, related(x, y), related(y, x)];
    let chain = list![s::AND, related(x, y), related(y, z)];
    let transitive = list![s::IMPLIES, chain, related(x, z)];
    list![s::AND, boolean, reflexive, symmetric, transitive]
}
