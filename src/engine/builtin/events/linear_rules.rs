//! `:linear` rules.

use super::admitter::Admitter;
use super::formulas::{Implication, implications, plain_literal};
use super::options::Options;
use super::rejection::{Admitted, reject};
use super::rule_options::lemma;
use super::rules::trigger_function;
use crate::engine::builtin::linear::Linear;
use crate::engine::builtin::terms;
use crate::lisp::s;
use crate::logic::{Rule, RuleClass, Rune, Term, TypeAlist};
use std::rc::Rc;

impl Admitter<'_> {
    pub(super) fn add_linear_rules(
        &mut self,
        rune: &Rune,
        formula: &Term,
        options: &Options,
    ) -> Admitted {
        for Implication { hyps, conclusion } in implications(formula) {
            let conclusion = plain_literal(&conclusion);
            for trigger in self.linear_triggers(&hyps, &conclusion, options)? {
                let function = self.world.trigger_mut(trigger_function(&trigger)?);
                let kind = (RuleClass::Linear, s::EQUAL);
                let rule = Rule::new(
                    rune.clone(),
                    kind,
                    hyps.clone(),
                    trigger,
                    conclusion.clone(),
                );
                function.linear.insert(0, Rc::new(lemma(rule, options)?));
            }
        }
        Ok(())
    }

    /// The triggers that are given; else the maximal terms of the inequality.
    fn linear_triggers(
        &self,
        hyps: &[Term],
        conclusion: &Term,
        options: &Options,
    ) -> Admitted<Vec<Term>> {
        let denials: Vec<Term> = hyps.iter().map(Term::negated).collect();
        let assumed = self
            .prover()
            .deny(denials.iter(), &TypeAlist::EMPTY)
            .unwrap_or_default();
        let linear = self
            .prover()
            .linearize(conclusion, true, &assumed, &Rc::default());
        let Linear::All(polys) = linear else {
            reject!("{conclusion} is a disjunction of inequalities.");
        };
        let given = self.given_triggers(options)?;
        let triggers = match (polys.first(), given) {
            (None, _) => Vec::new(),
            (Some(_), Some(given)) => given,
            (Some(poly), None) => maximal_terms(poly.unknowns(), hyps, conclusion),
        };
        if triggers.is_empty() {
            reject!(
                "no :linear rule can be made of {conclusion}: \
                 it must be an inequality with a call in it."
            );
        }
        Ok(triggers)
    }
}

/// The calls among the unknowns that no other outweighs, and that bind, with the hypotheses, every
/// variable of the conclusion.
fn maximal_terms<'t>(
    unknowns: impl Iterator<Item = &'t Term>,
    hyps: &[Term],
    conclusion: &Term,
) -> Vec<Term> {
    let calls: Vec<&Term> = unknowns.filter(|it| it.function().is_some()).collect();
    let needed = conclusion.variables();
    let in_hyps = Term::sequence(hyps).variables();
    let mut maximal = Vec::new();
    for &call in &calls {
        let in_call = call.variables();
        let binds_all = needed
            .iter()
            .all(|name| in_call.contains(name) || in_hyps.contains(name));
        if binds_all && !calls.iter().any(|other| outweighs(other, call)) {
            maximal.push(call.clone());
        }
    }
    maximal.sort_by(terms::order);
    maximal
}

/// Whether `a` is the larger by its counts, and has every variable that could make `b` grow.
fn outweighs(a: &Term, b: &Term) -> bool {
    let in_a = a.variables();
    a.call_count() > b.call_count()
        && a.variable_count() >= b.variable_count()
        && b.variables().iter().all(|name| in_a.contains(name))
}
