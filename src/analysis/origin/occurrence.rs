//! Finding a term in a clause, which may print it otherwise than it holds it.

use crate::lisp::{Object, deep};
use crate::logic::{Kind, Lambda, Pattern, Term, Untranslator};
use rustc_hash::FxHashSet;

/// Printing each subterm is quadratic, so a huge clause is searched only so far.
const MOST_SUBTERMS_PRINTED: usize = 5000;

/// What the user typed.
pub(crate) struct Asked {
    pub form: Object,
    /// Absent if the form has a macro that the trace does not know.
    pub pattern: Option<Pattern>,
}

/// A term of a clause.
pub(crate) struct Occurrence {
    pub term: Term,
    /// The same; or for a hypothesis, which is printed as its literal's negation, that.
    pub shown: Term,
}

impl Occurrence {
    pub fn of(term: &Term) -> Self {
        Self {
            term: term.clone(),
            shown: term.clone(),
        }
    }

    pub fn of_hypothesis(literal: &Term) -> Self {
        Self {
            term: literal.clone(),
            shown: literal.negated(),
        }
    }
}

impl Asked {
    pub(super) fn find_in(
        &self,
        clause: &Term,
        untranslator: &mut Untranslator,
    ) -> Option<Occurrence> {
        if let Some(pattern) = &self.pattern
            && let Some(found) = find(clause, |term| pattern.matches(term))
        {
            return Some(found);
        }
        // Printing loses some differences, such as that between (IF P T Q) and (OR P Q).
        let mut budget = 0..MOST_SUBTERMS_PRINTED;
        find(clause, |term| {
            budget.next().is_some() && untranslator.prints_as(term, &self.form)
        })
    }
}

fn find(clause: &Term, mut is_it: impl FnMut(&Term) -> bool) -> Option<Occurrence> {
    for literal in clause.args() {
        if let Some(term) = literal.subterms().find(|term| is_it(term)) {
            return Some(Occurrence::of(term));
        }
        if is_it(&literal.negated()) {
            return Some(Occurrence::of_hypothesis(literal));
        }
    }
    let mut in_bodies = lambdas(clause).flat_map(|(lambda, _)| written_subterms(&lambda.body));
    in_bodies.find(|term| is_it(term)).map(Occurrence::of)
}

/// The lambda applications in a term, outside any lambda's body.
fn lambdas(term: &Term) -> impl Iterator<Item = (&Lambda, &[Term])> {
    term.subterms().filter_map(|part| match part.kind() {
        Kind::Lambda(lambda, args) => Some((&**lambda, &**args)),
        _ => None,
    })
}

/// Each subterm once, with those in the bodies of lambdas.
pub(super) fn written_subterms(term: &Term) -> impl Iterator<Item = &Term> {
    let mut pending = vec![term];
    let mut seen = FxHashSet::default();
    std::iter::from_fn(move || {
        while let Some(term) = pending.pop() {
            if !seen.insert(term.fingerprint()) {
                continue;
            }
            if let Kind::Lambda(lambda, _) = term.kind() {
                pending.push(&lambda.body);
            }
            pending.extend(term.args().iter().rev());
            return Some(term);
        }
        None
    })
}

/// The term whose origin is wanted.
pub(super) struct Sought {
    pub term: Term,
    /// Whether the goal has it only under a `LET` that binds one of its variables.
    pub is_bound: bool,
}

impl Sought {
    pub fn new(term: &Term, clause: &Term) -> Self {
        Self {
            term: term.clone(),
            is_bound: !has_free(clause, term),
        }
    }

    pub fn is_in(&self, whole: &Term) -> bool {
        if self.is_bound {
            written_subterms(whole).any(|part| *part == self.term)
        } else {
            has_free(whole, &self.term)
        }
    }
}

/// Whether `whole` has `term` at a place where its variables mean what they do outside.
fn has_free(whole: &Term, term: &Term) -> bool {
    if whole.contains(term) {
        return true;
    }
    lambdas(whole).any(|(lambda, args)| {
        let mut bindings = lambda.formals.iter().zip(args);
        let rebinds = bindings.any(|(formal, arg)| {
            arg.variable() != Some(*formal) && term.contains(&Term::var(*formal))
        });
        !rebinds && deep(|| has_free(&lambda.body, term))
    })
}
