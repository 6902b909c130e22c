//! `defpkg` and `in-package`.

use super::admitter::Admitter;
use super::options::elements;
use super::rejection::{Admitted, reject};
use crate::lisp::{Object, Symbol};
use crate::logic::Declaration;
use rustc_hash::FxHashMap;

/// A package's name is claimed as a symbol with this home, which no real package can be, so that
/// it clashes with no other event's name.
const PACKAGE_NAMES: &str = "package";

/// The names of packages that ACL2 or its Lisp has made, and that cannot be used here.
const TAKEN: [&str; 8] = [
    "ACL2-USER",
    "ACL2-PC",
    "ACL2-INPUT-CHANNEL",
    "ACL2-OUTPUT-CHANNEL",
    "LISP",
    "CL",
    "COMMON-LISP-USER",
    "CL-USER",
];

impl Admitter<'_> {
    pub(super) fn in_package(&mut self, name: &Object) -> Admitted {
        let style = &self.world.vocabulary.style;
        let Some(package) = name.text().filter(|name| style.packages.exists(name)) else {
            reject!(
                "there is no package {name}. \
                 A book's packages are defined in BOOK.acl2 or cert.acl2."
            );
        };
        if package != style.package {
            self.world
                .declare(Declaration::InPackage, name.clone(), Object::NIL);
        }
        Ok(())
    }

    pub(super) fn defpkg(&mut self, name: &Object, imports: &Object) -> Admitted {
        let package = match name.text() {
            Some(text) if !text.is_empty() && !text.contains(char::is_lowercase) => text,
            _ => reject!("{name} cannot name a package."),
        };
        if TAKEN.contains(&package) {
            reject!("the package {name} is ACL2's own.");
        }
        let imports = self.evaluate(imports)?;
        check_imports(&imports)?;
        let is_new = !self.world.vocabulary.style.packages.exists(package);
        let claim = Symbol::new(PACKAGE_NAMES, package).into();
        match self.introduce(&claim, imports.clone()) {
            Ok(Some(_)) if is_new => {
                self.world
                    .declare(Declaration::Package, name.clone(), imports)
            }
            Ok(None) => {}
            _ => reject!("the package {name} exists already, with other imports."),
        }
        Ok(())
    }
}

fn check_imports(imports: &Object) -> Admitted {
    let mut by_name = FxHashMap::default();
    for import in &elements(imports)? {
        let namesake = by_name.insert(import.name(), import.clone());
        if import.symbol().is_none() || namesake.is_some_and(|other| other != *import) {
            reject!("{import} cannot be imported: it is no symbol, or another has its name.");
        }
    }
    Ok(())
}
