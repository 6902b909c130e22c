//! Guard verification, short of its proofs: when it is asked for, and what must come first.

use super::admitter::Admitter;
use super::definition::{Definition, clique_xarg};
use super::options::Options;
use super::rejection::{Admitted, reject};
use crate::engine::builtin::world::Eagerness;
use crate::lisp::{Object, Symbol};

const OPTIONS: [&str; 4] = ["HINTS", "OTF-FLG", "GUARD-DEBUG", "GUARD-SIMPLIFY"];

impl Admitter<'_> {
    /// Whether the guards of a `:logic` mode clique are to be verified as it is defined.
    pub(super) fn verifies_guards(&self, clique: &[Definition]) -> Admitted<bool> {
        if let Some(flag) = clique_xarg(clique, "VERIFY-GUARDS")? {
            if flag.symbol().is_none() {
                reject!(":verify-guards is T or NIL, not {flag}.");
            }
            return Ok(!flag.is_nil());
        }
        Ok(match self.world.settings.eagerness {
            Eagerness::Never => false,
            Eagerness::IfGuarded => clique.iter().any(|it| it.declared.has_guard()),
            Eagerness::Always => true,
        })
    }

    pub(super) fn verify_guards(&mut self, name: &Object, options: &[Object]) -> Admitted {
        Options::parse(options, &OPTIONS)?;
        let Some(symbol) = name.symbol() else {
            reject!("{name} cannot be a name.");
        };
        if let Some(formula) = self.world.theorems.get(&symbol) {
            self.check_verified(symbol, formula.functions())?;
        } else {
            let clique = match self.world.function(symbol) {
                None => reject!("{name} is not the name of a function or a theorem."),
                Some(function) if function.is_program => {
                    reject!("{name} is in :program mode, so it has no guards to verify.")
                }
                Some(function) => [&function.clique[..], &[symbol]].concat(),
            };
            self.accept_guards(&clique)?;
        }
        self.note(format!(
            "the guards of {name} are accepted, and not verified."
        ));
        Ok(())
    }

    /// Takes the clique's guards as verified, if those of all that it calls are.
    pub(super) fn accept_guards(&mut self, clique: &[Symbol]) -> Admitted {
        for &name in clique {
            self.world.function_mut(name).has_verified_guards = true;
        }
        for &name in clique {
            let callees = self.world.function(name).map(|it| &it.unchecked_callees);
            self.check_verified(name, callees.into_iter().flatten().copied())?;
        }
        Ok(())
    }

    fn check_verified(
        &self,
        caller: Symbol,
        callees: impl IntoIterator<Item = Symbol>,
    ) -> Admitted {
        for callee in callees {
            if self
                .world
                .function(callee)
                .is_some_and(|it| !it.has_verified_guards)
            {
                reject!("{caller} calls {callee}, whose guards must be verified first.");
            }
        }
        Ok(())
    }
}
