//! Making rules of a theorem.

use super::theorems::equivalence_formula;
use super::{Admitted, Admitter, option, options, unsupported};
use crate::engine::builtin::linear::Linear;
use crate::engine::builtin::terms::{conjuncts, equality, is_abbreviation};
use crate::engine::builtin::world::{Congruence, ElimRule, ForwardRule, Lemma};
use crate::lisp::{Object, Symbol, s};
use crate::logic::matching::unify;
use crate::logic::{Rule, RuleClass, Rune, Subst, Term, TypeAlist, TypeSet};
use std::rc::Rc;
use std::sync::Arc;

const OPTIONS: [&str; 10] = [
    "COROLLARY",
    "HINTS",
    "TRIGGER-TERMS",
    "TYPED-TERM",
    "BACKCHAIN-LIMIT-LST",
    "MATCH-FREE",
    "LOOP-STOPPER",
    "CLIQUE",
    "CONTROLLER-ALIST",
    "INSTALL-BODY",
];

type Options<'a> = [(&'static str, &'a Object)];

/// A formula as its conclusions, each with its hypotheses.
pub(super) fn implications(formula: &Term) -> Vec<(Vec<Term>, Term)> {
    let (mut pending, mut found) = (vec![(Vec::new(), formula.clone())], Vec::new());
    while let Some((hyps, term)) = pending.pop() {
        match (term.call(), conjuncts(&term)) {
            (Some((s::IMPLIES, [hyp, conclusion])), _) => pending.push((
                [hyps, conjuncts(hyp).iter().map(plain_hyp).collect()].concat(),
                conclusion.clone(),
            )),
            (_, parts) if parts != [term.clone()] => {
                pending.extend(parts.into_iter().rev().map(|part| (hyps.clone(), part)))
            }
            _ => found.push((hyps, term)),
        }
    }
    found
}

/// A hypothesis in the words that type-alists have.
fn plain_hyp(hyp: &Term) -> Term {
    let (is_negated, atom) = hyp.strip_not();
    let atom = match (atom.function().map_or("", Symbol::system_name), atom.args()) {
        ("=" | "EQ" | "EQL", [a, b]) => equality(a, b),
        ("NULL", [x]) => equality(x, &Term::truth(false)),
        ("ATOM" | "ENDP", [x]) => Term::apply(s::CONSP, [x.clone()]).negated(),
        _ => atom.clone(),
    };
    if is_negated { atom.negated() } else { atom }
}

fn distinct_variables(terms: &[Term]) -> bool {
    terms.iter().all(|term| term.variable().is_some())
        && Term::sequence(terms).variables().len() == terms.len()
}

/// The variables that a rule swaps, if its sides differ only so.
fn loop_stopper(lhs: &Term, rhs: &Term) -> Vec<(Symbol, Symbol)> {
    let Some(renaming) =
        unify(lhs, rhs, &Subst::EMPTY).filter(|_| unify(rhs, lhs, &Subst::EMPTY).is_some())
    else {
        return Vec::new();
    };
    let variables = lhs.variables();
    let pairs = variables.iter().enumerate().filter_map(|(index, before)| {
        let after = renaming.get(*before)?.variable()?;
        variables[index + 1..]
            .contains(&after)
            .then_some((*before, after))
    });
    pairs.collect()
}

impl Admitter<'_> {
    /// Gives the corollary that is still to prove, with its hints, if the class has one.
    pub(super) fn add_rules(
        &mut self,
        rune: &Rune,
        class: &Object,
        theorem: &Term,
    ) -> Admitted<Option<(Term, Option<Object>)>> {
        let list = class.cdr().items().unwrap_or_default();
        let kinds = [
            "REWRITE",
            "DEFINITION",
            "LINEAR",
            "TYPE-PRESCRIPTION",
            "COMPOUND-RECOGNIZER",
            "FORWARD-CHAINING",
            "EQUIVALENCE",
            "CONGRUENCE",
            "ELIM",
        ];
        let kind = class
            .car()
            .keyword()
            .filter(|kind| kinds.contains(kind))
            .ok_or_else(|| unsupported(format_args!("the rule class {}", class.car())))?;
        let given = options(&list, &OPTIONS)?;
        let corollary = option(&given, "COROLLARY")
            .map(|form| self.logical(form))
            .transpose()?;
        let formula = &corollary.as_ref().unwrap_or(theorem).without_lambdas();
        match kind {
            "REWRITE" => implications(formula).into_iter().try_for_each(|(hyps, conclusion)| self.add_rewrite(rune, hyps, &conclusion, &given))?,
            "LINEAR" => implications(formula).into_iter().try_for_each(|(hyps, conclusion)| self.add_linear(rune, &hyps, &conclusion, &given))?,
            "DEFINITION" => self.add_definition_rule(rune, formula, &given)?,
            "TYPE-PRESCRIPTION" => self.add_type_rule(rune, formula, option(&given, "TYPED-TERM"))?,
            "COMPOUND-RECOGNIZER" => self.add_recognizer(rune, formula)?,
            "FORWARD-CHAINING" => self.add_forward(rune, formula, &given)?,
            "EQUIVALENCE" => self.add_equivalence(formula)?,
            "CONGRUENCE" => self.add_congruence(rune, formula).ok_or("a congruence has the form (implies (equiv x y) (equiv2 (f ... x ...) (f ... y ...))), with variables for arguments.")?,
            _ => self.add_elim(rune, formula).ok_or("an :elim rule has the form (implies hyps (equal (constructor (destructor x) ...) x)).")?,
        }
        Ok(corollary
            .filter(|corollary| corollary != theorem)
            .map(|corollary| (corollary, option(&given, "HINTS").cloned())))
    }

    fn lemma(rule: Rule, given: &Options) -> Lemma {
        let limits = option(given, "BACKCHAIN-LIMIT-LST").map(|all| {
            (0..rule.hyps.len())
                .map(|index| if all.is_cons() { all.nth(index) } else { all }.natural())
                .collect()
        });
        let match_once =
            option(given, "MATCH-FREE").is_some_and(|how| how.keyword() == Some("ONCE"));
        Lemma {
            rule: Arc::new(rule),
            loop_stopper: Vec::new(),
            limits: limits.unwrap_or_default(),
            match_once,
            controllers: Vec::new(),
        }
    }

    fn add_rewrite(
        &mut self,
        rune: &Rune,
        hyps: Vec<Term>,
        conclusion: &Term,
        given: &Options,
    ) -> Admitted {
        let can_match = |lhs: &Term| lhs.function().is_some_and(|name| name != s::IF);
        let conclusion = &plain_hyp(conclusion);
        let (equiv, lhs, rhs) = match (self.world.equivalence(conclusion), conclusion.strip_not()) {
            (Some((equiv, lhs, rhs)), _)
                if can_match(lhs) && lhs != rhs || matches!(equiv, s::EQUAL | s::IFF) =>
            {
                (equiv, lhs.clone(), rhs.clone())
            }
            (_, (true, atom)) => (s::EQUAL, atom.clone(), Term::truth(false)),
            _ if self
                .prover()
                .type_set(conclusion, &TypeAlist::EMPTY)
                .is_within(TypeSet::BOOLEAN) =>
            {
                (s::EQUAL, conclusion.clone(), Term::truth(true))
            }
            _ => (s::IFF, conclusion.clone(), Term::truth(true)),
        };
        let Some(function) = lhs.function().filter(|_| lhs != rhs) else {
            return Err(format!(
                "a rewrite rule cannot rewrite {lhs}{}. Consider :rule-classes nil.",
                if lhs == rhs { " to itself" } else { "" }
            ));
        };
        let pairs = option(given, "LOOP-STOPPER").map(|all| {
            all.iter()
                .filter_map(|pair| pair.car().symbol().zip(pair.nth(1).symbol()))
                .collect()
        });
        let loop_stopper: Vec<_> = pairs.unwrap_or_else(|| loop_stopper(&lhs, &rhs));
        let class = if hyps.is_empty()
            && loop_stopper.is_empty()
            && is_abbreviation(lhs.counts().0, &rhs)
        {
            RuleClass::Abbreviation
        } else {
            RuleClass::Rewrite
        };
        let lemma = Lemma {
            loop_stopper,
            ..Self::lemma(
                Rule::new(rune.clone(), (class, equiv), hyps, lhs, rhs),
                given,
            )
        };
        self.world
            .function_mut(function)
            .lemmas
            .insert(0, Rc::new(lemma));
        Ok(())
    }

    fn add_definition_rule(&mut self, rune: &Rune, formula: &Term, given: &Options) -> Admitted {
        let shape = "a :definition rule has the form (implies hyps (equiv (f args) body)).";
        let [(hyps, conclusion)] = &implications(formula)[..] else {
            return Err(shape.into());
        };
        let (equiv, lhs, rhs) = self.world.equivalence(conclusion).ok_or(shape)?;
        let (name, function) = lhs.function().zip(self.world.called(lhs)).ok_or(shape)?;
        let controllers = match option(given, "CONTROLLER-ALIST") {
            Some(all) => all
                .iter()
                .filter_map(|it| {
                    Some((
                        it.car().symbol()?,
                        it.cdr().iter().map(|flag| !flag.is_nil()).collect(),
                    ))
                })
                .collect(),
            None if !rhs.functions().contains(&name) => Vec::new(),
            None => vec![(
                name,
                if function.measured.is_empty() {
                    vec![true; lhs.args().len()]
                } else {
                    function.measured.clone()
                },
            )],
        };
        let rule = Rule::new(
            rune.clone(),
            (RuleClass::Definition, equiv),
            hyps.clone(),
            lhs.clone(),
            self.prover().normalize(rhs),
        );
        let lemma = Rc::new(Lemma {
            controllers,
            ..Self::lemma(rule, given)
        });
        let installs = equiv == s::EQUAL
            && distinct_variables(lhs.args())
            && !function.is_system
            && option(given, "INSTALL-BODY").is_none_or(|it| !it.is_nil());
        let function = self.world.function_mut(name);
        function.definition = if installs {
            Some(lemma.clone())
        } else {
            function.definition.take()
        };
        function.lemmas.insert(0, lemma);
        Ok(())
    }

    fn triggers(&self, given: &Options) -> Admitted<Option<Vec<Term>>> {
        option(given, "TRIGGER-TERMS")
            .map(|all| all.iter().map(|form| self.logical(form)).collect())
            .transpose()
    }

    fn add_linear(
        &mut self,
        rune: &Rune,
        hyps: &[Term],
        conclusion: &Term,
        given: &Options,
    ) -> Admitted {
        let conclusion = plain_hyp(conclusion);
        let assumed = self
            .prover()
            .deny(
                hyps.iter().map(Term::negated).collect::<Vec<_>>().iter(),
                &TypeAlist::EMPTY,
            )
            .unwrap_or_default();
        let Linear::All(polys) =
            self.prover()
                .linearize(&conclusion, true, &assumed, &Rc::default())
        else {
            return Err(format!("{conclusion} is a disjunction of inequalities."));
        };
        let unknowns: Vec<&Term> = polys
            .first()
            .into_iter()
            .flat_map(|poly| poly.unknowns())
            .filter(|it| it.function().is_some())
            .collect();
        let known = Term::sequence(hyps).variables();
        let binds_all = |it: &Term| {
            conclusion
                .variables()
                .iter()
                .all(|name| it.variables().contains(name) || known.contains(name))
        };
        // A trigger is an unknown that no instance can make smaller than another.
        let outweighs = |a: &Term, b: &Term| {
            a.counts().1 > b.counts().1
                && a.counts().0 >= b.counts().0
                && b.variables()
                    .iter()
                    .all(|name| a.variables().contains(name))
        };
        let mut maximal: Vec<Term> = unknowns
            .iter()
            .filter(|it| binds_all(it) && !unknowns.iter().any(|other| outweighs(other, it)))
            .map(|it| (*it).clone())
            .collect();
        maximal.sort_by(crate::engine::builtin::terms::order);
        let triggers = self.triggers(given)?.unwrap_or(maximal);
        if triggers.is_empty() || polys.is_empty() {
            return Err(format!(
                "no :linear rule can be made of {conclusion}: it must be an inequality with a call in it."
            ));
        }
        for trigger in triggers {
            let function = trigger
                .function()
                .ok_or_else(|| format!("the trigger {trigger} is not a call."))?;
            let rule = Rule::new(
                rune.clone(),
                (RuleClass::Linear, s::EQUAL),
                hyps.to_vec(),
                trigger,
                conclusion.clone(),
            );
            self.world
                .function_mut(function)
                .linear
                .insert(0, Rc::new(Self::lemma(rule, given)));
        }
        Ok(())
    }

    fn add_forward(&mut self, rune: &Rune, formula: &Term, given: &Options) -> Admitted {
        let parts = implications(formula);
        for group in parts.chunk_by(|a, b| a.0 == b.0) {
            let (hyps, conclusions) = (
                &group[0].0,
                group
                    .iter()
                    .map(|(_, conclusion)| conclusion.clone())
                    .collect::<Vec<_>>(),
            );
            let first = hyps.first().map(|hyp| vec![hyp.strip_not().1.clone()]);
            for trigger in self
                .triggers(given)?
                .or(first)
                .ok_or("a :forward-chaining rule with no hypothesis needs :trigger-terms.")?
            {
                let function = trigger
                    .function()
                    .ok_or_else(|| format!("the trigger {trigger} is not a call."))?;
                self.world.function_mut(function).forward.insert(
                    0,
                    Rc::new(ForwardRule {
                        rune: rune.clone(),
                        trigger,
                        hyps: hyps.clone(),
                        conclusions: conclusions.clone(),
                    }),
                );
            }
        }
        Ok(())
    }

    fn add_equivalence(&mut self, formula: &Term) -> Admitted {
        let shape = "an :equivalence rule says that a relation is Boolean, reflexive, symmetric and transitive, as defequiv does.";
        let stated = conjuncts(formula);
        let relation = stated
            .iter()
            .find(|it| it.function() == Some(s::BOOLEANP))
            .and_then(|it| it.args()[0].function())
            .ok_or(shape)?;
        let needed = conjuncts(&self.logical(&equivalence_formula(&relation.into()))?);
        if !needed.iter().all(|property| {
            stated
                .iter()
                .any(|it| unify(it, property, &Subst::EMPTY).is_some())
        }) {
            return Err(shape.into());
        }
        self.world.function_mut(relation).is_equivalence = relation != s::EQUAL;
        Ok(())
    }

    fn add_congruence(&mut self, rune: &Rune, formula: &Term) -> Option<()> {
        let Some((s::IMPLIES, [hyp, conclusion])) = formula.call() else {
            return None;
        };
        let ((inside, old, new), (outside, call, changed)) = (
            self.world.equivalence(hyp)?,
            self.world.equivalence(conclusion)?,
        );
        let argument = call.args().iter().position(|arg| arg == old)?;
        let is_well_formed = distinct_variables(&[call.args(), std::slice::from_ref(new)].concat())
            && call.replaced(old, new) == *changed;
        let function = call
            .function()
            .filter(|name| is_well_formed && !matches!(*name, s::IF | s::EQUAL))?;
        self.world.function_mut(function).congruences.insert(
            0,
            Congruence {
                rune: rune.clone(),
                argument,
                inside,
                outside,
            },
        );
        Some(())
    }

    fn add_elim(&mut self, rune: &Rune, formula: &Term) -> Option<()> {
        let [(hyps, conclusion)] = &implications(formula)[..] else {
            return None;
        };
        let Some((s::EQUAL, [constructor, variable])) = conclusion.call() else {
            return None;
        };
        let mut destructors: Vec<Term> = Vec::new();
        for call in constructor
            .subterms()
            .skip(1)
            .filter(|it| it.args().contains(variable))
        {
            destructors.extend((!destructors.contains(call)).then(|| call.clone()));
        }
        let is_whole = |call: &Term| {
            distinct_variables(call.args()) && call.args().len() == formula.variables().len()
        };
        if destructors.is_empty()
            || constructor.args().contains(variable)
            || !destructors.iter().all(is_whole)
        {
            return None;
        }
        let rule = Rc::new(ElimRule {
            rune: rune.clone(),
            hyps: hyps.clone(),
            constructor: constructor.clone(),
            variable: variable.variable()?,
            destructors,
        });
        rule.destructors.iter().try_for_each(|call| {
            self.world
                .function_mut(call.function()?)
                .elims
                .insert(0, rule.clone());
            Some(())
        })
    }
}
