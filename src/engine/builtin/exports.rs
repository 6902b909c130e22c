//! The names that ACL2 offers its users, most of which the prelude does not define.

use crate::lisp::{Object, Reader, Style, Symbol};
use rustc_hash::FxHashSet;
use std::sync::LazyLock;

pub struct Exports {
    /// Those that ACL2 has given a meaning.
    taken: FxHashSet<Symbol>,
    free: Vec<Symbol>,
    /// Functions that are not exported, though macros that are expand to calls of them.
    behind_macros: Vec<Symbol>,
}

pub static EXPORTS: LazyLock<Exports> = LazyLock::new(|| {
    let text = include_bytes!("lisp/exports.lisp");
    let lists = Object::list(Reader::all(text, &Style::default()).unwrap_or_default());
    let symbols = |index| lists.nth(index).iter().filter_map(Object::symbol);
    Exports {
        taken: symbols(0).collect(),
        free: symbols(1).collect(),
        behind_macros: symbols(2).collect(),
    }
});

impl Exports {
    pub fn is_taken(&self, name: Symbol) -> bool {
        self.taken.contains(&name) || self.behind_macros.contains(&name)
    }

    pub fn all(&self) -> Vec<Symbol> {
        self.taken.iter().chain(&self.free).copied().collect()
    }
}
