//! `:rewrite` and `:definition` rules.

use super::admitter::Admitter;
use super::formulas::{Implication, are_distinct_variables, implications, plain_literal};
use super::options::{Options, elements};
use super::rejection::{Admitted, Rejection, reject};
use super::rule_options::lemma;
use crate::engine::builtin::terms::is_abbreviation;
use crate::engine::builtin::world::Lemma;
use crate::lisp::{Object, Symbol, s};
use crate::logic::matching::unify;
use crate::logic::{Rule, RuleClass, Rune, Subst, Term, TypeAlist, TypeSet};
use std::rc::Rc;

const DEFINITION_SHAPE: &str =
    "a :definition rule has the form (implies hyps (equiv (f args) body)).";

/// A conclusion, read as what it rewrites to what.
struct Equation {
    equiv: Symbol,
    lhs: Term,
    rhs: Term,
}

impl Admitter<'_> {
    pub(super) fn add_rewrite_rules(
        &mut self,
        rune: &Rune,
        formula: &Term,
        options: &Options,
    ) -> Admitted {
        let implications = implications(formula);
        if implications.is_empty() {
            reject!("no rewrite rule can be made of {formula}. Consider :rule-classes nil.");
        }
        for implication in implications {
            self.add_rewrite_rule(rune, implication, options)?;
        }
        Ok(())
    }

    fn add_rewrite_rule(
        &mut self,
        rune: &Rune,
        implication: Implication,
        options: &Options,
    ) -> Admitted {
        let Implication { hyps, conclusion } = implication;
        let Equation { equiv, lhs, rhs } = self.equation(plain_literal(&conclusion));
        if lhs == rhs {
            reject!("a rewrite rule cannot rewrite {lhs} to itself. Consider :rule-classes nil.");
        }
        let Some(name) = lhs.function() else {
            reject!("a rewrite rule cannot rewrite {lhs}. Consider :rule-classes nil.");
        };
        let loop_stopper = match options.get("LOOP-STOPPER") {
            Some(given) => loop_stopper(
                given,
                &Term::sequence([&hyps[..], &[lhs.clone(), rhs.clone()]].concat()),
            )?,
            None => swapped_variables(&lhs, &rhs),
        };
        let is_unconditional = hyps.is_empty() && loop_stopper.is_empty();
        let class = if is_unconditional && is_abbreviation(lhs.variable_count(), &rhs) {
            RuleClass::Abbreviation
        } else {
            RuleClass::Rewrite
        };
        let rule = Rule::new(rune.clone(), (class, equiv), hyps, lhs, rhs);
        let lemma = Rc::new(Lemma {
            loop_stopper,
            ..lemma(rule, options)?
        });
        self.world.trigger_mut(name).lemmas.insert(0, lemma);
        Ok(())
    }

    fn equation(&self, conclusion: Term) -> Equation {
        if let Some((equiv, lhs, rhs)) = self.world.equivalence(&conclusion) {
            // A user's equivalence whose left side cannot be rewritten is itself rewritten to `T`.
            let can_rewrite = lhs.function().is_some_and(|name| name != s::IF) && lhs != rhs;
            if can_rewrite || matches!(equiv, s::EQUAL | s::IFF) {
                return Equation {
                    equiv,
                    lhs: lhs.clone(),
                    rhs: rhs.clone(),
                };
            }
        }
        let (is_negated, atom) = conclusion.strip_not();
        if is_negated {
            return Equation {
                equiv: s::EQUAL,
                lhs: atom.clone(),
                rhs: Term::truth(false),
            };
        }
        let set = self.prover().type_set(&conclusion, &TypeAlist::EMPTY);
        let is_boolean = set.is_within(TypeSet::BOOLEAN);
        Equation {
            equiv: if is_boolean { s::EQUAL } else { s::IFF },
            lhs: conclusion,
            rhs: Term::truth(true),
        }
    }

    pub(super) fn add_definition_rule(
        &mut self,
        rune: &Rune,
        formula: &Term,
        options: &Options,
    ) -> Admitted {
        let misshapen = || Rejection::invalid(DEFINITION_SHAPE);
        let [Implication { hyps, conclusion }] = &implications(formula)[..] else {
            return Err(misshapen());
        };
        let (equiv, lhs, rhs) = self.world.equivalence(conclusion).ok_or_else(misshapen)?;
        let name = lhs.function().ok_or_else(misshapen)?;
        let function = self.world.function(name).ok_or_else(misshapen)?;
        let controllers = if let Some(given) = options.get("CONTROLLER-ALIST") {
            self.controller_alist(given)?
        } else if !rhs.functions().contains(&name) {
            Vec::new()
        } else if function.measured.is_empty() {
            vec![(name, vec![true; lhs.args().len()])]
        } else {
            vec![(name, function.measured.clone())]
        };
        let installs_body = equiv == s::EQUAL
            && are_distinct_variables(lhs.args())
            && !function.is_system
            && options.get("INSTALL-BODY").is_none_or(|it| !it.is_nil());

        let kind = (RuleClass::Definition, equiv);
        let body = self.prover().normalize(rhs);
        let rule = Rule::new(rune.clone(), kind, hyps.clone(), lhs.clone(), body);
        let lemma = Rc::new(Lemma {
            controllers,
            ..lemma(rule, options)?
        });
        let function = self.world.trigger_mut(name);
        if installs_body {
            function.definition = Some(lemma.clone());
        }
        function.lemmas.insert(0, lemma);
        Ok(())
    }

    /// Each function of a `:controller-alist`, and which arguments control it.
    fn controller_alist(&self, given: &Object) -> Admitted<Vec<(Symbol, Vec<bool>)>> {
        let mut alist = Vec::new();
        for entry in elements(given)? {
            let controls: Vec<bool> = entry.cdr().iter().map(|flag| !flag.is_nil()).collect();
            match entry.car().symbol() {
                Some(name) if self.world.vocabulary.arity(name) == Some(controls.len() as u32) => {
                    alist.push((name, controls));
                }
                _ => reject!("{entry} is not a function with a flag for each of its arguments."),
            }
        }
        Ok(alist)
    }
}

/// The pairs of a `:loop-stopper`, which are variables of the `rule`.
fn loop_stopper(given: &Object, rule: &Term) -> Admitted<Vec<(Symbol, Symbol)>> {
    let variables = rule.variables();
    let variable = |form: &Object| form.symbol().filter(|name| variables.contains(name));
    let mut pairs = Vec::new();
    for entry in elements(given)? {
        match variable(entry.car()).zip(variable(entry.nth(1))) {
            Some(pair) => pairs.push(pair),
            None => reject!("{entry} does not start with two of the rule's variables."),
        }
    }
    Ok(pairs)
}

/// The variables that a rule swaps, if its sides differ only so. Such a rule could loop.
fn swapped_variables(lhs: &Term, rhs: &Term) -> Vec<(Symbol, Symbol)> {
    let Some(renaming) = unify(lhs, rhs, &Subst::EMPTY) else {
        return Vec::new();
    };
    if unify(rhs, lhs, &Subst::EMPTY).is_none() {
        return Vec::new();
    }
    let variables = lhs.variables();
    let mut pairs = Vec::new();
    for (index, &before) in variables.iter().enumerate() {
        if let Some(after) = renaming.get(before).and_then(Term::variable)
            && variables[index + 1..].contains(&after)
        {
            pairs.push((before, after));
        }
    }
    pairs
}
