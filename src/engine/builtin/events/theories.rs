//! Theory expressions, whose values are the runes that are enabled.

use super::admitter::Admitter;
use super::rejection::{Admitted, MAY_BE_LACKING, reject, unsupported};
use crate::engine::builtin::terms::is_transparent;
use crate::engine::builtin::world::Theory;
use crate::lisp::{Fingerprint, Object, Symbol, deep, s};
use crate::logic::{Rune, RuneClass};
use rustc_hash::FxHashSet;
use std::rc::Rc;

impl Admitter<'_> {
    pub(super) fn in_theory(&mut self, expression: &Object) -> Admitted {
        self.world.theory = self.theory(expression)?;
        Ok(())
    }

    pub(super) fn deftheory(&mut self, name: &Object, expression: &Object) -> Admitted {
        let runes = self.runes(expression)?;
        let name = self.introduce_new(name, Symbol::acl2("DEFTHEORY").into())?;
        self.world.theories.insert(name, Rc::new(runes));
        Ok(())
    }

    /// What `defund` and `defthmd` do last, even where they are redundant.
    pub(super) fn disable_event(&mut self, name: Symbol) {
        for rune in self.designated_rules(&name.into()).unwrap_or_default() {
            self.world.theory.disable(&rune);
        }
    }

    /// The theory in which just the runes of `expression` are enabled.
    pub(super) fn theory(&self, expression: &Object) -> Admitted<Theory> {
        let disabled = difference(self.world.runes.to_vec(), &self.runes(expression)?);
        Ok(Theory(Rc::new(fingerprints(&disabled))))
    }

    /// The runes that are enabled now.
    pub fn current_theory(&self) -> Vec<Rune> {
        let runes = self.world.runes.iter();
        runes
            .filter(|rune| self.world.theory.enables(rune))
            .cloned()
            .collect()
    }

    fn runes(&self, expression: &Object) -> Admitted<Vec<Rune>> {
        let args = expression.cdr().items().unwrap_or_default();
        let runes_of = |expression| deep(|| self.runes(expression));
        match (expression.car().system_name(), args.as_slice()) {
            ("ENABLE", _) => self.enable_and_disable(&[expression.cdr().clone()]),
            ("DISABLE", _) => self.enable_and_disable(&[Object::NIL, expression.cdr().clone()]),
            ("E/D", lists) => self.enable_and_disable(lists),
            ("CURRENT-THEORY", [name]) if is_here(name) => Ok(self.current_theory()),
            ("UNIVERSAL-THEORY", [name]) if is_here(name) => Ok(self.world.runes.to_vec()),
            ("CURRENT-THEORY" | "THEORY", [name]) if let Some(runes) = self.quoted_theory(name) => {
                Ok(runes)
            }
            ("UNION-THEORIES" | "APPEND", parts) => {
                let mut union = Vec::new();
                for part in parts {
                    union.extend(runes_of(part)?);
                }
                Ok(union)
            }
            ("SET-DIFFERENCE-THEORIES", [a, b]) => Ok(difference(runes_of(a)?, &runes_of(b)?)),
            ("INTERSECTION-THEORIES", [a, b]) => Ok(intersection(runes_of(a)?, &runes_of(b)?)),
            // ACL2's other theory functions read its world, which has no counterpart here.
            (name, _) if name.ends_with("THEORY") => {
                unsupported!("the theory expression {expression}")
            }
            _ => match self.expand(expression) {
                Some(expansion) => runes_of(&expansion?),
                None => self.designated(&self.evaluate(expression)?),
            },
        }
    }

    /// As in `e/d`: the first list is enabled, the second disabled, and so on by turns.
    fn enable_and_disable(&self, lists: &[Object]) -> Admitted<Vec<Rune>> {
        let mut enabled = self.current_theory();
        for (index, designators) in lists.iter().enumerate() {
            let runes = self.designated(designators)?;
            if index.is_multiple_of(2) {
                enabled.extend(runes);
            } else {
                enabled = difference(enabled, &runes);
            }
        }
        Ok(enabled)
    }

    fn quoted_theory(&self, form: &Object) -> Option<Vec<Rune>> {
        self.named_theory(form.unquoted()?)
    }

    fn named_theory(&self, name: &Object) -> Option<Vec<Rune>> {
        if name.system_name() == "MINIMAL-THEORY" {
            let runes = self.world.runes.iter();
            return Some(runes.filter(|it| self.is_minimal(it)).cloned().collect());
        }
        Some(self.world.theories.get(&name.symbol()?)?.to_vec())
    }

    /// The minimal theory keeps the connectives, and the functions that have no definition.
    fn is_minimal(&self, rune: &Rune) -> bool {
        let name = rune.base();
        is_transparent(name)
            || matches!(name, s::IFF | s::MV_NTH)
            || self
                .world
                .function(name)
                .is_some_and(|it| it.body.is_none())
    }

    /// The runes that a list of runic designators stands for.
    fn designated(&self, designators: &Object) -> Admitted<Vec<Rune>> {
        let Some(designators) = designators.items() else {
            reject!("{designators} is not a list of rules.");
        };
        let mut found = Vec::new();
        for designator in &designators {
            match self.named_theory(designator) {
                Some(runes) => found.extend(runes),
                None => found.extend(self.designated_rules(designator)?),
            }
        }
        Ok(found)
    }

    /// The runes for an event's name, a rune, or `(function)`.
    pub(super) fn designated_rules(&self, designator: &Object) -> Admitted<Vec<Rune>> {
        let name = self.world.vocabulary.unalias(designated_name(designator));
        let is_meant = |rune: &Rune| {
            let class = rune.known_class();
            if designator.is_cons() {
                let index = designator.nthcdr(2);
                class == designated_class(designator) && (index.is_nil() || index == rune.index())
            } else if self.world.function(name).is_some() {
                matches!(class, Some(RuneClass::Definition | RuneClass::Induction))
            } else {
                true
            }
        };
        let runes = self.world.runes.iter();
        let runes: Vec<Rune> = runes
            .filter(|rune| rune.base() == name && is_meant(rune))
            .cloned()
            .collect();
        // Books often turn off ACL2's tau system, and there is none here to turn off.
        if runes.is_empty() && name.system_name() != "TAU-SYSTEM" {
            reject!("{designator} names no rule. {MAY_BE_LACKING}");
        }
        Ok(runes)
    }
}

fn designated_name(designator: &Object) -> Symbol {
    let name = match designator.pair() {
        Some((class, rest)) if class.keyword().is_some() => rest.car(),
        Some((function, _)) => function,
        None => designator,
    };
    name.symbol().unwrap_or(s::NIL)
}

/// The class of a designator that is a list, which may have one of ACL2's abbreviations.
fn designated_class(designator: &Object) -> Option<RuneClass> {
    match designator.car().keyword() {
        None | Some("E") => Some(RuneClass::ExecutableCounterpart),
        Some("D") => Some(RuneClass::Definition),
        Some("I") => Some(RuneClass::Induction),
        Some("R") => Some(RuneClass::Rewrite),
        Some("T") => Some(RuneClass::TypePrescription),
        Some(_) => RuneClass::of(designator.car()),
    }
}

fn is_here(name: &Object) -> bool {
    name.unquoted().unwrap_or(name).keyword() == Some("HERE")
}

fn fingerprints(runes: &[Rune]) -> FxHashSet<Fingerprint> {
    runes.iter().map(Rune::fingerprint).collect()
}

fn difference(mut runes: Vec<Rune>, others: &[Rune]) -> Vec<Rune> {
    let others = fingerprints(others);
    runes.retain(|rune| !others.contains(&rune.fingerprint()));
    runes
}

fn intersection(mut runes: Vec<Rune>, others: &[Rune]) -> Vec<Rune> {
    let others = fingerprints(others);
    runes.retain(|rune| others.contains(&rune.fingerprint()));
    runes
}
