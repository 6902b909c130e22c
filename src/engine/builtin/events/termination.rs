//! Showing that a recursion ends.

use super::admitter::Admitter;
use super::definition::{Definition, Translated, clique_xarg};
use super::hints::Advice;
use super::options::elements;
use super::paths::{Paths, RuledCall};
use super::rejection::{Admitted, Reason, reject};
use crate::engine::builtin::world::WellFounded;
use crate::lisp::{Object, deep, s};
use crate::logic::connectives::{conjunction, disjunction};
use crate::logic::{Subst, Term, TypeAlist, TypeSet};

/// One function of a recursive clique.
struct Recursion<'d> {
    definition: &'d Definition,
    calls: &'d [RuledCall],
    measure: Term,
}

impl Admitter<'_> {
    /// Proves that the clique's recursion ends, and records which formals each measure is of.
    pub(super) fn admit_recursion(
        &mut self,
        clique: &[Definition],
        functions: &[Translated],
        paths: &[Paths],
    ) -> Admitted {
        let order = match clique_xarg(clique, "WELL-FOUNDED-RELATION")? {
            Some(relation) => self.well_founded(relation)?,
            None => self.world.settings.well_founded,
        };
        let mut recursions = Vec::new();
        for (function, Paths { calls, .. }) in functions.iter().zip(paths) {
            let definition = function.definition;
            let measure = match &function.measure {
                Some(given) => {
                    check_not_circular(&given.term, clique)?;
                    given.term.clone()
                }
                None => guess_measure(definition, calls)?,
            };
            recursions.push(Recursion {
                definition,
                calls,
                measure,
            });
        }
        if self.is_proving() {
            self.prove_termination(clique, &recursions, order)?;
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

    pub(super) fn well_founded(&self, relation: &Object) -> Admitted<WellFounded> {
        let mut known = self
            .world
            .well_founded
            .iter()
            .chain([&WellFounded::ORDINALS]);
        match known.find(|order| relation.is(order.relation)) {
            Some(order) => Ok(*order),
            None => reject!("{relation} is not known to be a well-founded relation."),
        }
    }

    fn prove_termination(
        &mut self,
        clique: &[Definition],
        recursions: &[Recursion],
        order: WellFounded,
    ) -> Admitted {
        let obligations = self.obligations(recursions, order);
        if obligations.is_empty() {
            return Ok(());
        }
        let given = clique.iter().flat_map(|it| it.declared.xargs.all("HINTS"));
        let mut hints = Vec::new();
        for list in given {
            hints.extend(elements(list)?);
        }
        let advice = Advice {
            hints: Some(&Object::list(hints)),
            otf_flg: clique_xarg(clique, "OTF-FLG")?.is_none_or(|flag| !flag.is_nil()),
        };
        let name = self.world.vocabulary.style.symbol(clique[0].name);
        self.prove(&name, &conjunction(&obligations), advice)
            .map_err(|why| Reason::Termination(why.into()).into())
    }

    /// That each measure is in the order's domain, and decreases at each call, unless that is
    /// plain. Every order here has the natural numbers, in their usual order.
    fn obligations(&self, recursions: &[Recursion], order: WellFounded) -> Vec<Term> {
        let mut obligations = Vec::new();
        for Recursion { calls, measure, .. } in recursions {
            if measure.function() != Some(s::ACL2_COUNT) {
                obligations.push(Term::apply(order.domain, [measure.clone()]));
            }
            for RuledCall { tests, call } in calls.iter().rev() {
                let smaller = measure_at(call, recursions);
                // Type reasoning is slow on nested tests, so any that recurs is left to the proof.
                let mut simple_tests = tests.clone();
                simple_tests.retain(|test| !recurs(test, recursions));
                if !self.plainly_decreases(&smaller, measure, &simple_tests) {
                    let mut clause: Vec<Term> = tests.iter().map(Term::negated).collect();
                    clause.push(Term::apply(order.relation, [smaller, measure.clone()]));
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

fn check_not_circular(measure: &Term, clique: &[Definition]) -> Admitted {
    let callees = measure.functions();
    if clique.iter().any(|it| callees.contains(&it.name)) {
        reject!("the measure {measure} may have only functions that are defined before.");
    }
    Ok(())
}

/// The size of the first formal that every call tests and changes.
fn guess_measure(definition: &Definition, calls: &[RuledCall]) -> Admitted<Term> {
    let Definition { name, formals, .. } = definition;
    for (index, formal) in formals.iter().enumerate() {
        let formal = Term::var(*formal);
        let is_tested_and_changed = |RuledCall { tests, call }: &RuledCall| {
            let actual = call.args().get(index);
            tests.iter().any(|test| test.contains(&formal))
                && actual.is_some_and(|actual| is_made_from(actual, &formal))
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

/// Whether each branch of `actual` is a call that has `formal` in it.
fn is_made_from(actual: &Term, formal: &Term) -> bool {
    match actual.call() {
        Some((s::IF, [_, yes, no])) => {
            deep(|| is_made_from(yes, formal) && is_made_from(no, formal))
        }
        _ => actual != formal && actual.contains(formal),
    }
}

fn recurs(term: &Term, recursions: &[Recursion]) -> bool {
    let callees = term.functions();
    recursions
        .iter()
        .any(|it| callees.contains(&it.definition.name))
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
