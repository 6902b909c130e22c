//! Taking a `defun` apart, and translating the parts.

use super::admitter::Admitter;
use super::options::{Options, elements};
use super::rejection::{Admitted, reject, unsupported};
use super::translation::{Translation, check_closed};
use crate::lisp::{Object, Symbol, s};
use crate::logic::{Code, Declarations};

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

/// What the `declare` forms of a `defun` or a `defmacro` say.
pub struct Declared {
    pub variables: Declarations,
    pub irrelevant: Vec<Symbol>,
    pub xargs: Options,
}

/// A definition, with its parts translated.
pub struct Translated<'d> {
    pub definition: &'d Definition,
    pub body: Translation,
    pub guard: Code,
    pub measure: Option<Translation>,
}

/// The value that the clique's definitions give for one of the `xargs`, on which they must agree.
pub fn clique_xarg<'d>(clique: &'d [Definition], key: &str) -> Admitted<Option<&'d Object>> {
    let mut values = clique.iter().flat_map(|it| it.declared.xargs.all(key));
    let first = values.next();
    if values.any(|other| Some(other) != first) {
        reject!("two different values are given for :{key}.");
    }
    Ok(first)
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
        let formals = self.distinct_variables(&formals)?;
        let declared = Declared::parse(middle, &formals, &XARGS)?;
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

    /// Each part may have only the formals for variables, and the body must use them.
    pub(super) fn translate_definition<'d>(
        &self,
        definition: &'d Definition,
    ) -> Admitted<Translated<'d>> {
        let Definition {
            name,
            formals,
            declared,
            ..
        } = definition;
        let closed = |part: &str, form: &Object| -> Admitted<Translation> {
            let translation = self.translate(form)?;
            check_closed(&translation.code, formals, part, *name)?;
            Ok(translation)
        };
        let body = closed("body", &definition.body)?;
        let used = body.code.0.variables();
        let ignore_ok = self.world.settings.ignore_ok;
        declared.variables.check_use(formals, &used, ignore_ok)?;
        let guard = self.code(&declared.guard())?;
        check_closed(&guard, formals, "guard", *name)?;
        let measure = clique_xarg(std::slice::from_ref(definition), "MEASURE")?;
        Ok(Translated {
            definition,
            body,
            guard,
            measure: measure.map(|form| closed("measure", form)).transpose()?,
        })
    }
}

impl Translated<'_> {
    /// The body, the guard and any measure.
    pub fn parts(&self) -> impl Iterator<Item = &Code> {
        let measure = self.measure.as_ref().map(|it| &it.code);
        [&self.body.code, &self.guard].into_iter().chain(measure)
    }
}

impl Declared {
    /// From the `forms` between the formals and the body, which may have these `xargs`.
    pub fn parse(forms: &[Object], formals: &[Symbol], xargs: &[&str]) -> Admitted<Self> {
        let (documentation, declarations): (Vec<Object>, Vec<Object>) =
            forms.iter().cloned().partition(|it| it.text().is_some());
        if documentation.len() > 1 {
            reject!("a definition has at most one documentation string.");
        }
        let variables = Declarations::parse(&declarations, formals)?;
        let mut irrelevant = Vec::new();
        let mut options = Options::default();
        for declaration in &variables.others {
            let args = declaration.cdr();
            match declaration.car().system_name() {
                "XARGS" => options.extend(Options::parse(&elements(args)?, xargs)?),
                "IRRELEVANT" => irrelevant.extend(Declarations::variables(args, formals)?),
                "OPTIMIZE" => {}
                _ => unsupported!("the declaration {declaration}"),
            }
        }
        Ok(Self {
            variables,
            irrelevant,
            xargs: options,
        })
    }

    pub fn has_guard(&self) -> bool {
        self.xargs.get("GUARD").is_some() || !self.variables.types.is_empty()
    }

    /// The types and the guards, as one form.
    pub fn guard(&self) -> Object {
        let types = self.variables.types.iter().map(|(_, test)| test);
        let tests = types.chain(self.xargs.all("GUARD"));
        Object::call(s::AND, tests.filter(|test| !test.is(s::T)).cloned())
    }
}
