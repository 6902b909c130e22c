//! Turning a term with `IF`s into clauses, by following each path through it.

use super::clause::{Clause, has_literal, is_subset};
use super::host::{Host, ProverResult};
use super::terms::{atom, complementary, same_atom};
use crate::lisp::{deep, s};
use crate::logic::Term;
use std::ops::ControlFlow;

/// Past this many clauses, subsumption costs more than it saves.
const MOST_TO_MINIMIZE: usize = 500;
/// A larger term is searched for `IF`s as a graph, before it is walked as a tree.
const LARGEST_TO_WALK_BLINDLY: u32 = 1000;

/// Whether `term` is true on every path through its `IF`s.
pub fn is_tautology(term: &Term, host: &dyn Host) -> ProverResult<bool> {
    let mut walk = PathWalk::new(&[], host);
    let flow = walk.visit(term, &mut |_| ControlFlow::Break(()))?;
    Ok(flow.is_continue())
}

/// Clauses that together say `term`, where the `others` are all false.
pub fn clausify(term: &Term, others: &[Term], host: &dyn Host) -> ProverResult<Vec<Clause>> {
    let mut pending = vec![term];
    let mut clauses = Vec::new();
    while let Some(term) = pending.pop() {
        // A conjunction is split, so that its second part is not burdened with its first.
        if let Some((s::IF, [first, second, no])) = term.call()
            && no.is_nil()
        {
            pending.extend([second, first]);
            continue;
        }
        let _never_breaks = PathWalk::new(others, host).visit(term, &mut |clause| {
            clauses.push(without_redundant_disequalities(&clause));
            ControlFlow::Continue(())
        })?;
    }
    if (2..=MOST_TO_MINIMIZE).contains(&clauses.len()) {
        clauses = arranged(subsumption_replacement(clauses), &mut Vec::new());
    }
    Ok(clauses)
}

/// A walk down the paths through a term's `IF`s.
struct PathWalk<'a> {
    host: &'a dyn Host,
    /// The literals that are false here: those given, then one for each test taken.
    false_literals: Clause,
    given: usize,
}

impl<'a> PathWalk<'a> {
    fn new(false_literals: &[Term], host: &'a dyn Host) -> Self {
        Self {
            host,
            false_literals: false_literals.to_vec(),
            given: false_literals.len(),
        }
    }

    /// Gives `found` a clause for each path on which `term` may be false, until it breaks.
    fn visit(
        &mut self,
        term: &Term,
        found: &mut dyn FnMut(Clause) -> ControlFlow<()>,
    ) -> ProverResult<ControlFlow<()>> {
        self.host.poll()?;
        let test = match resolve(term, &self.false_literals) {
            Err(OpenTest(test)) => without_double_negation(test),
            Ok(value) => {
                let path = &self.false_literals[self.given..];
                return Ok(match truth_under(&value, &self.false_literals) {
                    Some(true) => ControlFlow::Continue(()),
                    Some(false) => found(path.to_vec()),
                    None => found([path, &[value]].concat()),
                });
            }
        };
        for literal in [test.negated(), test] {
            self.false_literals.push(literal);
            let flow = deep(|| self.visit(term, found))?;
            self.false_literals.pop();
            if flow.is_break() {
                return Ok(flow);
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// An `IF`'s test whose truth is not known.
struct OpenTest(Term);

/// `term` with its `IF`s decided; or else the first test, in the order of evaluation, that is open.
fn resolve(term: &Term, false_literals: &[Term]) -> Result<Term, OpenTest> {
    deep(|| match term.call() {
        Some((s::IF, [test, yes, no])) => {
            let test = resolve(test, false_literals)?;
            match truth_under(&test, false_literals) {
                Some(true) => resolve(yes, false_literals),
                Some(false) => resolve(no, false_literals),
                None => Err(OpenTest(test)),
            }
        }
        Some((s::HIDE, _)) => Ok(term.clone()),
        _ => resolve_args(term, false_literals),
    })
}

fn resolve_args(term: &Term, false_literals: &[Term]) -> Result<Term, OpenTest> {
    let is_if = |subterm: &Term| subterm.function() == Some(s::IF);
    if term.size() > LARGEST_TO_WALK_BLINDLY && !term.subterms().any(is_if) {
        return Ok(term.clone());
    }
    let mut args = Vec::with_capacity(term.args().len());
    for arg in term.args() {
        args.push(resolve(arg, false_literals)?);
    }
    Ok(match (term.function(), args.as_slice()) {
        (Some(s::EQUAL), [left, right]) if left == right => Term::truth(true),
        (Some(s::EQUAL), [constant, inner] | [inner, constant])
            if constant.is_t() && inner.function() == Some(s::EQUAL) =>
        {
            inner.clone()
        }
        (Some(function), resolved) if resolved != term.args() => Term::folded(function, args),
        _ => term.with_args(args),
    })
}

/// The truth of an `IF`-free term when the literals are all false, if that is plain.
fn truth_under(term: &Term, false_literals: &[Term]) -> Option<bool> {
    let (is_negated, atom) = term.strip_not();
    if is_negated {
        return deep(|| truth_under(atom, false_literals)).map(|truth| !truth);
    }
    if let Some(value) = atom.value() {
        return Some(!value.is_nil());
    }
    false_literals
        .iter()
        .find_map(|literal| truth_under_one(atom, literal))
}

/// The truth of `atom`, if the falsity of one literal settles it.
fn truth_under_one(atom: &Term, false_literal: &Term) -> Option<bool> {
    let (is_true, known) = false_literal.strip_not();
    if same_atom(known, atom) {
        return Some(is_true);
    }
    match (known.call()?, atom.call()?) {
        ((s::INTEGERP, a), (s::RATIONALP, b)) if is_true && a == b => Some(true),
        ((s::RATIONALP, a), (s::INTEGERP, b)) if !is_true && a == b => Some(false),
        ((s::EQUAL, a), (s::EQUAL, b)) if is_true => {
            let (known_term, known_constant) = term_and_constant(a)?;
            let (term, constant) = term_and_constant(b)?;
            (term == known_term).then_some(constant == known_constant)
        }
        _ => None,
    }
}

/// The sides of an equation with a constant, the constant second.
fn term_and_constant(sides: &[Term]) -> Option<(&Term, &Term)> {
    match sides {
        [constant, term] | [term, constant] if constant.is_quote() => Some((term, constant)),
        _ => None,
    }
}

fn without_double_negation(mut term: Term) -> Term {
    while let Some((s::NOT, [inner])) = term.call()
        && inner.function() == Some(s::NOT)
    {
        term = inner.negated();
    }
    term
}

/// Drops a hypothesis that a term is not one constant, where another says that it is a second.
fn without_redundant_disequalities(clause: &[Term]) -> Clause {
    let is_redundant = |literal: &Term| {
        let refutes = |other: &Term| {
            other != literal && truth_under(literal, std::slice::from_ref(other)) == Some(false)
        };
        literal.function() == Some(s::EQUAL) && clause.iter().any(refutes)
    };
    clause
        .iter()
        .filter(|literal| !is_redundant(literal))
        .cloned()
        .collect()
}

/// Drops subsumed clauses, and each literal whose complement alone keeps another clause from
/// subsuming its own. The result is in ACL2's order: shortest first, ties by a perfect shuffle.
fn subsumption_replacement(mut clauses: Vec<Clause>) -> Vec<Clause> {
    loop {
        let mut numbered: Vec<(usize, Clause)> = clauses.into_iter().enumerate().collect();
        numbered.sort_by_key(|(index, clause)| (clause.len(), index.reverse_bits()));
        let mut kept: Vec<Clause> = Vec::new();
        let mut was_shortened = false;
        for (_, mut clause) in numbered {
            if kept.iter().any(|other| is_subset(other, &clause)) {
                continue;
            }
            if let Some(index) = kept.iter().find_map(|other| spare_literal(&clause, other)) {
                clause.remove(index);
                was_shortened = true;
            }
            kept.push(clause);
        }
        if !was_shortened {
            return kept;
        }
        clauses = arranged(kept, &mut Vec::new());
    }
}

/// The position in `clause` of the complement of the only literal of `other` that it lacks.
fn spare_literal(clause: &[Term], other: &[Term]) -> Option<usize> {
    let mut missing = other.iter().filter(|literal| !has_literal(clause, literal));
    let only = missing.next()?;
    if missing.next().is_some() {
        return None;
    }
    clause
        .iter()
        .position(|literal| complementary(literal, only))
}

/// Brings together the clauses that split on the same tests, which fixes the subgoals' numbers.
/// `used` has the tests that they have been parted on so far.
fn arranged(mut clauses: Vec<Clause>, used: &mut Vec<Term>) -> Vec<Clause> {
    let unused = clauses
        .iter()
        .flatten()
        .map(atom)
        .find(|test| !used.contains(test));
    let test = match unused {
        Some(test) if clauses.len() > 1 => test.clone(),
        _ => {
            clauses.reverse();
            return clauses;
        }
    };
    let has_test = |clause: &Clause| clause.iter().any(|literal| *atom(literal) == test);
    let (with, without) = clauses.into_iter().partition(has_test);
    used.push(test);
    let mut all = deep(|| arranged(with, used));
    all.extend(deep(|| arranged(without, used)));
    used.pop();
    all
}
