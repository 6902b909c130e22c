//! Packages: which symbol a name means where.

use super::Symbol;
use super::symbol::{ACL2, COMMON_LISP, KEYWORD, common_lisp_symbols};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The symbols that a package takes from others, by name.
type Imports = FxHashMap<&'static str, Symbol>;

/// The packages that `defpkg` has made, beside the three that always exist.
#[derive(Clone, Default)]
pub struct Packages(Arc<FxHashMap<String, Arc<Imports>>>);

impl Packages {
    pub fn define(&mut self, name: &str, imports: impl IntoIterator<Item = Symbol>) {
        let imports = imports
            .into_iter()
            .map(|symbol| (symbol.name(), symbol))
            .collect();
        Arc::make_mut(&mut self.0).insert(name.to_owned(), Arc::new(imports));
    }

    pub fn exists(&self, name: &str) -> bool {
        self.names().any(|known| known == name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        [ACL2, COMMON_LISP, KEYWORD]
            .into_iter()
            .chain(self.0.keys().map(String::as_str))
    }

    /// The symbol that `name` reads as in `package`.
    pub fn intern(&self, package: &str, name: &str) -> Symbol {
        if package == ACL2 {
            return Symbol::acl2(name);
        }
        self.imported(package, name)
            .unwrap_or_else(|| Symbol::new(package, name))
    }

    /// Whether `symbol` can be written without a prefix in `package`.
    pub fn is_visible(&self, package: &str, symbol: Symbol) -> bool {
        if symbol.package() == package {
            return true;
        }
        if package == ACL2 {
            return symbol.package() == COMMON_LISP
                && common_lisp_symbols().contains(symbol.name());
        }
        self.imported(package, symbol.name()) == Some(symbol)
    }

    fn imported(&self, package: &str, name: &str) -> Option<Symbol> {
        self.0.get(package)?.get(name).copied()
    }
}
