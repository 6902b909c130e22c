//! Theory expressions, whose values are the runes that are enabled.

use super::{Admitted, Admitter, unsupported};
use crate::engine::builtin::terms::is_transparent;
use crate::engine::builtin::world::Theory;
use crate::lisp::{Object, Symbol, deep, list, s};
use crate::logic::Rune;
use rustc_hash::FxHashSet;
use std::rc::Rc;

fn difference(mut runes: Vec<Rune>, others: &[Rune]) -> Vec<Rune> {
    let others: FxHashSet<_> = others.iter().map(|rune| rune.0.fingerprint()).collect();
    runes.retain(|rune| !others.contains(&rune.0.fingerprint()));
    runes
}

impl Admitter<'_> {
    pub(super) fn theory(&self, expression: &Object) -> Admitted<Theory> {
        let disabled = difference(self.world.runes.clone(), &self.runes(expression)?);
        Ok(Theory(Rc::new(
            disabled.iter().map(|rune| rune.0.fingerprint()).collect(),
        )))
    }

    pub(super) fn deftheory(&mut self, name: &Object, expression: &Object) -> Admitted {
        let runes = self.runes(expression)?;
        if let Some(name) = self.introduce(name, list![Symbol::acl2("DEFTHEORY"), expression])? {
            self.world.theories.insert(name, Rc::new(runes));
        }
        Ok(())
    }

    fn enabled(&self) -> Vec<Rune> {
        self.world
            .runes
            .iter()
            .filter(|rune| self.world.theory.enables(rune))
            .cloned()
            .collect()
    }

    fn runes(&self, expression: &Object) -> Admitted<Vec<Rune>> {
        let args = expression.cdr().items().unwrap_or_default();
        let of = |expression| deep(|| self.runes(expression));
        let changed = |so_far: Vec<Rune>, (index, designators): (usize, &Object)| {
            let runes = self.designated(designators)?;
            Ok(if index % 2 == 0 {
                [so_far, runes].concat()
            } else {
                difference(so_far, &runes)
            })
        };
        let is_here = |name: &Object| name.unquoted().unwrap_or(name).keyword() == Some("HERE");
        match (expression.car().system_name(), args.as_slice()) {
            ("ENABLE", _) => changed(self.enabled(), (0, expression.cdr())),
            ("DISABLE", _) => changed(self.enabled(), (1, expression.cdr())),
            ("E/D", lists) => lists.iter().enumerate().try_fold(self.enabled(), changed),
            ("CURRENT-THEORY", [name]) if is_here(name) => Ok(self.enabled()),
            ("UNIVERSAL-THEORY", [name]) if is_here(name) => Ok(self.world.runes.clone()),
            ("CURRENT-THEORY" | "THEORY", [name])
                if name
                    .unquoted()
                    .and_then(Object::symbol)
                    .is_some_and(|name| self.named_theory(name).is_some()) =>
            {
                self.designated(name.cdr())
            }
            ("UNION-THEORIES" | "APPEND", all) => {
                Ok(all.iter().map(of).collect::<Admitted<Vec<_>>>()?.concat())
            }
            ("SET-DIFFERENCE-THEORIES", [a, b]) => Ok(difference(of(a)?, &of(b)?)),
            ("INTERSECTION-THEORIES", [a, b]) => {
                Ok(difference(of(a)?, &difference(of(a)?, &of(b)?)))
            }
            (name, _) if name.ends_with("THEORY") => Err(unsupported(format_args!(
                "the theory expression {expression}"
            ))),
            _ => match self.expand(expression) {
                Some(expansion) => of(&expansion?),
                None => self.designated(&self.value(expression)?),
            },
        }
    }

    fn named_theory(&self, name: Symbol) -> Option<Vec<Rune>> {
        let is_minimal = |rune: &&Rune| {
            is_transparent(rune.base())
                || matches!(rune.base(), s::IFF | s::MV_NTH)
                || self
                    .world
                    .function(rune.base())
                    .is_some_and(|it| it.body.is_none())
        };
        match name.system_name() {
            "MINIMAL-THEORY" => Some(
                self.world
                    .runes
                    .iter()
                    .filter(is_minimal)
                    .cloned()
                    .collect(),
            ),
            _ => self.world.theories.get(&name).map(|runes| runes.to_vec()),
        }
    }

    /// The runes that a list of names, runes and `(function)`s stands for.
    fn designated(&self, designators: &Object) -> Admitted<Vec<Rune>> {
        let mut found = Vec::new();
        for designator in designators
            .items()
            .ok_or_else(|| format!("{designators} is not a list of rules."))?
        {
            if let Some(runes) = designator.symbol().and_then(|name| self.named_theory(name)) {
                found.extend(runes);
                continue;
            }
            let (class, name) = match designator.car().keyword() {
                _ if !designator.is_cons() => (None, &designator),
                None => (Some("EXECUTABLE-COUNTERPART"), designator.car()),
                Some("D") => (Some("DEFINITION"), designator.nth(1)),
                Some("E") => (Some("EXECUTABLE-COUNTERPART"), designator.nth(1)),
                Some("I") => (Some("INDUCTION"), designator.nth(1)),
                Some("R") => (Some("REWRITE"), designator.nth(1)),
                Some("T") => (Some("TYPE-PRESCRIPTION"), designator.nth(1)),
                class => (class, designator.nth(1)),
            };
            let name = self
                .world
                .vocabulary
                .unalias(name.symbol().unwrap_or(s::NIL));
            let (is_function, count) = (self.world.function(name).is_some(), found.len());
            let is_meant = |rune: &&Rune| match class {
                Some(class) => {
                    rune.class() == class
                        && (designator.nthcdr(2).is_nil()
                            || rune.0.nthcdr(2) == designator.nthcdr(2))
                }
                None => !is_function || matches!(rune.class(), "DEFINITION" | "INDUCTION"),
            };
            found.extend(
                self.world
                    .runes
                    .iter()
                    .filter(|rune| rune.base() == name)
                    .filter(is_meant)
                    .cloned(),
            );
            if found.len() == count && name.system_name() != "TAU-SYSTEM" {
                return Err(format!(
                    "{designator} names no rule. If it is one of ACL2's own, the built-in prover lacks it: use --engine acl2."
                ));
            }
        }
        Ok(found)
    }
}
