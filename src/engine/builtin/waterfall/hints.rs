//! Hints, once translated, and what `:use`, `:by` and `:cases` do to a goal.

use super::Settings;
use super::induct::generalizes;
use crate::engine::builtin::clause::{Clause, clausify, tidy};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{conjunction, disjunction};
use crate::engine::builtin::world::Theory;
use crate::lisp::Object;
use crate::logic::{Pattern, Term};
use crate::trace::Processor;

/// A formula that is a theorem if its `constraints` are.
#[derive(Clone)]
pub struct LemmaInstance {
    pub formula: Term,
    pub constraints: Vec<Term>,
}

#[derive(Default)]
pub struct Hint {
    pub goal: String,
    pub keywords: Object,
    pub theory: Option<Theory>,
    pub expand: Vec<Pattern>,
    pub do_not: Option<Vec<Processor>>,
    pub do_not_induct: Option<bool>,
    pub induct: Option<Term>,
    pub uses: Vec<LemmaInstance>,
    pub by: Option<LemmaInstance>,
    pub cases: Vec<Term>,
}

impl Hint {
    pub(super) fn applied_to(&self, inherited: &Settings) -> Settings {
        Settings {
            theory: self.theory.as_ref().unwrap_or(&inherited.theory).clone(),
            expand: [self.expand.as_slice(), &inherited.expand].concat(),
            do_not: self.do_not.as_ref().unwrap_or(&inherited.do_not).clone(),
            do_not_induct: self.do_not_induct.unwrap_or(inherited.do_not_induct),
            keywords: self.keywords.clone(),
        }
    }
}

impl Prover<'_> {
    /// The goals that the hint makes of `clause`, if it makes any, or why it does not suit it.
    pub(super) fn apply_hint(
        &self,
        hint: &Hint,
        clause: &Clause,
    ) -> Option<Result<Vec<Clause>, String>> {
        let assuming = |hyps: &[Term], clause: &Clause| {
            tidy(hyps.iter().map(Term::negated).chain(clause.iter().cloned()))
        };
        let mut clauses = match &hint.by {
            Some(lemma) if self.is_instance(clause, &lemma.formula) => Vec::new(),
            Some(_) => {
                return Some(Err(format!(
                    "the lemma of the :by hint does not subsume {}",
                    hint.goal
                )));
            }
            None if hint.uses.is_empty() && hint.cases.is_empty() => return None,
            None => Vec::from_iter(assuming(
                &hint
                    .uses
                    .iter()
                    .map(|lemma| lemma.formula.clone())
                    .collect::<Vec<_>>(),
                clause,
            )),
        };
        if let Some(whole) = clauses.pop_if(|_| !hint.cases.is_empty()) {
            clauses.extend(tidy(hint.cases.iter().chain(&whole).cloned()));
            clauses.extend(
                hint.cases
                    .iter()
                    .filter_map(|case| assuming(std::slice::from_ref(case), &whole)),
            );
        }
        let constraints: Vec<Term> = hint
            .uses
            .iter()
            .chain(&hint.by)
            .flat_map(|lemma| lemma.constraints.clone())
            .collect();
        clauses.extend(tidy([conjunction(&constraints)]));
        Some(Ok(clauses))
    }

    /// Whether each clause of the goal is subsumed by one of the lemma's.
    fn is_instance(&self, goal: &Clause, lemma: &Term) -> bool {
        let clauses = |term: &Term| {
            clausify(
                &self.without_implies(&term.without_lambdas()),
                &[],
                self.host,
            )
            .ok()
        };
        generalizes(std::slice::from_ref(lemma), goal)
            || clauses(lemma)
                .zip(clauses(&disjunction(goal)))
                .is_some_and(|(given, wanted)| {
                    wanted
                        .iter()
                        .all(|it| given.iter().any(|known| generalizes(known, it)))
                })
    }
}
