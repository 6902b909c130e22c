//! Showing that a recursion ends.

use super::admitter::Admitter;
use super::definition::{Definition, clique_xarg};
use super::hints::Advice;
use super::paths::{Paths, RuledCall};
use super::rejection::{Admitted, Reason, reject};
use crate::engine::builtin::terms::{conjunction, disjunction};
use crate::lisp::{Symbol, s};
use crate::logic::{Subst, Term, TypeAlist, TypeSet};

/// One function of a recursive clique.
struct Recursion<'d> {
    definition: &'d Definition,
    calls: Vec<RuledCall>,
    measure: Term,
}

impl Admitter<'_> {
    /// Proves that the clique's recursion ends, and records which formals each measure is of.
    pub(super) fn admit_recursion(&mut self, clique: &[Definition], bodies: &[Term]) -> Admitted {
        let names: Vec<Symbol> = clique.iter().map(|it| it.name).collect();
        let mut recursions = Vec::new();
        for (definition, body) in clique.iter().zip(bodies) {
            let calls = Paths::through(body, &names).calls;
            let measure = match self.given_measure(definition, &names)? {
                Some(measure) => measure,
                None => guess_measure(definition, &calls)?,
            };
            recursions.push(Recursion {
                definition,
                calls,
                measure,
            });
        }
        if self.is_proving() {
            self.prove_termination(clique, &recursions)?;
        }
        for Recursion {
            definition,
            measure,
            ..
        } in recursions
        {
            let variables = measure.variables();
            let measured = definition.formals.iter().map(|it| variables.contains(it));
            self.world.function_mut(definition.name).measured = measured.collect();
        }
        Ok(())
    }

    fn given_measure(&self, definition: &Definition, clique: &[Symbol]) -> Admitted<Option<Term>> {
        let Some(given) = definition.declared.xargs.get("MEASURE") else {
            return Ok(None);
        };
        let measure = self.logical(given)?;
        let is_formal = |name: &Symbol| definition.formals.contains(name);
        let is_circular = measure.functions().iter().any(|name| clique.contains(name));
        if is_circular || !measure.variables().iter().all(is_formal) {
            reject!("the measure {given} may have only the formals, and functions defined before.");
        }
        Ok(Some(measure))
    }

    fn prove_termination(&mut self, clique: &[Definition], recursions: &[Recursion]) -> Admitted {
        let obligations = self.obligations(recursions);
        if obligations.is_empty() {
            return Ok(());
        }
        let advice = Advice {
            hints: clique_xarg(clique, "HINTS"),
            otf_flg: clique_xarg(clique, "OTF-FLG").is_none_or(|flag| !flag.is_nil()),
        };
        let name = self.world.vocabulary.style.symbol(clique[0].name);
        self.prove(&name, &conjunction(&obligations), advice)
            .map_err(|why| Reason::Termination(why.into()).into())
    }

    /// That each measure is an ordinal, and decreases at each call, unless that is plain.
    fn obligations(&self, recursions: &[Recursion]) -> Vec<Term> {
        let mut obligations = Vec::new();
        for Recursion { calls, measure, .. } in recursions {
            if measure.function() != Some(s::ACL2_COUNT) {
                obligations.push(Term::apply(s::O_P, [measure.clone()]));
            }
            for RuledCall { tests, call } in calls.iter().rev() {
                let smaller = measure_at(call, recursions);
                if !self.plainly_decreases(&smaller, measure, tests) {
                    let mut clause: Vec<Term> = tests.iter().map(Term::negated).collect();
                    clause.push(Term::apply(s::O_LESS, [smaller, measure.clone()]));
                    obligations.push(disjunction(&clause));
                }
            }
        }
        obligations
    }

    /// Recursion on a part of a cons, or on the number before a positive one, needs no proof.
    fn plainly_decreases(&self, smaller: &Term, measure: &Term, tests: &[Term]) -> bool {
        let prover = self.prover();
        let denials: Vec<Term> = tests
            .iter()
            .map(|test| prover.opened(test).negated())
            .collect();
        let Some(assumed) = prover.deny(denials.iter(), &TypeAlist::EMPTY) else {
            // The tests contradict each other, so the call is never made.
            return true;
        };
        let Some((s::ACL2_COUNT, [part])) = smaller.call() else {
            return false;
        };
        let Some((s::ACL2_COUNT, [whole])) = measure.call() else {
            return false;
        };
        let has_type = |term: &Term, set| prover.type_set(term, &assumed).is_within(set);
        let inwards = || std::iter::successors(Some(part), |term| under_car_or_cdr(term));
        if part != whole && inwards().any(|it| it == whole) {
            // Only a cons has a car or cdr that is a cons.
            return inwards().any(|it| has_type(it, TypeSet::CONS) && it.contains(whole));
        }
        let predecessor = Term::apply(s::PLUS, [Term::quote(-1), whole.clone()]);
        *part == predecessor && has_type(whole, TypeSet::POSITIVE_INTEGER)
    }
}

/// The size of the first formal that every call tests and changes.
fn guess_measure(definition: &Definition, calls: &[RuledCall]) -> Admitted<Term> {
    let Definition { name, formals, .. } = definition;
    for (index, formal) in formals.iter().enumerate() {
        let formal = Term::var(*formal);
        let is_tested_and_changed = |RuledCall { tests, call }: &RuledCall| {
            if !tests.iter().any(|test| test.contains(&formal)) {
                return false;
            }
            // Another function's arguments do not line up with these formals.
            if call.function() != Some(*name) {
                return true;
            }
            let actual = &call.args()[index];
            *actual != formal && actual.contains(&formal)
        };
        if calls.iter().all(is_tested_and_changed) {
            return Ok(Term::apply(s::ACL2_COUNT, [formal]));
        }
    }
    if calls.is_empty() {
        return Ok(Term::apply(s::ACL2_COUNT, [Term::quote(0)]));
    }
    reject!("no measure can be guessed for {name}. Give one with :measure.");
}

/// The callee's measure, on the arguments of a recursive call.
fn measure_at(call: &Term, recursions: &[Recursion]) -> Term {
    let callee = recursions
        .iter()
        .find(|it| call.function() == Some(it.definition.name))
        .unwrap_or(&recursions[0]);
    let actuals = Subst::pairs(&callee.definition.formals, call.args());
    callee.measure.instance(&actuals)
}

fn under_car_or_cdr(term: &Term) -> Option<&Term> {
    match term.call()? {
        (s::CAR | s::CDR, [inner]) => Some(inner),
        _ => None,
    }
}
