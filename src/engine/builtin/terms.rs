//! Small questions about terms that the heuristics share.

use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Kind, Term, primitive};
use std::cmp::Ordering;

pub fn conditional(test: Term, yes: Term, no: Term) -> Term {
    Term::folded(s::IF, [test, yes, no])
}

pub fn equality(left: &Term, right: &Term) -> Term {
    Term::folded(s::EQUAL, [left.clone(), right.clone()])
}

pub fn conjunction(terms: &[Term]) -> Term {
    terms
        .iter()
        .cloned()
        .rev()
        .reduce(|rest, term| Term::apply(s::IF, [term, rest, Term::truth(false)]))
        .unwrap_or(Term::truth(true))
}

pub fn disjunction(terms: &[Term]) -> Term {
    terms
        .iter()
        .cloned()
        .rev()
        .reduce(|rest, term| Term::apply(s::IF, [term, Term::truth(true), rest]))
        .unwrap_or(Term::truth(false))
}

/// A clause as one term, the way a conjecture would be written.
pub fn implication(clause: &[Term]) -> Term {
    match clause {
        [hyps @ .., conclusion] if !hyps.is_empty() => Term::apply(
            s::IMPLIES,
            [
                conjunction(&hyps.iter().map(Term::negated).collect::<Vec<_>>()),
                conclusion.clone(),
            ],
        ),
        _ => disjunction(clause),
    }
}

pub fn conjuncts(term: &Term) -> Vec<Term> {
    let (mut pending, mut found) = (vec![term.clone()], Vec::new());
    while let Some(term) = pending.pop() {
        match term.call() {
            _ if term.is_t() => {}
            Some((s::IF, [test, yes, no])) if no.is_nil() => {
                pending.extend([yes.clone(), test.clone()])
            }
            Some((s::IF, [test, yes, no])) if yes.is_nil() => {
                pending.extend([no.clone(), test.negated()])
            }
            _ => found.push(term),
        }
    }
    found
}

/// Whether they are the same but for the order of an `EQUAL`'s or `IFF`'s arguments.
pub fn same_atom(a: &Term, b: &Term) -> bool {
    a == b
        || matches!((a.call(), b.call()), (Some((f @ (s::EQUAL | s::IFF), [p, q])), Some((g, [r, t]))) if f == g && p == t && q == r)
}

pub fn same_literal(a: &Term, b: &Term) -> bool {
    let ((a_is_negated, a), (b_is_negated, b)) = (a.strip_not(), b.strip_not());
    a_is_negated == b_is_negated && same_atom(a, b)
}

pub fn complementary(a: &Term, b: &Term) -> bool {
    let ((a_is_negated, a), (b_is_negated, b)) = (a.strip_not(), b.strip_not());
    a_is_negated != b_is_negated && same_atom(a, b)
}

pub fn occurs_in(part: &Term, terms: &[Term]) -> bool {
    terms.iter().any(|term| term.contains(part))
}

/// Roughly the constructors that it would take to build a constant.
fn weight(value: &Object) -> u64 {
    match value {
        Object::Int(n) => n.unsigned_abs().min(200_000) + u64::from(*n < 0),
        Object::Number(_) => 200_000,
        Object::Symbol(symbol) => 2 + 2 * symbol.name().len() as u64,
        Object::String(text) => 1 + 2 * text.len() as u64,
        Object::Char(_) => 1,
        Object::Cons(_) => u64::from(value.size()) * 8,
    }
}

/// Variables, calls and the weight of constants: a term's size, most significant first.
pub fn bulk(term: &Term) -> (u32, u32, u64) {
    (
        term.counts().0,
        term.counts().1,
        term.subterms().filter_map(Term::value).map(weight).sum(),
    )
}

/// ACL2's total order on terms.
pub fn order(a: &Term, b: &Term) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    a.counts()
        .cmp(&b.counts())
        .then_with(|| bulk(a).cmp(&bulk(b)))
        .then_with(|| primitive::lexorder(&a.to_object(), &b.to_object()))
}

/// The occurrences in `term`'s tree of subterms that are `wanted`, outside `HIDE` and lambda bodies.
pub fn count(term: &Term, wanted: &impl Fn(&Term) -> bool) -> u64 {
    const LARGEST: u32 = 100_000;
    let below = if term.size() > LARGEST || term.function() == Some(s::HIDE) {
        &[]
    } else {
        term.args()
    };
    u64::from(wanted(term))
        + below
            .iter()
            .map(|arg| deep(|| count(arg, wanted)))
            .sum::<u64>()
}

/// Whether putting `rhs` for a term with `variables` occurrences of variables is sure to be no worse.
pub fn is_abbreviation(variables: u32, rhs: &Term) -> bool {
    rhs.counts().0 <= variables
        && !rhs
            .subterms()
            .any(|it| matches!(it.function(), Some(s::IF | s::NOT | s::IMPLIES)))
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
        .any(|it| matches!(it.kind(), Kind::Lambda(..)))
}

/// A variable named `root`, or `root` and a number from `first`, that is not among `taken`.
pub fn fresh(
    style: &crate::lisp::Style,
    root: &str,
    first: Option<u32>,
    taken: &[Symbol],
) -> Symbol {
    let plain = first.is_none().then(|| root.to_owned());
    let names = plain
        .into_iter()
        .chain((first.unwrap_or(0)..).map(|n| format!("{root}{n}")));
    let is_free = |name: &Symbol| {
        !taken.contains(name)
            && !Object::from(*name).is_self_evaluating()
            && !name.is_constant_name()
    };
    names
        .map(|name| style.packages.intern(&style.package, &name))
        .find(is_free)
        .unwrap_or(s::NIL)
}
