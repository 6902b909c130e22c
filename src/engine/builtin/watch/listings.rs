//! What the observer has been told of each function's rules, and what has changed.

use super::names::ToldNames;
use crate::engine::builtin::terms::equality;
use crate::engine::builtin::types::type_formula;
use crate::engine::builtin::world::{ForwardRule, Function, Lemma, TypeRule, World};
use crate::lisp::{Symbol, s};
use crate::logic::connectives::{conjunction, disjunction};
use crate::logic::{Rule, RuleClass, Rune, Term, TypeSet};
use crate::named::Named;
use crate::trace::{Listed, Listing, RuleList};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Default)]
pub struct ToldListings(FxHashMap<Symbol, ToldFunction>);

#[derive(Default)]
struct ToldFunction {
    /// While this is held, the world cannot change it without making a copy.
    function: Rc<Function>,
    /// By [`RuleList`], the oldest rule first.
    lists: FxHashMap<RuleList, Vec<Listed>>,
}

impl ToldListings {
    /// What makes the lists that were last told for `name` into those that it has now.
    pub fn changes(&mut self, world: &World, name: Symbol, names: &ToldNames) -> Vec<Listing> {
        let Some(function) = world.shared_function(name) else {
            return Vec::new();
        };
        let told = self.0.entry(name).or_default();
        if Rc::ptr_eq(&told.function, function) {
            return Vec::new();
        }
        told.function = function.clone();
        let mut changes = Vec::new();
        for &list in RuleList::ALL {
            let new = listed(name, function, list, names);
            let old = told.lists.entry(list).or_default();
            let pairs = old.iter().zip(&new);
            let kept = pairs.take_while(|(old, new)| is_same(old, new)).count();
            let change = |position: usize| Listing {
                function: name,
                list,
                position: position as u32,
                rule: new.get(position).cloned(),
            };
            if kept < new.len() {
                changes.extend((kept..new.len()).map(change));
            } else if kept < old.len() {
                changes.push(change(kept));
            }
            *old = new;
        }
        changes
    }
}

fn is_same(a: &Listed, b: &Listed) -> bool {
    a.rule.fingerprint == b.rule.fingerprint && a.nume == b.nume && a.once == b.once
}

/// One of a function's lists, the oldest rule first.
fn listed(name: Symbol, function: &Function, list: RuleList, names: &ToldNames) -> Vec<Listed> {
    let of_lemma = |lemma: &Rc<Lemma>| Listed {
        rule: lemma.rule.clone(),
        nume: names.nume(&lemma.rule.rune),
        once: lemma.match_once,
    };
    let of_rule = |rule: Rule| Listed {
        nume: names.nume(&rule.rune),
        rule: Arc::new(rule),
        once: false,
    };
    match list {
        RuleList::Lemmas => function.lemmas.iter().rev().map(of_lemma).collect(),
        RuleList::Linear => function.linear.iter().rev().map(of_lemma).collect(),
        RuleList::TypePrescriptions => {
            let rules = function.types.iter().rev();
            rules.map(|it| of_rule(type_rule(it))).collect()
        }
        RuleList::ForwardChaining => {
            let rules = function.forward.iter().rev();
            rules.map(|it| of_rule(forward_rule(it))).collect()
        }
        RuleList::Recognizers => {
            let recognizers = function.recognizers.iter().rev();
            let runes = recognizers.filter_map(|it| it.rune.as_ref());
            runes.map(|it| of_rule(recognizer_rule(name, it))).collect()
        }
        RuleList::Congruences => Vec::new(),
    }
}

fn type_rule(rule: &TypeRule) -> Rule {
    let conclusion = match &rule.stated {
        Some(stated) => stated.clone(),
        None => deduced_conclusion(rule),
    };
    Rule::new(
        rule.rune.clone(),
        (RuleClass::TypePrescription, s::EQUAL),
        rule.hyps.clone(),
        rule.term.clone(),
        conclusion,
    )
}

fn deduced_conclusion(rule: &TypeRule) -> Term {
    let mut cases = Vec::new();
    if rule.set != TypeSet::EMPTY {
        cases.push(conjunction(&type_formula(&rule.term, rule.set)));
    }
    for &name in &rule.variables {
        cases.push(equality(&rule.term, &Term::var(name)));
    }
    disjunction(&cases)
}

fn forward_rule(rule: &ForwardRule) -> Rule {
    Rule::new(
        rule.rune.clone(),
        (RuleClass::ForwardChaining, s::EQUAL),
        rule.hyps.clone(),
        rule.trigger.clone(),
        conjunction(&rule.conclusions),
    )
}

fn recognizer_rule(function: Symbol, rune: &Rune) -> Rule {
    Rule::new(
        rune.clone(),
        (RuleClass::CompoundRecognizer, s::EQUAL),
        Vec::new(),
        Term::apply(function, [Term::var(Symbol::acl2("X"))]),
        Term::truth(true),
    )
}
