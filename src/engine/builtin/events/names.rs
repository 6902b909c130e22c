//! Which names an event may take.

use super::admitter::Admitter;
use super::rejection::{Admitted, reject};
use crate::engine::builtin::exports::EXPORTS;
use crate::lisp::{COMMON_LISP, Object, Symbol};

impl Admitter<'_> {
    /// Claims a name for the event that `signature` sums up. Gives `None` if that event is
    /// redundant: the same one has introduced the name already.
    pub(super) fn introduce(
        &mut self,
        name: &Object,
        signature: Object,
    ) -> Admitted<Option<Symbol>> {
        if let Some(symbol) = name.symbol()
            && self.world.signatures.get(&symbol) == Some(&signature)
        {
            return Ok(None);
        }
        self.introduce_new(name, signature).map(Some)
    }

    /// The same, for an event that is never redundant.
    pub(super) fn introduce_new(&mut self, name: &Object, signature: Object) -> Admitted<Symbol> {
        let symbol = self.new_name(name)?;
        self.world.signatures.insert(symbol, signature);
        Ok(symbol)
    }

    /// `name`, if it can name something and does not yet.
    pub(super) fn new_name(&self, name: &Object) -> Admitted<Symbol> {
        let symbol = match name.symbol() {
            Some(symbol) if !name.is_self_evaluating() => symbol,
            _ => reject!("{name} cannot be a name."),
        };
        if self.world.signatures.contains_key(&symbol) {
            reject!("the name {name} is in use.");
        }
        if self.is_built_in(symbol) && !self.is_in_prelude() {
            reject!("the name {name} is in use: it is built into ACL2.");
        }
        Ok(symbol)
    }

    /// A name that ACL2 has and the prelude lacks is not free. A standard macro may expand to a
    /// call of it, which would then mean what the user liked.
    fn is_built_in(&self, name: Symbol) -> bool {
        let vocabulary = &self.world.vocabulary;
        vocabulary.arity(name).is_some()
            || vocabulary.is_macro(name)
            || name.package() == COMMON_LISP
            || self.world.theories.contains_key(&name)
            || EXPORTS.is_taken(name)
    }
}
