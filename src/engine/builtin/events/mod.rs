//! Events: the forms that extend the world.

mod admission;
mod defun;
mod hints;
mod macros;
mod rules;
mod scopes;
mod theorems;
mod theories;
mod type_rules;

#[cfg(test)]
pub use scopes::STAND_IN_BOOK;

use super::prover::{Host, Prover};
use super::world::World;
use crate::lisp::{Object, Symbol, deep, s};
use crate::logic::{Declaration, Term, Translator};
use crate::trace::{Directive, Event};
use std::path::PathBuf;

/// Done, or why the form is rejected.
pub type Admitted<T = ()> = Result<T, String>;

/// How far events are taken at their word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Proving,
    /// An `encapsulate`'s second pass, or an included book: no proofs, and no local events.
    Including,
    /// The prelude, which defines the system's own functions. With `true`, it is proved too.
    Booting(bool),
}

/// Runs events against a world.
pub struct Admitter<'a> {
    pub world: World,
    host: &'a dyn Host,
    pub mode: Mode,
    /// Where relative file names start.
    pub folder: PathBuf,
    /// The functions of the enclosing `encapsulate`s' signatures, while they are constrained.
    constrained: Vec<Symbol>,
    is_encapsulated: bool,
    /// How deep macros and included files have nested.
    nesting: u32,
}

pub fn unsupported(what: impl std::fmt::Display) -> String {
    format!("{what} is not supported by the built-in prover. Use --engine acl2.")
}

/// The keyword options in `list`, which must all be `known`.
fn options<'o>(list: &'o [Object], known: &[&str]) -> Admitted<Vec<(&'static str, &'o Object)>> {
    let option = |pair: &'o [Object]| match (pair[0].keyword(), pair.get(1)) {
        (Some(key), Some(value)) if known.contains(&key) => Ok((key, value)),
        (Some(_), Some(_)) => Err(unsupported(format_args!("the option {}", pair[0]))),
        _ => Err(format!(
            "{} is where a keyword and its value should be.",
            pair[0]
        )),
    };
    list.chunks(2).map(option).collect()
}

fn option<'o>(options: &[(&str, &'o Object)], key: &str) -> Option<&'o Object> {
    options
        .iter()
        .find(|(known, _)| *known == key)
        .map(|(_, value)| *value)
}

impl<'a> Admitter<'a> {
    pub fn new(world: World, host: &'a dyn Host, mode: Mode, folder: PathBuf) -> Self {
        Self {
            world,
            host,
            mode,
            folder,
            constrained: Vec::new(),
            is_encapsulated: false,
            nesting: 0,
        }
    }

    fn prover(&self) -> Prover<'_> {
        Prover::new(&self.world, &self.world.theory, self.host)
    }

    fn is_proving(&self) -> bool {
        matches!(self.mode, Mode::Proving | Mode::Booting(true))
    }

    fn note(&self, note: String) {
        if self.mode == Mode::Proving {
            self.host.emit(Event::Note(note));
        }
    }

    /// Gives the observer the declarations that it has not had.
    pub fn publish(&mut self) {
        for batch in std::mem::take(&mut self.world.news).chunk_by(|a, b| a.0 == b.0) {
            self.host.emit(Event::Declare(
                batch[0].0,
                Object::list(batch.iter().map(|(_, entry)| entry.clone())),
            ));
        }
    }

    fn with_translator<T>(
        &self,
        translate: impl FnOnce(&Translator) -> Admitted<T>,
    ) -> Admitted<T> {
        let expand = |form: &Object| self.expand(form);
        translate(&Translator::new(&self.world.vocabulary).with_macros(&expand)).map_err(|why| {
            match why.strip_prefix("unknown function ") {
                Some(_) => format!(
                    "{why} If it is one of ACL2's own, the built-in prover lacks it: use --engine acl2."
                ),
                None => why,
            }
        })
    }

    fn translate(&self, form: &Object) -> Admitted<Term> {
        self.with_translator(|translator| translator.term(form))
    }

    /// A term of the logic, which calls no `:program` mode function.
    fn logical(&self, form: &Object) -> Admitted<Term> {
        let term = self.translate(form)?;
        match term
            .functions()
            .into_iter()
            .find(|name| self.world.function(*name).is_some_and(|it| it.is_program))
        {
            Some(name) => Err(format!(
                "{name} is in :program mode, so the logic cannot use it."
            )),
            None => Ok(term),
        }
    }

    pub fn value(&self, form: &Object) -> Admitted<Object> {
        self.prover()
            .evaluator()
            .evaluate(&self.translate(form)?, &[], &[])
            .map_err(|stuck| format!("{form} cannot be evaluated: {stuck}."))
    }

    /// Claims a name. Gives `None` if the same event has introduced it already.
    fn introduce(&mut self, name: &Object, signature: Object) -> Admitted<Option<Symbol>> {
        let symbol = name
            .symbol()
            .filter(|_| !name.is_self_evaluating())
            .ok_or_else(|| format!("{name} cannot be a name."))?;
        let is_booting = matches!(self.mode, Mode::Booting(_));
        let is_built_in = self.world.vocabulary.arity(symbol).is_some()
            || self.world.vocabulary.is_macro(symbol)
            || symbol.package() == "COMMON-LISP";
        match self.world.signatures.get(&symbol) {
            Some(known) if *known == signature => Ok(None),
            None if is_booting || !is_built_in => Ok(self
                .world
                .signatures
                .insert(symbol, signature)
                .is_none()
                .then_some(symbol)),
            _ => Err(format!("the name {name} is in use.")),
        }
    }

    /// Runs an event. If it is rejected the world is as it was.
    pub fn event(&mut self, form: &Object) -> Admitted<Option<Object>> {
        let before = self.world.clone();
        let result = self.nested(form);
        if result.is_err() {
            self.world = before;
        }
        result
    }

    /// Gives the value of a form that is no event.
    pub fn nested(&mut self, form: &Object) -> Admitted<Option<Object>> {
        self.nesting += 1;
        let result = if self.nesting > 2_000 {
            Err(format!("the expansion of {} does not end.", form.car()))
        } else {
            deep(|| self.dispatch(form))
        };
        self.nesting -= 1;
        result
    }

    /// Runs a form that must be an event.
    fn embedded(&mut self, form: &Object) -> Admitted {
        match self.nested(form) {
            Ok(None) => Ok(()),
            Ok(Some(_)) => Err(format!("{form} is not an event.")),
            Err(why) if why.starts_with("in ") => Err(why),
            Err(why) => Err(format!(
                "in {}, {why}",
                crate::trace::event_name(form, &self.world.vocabulary.style)
            )),
        }
    }

    fn dispatch(&mut self, form: &Object) -> Admitted<Option<Object>> {
        let (head, args) = (
            form.car(),
            form.cdr()
                .items()
                .ok_or_else(|| format!("{form} is not a proper list."))?,
        );
        let is_directive = head
            .symbol()
            .is_some_and(|name| !self.world.signatures.contains_key(&name));
        let directives = if is_directive {
            Directive::of(form)?
        } else {
            Vec::new()
        };
        directives
            .iter()
            .for_each(|directive| self.host.emit(Event::Directive(directive.clone())));
        match (head.system_name(), args.as_slice()) {
            _ if matches!(directives[..], [Directive::Mark]) => return self.nested(form.nth(1)),
            _ if !directives.is_empty() => self.publish(),
            ("DEFUN" | "DEFUND", _) => self.defuns(std::slice::from_ref(form))?,
            ("MUTUAL-RECURSION", _) => self.defuns(&args)?,
            ("DEFTHM" | "DEFTHMD" | "DEFAXIOM", [name, formula, options @ ..]) => {
                self.theorem(head.name(), name, formula, options)?
            }
            ("THM", [formula, options @ ..]) => self.thm(formula, options)?,
            ("DEFEQUIV", [relation, options @ ..]) => self.defequiv(relation, options)?,
            ("DEFCONG", [inside, outside, call, position, options @ ..]) => {
                self.defcong([inside, outside], call, position, options)?
            }
            ("DEFSTUB", [name, shape @ ..]) => self.defstub(name, shape)?,
            ("DEFCONST", [name, value] | [name, value, _]) => self.defconst(name, value)?,
            ("DEFMACRO", [name, formals, .., body]) => self.defmacro(name, formals, body)?,
            ("ADD-MACRO-FN" | "ADD-MACRO-ALIAS" | "ADD-BINOP", [name, function, rest @ ..]) => {
                self.alias(head.name(), name, function, rest)?
            }
            ("IN-THEORY", [expression]) => self.world.theory = self.theory(expression)?,
            ("DEFTHEORY", [name, expression]) => self.deftheory(name, expression)?,
            ("DEFPKG", [name, imports, ..]) => self.defpkg(name, imports)?,
            ("IN-PACKAGE", [name]) => self.in_package(name)?,
            ("INCLUDE-BOOK", [name, options @ ..]) => self.include_book(name, options)?,
            ("LD", [name]) => self.load(name)?,
            ("ENCAPSULATE", [signatures, events @ ..]) => {
                self.encapsulate(form, signatures, events)?
            }
            ("LOCAL", [event]) => self.local(event)?,
            ("PROGN", events) => events.iter().try_for_each(|event| self.embedded(event))?,
            ("AXIOMATICALLY", events) if matches!(self.mode, Mode::Booting(_)) => {
                self.within(Mode::Booting(false), false, |this| {
                    events.iter().try_for_each(|event| this.embedded(event))
                })?;
            }
            ("VERIFY-GUARDS", [name, ..]) => self.note(format!(
                "the guards of {name} are accepted, and not verified."
            )),
            ("PROGRAM" | "LOGIC", []) => {
                self.world.settings.program_mode = head.name() == "PROGRAM"
            }
            ("SET-IGNORE-OK", [value]) => self.world.settings.ignore_ok = !value.is_nil(),
            ("SET-IRRELEVANT-FORMALS-OK" | "SET-VERIFY-GUARDS-EAGERNESS" | "SET-GAG-MODE", [_]) => {
                self.note(format!("{head} has no effect here."))
            }
            ("SET-REWRITE-STACK-LIMIT", [limit]) => {
                self.world.settings.depth_limit =
                    self.limit(limit)?.unwrap_or(u32::MAX).min(200_000)
            }
            ("SET-BACKCHAIN-LIMIT", [limit]) => {
                self.world.settings.backchain_limit = self.limit(limit)?
            }
            ("SET-PROVER-STEP-LIMIT", [limit]) => {
                self.world.settings.step_limit = self.limit(limit)?.map(u64::from)
            }
            ("WITH-PROVER-STEP-LIMIT", [limit, .., event]) => {
                let outer = self.limit(limit).map(|limit| {
                    std::mem::replace(&mut self.world.settings.step_limit, limit.map(u64::from))
                })?;
                let result = self.nested(event);
                self.world.settings.step_limit = outer;
                return result;
            }
            ("VALUE-TRIPLE", [value]) => _ = self.value(value)?,
            ("ASSERT-EVENT", [test]) if self.value(test)?.is_nil() => {
                return Err(format!("the assertion {test} is false."));
            }
            ("ASSERT-EVENT", [_]) => {}
            _ => return self.other(form),
        }
        Ok(None)
    }

    fn limit(&self, form: &Object) -> Admitted<Option<u32>> {
        let value = self.value(form)?;
        if value.is_nil() {
            Ok(None)
        } else {
            value
                .natural()
                .map(Some)
                .ok_or_else(|| format!("the limit {value} is not a natural number."))
        }
    }

    fn other(&mut self, form: &Object) -> Admitted<Option<Object>> {
        if let Some(expansion) = self.expand(form) {
            return self.nested(&expansion?);
        }
        let vocabulary = &self.world.vocabulary;
        match form.car().symbol().filter(|_| form.is_cons()) {
            _ if form.keyword().is_some() => {
                Err(unsupported(format_args!("the keyword command {form}")))
            }
            Some(name)
                if vocabulary.arity(name).is_none()
                    && !vocabulary.is_macro(name)
                    && !matches!(name, s::QUOTE | s::LET) =>
            {
                Err(unsupported(format_args!("this use of {}", form.car())))
            }
            _ => self.value(form).map(Some),
        }
    }

    fn in_package(&mut self, name: &Object) -> Admitted {
        let style = &self.world.vocabulary.style;
        match name.text().filter(|name| style.packages.exists(name)) {
            None => {
                return Err(format!(
                    "there is no package {name}. A book's packages are defined in BOOK.acl2 or cert.acl2."
                ));
            }
            Some(text) if text != style.package => {
                self.world
                    .declare(Declaration::InPackage, name.clone(), Object::NIL)
            }
            Some(_) => {}
        }
        Ok(())
    }

    fn defpkg(&mut self, name: &Object, imports: &Object) -> Admitted {
        let text = name
            .text()
            .filter(|text| !text.is_empty() && !text.contains(char::is_lowercase))
            .ok_or_else(|| format!("{name} cannot name a package."))?;
        let imports = self.value(imports)?;
        let mut names = rustc_hash::FxHashMap::default();
        if let Some(odd) = imports.iter().find(|it| {
            it.symbol().is_none()
                || names
                    .insert(it.name(), *it)
                    .is_some_and(|other| other != *it)
        }) {
            return Err(format!(
                "{odd} cannot be imported: it is no symbol, or another has its name."
            ));
        }
        let is_new = !self.world.vocabulary.style.packages.exists(text);
        match self.introduce(&Symbol::new("package", text).into(), imports.clone()) {
            Ok(Some(_)) if is_new => {
                self.world
                    .declare(Declaration::Package, name.clone(), imports);
                Ok(())
            }
            Ok(None) => Ok(()),
            _ => Err(format!(
                "the package {name} exists already, with other imports."
            )),
        }
    }
}
