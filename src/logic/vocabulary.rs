//! What reading and printing terms needs to know of a logical world.

use super::{Term, macros, primitive};
use crate::lisp::{Object, Style, Symbol, s};
use crate::named::named_enum;
use crate::persistent::Map;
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
        /// The name of a theorem, and the classes of its rules. Only format 1 has these.
        Theorem = "theorem",
    }
}

/// The macro that a function's calls are printed with, as `+` is for `BINARY-+`.
#[derive(Clone, Copy)]
pub(super) struct Operator {
    pub name: Symbol,
    /// Whether `(f a (f b c))` prints as `(name a b c)`.
    pub is_right_associated: bool,
}

/// Names and their meanings, built from declarations. A later one replaces an earlier.
#[derive(Clone)]
pub(crate) struct Vocabulary {
    pub style: Style,
    pub(super) arities: Map<Symbol, u32>,
    /// Arities that a name had earlier in the run, when it was local or since undone.
    pub(super) former_arities: FxHashSet<(Symbol, u32)>,
    pub(super) macros: Map<Symbol, ()>,
    pub(super) constants: Map<Symbol, Object>,
    /// The function that each macro alias stands for.
    pub(super) aliases: Map<Symbol, Symbol>,
    pub(super) printed_as: Map<Symbol, Operator>,
    /// What ACL2 printed for a term, where untranslating it here gives another form.
    pub(super) spellings: FxHashMap<Term, Object>,
    /// The term for each form that ACL2 printed, so that the form reads back without its macros.
    pub(super) spelled: FxHashMap<Object, Term>,
    /// The classes of each theorem's rules.
    pub theorems: FxHashMap<Symbol, Object>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        let binary = |name| Operator {
            name: Symbol::acl2(name),
            is_right_associated: true,
        };
        let unary = |name| Operator {
            name: Symbol::acl2(name),
            is_right_associated: false,
        };
        let operators = [
            (s::PLUS, binary("+")),
            (s::TIMES, binary("*")),
            (s::BINARY_APPEND, binary("APPEND")),
            (s::NEGATE, unary("-")),
            (s::RECIPROCAL, unary("/")),
        ];
        Self {
            style: Style::default(),
            arities: primitive::with_arities().collect(),
            former_arities: FxHashSet::default(),
            macros: Map::default(),
            constants: Map::default(),
            aliases: Map::default(),
            printed_as: operators.into_iter().collect(),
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
            Declaration::Function => self.declare_function(symbol, value.natural().unwrap_or(0)),
            Declaration::Macro => {
                self.macros.insert(symbol, ());
            }
            Declaration::Constant => {
                self.constants.insert(symbol, value.clone());
            }
            Declaration::Alias => {
                if let Some(function) = value.symbol() {
                    self.aliases.insert(symbol, function);
                }
            }
            Declaration::PrintedAs => {
                if let Some(name) = value.car().symbol() {
                    let operator = Operator {
                        name,
                        is_right_associated: !value.cdr().is_nil(),
                    };
                    self.printed_as.insert(symbol, operator);
                }
            }
            Declaration::Package | Declaration::InPackage => self.style.declare(kind, name, value),
            Declaration::Spelling => self.declare_spelling(name, value),
            Declaration::Theorem => {
                self.theorems.insert(symbol, value.clone());
            }
        }
    }

    fn declare_function(&mut self, name: Symbol, arity: u32) {
        if let Some(former) = self.arity(name)
            && former != arity
        {
            self.former_arities.insert((name, former));
        }
        self.arities.insert(name, arity);
    }

    fn declare_spelling(&mut self, translated: &Object, printed: &Object) {
        let term = Term::from_object(translated, &mut FxHashMap::default());
        self.spelled.insert(printed.clone(), term.clone());
        if self.untranslate(&term, false) != *printed {
            self.spellings.insert(term, printed.clone());
        }
    }

    pub fn arity(&self, function: Symbol) -> Option<u32> {
        self.arities.get(&function).copied()
    }

    pub fn is_macro(&self, name: Symbol) -> bool {
        self.macros.contains_key(&name) || macros::is_standard(name)
    }

    /// The function symbol that `name` stands for in theories and monitors.
    pub fn unalias(&self, name: Symbol) -> Symbol {
        self.aliases.get(&name).copied().unwrap_or(name)
    }
}

impl Style {
    /// Takes from an association list of declarations what bears on reading and printing symbols.
    pub(crate) fn follow(&mut self, kind: Declaration, entries: &Object) {
        for entry in entries.iter() {
            self.declare(kind, entry.car(), entry.cdr());
        }
    }

    fn declare(&mut self, kind: Declaration, name: &Object, value: &Object) {
        let Some(package) = name.text() else {
            return;
        };
        match kind {
            Declaration::Package => {
                let imports = value.iter().filter_map(Object::symbol);
                self.packages.define(package, imports);
            }
            Declaration::InPackage => package.clone_into(&mut self.package),
            _ => {}
        }
    }
}
