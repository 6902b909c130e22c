//! The functions and theorems of a world, in order, with where each came from.

use crate::lisp::{Object, Symbol};
use crate::logic::Chain;
use std::path::Path;

/// A function or a theorem.
#[derive(Clone)]
pub struct Name {
    pub symbol: Symbol,
    /// The place of its first rune among the world's. Its runes end where the next name's start.
    pub first_nume: usize,
    /// The other functions whose lists have its rules.
    pub triggers: Vec<Symbol>,
    pub source: Source,
}

/// Where a name is defined, as `Name` in `store/world.rs` has it.
#[derive(Clone, Default)]
pub struct Source(pub Object);

impl Source {
    pub const OWN: Self = Self(Object::NIL);

    pub fn prelude() -> Self {
        Self(Symbol::keyword("ACL2").into())
    }

    /// Only a stand-in for a community book has a relative path, and that has no extension.
    pub fn book(path: &Path) -> Self {
        if path.is_absolute() {
            return Self(Object::string(&path.to_string_lossy()));
        }
        let file = Object::string(&format!("{}.lisp", path.display()));
        Self(Object::cons(Symbol::keyword("SYSTEM").into(), file))
    }
}

#[derive(Clone, Default)]
pub struct History {
    /// Two worlds share the tail that they have in common.
    pub names: Chain<Name>,
    /// That of the names to come.
    pub source: Source,
}

impl History {
    /// Adds a name, unless it is the newest already.
    pub fn add(&mut self, symbol: Symbol, first_nume: usize) {
        if self.names.first().is_some_and(|it| it.symbol == symbol) {
            return;
        }
        self.names = self.names.push(Name {
            symbol,
            first_nume,
            triggers: Vec::new(),
            source: self.source.clone(),
        });
    }

    /// Notes that the newest name has a rule in one of `function`'s lists.
    pub fn add_trigger(&mut self, function: Symbol) {
        if let Some((newest, older)) = self.names.split()
            && !newest.triggers.contains(&function)
        {
            let mut newest = newest.clone();
            newest.triggers.insert(0, function);
            self.names = older.push(newest);
        }
    }
}
