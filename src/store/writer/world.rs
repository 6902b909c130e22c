//! The rows of what the prover reasons with: its world, its lists of rules, its theories and hints.

use super::Writer;
use super::rows::{NewFunction, NewListing, NewTheory, NewWorld};
use crate::error::Result;
use crate::lisp::{Object, Symbol};
use crate::store::insert::{self, Position};
use crate::store::{FunctionId, TheoryId, WorldId};
use crate::trace::{Listing, WorldChange};
use rusqlite::Connection;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Knowledge {
    pub world: Option<WorldId>,
    pub context: Context,
    functions: FxHashMap<Symbol, FunctionId>,
    listings: Vec<NewListing>,
}

/// What a step is taken under.
#[derive(Clone, Default)]
pub(super) struct Context {
    pub theory: Option<TheoryId>,
    pub hints: Object,
}

impl Knowledge {
    pub fn flush(&mut self, db: &Connection) -> Result {
        Ok(insert::flush(db, &mut self.listings)?)
    }
}

impl Writer {
    pub(super) fn change_world(&mut self, change: &WorldChange) -> Result {
        let row = NewWorld {
            run: self.run,
            kept: change.kept,
            names: self.graph.optional(&change.names),
        };
        self.knowledge.world = Some(WorldId(self.insert(&row)?));
        Ok(())
    }

    pub(super) fn change_theory(&mut self, changes: &Object) -> Result {
        let row = NewTheory {
            run: self.run,
            changes: self.graph.optional(changes),
        };
        self.knowledge.context.theory = Some(TheoryId(self.insert(&row)?));
        self.applications.forget_targets();
        Ok(())
    }

    pub(super) fn change_hints(&mut self, hints: &Object) -> Result {
        self.knowledge.context.hints = hints.clone();
        self.applications.forget_targets();
        Ok(())
    }

    pub(super) fn function_id(&mut self, function: Symbol) -> Result<FunctionId> {
        if let Some(&id) = self.knowledge.functions.get(&function) {
            return Ok(id);
        }
        let row = NewFunction {
            run: self.run,
            symbol: self.graph.object(&function.into()),
        };
        let id = FunctionId(self.insert(&row)?);
        self.knowledge.functions.insert(function, id);
        Ok(id)
    }

    pub(super) fn change_list(&mut self, listing: &Listing) -> Result {
        let listed = listing.rule.as_ref();
        let row = NewListing {
            function: self.function_id(listing.function)?,
            proof: self.last_proof,
            list: Position(listing.list),
            position: listing.position,
            rule: listed.map(|it| self.rule_id(&it.rule)).transpose()?,
            nume: listed.and_then(|it| it.nume),
            once: listed.is_some_and(|it| it.once),
        };
        self.knowledge.listings.push(row);
        Ok(())
    }
}
