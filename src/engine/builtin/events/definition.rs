//! Taking a `defun` apart.

use super::admitter::Admitter;
use super::options::Options;
use super::rejection::{Admitted, reject, unsupported};
use crate::lisp::{Object, Symbol, s};

const XARGS: [&str; 10] = [
    "MEASURE",
    "GUARD",
    "GUARD-HINTS",
    "VERIFY-GUARDS",
    "HINTS",
    "MODE",
    "OTF-FLG",
    "WELL-FOUNDED-RELATION",
    "GUARD-DEBUG",
    "MEASURE-DEBUG",
];

/// A `defun` taken apart.
pub struct Definition {
    pub name: Symbol,
    pub formals: Vec<Symbol>,
    pub declared: Declared,
    /// As written.
    pub body: Object,
    /// Whether it is a `defund`.
    pub is_disabled: bool,
}

/// What the `declare` forms of a `defun` say.
#[derive(Default)]
pub struct Declared {
    pub xargs: Options,
    /// The formals that the body need not use.
    pub ignorable: Vec<Symbol>,
    pub has_guard: bool,
}

/// The first value that any of the clique's definitions gives for one of the `xargs`.
pub fn clique_xarg<'d>(clique: &'d [Definition], key: &str) -> Option<&'d Object> {
    clique.iter().find_map(|it| it.declared.xargs.get(key))
}

impl Admitter<'_> {
    pub(super) fn parse_defun(&self, form: &Object) -> Admitted<Definition> {
        let items = form.items().unwrap_or_default();
        let event = form.car().system_name();
        let ("DEFUN" | "DEFUND", [_, name, formals, middle @ .., body]) = (event, &items[..])
        else {
            reject!("{form} is not of the form (defun name formals body).");
        };
        let Some(formals) = formals.items() else {
            reject!("the formals {formals} are not a list.");
        };
        let formals = self.with_translator(|translator| translator.distinct_variables(&formals))?;
        let declared = Declared::parse(name, middle)?;
        if formals.iter().any(|formal| formal.system_name() == "STATE") {
            unsupported!("STATE");
        }
        let Some(name) = name.symbol() else {
            reject!("{name} cannot be a name.");
        };
        Ok(Definition {
            name,
            formals,
            declared,
            body: body.clone(),
            is_disabled: event == "DEFUND",
        })
    }
}

impl Declared {
    /// From the forms between the formals and the body of the function `name`.
    fn parse(name: &Object, forms: &[Object]) -> Admitted<Self> {
        let mut declared = Self::default();
        let mut xargs = Vec::new();
        for form in forms {
            let is_documentation = form.text().is_some();
            if is_documentation {
                continue;
            }
            if !form.car().is(s::DECLARE) {
                reject!("{name} has more than one form for its body.");
            }
            for declaration in form.cdr().iter() {
                let args = declaration.cdr().iter();
                match declaration.car().system_name() {
                    "XARGS" => xargs.extend(args.cloned()),
                    "IGNORE" | "IGNORABLE" | "IRRELEVANT" => {
                        declared.ignorable.extend(args.filter_map(Object::symbol));
                    }
                    "TYPE" => declared.has_guard = true,
                    "OPTIMIZE" => {}
                    _ => unsupported!("the declaration {declaration}"),
                }
            }
        }
        declared.xargs = Options::parse(&xargs, &XARGS)?;
        if declared.xargs.get("GUARD").is_some() {
            declared.has_guard = true;
        }
        if let Some(relation) = declared.xargs.get("WELL-FOUNDED-RELATION")
            && !relation.is(s::O_LESS)
        {
            unsupported!("the well-founded relation {relation}");
        }
        Ok(declared)
    }
}
