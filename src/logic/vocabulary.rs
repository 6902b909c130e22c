//! What reading and printing terms needs to know of a logical world.

use super::{Term, primitive::PRIMITIVES};
use crate::lisp::{Object, Style, Symbol, list, s};
use crate::named::named_enum;
use rustc_hash::{FxHashMap, FxHashSet};

named_enum! {
    /// What a declaration says of its name.
    pub(crate) enum Declaration {
        /// A function symbol; the value is its arity.
        Function = "function",
        Macro = "macro",
        /// A `defconst` and its value.
        Constant = "constant",
        /// A macro that stands for the function symbol in the value.
        Alias = "alias",
        /// A function symbol that prints as `(macro . right-associated)`.
        PrintedAs = "printed-as",
        /// A package's name, as a string, and its imports.
        Package = "package",
        /// The name of the current package.
        InPackage = "in-package",
        /// A translated term and the form that ACL2 prints for it.
        Spelling = "spelling",
        /// The name of a theorem, and the classes of its rules.
        Theorem = "theorem",
    }
}

/// Names and their meanings, built from declarations. A later one replaces an earlier.
#[derive(Clone)]
pub(crate) struct Vocabulary {
    pub style: Style,
    pub(super) arities: FxHashMap<Symbol, u32>,
    /// Arities that a name had earlier in the run, when it was local or since undone.
    pub(super) former_arities: FxHashSet<(Symbol, u32)>,
    pub(super) macros: FxHashSet<Symbol>,
    pub(super) constants: FxHashMap<Symbol, Object>,
    pub(super) aliases: FxHashMap<Symbol, Symbol>,
    pub(super) printed_as: FxHashMap<Symbol, (Symbol, bool)>,
    pub(super) spellings: FxHashMap<Term, Object>,
    pub(super) spelled: FxHashMap<Object, Term>,
    pub theorems: FxHashMap<Symbol, Object>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        let operators = [
            (s::PLUS, "+", true),
            (s::TIMES, "*", true),
            (s::BINARY_APPEND, "APPEND", true),
            (s::NEGATE, "-", false),
            (s::RECIPROCAL, "/", false),
        ];
        Self {
            style: Style::default(),
            arities: PRIMITIVES
                .into_iter()
                .chain([(s::INTERN_IN_PACKAGE_OF_SYMBOL, 2)])
                .collect(),
            former_arities: FxHashSet::default(),
            macros: FxHashSet::default(),
            constants: FxHashMap::default(),
            aliases: FxHashMap::default(),
            printed_as: operators
                .map(|(function, name, right)| (function, (Symbol::acl2(name), right)))
                .into_iter()
                .collect(),
            spellings: FxHashMap::default(),
            spelled: FxHashMap::default(),
            theorems: FxHashMap::default(),
        }
    }
}

impl Vocabulary {
    pub fn declare(&mut self, kind: Declaration, name: &Object, value: &Object) {
        let symbol = name.symbol().unwrap_or(s::NIL);
        match kind {
            Declaration::Function => {
                let arity = value.natural().unwrap_or(0);
                if let Some(former) = self
                    .arities
                    .insert(symbol, arity)
                    .filter(|former| *former != arity)
                {
                    self.former_arities.insert((symbol, former));
                }
            }
            Declaration::Macro => _ = self.macros.insert(symbol),
            Declaration::Constant => _ = self.constants.insert(symbol, value.clone()),
            Declaration::Alias => self
                .aliases
                .extend(value.symbol().map(|function| (symbol, function))),
            Declaration::PrintedAs => {
                self.printed_as.extend(
                    value
                        .car()
                        .symbol()
                        .map(|operator| (symbol, (operator, !value.cdr().is_nil()))),
                );
            }
            Declaration::Package | Declaration::InPackage => self
                .style
                .follow(kind, &list![Object::cons(name.clone(), value.clone())]),
            Declaration::Spelling => {
                let term = Term::from_object(name, &mut FxHashMap::default());
                self.spelled.insert(value.clone(), term.clone());
                if self.untranslate(&term, false) != *value {
                    self.spellings.insert(term, value.clone());
                }
            }
            Declaration::Theorem => _ = self.theorems.insert(symbol, value.clone()),
        }
    }

    pub fn arity(&self, function: Symbol) -> Option<u32> {
        self.arities.get(&function).copied()
    }

    pub fn is_macro(&self, name: Symbol) -> bool {
        self.macros.contains(&name) || super::macros::is_standard(name)
    }

    /// The function symbol that `name` stands for in theories and monitors.
    pub fn unalias(&self, name: Symbol) -> Symbol {
        self.aliases.get(&name).copied().unwrap_or(name)
    }
}

impl Style {
    /// Takes from an association list of declarations what bears on reading and printing symbols.
    pub(crate) fn follow(&mut self, kind: Declaration, entries: &Object) {
        for (name, value) in entries
            .iter()
            .filter_map(|entry| Some((entry.car().text()?, entry.cdr())))
        {
            match kind {
                Declaration::Package => self
                    .packages
                    .define(name, value.iter().filter_map(Object::symbol)),
                Declaration::InPackage => name.clone_into(&mut self.package),
                _ => {}
            }
        }
    }
}
