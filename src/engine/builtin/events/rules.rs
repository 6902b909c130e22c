//! Making rules of a theorem: the choice by class, and the classes that need little work.

use super::admitter::Admitter;
use super::formulas::{Implication, are_distinct_variables, equivalence_formula, implications};
use super::options::Options;
use super::rejection::{Admitted, Rejection, reject, unsupported};
use super::rule_options;
use crate::engine::builtin::terms::conjuncts;
use crate::engine::builtin::world::{Congruence, ElimRule, ForwardRule};
use crate::lisp::{Object, Symbol, s};
use crate::logic::matching::unify;
use crate::logic::{Rune, RuneClass, Subst, Term};
use std::rc::Rc;

const EQUIVALENCE_SHAPE: &str = "an :equivalence rule says that a relation is Boolean, reflexive, \
    symmetric and transitive, as defequiv does.";
const CONGRUENCE_SHAPE: &str = "a congruence has the form \
    (implies (equiv x y) (equiv2 (f ... x ...) (f ... y ...))), with variables for arguments.";
const ELIM_SHAPE: &str =
    "an :elim rule has the form (implies hyps (equal (constructor (destructor x) ...) x)).";

/// What a rule class states in place of its theorem, which must imply it.
pub struct Corollary {
    pub formula: Term,
    pub hints: Option<Object>,
}

/// Adds the rules of one class that a formula gives.
type AddRules<'a> = fn(&mut Admitter<'a>, &Rune, &Term, &Options) -> Admitted;

impl<'a> Admitter<'a> {
    /// Adds the rules of `class`, which is `(keyword . options)`. Gives its corollary, if that is
    /// still to prove.
    pub(super) fn add_rules(
        &mut self,
        rune: &Rune,
        class: &Object,
        theorem: &Term,
    ) -> Admitted<Option<Corollary>> {
        let add: AddRules<'a> = match rune.known_class() {
            Some(RuneClass::Rewrite) => Self::add_rewrite_rules,
            Some(RuneClass::Definition) => Self::add_definition_rule,
            Some(RuneClass::Linear) => Self::add_linear_rules,
            Some(RuneClass::TypePrescription) => Self::add_type_rule,
            Some(RuneClass::CompoundRecognizer) => Self::add_recognizer,
            Some(RuneClass::ForwardChaining) => Self::add_forward_rules,
            Some(RuneClass::Equivalence) => Self::add_equivalence,
            Some(RuneClass::Congruence) => Self::add_congruence,
            Some(RuneClass::Elim) => Self::add_elim,
            Some(RuneClass::Induction | RuneClass::ExecutableCounterpart) | None => {
                unsupported!("the rule class {}", class.car())
            }
        };
        let options = rule_options::parse(rune, class.cdr())?;
        let formula = match options.get("COROLLARY") {
            Some(form) => self.logical(form)?,
            None => theorem.clone(),
        };
        add(self, rune, &formula.without_lambdas(), &options)?;
        if formula == *theorem {
            return Ok(None);
        }
        let hints = options.get("HINTS").cloned();
        Ok(Some(Corollary { formula, hints }))
    }

    /// The `:trigger-terms`, if they are given.
    pub(super) fn given_triggers(&self, options: &Options) -> Admitted<Option<Vec<Term>>> {
        let Some(forms) = options.get("TRIGGER-TERMS") else {
            return Ok(None);
        };
        let triggers: Admitted<Vec<Term>> = forms.iter().map(|form| self.logical(form)).collect();
        triggers.map(Some)
    }

    /// Conclusions that have the same hypotheses share a rule.
    fn add_forward_rules(&mut self, rune: &Rune, formula: &Term, options: &Options) -> Admitted {
        for group in implications(formula).chunk_by(|a, b| a.hyps == b.hyps) {
            let hyps = &group[0].hyps;
            let triggers = match (self.given_triggers(options)?, hyps.first()) {
                (Some(triggers), _) => triggers,
                (None, Some(first_hyp)) => {
                    let (_, atom) = first_hyp.strip_not();
                    vec![atom.clone()]
                }
                (None, None) => {
                    reject!("a :forward-chaining rule with no hypothesis needs :trigger-terms.")
                }
            };
            for trigger in triggers {
                let bound = Term::sequence([&hyps[..], std::slice::from_ref(&trigger)].concat())
                    .variables();
                let mut needed = group.iter().flat_map(|it| it.conclusion.variables());
                if let Some(free) = needed.find(|name| !bound.contains(name)) {
                    reject!("{free} is in the conclusion, and in no trigger or hypothesis.");
                }
                let function = self.world.trigger_mut(trigger_function(&trigger)?);
                let rule = ForwardRule {
                    rune: rune.clone(),
                    trigger,
                    hyps: hyps.clone(),
                    conclusions: group.iter().map(|it| it.conclusion.clone()).collect(),
                };
                function.forward.insert(0, Rc::new(rule));
            }
        }
        Ok(())
    }

    fn add_equivalence(&mut self, _: &Rune, formula: &Term, _: &Options) -> Admitted {
        let misshapen = || Rejection::invalid(EQUIVALENCE_SHAPE);
        let stated = conjuncts(formula);
        let relation = stated
            .iter()
            .find(|it| it.function() == Some(s::BOOLEANP))
            .and_then(|it| it.args()[0].function())
            .ok_or_else(misshapen)?;
        let needed = self.logical(&equivalence_formula(&relation.into()))?;
        for property in conjuncts(&needed) {
            let gives_property = |it: &Term| unify(it, &property, &Subst::EMPTY).is_some();
            if !stated.iter().any(gives_property) {
                return Err(misshapen());
            }
        }
        self.world.function_mut(relation).is_equivalence = relation != s::EQUAL;
        Ok(())
    }

    fn add_congruence(&mut self, rune: &Rune, formula: &Term, _: &Options) -> Admitted {
        let Some((name, congruence)) = self.congruence(rune, formula) else {
            reject!("{CONGRUENCE_SHAPE}");
        };
        let function = self.world.function_mut(name);
        function.congruences.insert(0, congruence);
        Ok(())
    }

    /// The function that `formula` states a congruence of, and the congruence.
    fn congruence(&self, rune: &Rune, formula: &Term) -> Option<(Symbol, Congruence)> {
        let (s::IMPLIES, [hyp, conclusion]) = formula.call()? else {
            return None;
        };
        let (inside, old, new) = self.world.equivalence(hyp)?;
        let (outside, call, changed) = self.world.equivalence(conclusion)?;
        let (function, args) = call.call()?;
        let argument = args.iter().position(|arg| arg == old)?;
        let variables = [args, std::slice::from_ref(new)].concat();
        if matches!(function, s::IF | s::EQUAL)
            || !are_distinct_variables(&variables)
            || call.replaced(old, new) != *changed
        {
            return None;
        }
        let congruence = Congruence {
            rune: rune.clone(),
            argument,
            inside,
            outside,
        };
        Some((function, congruence))
    }

    fn add_elim(&mut self, rune: &Rune, formula: &Term, _: &Options) -> Admitted {
        let misshapen = || Rejection::invalid(ELIM_SHAPE);
        let rule = Rc::new(elim_rule(rune, formula).ok_or_else(misshapen)?);
        for destructor in &rule.destructors {
            let name = destructor.function().ok_or_else(misshapen)?;
            self.world.function_mut(name).elims.insert(0, rule.clone());
        }
        Ok(())
    }
}

fn elim_rule(rune: &Rune, formula: &Term) -> Option<ElimRule> {
    let [Implication { hyps, conclusion }] = &implications(formula)[..] else {
        return None;
    };
    let (s::EQUAL, [constructor, variable]) = conclusion.call()? else {
        return None;
    };
    let mut destructors: Vec<Term> = Vec::new();
    for call in constructor.subterms().skip(1) {
        if call.args().contains(variable) && !destructors.contains(call) {
            destructors.push(call.clone());
        }
    }
    // Matching any one destructor must bind every variable of the rule.
    let variable_count = formula.variables().len();
    let binds_all =
        |call: &Term| are_distinct_variables(call.args()) && call.args().len() == variable_count;
    if destructors.is_empty()
        || constructor.args().contains(variable)
        || !destructors.iter().all(binds_all)
    {
        return None;
    }
    Some(ElimRule {
        rune: rune.clone(),
        hyps: hyps.clone(),
        constructor: constructor.clone(),
        variable: variable.variable()?,
        destructors,
    })
}

/// The function that a rule with this trigger is stored under.
pub fn trigger_function(trigger: &Term) -> Admitted<Symbol> {
    match trigger.function() {
        Some(function) => Ok(function),
        None => reject!("the trigger {trigger} is not a call."),
    }
}
