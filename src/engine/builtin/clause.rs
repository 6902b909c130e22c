//! Clauses, and turning a term with `IF`s into them.

use super::prover::{Host, ProverResult};
use super::terms::{complementary, same_atom, same_literal};
use crate::lisp::{deep, s};
use crate::logic::Term;

/// A disjunction of literals.
pub type Clause = Vec<Term>;

/// Past this many clauses, subsumption costs more than it saves.
const MOST_TO_MINIMIZE: usize = 500;

/// The literals without repeats or `NIL`; nothing, if the clause is plainly true.
pub fn tidy(literals: impl IntoIterator<Item = Term>) -> Option<Clause> {
    let mut clause = Clause::new();
    for literal in literals.into_iter().filter(|literal| !literal.is_nil()) {
        if literal.is_quote() || clause.iter().any(|other| complementary(other, &literal)) {
            return None;
        }
        if !clause.iter().any(|other| same_literal(other, &literal)) {
            clause.push(literal);
        }
    }
    Some(clause)
}

/// The same, but of two literals that are alike the later stays.
pub fn tidy_from_the_end(literals: impl IntoIterator<Item = Term>) -> Option<Clause> {
    let mut clause = tidy(Vec::from_iter(literals).into_iter().rev())?;
    clause.reverse();
    Some(clause)
}

pub fn subsumes(small: &[Term], large: &[Term]) -> bool {
    small
        .iter()
        .all(|literal| large.iter().any(|other| same_literal(literal, other)))
}

/// The truth of an `IF`-free term when the literals are all false, if that is plain.
fn truth_under(term: &Term, false_literals: &[Term]) -> Option<bool> {
    let (is_negated, atom) = term.strip_not();
    if is_negated {
        return deep(|| truth_under(atom, false_literals)).map(|truth| !truth);
    }
    fn with_constant(term: &Term) -> Option<(&Term, &Term)> {
        let Some((s::EQUAL, [a, b])) = term.call() else {
            return None;
        };
        if a.is_quote() {
            Some((b, a))
        } else {
            b.is_quote().then_some((a, b))
        }
    }
    atom.value().map(|value| !value.is_nil()).or_else(|| {
        false_literals
            .iter()
            .map(Term::strip_not)
            .find_map(|(is_true, known)| match (known.call(), atom.call()) {
                _ if same_atom(known, atom) => Some(is_true),
                (Some((s::INTEGERP, a)), Some((s::RATIONALP, b))) if is_true && a == b => {
                    Some(true)
                }
                (Some((s::RATIONALP, a)), Some((s::INTEGERP, b))) if !is_true && a == b => {
                    Some(false)
                }
                _ => with_constant(known)
                    .zip(with_constant(atom))
                    .filter(|(a, b)| is_true && a.0 == b.0)
                    .map(|(a, b)| a.1 == b.1),
            })
    })
}

/// `term` with its `IF`s decided; or else the first test, in the order of evaluation, that is open.
fn resolve(term: &Term, false_literals: &[Term]) -> Result<Term, Term> {
    deep(|| match term.call() {
        Some((s::IF, [test, yes, no])) => {
            let test = resolve(test, false_literals)?;
            resolve(
                if truth_under(&test, false_literals).ok_or(test)? {
                    yes
                } else {
                    no
                },
                false_literals,
            )
        }
        Some((s::HIDE, _)) => Ok(term.clone()),
        _ if term.size() > 1000 && !term.subterms().any(|it| it.function() == Some(s::IF)) => {
            Ok(term.clone())
        }
        call => {
            let args = term
                .args()
                .iter()
                .map(|arg| resolve(arg, false_literals))
                .collect::<Result<Vec<_>, _>>()?;
            Ok(match (call, args.as_slice()) {
                (Some((s::EQUAL, _)), [a, b]) if a == b => Term::truth(true),
                (Some((s::EQUAL, _)), [a, b] | [b, a])
                    if a.is_t() && b.function() == Some(s::EQUAL) =>
                {
                    b.clone()
                }
                (Some((function, old)), _) if old != args => Term::folded(function, args),
                _ => term.with_args(args),
            })
        }
    })
}

/// Adds a clause for each path through `term` on which it may be false. Those of `path` from `start`
/// are the tests taken so far.
fn paths(
    term: &Term,
    path: &mut Clause,
    start: usize,
    host: &dyn Host,
    found: &mut dyn FnMut(Clause) -> bool,
) -> ProverResult<bool> {
    host.poll()?;
    match resolve(term, path) {
        Ok(value) => Ok(match truth_under(&value, path) {
            Some(true) => true,
            Some(false) => found(path[start..].to_vec()),
            None => found([&path[start..], &[value]].concat()),
        }),
        Err(test) => {
            let test = without_double_negation(test);
            for literal in [test.negated(), test] {
                path.push(literal);
                let goes_on = deep(|| paths(term, path, start, host, found))?;
                path.pop();
                if !goes_on {
                    return Ok(false);
                }
            }
            Ok(true)
        }
    }
}

fn without_double_negation(mut term: Term) -> Term {
    while let Some((s::NOT, [inner])) = term.call().filter(|(_, args)| {
        args.first()
            .is_some_and(|arg| arg.function() == Some(s::NOT))
    }) {
        term = inner.negated();
    }
    term
}

pub fn is_tautology(term: &Term, host: &dyn Host) -> ProverResult<bool> {
    paths(term, &mut Vec::new(), 0, host, &mut |_| false)
}

/// Clauses that together say `term`, where the `others` are all false.
pub fn clausify(term: &Term, others: &[Term], host: &dyn Host) -> ProverResult<Vec<Clause>> {
    let (mut pending, mut clauses) = (vec![term], Vec::<Clause>::new());
    while let Some(term) = pending.pop() {
        match term.call() {
            Some((s::IF, [first, second, no])) if no.is_nil() => pending.extend([second, first]),
            _ => {
                let mut add = |clause| {
                    clauses.push(without_idle_denials(clause));
                    true
                };
                paths(term, &mut others.to_vec(), others.len(), host, &mut add)?;
            }
        }
    }
    Ok(if (2..=MOST_TO_MINIMIZE).contains(&clauses.len()) {
        arranged(minimized(clauses), &mut Vec::new())
    } else {
        clauses
    })
}

/// Drops a hypothesis that a term is not one constant, where another says that it is a second.
fn without_idle_denials(clause: Clause) -> Clause {
    let is_idle = |literal: &&Term| {
        literal.function() == Some(s::EQUAL)
            && clause.iter().any(|other| {
                other != *literal
                    && truth_under(literal, std::slice::from_ref(other)) == Some(false)
            })
    };
    clause
        .iter()
        .filter(|literal| !is_idle(literal))
        .cloned()
        .collect()
}

/// Drops subsumed clauses, and each literal whose complement alone keeps another clause from
/// subsuming its own. The result is in ACL2's order: shortest first, ties by a perfect shuffle.
fn minimized(mut clauses: Vec<Clause>) -> Vec<Clause> {
    loop {
        let mut numbered: Vec<(usize, Clause)> = clauses.into_iter().enumerate().collect();
        numbered.sort_by_key(|(index, clause)| (clause.len(), index.reverse_bits()));
        let (mut kept, mut shortened) = (Vec::<Clause>::new(), false);
        for (_, mut clause) in numbered {
            if kept.iter().any(|other| subsumes(other, &clause)) {
                continue;
            }
            let spare = kept.iter().find_map(|other| {
                let mut missing = other
                    .iter()
                    .filter(|literal| !subsumes(std::slice::from_ref(literal), &clause));
                let only = missing.next().filter(|_| missing.next().is_none())?;
                clause
                    .iter()
                    .position(|literal| complementary(literal, only))
            });
            shortened |= spare.map(|index| clause.remove(index)).is_some();
            kept.push(clause);
        }
        if !shortened {
            return kept;
        }
        clauses = arranged(kept, &mut Vec::new());
    }
}

/// Brings together the clauses that split on the same tests, which fixes the subgoals' numbers.
fn arranged(mut clauses: Vec<Clause>, used: &mut Vec<Term>) -> Vec<Clause> {
    let unused = clauses
        .iter()
        .flatten()
        .map(|literal| literal.strip_not().1)
        .find(|atom| !used.contains(atom))
        .cloned();
    let Some(atom) = unused.filter(|_| clauses.len() > 1) else {
        clauses.reverse();
        return clauses;
    };
    let (with, without) = clauses
        .into_iter()
        .partition(|clause: &Clause| clause.iter().any(|literal| *literal.strip_not().1 == atom));
    used.push(atom);
    let all = deep(|| [arranged(with, used), arranged(without, used)].concat());
    used.pop();
    all
}
