//! Showing that a recursion ends, and the induction that it then gives.

use super::defun::Definition;
use super::{Admitted, Admitter};
use crate::engine::builtin::terms::{conjunction, disjunction};
use crate::engine::builtin::world::Case;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Subst, Term, TypeAlist, TypeSet};

/// Past this many paths, an `IF` with no recursive call in it makes no more.
const MOST_CASES: usize = 200;

/// A recursive call, and the tests that it is under.
pub(super) struct RuledCall {
    pub tests: Vec<Term>,
    pub call: Term,
}

/// The paths through `body` by its outermost `IF`s; and each call of `clique` on them.
pub(super) fn paths(body: &Term, clique: &[Symbol]) -> (Vec<Case>, Vec<RuledCall>) {
    fn walk(term: &Term, so_far: Case, clique: &[Symbol], found: &mut (Vec<Case>, Vec<RuledCall>)) {
        let is_call = |it: &&Term| it.function().is_some_and(|name| clique.contains(&name));
        let branches = term.call().filter(|(name, args)| {
            *name == s::IF && args.len() == 3 && found.0.len() < MOST_CASES
                || *name == s::IF && term.subterms().any(|it| is_call(&it))
        });
        let Case { tests, mut calls } = so_far;
        for call in branches
            .map_or(term, |(_, args)| &args[0])
            .subterms()
            .filter(is_call)
        {
            if !calls.contains(call) {
                calls.push(call.clone());
                found.1.push(RuledCall {
                    tests: tests.clone(),
                    call: call.clone(),
                });
            }
        }
        let Some((_, [test, yes, no])) = branches else {
            return found.0.push(Case { tests, calls });
        };
        for (test, arm) in [(test.clone(), yes), (test.negated(), no)] {
            deep(|| {
                walk(
                    arm,
                    Case {
                        tests: [&tests[..], &[test]].concat(),
                        calls: calls.clone(),
                    },
                    clique,
                    found,
                )
            });
        }
    }
    let mut found = (Vec::new(), Vec::new());
    if !clique.is_empty() {
        walk(
            &body.without_lambdas(),
            Case {
                tests: Vec::new(),
                calls: Vec::new(),
            },
            clique,
            &mut found,
        );
    }
    found
}

impl Admitter<'_> {
    /// Proves that the clique's recursion ends. Gives which formals each measure is of.
    pub(super) fn admit(
        &mut self,
        clique: &[Definition],
        bodies: &[Term],
    ) -> Admitted<Vec<Vec<bool>>> {
        let names: Vec<Symbol> = clique.iter().map(|it| it.name).collect();
        let calls: Vec<Vec<RuledCall>> = bodies.iter().map(|body| paths(body, &names).1).collect();
        let measures = clique
            .iter()
            .zip(&calls)
            .map(|(it, calls)| self.measure(it, calls, &names))
            .collect::<Admitted<Vec<Term>>>()?;
        let mut obligations = Vec::new();
        for (measure, calls) in measures.iter().zip(&calls).filter(|_| self.is_proving()) {
            if measure.function() != Some(s::ACL2_COUNT) {
                obligations.push(Term::apply(s::O_P, [measure.clone()]));
            }
            for RuledCall { tests, call } in calls.iter().rev() {
                let callee = names
                    .iter()
                    .position(|name| call.function() == Some(*name))
                    .unwrap_or(0);
                let smaller =
                    measures[callee].instance(&Subst::pairs(&clique[callee].formals, call.args()));
                if !self.plainly_decreases(&smaller, measure, tests) {
                    let decreases = Term::apply(s::O_LESS, [smaller, measure.clone()]);
                    obligations.push(disjunction(
                        &tests
                            .iter()
                            .map(Term::negated)
                            .chain([decreases])
                            .collect::<Vec<_>>(),
                    ));
                }
            }
        }
        if !obligations.is_empty() {
            let xarg = |key| clique.iter().find_map(|it| it.xarg(key));
            let name = self.world.vocabulary.style.symbol(names[0]);
            self.prove(
                &name,
                &conjunction(&obligations),
                xarg("HINTS"),
                xarg("OTF-FLG").or(Some(&Object::T)),
            )
            .map_err(|why| format!("its termination is not shown: {why}"))?;
        }
        Ok(clique
            .iter()
            .zip(&measures)
            .map(|(it, measure)| {
                it.formals
                    .iter()
                    .map(|formal| measure.variables().contains(formal))
                    .collect()
            })
            .collect())
    }

    /// The measure that is given; else the size of the first formal that every call tests and changes.
    fn measure(
        &self,
        definition: &Definition,
        calls: &[RuledCall],
        clique: &[Symbol],
    ) -> Admitted<Term> {
        if let Some(given) = definition.xarg("MEASURE") {
            let measure = self.logical(given)?;
            let is_closed = measure
                .variables()
                .iter()
                .all(|name| definition.formals.contains(name))
                && !measure.functions().iter().any(|name| clique.contains(name));
            return if is_closed {
                Ok(measure)
            } else {
                Err(format!(
                    "the measure {given} may have only the formals, and functions defined before."
                ))
            };
        }
        let is_controlling = |(index, formal): &(usize, Term)| {
            let changes = |call: &Term| {
                call.function() != Some(definition.name)
                    || call.args()[*index] != *formal && call.args()[*index].contains(formal)
            };
            calls
                .iter()
                .all(|it| it.tests.iter().any(|test| test.contains(formal)) && changes(&it.call))
        };
        let formal = definition
            .formals
            .iter()
            .copied()
            .map(Term::var)
            .enumerate()
            .find(is_controlling)
            .map(|(_, formal)| formal);
        let formal = formal
            .or(calls.is_empty().then(|| Term::quote(0)))
            .ok_or_else(|| {
                format!(
                    "no measure can be guessed for {}. Give one with :measure.",
                    definition.name
                )
            })?;
        Ok(Term::apply(s::ACL2_COUNT, [formal]))
    }

    /// Recursion on a part of a cons, or on the number before a positive one, needs no proof.
    fn plainly_decreases(&self, smaller: &Term, measure: &Term, tests: &[Term]) -> bool {
        let prover = self.prover();
        let denials: Vec<Term> = tests
            .iter()
            .map(|test| prover.opened(test).negated())
            .collect();
        let Some(assumed) = prover.deny(denials.iter(), &TypeAlist::EMPTY) else {
            return true;
        };
        let (Some((s::ACL2_COUNT, [part])), Some((s::ACL2_COUNT, [whole]))) =
            (smaller.call(), measure.call())
        else {
            return false;
        };
        let (mut inwards, has_type) = (
            std::iter::successors(Some(part), |it| {
                it.args()
                    .first()
                    .filter(|_| matches!(it.function(), Some(s::CAR | s::CDR)))
            }),
            |term: &Term, set| prover.type_set(term, &assumed).is_within(set),
        );
        // Only a cons has a car or cdr that is a cons.
        let is_part = part != whole
            && inwards.clone().any(|it| it == whole)
            && inwards.any(|it| has_type(it, TypeSet::CONS) && it.contains(whole));
        is_part
            || *part == Term::apply(s::PLUS, [Term::quote(-1), whole.clone()])
                && has_type(whole, TypeSet::POSITIVE_INTEGER)
    }
}
