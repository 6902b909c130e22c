//! Induction: the cases that a scheme makes of a goal.

use super::InductionTerms;
use crate::engine::builtin::clause::{Clause, is_tautology, subsumes, tidy};
use crate::engine::builtin::prover::Prover;
use crate::engine::builtin::terms::{disjunction, implication};
use crate::lisp::{Symbol, deep};
use crate::logic::matching::unify;
use crate::logic::{Rune, Subst, Term};

/// Past this many cases a goal's hypotheses are kept whole, for the simplifier to split.
const MOST_CASES: usize = 100;

/// Whether an instance of `general` is among `special`'s literals.
pub(super) fn generalizes(general: &[Term], special: &[Term]) -> bool {
    fn search(general: &[Term], special: &[Term], subst: &Subst, effort: &mut u32) -> bool {
        let Some((first, rest)) = general.split_first() else {
            return true;
        };
        special.iter().any(|literal| {
            *effort = effort.saturating_sub(1);
            *effort > 0
                && unify(first, literal, subst)
                    .is_some_and(|subst| deep(|| search(rest, special, &subst, effort)))
        })
    }
    search(general, special, &Subst::EMPTY, &mut 20_000)
}

fn as_subst(hyp: &[(Symbol, Term)]) -> Subst {
    hyp.iter()
        .fold(Subst::EMPTY, |subst, binding| subst.push(binding.clone()))
}

impl Prover<'_> {
    /// The scheme is suggested by the term `on`, unless that is absent or `T`.
    pub(super) fn induct(
        &self,
        clause: &Clause,
        on: Option<&Term>,
    ) -> Option<(Vec<Clause>, InductionTerms)> {
        let scheme = self.best_scheme(
            on.filter(|term| !term.is_quote())
                .map_or(clause, std::slice::from_ref),
        )?;
        self.uses(&Rune::new(
            crate::lisp::s::INDUCTION,
            scheme.calls[0].function()?,
        ));
        let count = scheme.steps.iter().fold(0, |sum: usize, step| {
            sum.saturating_add(clause.len().saturating_pow(step.hyps.len() as u32))
        });
        let clause = if count > MOST_CASES {
            &vec![implication(clause)]
        } else {
            clause
        };
        let mut cases: Vec<Clause> = Vec::new();
        for step in &scheme.steps {
            // A hypothesis is a disjunction, so each of its literals makes a case.
            let mut assumptions: Vec<Clause> = vec![step.tests.iter().map(Term::negated).collect()];
            for subst in step.hyps.iter().map(|hyp| as_subst(hyp)) {
                let denials: Vec<Term> = clause
                    .iter()
                    .map(|literal| literal.instance(&subst).negated())
                    .collect();
                assumptions = assumptions
                    .iter()
                    .flat_map(|so_far| {
                        denials
                            .iter()
                            .map(|denial| [so_far, std::slice::from_ref(denial)].concat())
                    })
                    .collect();
            }
            for case in assumptions
                .into_iter()
                .filter_map(|assumed| tidy(assumed.into_iter().chain(clause.iter().cloned())))
            {
                if !cases.iter().any(|known| subsumes(known, &case)) && !self.is_trivial(&case) {
                    cases.retain(|known| !subsumes(&case, known));
                    cases.push(case);
                }
            }
        }
        cases.reverse();
        let hyps = scheme
            .steps
            .iter()
            .flat_map(|step| &step.hyps)
            .flat_map(|hyp| {
                scheme
                    .calls
                    .iter()
                    .map(|call| call.instance(&as_subst(hyp)))
            });
        Some((
            cases,
            InductionTerms {
                hyps: hyps.collect(),
                conclusion: scheme.calls.clone(),
            },
        ))
    }

    /// ACL2 leaves `ENDP` shut here, and so numbers some cases that need no proof.
    fn is_trivial(&self, clause: &Clause) -> bool {
        let opened: Vec<Term> = clause
            .iter()
            .map(|literal| self.opened_but(literal, "ENDP"))
            .collect();
        opened.iter().all(|literal| literal.size() < 200)
            && is_tautology(&disjunction(&opened), self.host).unwrap_or(false)
    }

    /// With the calls of transparent functions opened.
    pub fn opened(&self, term: &Term) -> Term {
        self.opened_but(term, "")
    }

    fn opened_but(&self, term: &Term, shut: &str) -> Term {
        term.map(&mut |it| {
            let body = self
                .open_transparent(it)
                .filter(|_| it.function_name() != Some(shut))?;
            Some(deep(|| self.opened_but(&body, shut)))
        })
    }
}
