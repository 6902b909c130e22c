//! `encapsulate` and `local`: events that hide some of what they do.

use super::admitter::{Admitter, Enclosure, Mode};
use super::options::elements;
use super::rejection::{Admitted, reject};
use super::signatures::Signature;
use crate::engine::builtin::world::World;
use crate::lisp::{Object, Symbol, list};
use crate::logic::Term;
use std::rc::Rc;

impl Admitter<'_> {
    /// Whether the terms depend on a function that an enclosing `encapsulate` is constraining.
    pub(super) fn is_constrained(&self, terms: &[Term]) -> bool {
        let constrained = &self.scope.constrained;
        if constrained.is_empty() {
            return false;
        }
        let supporters = self.world.supporters(terms);
        supporters.iter().any(|name| constrained.contains(name))
    }

    /// Makes `formula` a constraint on the functions being constrained, if it depends on any.
    pub(super) fn constrain_by(&mut self, formula: &Term) {
        if !self.is_constrained(std::slice::from_ref(formula)) {
            return;
        }
        for &name in &self.scope.constrained {
            self.world.function_mut(name).axioms.push(formula.clone());
        }
    }

    pub(super) fn local(&mut self, event: &Object) -> Admitted {
        if self.scope.mode == Mode::Including {
            return Ok(());
        }
        self.scoped(|this| {
            // At the top level nothing will undo it.
            if this.scope.enclosure.is_embedded {
                this.scope.enclosure.is_local = true;
                this.scope.may_be_hidden = true;
            }
            if !this.world.settings.program_mode {
                return this.inner_event(event);
            }
            // Even where it would be passed over, a setting cannot be local.
            if this.scope.enclosure.is_local
                && let Some(refusal) = this.setting(event.car(), &elements(event.cdr())?)
            {
                return refusal;
            }
            this.pass_over("LOCAL");
            Ok(())
        })
    }

    pub(super) fn encapsulate(
        &mut self,
        form: &Object,
        signatures: &Object,
        events: &[Object],
    ) -> Admitted {
        let identity = self.with_defaults(form);
        if self.world.encapsulates.contains(&identity) {
            return Ok(());
        }
        if events.is_empty() {
            reject!("an encapsulate needs at least one event.");
        }
        let mut parsed = Vec::new();
        for form in elements(signatures)? {
            let signature = self.signature(&form)?;
            self.new_name(&signature.name.into())?;
            parsed.push(signature);
        }
        let before = self.world.clone();
        if self.scope.mode == Mode::Including {
            self.second_pass(&parsed, events)?;
        } else {
            self.first_pass(&parsed, events)?;
            let proved = std::mem::replace(&mut self.world, before.clone());
            self.second_pass(&parsed, events)?;
            self.check_against(&proved, &parsed)?;
        }
        // One that leaves nothing behind is no event, and so makes no other redundant.
        if self.world.signatures.len() > before.signatures.len()
            || !Rc::ptr_eq(&self.world.theory.0, &before.theory.0)
        {
            self.world.encapsulates.push(identity);
        }
        self.world.settings = before.settings;
        Ok(())
    }

    /// A form, and the settings that another must share with it to be redundant.
    pub(super) fn with_defaults(&self, form: &Object) -> Object {
        let settings = &self.world.settings;
        list![form, settings.program_mode, settings.eagerness as i64]
    }

    /// Proves the events of the local witnesses.
    fn first_pass(&mut self, signatures: &[Signature], events: &[Object]) -> Admitted {
        self.scoped(|this| this.encapsulated(events))?;
        for Signature {
            name,
            formals,
            value_count,
            ..
        } in signatures
        {
            let arity = formals.len();
            let fits = self.world.function(*name).is_some_and(|witness| {
                witness.formals.len() == arity
                    && witness.value_count == *value_count
                    && !witness.is_program
            });
            if !fits {
                reject!(
                    "{name} needs a local definition in :logic mode, \
                     with {arity} formal(s) and {value_count} value(s)."
                );
            }
        }
        Ok(())
    }

    /// Keeps what is not local, about functions of which nothing else is known.
    fn second_pass(&mut self, signatures: &[Signature], events: &[Object]) -> Admitted {
        self.scoped(|this| {
            this.scope.mode = Mode::Including;
            for signature in signatures {
                this.add_stub(signature, Symbol::acl2("ENCAPSULATE").into())?;
                this.scope.constrained.push(signature.name);
            }
            this.encapsulated(events)
        })?;
        signatures
            .iter()
            .try_for_each(|signature| self.check_signature_guard(signature))
    }

    fn encapsulated(&mut self, events: &[Object]) -> Admitted {
        self.scope.may_be_hidden = true;
        self.scope.enclosure = Enclosure {
            is_encapsulated: true,
            ..Enclosure::default()
        };
        self.progn(events)
    }

    /// The second pass proves nothing, so each name must mean what it did in the world that the
    /// first pass `proved`, however the local events bore on the way that it was read.
    fn check_against(&self, proved: &World, signatures: &[Signature]) -> Admitted {
        for (name, event) in &self.world.signatures {
            if signatures.iter().any(|it| it.name == *name) {
                continue;
            }
            let is_same_function = match (self.world.function(*name), proved.function(*name)) {
                (Some(now), Some(then)) if !now.is_program => {
                    !then.is_program && now.body == then.body && now.measured == then.measured
                }
                _ => true,
            };
            if !is_same_function || proved.signatures.get(name) != Some(event) {
                reject!("{name} means something else without the local events.");
            }
        }
        Ok(())
    }
}
