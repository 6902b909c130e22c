//! Small questions about terms, and ways to build them, that the heuristics share.

use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Kind, Subst, Term, primitive};
use std::cmp::Ordering;

/// A term may be a small graph and a vast tree. One with more nodes than this is not walked.
pub const LARGEST_TO_WALK: u32 = 100_000;
/// The weight of a number that is large or not an integer.
const HEAVIEST_NUMBER: u64 = 200_000;
/// The weight of each node of a constant that is a cons.
const NODE_WEIGHT: u64 = 8;

pub fn conditional(test: Term, yes: Term, no: Term) -> Term {
    Term::folded(s::IF, [test, yes, no])
}

/// `(IF term T NIL)`.
pub fn truth_of(term: Term) -> Term {
    conditional(term, Term::truth(true), Term::truth(false))
}

pub fn equality(left: &Term, right: &Term) -> Term {
    Term::folded(s::EQUAL, [left.clone(), right.clone()])
}

/// The terms whose conjunction is `term`, from left to right.
pub fn conjuncts(term: &Term) -> Vec<Term> {
    let mut pending = vec![term.clone()];
    let mut found = Vec::new();
    while let Some(term) = pending.pop() {
        if term.is_t() {
            continue;
        }
        match term.call() {
            Some((s::IF, [test, yes, no])) if no.is_nil() => {
                pending.extend([yes.clone(), test.clone()]);
            }
            Some((s::IF, [test, yes, no])) if yes.is_nil() => {
                pending.extend([no.clone(), test.negated()]);
            }
            _ => found.push(term),
        }
    }
    found
}

/// With an `IF` for each `IMPLIES` outside `HIDE`.
pub fn without_implies(term: &Term) -> Term {
    term.map(&mut |subterm| match subterm.call() {
        Some((s::IMPLIES, [hyp, conclusion])) => {
            let hyp = deep(|| without_implies(hyp));
            let conclusion = deep(|| without_implies(conclusion));
            Some(conditional(hyp, truth_of(conclusion), Term::truth(true)))
        }
        Some((s::HIDE, _)) => Some(subterm.clone()),
        _ => None,
    })
}

/// What is under a hypothesis's `FORCE` or `CASE-SPLIT`, if it has one.
pub fn forced(hyp: &Term) -> Option<&Term> {
    match hyp.call() {
        Some((s::FORCE | s::CASE_SPLIT, [inner])) => Some(inner),
        _ => None,
    }
}

/// The variables of `term` that `subst` does not bind.
pub fn free_variables(term: &Term, subst: &Subst) -> Vec<Symbol> {
    let mut variables = term.variables();
    variables.retain(|name| subst.get(*name).is_none());
    variables
}

pub fn is_ground(term: &Term) -> bool {
    variable_count(term) == 0
}

fn variable_count(term: &Term) -> u32 {
    let (variables, _) = term.counts();
    variables
}

/// A literal without its `NOT`.
pub fn atom(literal: &Term) -> &Term {
    let (_, atom) = literal.strip_not();
    atom
}

/// Whether they are the same but for the order of an `EQUAL`'s or `IFF`'s arguments.
pub fn same_atom(a: &Term, b: &Term) -> bool {
    if a == b {
        return true;
    }
    let Some((relation @ (s::EQUAL | s::IFF), [a_left, a_right])) = a.call() else {
        return false;
    };
    let Some((b_relation, [b_left, b_right])) = b.call() else {
        return false;
    };
    relation == b_relation && a_left == b_right && a_right == b_left
}

pub fn same_literal(a: &Term, b: &Term) -> bool {
    let (a_is_negated, a) = a.strip_not();
    let (b_is_negated, b) = b.strip_not();
    a_is_negated == b_is_negated && same_atom(a, b)
}

pub fn complementary(a: &Term, b: &Term) -> bool {
    let (a_is_negated, a) = a.strip_not();
    let (b_is_negated, b) = b.strip_not();
    a_is_negated != b_is_negated && same_atom(a, b)
}

pub fn occurs_in(part: &Term, terms: &[Term]) -> bool {
    terms.iter().any(|term| term.contains(part))
}

/// Roughly the constructors that it would take to build a constant.
fn weight(value: &Object) -> u64 {
    match value {
        Object::Int(n) => n.unsigned_abs().min(HEAVIEST_NUMBER) + u64::from(*n < 0),
        Object::Number(_) => HEAVIEST_NUMBER,
        Object::Symbol(symbol) => 2 + 2 * symbol.name().len() as u64,
        Object::String(text) => 1 + 2 * text.len() as u64,
        Object::Char(_) => 1,
        Object::Cons(_) => u64::from(value.size()) * NODE_WEIGHT,
    }
}

/// A term's size for the term order, most significant field first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VarFnCount {
    pub variables: u32,
    pub calls: u32,
    /// The weight of its constants.
    pub constants: u64,
}

pub fn var_fn_count(term: &Term) -> VarFnCount {
    let (variables, calls) = term.counts();
    VarFnCount {
        variables,
        calls,
        constants: term.subterms().filter_map(Term::value).map(weight).sum(),
    }
}

/// ACL2's total order on terms.
pub fn order(a: &Term, b: &Term) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    // The counts are stored in the terms, and mostly settle it without a walk.
    a.counts()
        .cmp(&b.counts())
        .then_with(|| var_fn_count(a).cmp(&var_fn_count(b)))
        .then_with(|| primitive::lexorder(&a.to_object(), &b.to_object()))
}

/// How often `wanted` subterms occur in `term`'s tree, outside `HIDE` and lambda bodies.
pub fn count(term: &Term, wanted: &impl Fn(&Term) -> bool) -> u64 {
    let mut total = u64::from(wanted(term));
    if term.size() <= LARGEST_TO_WALK && term.function() != Some(s::HIDE) {
        for arg in term.args() {
            total += deep(|| count(arg, wanted));
        }
    }
    total
}

/// Whether putting `rhs` for a term with `variables` occurrences of variables is sure to be no
/// worse: it copies no more of the instance, and brings no case split.
pub fn is_abbreviation(variables: u32, rhs: &Term) -> bool {
    let splits = |term: &Term| matches!(term.function(), Some(s::IF | s::NOT | s::IMPLIES));
    variable_count(rhs) <= variables && !rhs.subterms().any(splits)
}

/// Whether `name` is a propositional or guard-only function, which is opened in any theory.
pub fn is_transparent(name: Symbol) -> bool {
    matches!(
        name.system_name(),
        "NOT"
            | "IMPLIES"
            | "EQ"
            | "ATOM"
            | "EQL"
            | "="
            | "/="
            | "NULL"
            | "ENDP"
            | "ZEROP"
            | "SYNP"
            | "PLUSP"
            | "MINUSP"
            | "LISTP"
            | "FORCE"
            | "CASE-SPLIT"
            | "DOUBLE-REWRITE"
    )
}

pub fn has_lambda(term: &Term) -> bool {
    term.subterms()
        .any(|subterm| matches!(subterm.kind(), Kind::Lambda(..)))
}
