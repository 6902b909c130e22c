//! Induction: the cases that a scheme makes of a goal.

use super::candidate::{Alist, Candidate, TestsAndAlists};
use super::goal::InductionTerms;
use crate::engine::builtin::clause::{Clause, is_subset, tidy};
use crate::engine::builtin::clausify::is_tautology;
use crate::engine::builtin::prover::Prover;
use crate::lisp::s;
use crate::logic::connectives::{disjunction, implication};
use crate::logic::{Rune, Subst, Term};

/// Past this many cases a goal's hypotheses are kept whole, for the simplifier to split.
const MOST_CASES: usize = 100;
/// The tautology check can take exponential time, so a case with a literal this large skips it.
const TOO_LARGE_TO_CHECK: u32 = 200;

pub(super) struct Induction {
    pub cases: Vec<Clause>,
    pub terms: InductionTerms,
}

impl Prover<'_> {
    /// The scheme is suggested by the term of the `hint`, or by the clause if that is absent or `T`.
    pub(super) fn induct(&self, clause: &Clause, hint: Option<&Term>) -> Option<Induction> {
        let suggesting = match hint {
            Some(term) if !term.is_quote() => std::slice::from_ref(term),
            _ => clause,
        };
        let candidate = self.best_candidate(suggesting)?;
        let function = candidate.calls.first()?.function()?;
        self.push_lemma(&Rune::new(s::INDUCTION, function));
        let cases = if case_count(&candidate, clause) > MOST_CASES {
            self.induction_cases(&candidate, &[implication(clause)])
        } else {
            self.induction_cases(&candidate, clause)
        };
        let terms = induction_terms(candidate);
        Some(Induction { cases, terms })
    }

    /// The cases, without those that are trivial or that another includes.
    fn induction_cases(&self, candidate: &Candidate, clause: &[Term]) -> Vec<Clause> {
        let mut cases: Vec<Clause> = Vec::new();
        for step in &candidate.steps {
            for hyps in hypotheses(step, clause) {
                let Some(case) = tidy(hyps.into_iter().chain(clause.iter().cloned())) else {
                    continue;
                };
                if !cases.iter().any(|known| is_subset(known, &case)) && !self.is_trivial(&case) {
                    cases.retain(|known| !is_subset(&case, known));
                    cases.push(case);
                }
            }
        }
        cases.reverse();
        cases
    }

    pub(super) fn is_trivial(&self, clause: &Clause) -> bool {
        // ACL2 leaves `ENDP` shut here, and so numbers some cases that need no proof.
        let is_endp = |term: &Term| term.function_name() == Some("ENDP");
        let open = |literal| self.opened_except(literal, &is_endp);
        let opened: Vec<Term> = clause.iter().map(open).collect();
        opened
            .iter()
            .all(|literal| literal.size() < TOO_LARGE_TO_CHECK)
            && is_tautology(&disjunction(&opened), self.host).unwrap_or(false)
    }
}

fn as_subst(alist: &Alist) -> Subst {
    alist
        .iter()
        .fold(Subst::EMPTY, |subst, binding| subst.push(binding.clone()))
}

/// How many cases [`hypotheses`] would make for all the steps.
fn case_count(candidate: &Candidate, clause: &[Term]) -> usize {
    let counts = candidate
        .steps
        .iter()
        .map(|step| clause.len().saturating_pow(step.alists.len() as u32));
    counts.fold(0, usize::saturating_add)
}

/// The literals that come before the clause in each case of one step. An induction hypothesis is a
/// disjunction, so each of its literals makes a case.
fn hypotheses(step: &TestsAndAlists, clause: &[Term]) -> Vec<Clause> {
    let mut cases: Vec<Clause> = vec![step.tests.iter().map(Term::negated).collect()];
    for alist in &step.alists {
        let subst = as_subst(alist);
        let deny = |literal: &Term| literal.instance(&subst).negated();
        let denials: Vec<Term> = clause.iter().map(deny).collect();
        for so_far in std::mem::take(&mut cases) {
            for denial in &denials {
                cases.push([&so_far, std::slice::from_ref(denial)].concat());
            }
        }
    }
    cases
}

fn induction_terms(candidate: Candidate) -> InductionTerms {
    let mut hyps = Vec::new();
    for alist in candidate.alists() {
        let subst = as_subst(alist);
        hyps.extend(candidate.calls.iter().map(|call| call.instance(&subst)));
    }
    InductionTerms {
        hyps,
        conclusion: candidate.calls,
    }
}
