//! From the forms that people write to terms.

use super::{Lambda, Pattern, Term, Vocabulary, macros};
use crate::lisp::{Object, Reader, Symbol, deep, list, near_names, s, suggestion};
use rustc_hash::FxHashMap;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

/// The most macro expansions in one form, beyond which a macro is taken not to terminate.
const MOST_EXPANSIONS: u32 = 200_000;

/// A term, or why the form is not one.
pub(crate) type Translated<T = Term> = Result<T, String>;

type Expander<'a> = &'a dyn Fn(&Object) -> Option<Translated<Object>>;

pub(crate) struct Translator<'a> {
    vocabulary: &'a Vocabulary,
    user_macros: Option<Expander<'a>>,
    accepts_unknown: bool,
    trusts_printing: bool,
    expansions: Cell<u32>,
    done: RefCell<FxHashMap<Object, Term>>,
}

impl<'a> Translator<'a> {
    pub fn new(vocabulary: &'a Vocabulary) -> Self {
        Self {
            vocabulary,
            user_macros: None,
            accepts_unknown: false,
            trusts_printing: false,
            expansions: Cell::new(0),
            done: RefCell::default(),
        }
    }

    pub fn with_macros(self, expand: Expander<'a>) -> Self {
        Self {
            user_macros: Some(expand),
            ..self
        }
    }

    /// Takes any unknown name for a function symbol.
    pub fn accepting_unknown(self) -> Self {
        Self {
            accepts_unknown: true,
            ..self
        }
    }

    /// Takes a `LAMBDA$` for the lambda object that a checkpoint printed so. ACL2 itself reads it as
    /// another constant, which has the source text inside.
    pub fn trusting_printing(self) -> Self {
        Self {
            trusts_printing: true,
            ..self
        }
    }

    fn spelled(&self, form: &Object) -> Option<Term> {
        let term = self.vocabulary.spelled.get(form)?;
        (self.trusts_printing || !term.subterms().any(Term::is_lambda_object)).then(|| term.clone())
    }

    /// Reads a term, or `(:free (v ...) term)`.
    pub fn read_pattern(&self, text: &str) -> Translated<Pattern> {
        let form =
            Reader::one(text.as_bytes(), &self.vocabulary.style).map_err(|error| error.cause)?;
        self.pattern(&form)
    }

    pub fn pattern(&self, form: &Object) -> Translated<Pattern> {
        if !form.car().is(s::FREE) {
            return Ok(Pattern::new(self.term(form)?, &[]));
        }
        let shape = "write (:free (v ...) term)";
        let Some([_, names, body]) = form
            .items()
            .and_then(|items| <[Object; 3]>::try_from(items).ok())
        else {
            return Err(format!(
                ":FREE takes a list of variables and a term: {shape}."
            ));
        };
        let names = names.items().ok_or_else(|| {
            format!(
                "the variables of :FREE, {}, are not a list: {shape}.",
                self.show(&names)
            )
        })?;
        let (free, term) = (self.distinct_variables(&names)?, self.term(&body)?);
        let present = term.variables();
        if let Some(absent) = free.iter().find(|name| !present.contains(name)) {
            let near = near_names(absent.name(), present.iter().map(|name| name.name()));
            return Err(format!(
                "the :FREE variable {} is not in the term.{}",
                self.show(&(*absent).into()),
                suggestion(&near)
            ));
        }
        Ok(Pattern::new(term, &free))
    }

    pub fn distinct_variables(&self, names: &[Object]) -> Translated<Vec<Symbol>> {
        let mut variables = Vec::new();
        for name in names {
            let legal = |symbol: &Symbol| {
                !name.is_self_evaluating()
                    && !symbol.is_constant_name()
                    && !symbol.name().starts_with('&')
            };
            match name.symbol().filter(legal) {
                None => return Err(format!("{} is not a variable.", self.show(name))),
                Some(symbol) if variables.contains(&symbol) => {
                    return Err(format!("the variable {} is a duplicate.", self.show(name)));
                }
                Some(symbol) => variables.push(symbol),
            }
        }
        Ok(variables)
    }

    fn show(&self, form: &Object) -> String {
        self.vocabulary.style.flat(form, 200)
    }

    pub fn term(&self, form: &Object) -> Translated {
        match form {
            _ if form.is_self_evaluating() => Ok(Term::quote(form)),
            Object::Symbol(name) if name.is_constant_name() => self
                .vocabulary
                .constants
                .get(name)
                .map(Term::quote)
                .ok_or_else(|| {
                    let near = near_names(
                        name.name(),
                        self.vocabulary.constants.keys().map(|known| known.name()),
                    );
                    format!("unknown constant {}.{}", self.show(form), suggestion(&near))
                }),
            Object::Symbol(name) => Ok(Term::var(*name)),
            _ => {
                if let Some(term) = self
                    .spelled(form)
                    .or_else(|| self.done.borrow().get(form).cloned())
                {
                    return Ok(term);
                }
                let term = deep(|| self.compound(form))?;
                self.done.borrow_mut().insert(form.clone(), term.clone());
                Ok(term)
            }
        }
    }

    fn terms(&self, forms: &[Object]) -> Translated<Vec<Term>> {
        forms.iter().map(|form| self.term(form)).collect()
    }

    fn compound(&self, form: &Object) -> Translated {
        let malformed = || format!("{} is not a well-formed term.", self.show(form));
        let args = form.cdr().items().ok_or_else(malformed)?;
        let head = form.car();
        match (head.symbol(), args.as_slice()) {
            (Some(s::QUOTE), [value]) => Ok(Term::quote(value)),
            (Some(s::LET), [bindings, declarations @ .., body])
                if declarations.iter().all(|d| d.car().is(s::DECLARE)) =>
            {
                let bindings = bindings.items().filter(|all| {
                    all.iter()
                        .all(|one| one.items().is_some_and(|one| one.len() == 2))
                });
                let (names, values): (Vec<_>, Vec<_>) = bindings
                    .ok_or_else(malformed)?
                    .iter()
                    .map(|one| (one.car().clone(), one.nth(1).clone()))
                    .unzip();
                self.bind(&names, &values, body)
            }
            (Some(s::SYNTAXP), [test]) => {
                let test = Term::apply(
                    s::IF,
                    [self.term(test)?, Term::truth(true), Term::truth(false)],
                );
                Ok(Term::apply(
                    s::SYNP,
                    [
                        Term::truth(false),
                        Term::quote(form),
                        Term::quote(test.to_object()),
                    ],
                ))
            }
            (Some(name), [formals, .., body])
                if name.system_name() == "LAMBDA$" && self.user_macros.is_none() =>
            {
                let source = [
                    list![s::QUOTE, Symbol::acl2("PROGN")],
                    list![s::QUOTE, form],
                    self.term(body)?.to_object(),
                ];
                Ok(Term::quote(list![
                    s::LAMBDA,
                    formals,
                    Object::cons(Symbol::acl2("RETURN-LAST").into(), Object::list(source))
                ]))
            }
            (Some(s::QUOTE | s::LET | s::LAMBDA), _) => Err(malformed()),
            (Some(name), _) => self.call(name, &args, form),
            (None, _) if head.car().is(s::LAMBDA) && head.iter().count() > 2 => {
                let names = head
                    .nth(1)
                    .items()
                    .filter(|names| names.len() == args.len())
                    .ok_or_else(malformed)?;
                self.bind(&names, &args, head.iter().last().ok_or_else(malformed)?)
            }
            (None, _) => Err(malformed()),
        }
    }

    /// A lambda application, closed over the other variables of its body.
    fn bind(&self, names: &[Object], values: &[Object], body: &Object) -> Translated {
        let (mut formals, mut args, body) = (
            self.distinct_variables(names)?,
            self.terms(values)?,
            self.term(body)?,
        );
        if formals.is_empty() {
            return Ok(body);
        }
        // ACL2 adds them in reverse, but the two lambdas of an MV-LET have one order.
        let mut others = body.variables();
        if formals != [s::MV] {
            others.reverse();
        }
        for other in others {
            if !formals.contains(&other) {
                formals.push(other);
                args.push(Term::var(other));
            }
        }
        Ok(Term::lambda(Arc::new(Lambda { formals, body }), args))
    }

    fn call(&self, name: Symbol, args: &[Object], form: &Object) -> Translated {
        let (vocabulary, count) = (self.vocabulary, args.len() as u32);
        let shown = || self.show(&name.into());
        match vocabulary.arity(name) {
            Some(arity) if arity == count || vocabulary.former_arities.contains(&(name, count)) => {
                return Ok(Term::folded(name, self.terms(args)?));
            }
            Some(arity) if !vocabulary.is_macro(name) => {
                let plural = if arity == 1 { "" } else { "s" };
                return Err(format!(
                    "{} takes {arity} argument{plural}, but has {count} in {}.",
                    shown(),
                    self.show(form)
                ));
            }
            _ => {}
        }
        if self.expansions.replace(self.expansions.get() + 1) > MOST_EXPANSIONS {
            return Err(format!(
                "the expansion of the macro {} does not end.",
                shown()
            ));
        }
        if let Some(expansion) = self.user_macros.and_then(|expand| expand(form)) {
            return self.term(&expansion?);
        }
        if macros::is_standard(name) {
            let unsuited = || {
                format!(
                    "the macro {} does not take the arguments in {}.",
                    shown(),
                    self.show(form)
                )
            };
            return self.term(&macros::expand(name, args).ok_or_else(unsuited)?);
        }
        if let Some(expansion) = self.through_alias(name, args) {
            return self.term(&expansion);
        }
        if self.accepts_unknown && !name.is_keyword() {
            return Ok(Term::apply(name, self.terms(args)?));
        }
        if vocabulary.is_macro(name) {
            return Err(format!(
                "{} is a macro whose expansion is not in the trace. Write the term that it expands to.",
                shown()
            ));
        }
        Err(format!(
            "unknown function {}.{}",
            shown(),
            suggestion(&self.near_functions(name))
        ))
    }

    /// A macro's call as a call of the function that it stands for.
    fn through_alias(&self, name: Symbol, args: &[Object]) -> Option<Object> {
        let mut printed = self
            .vocabulary
            .printed_as
            .iter()
            .filter(|(_, (operator, _))| *operator == name);
        let fits = |function: Symbol| self.vocabulary.arity(function) == Some(args.len() as u32);
        let exact = printed
            .clone()
            .map(|(function, _)| *function)
            .find(|function| fits(*function));
        if let (None, Some((function, _)), [items @ .., last]) =
            (exact, printed.find(|(_, (_, right))| *right), args)
        {
            return Some(macros::associate(*function, items, last.clone()));
        }
        let function = exact
            .or_else(|| self.vocabulary.aliases.get(&name).copied())
            .filter(|function| *function != name)?;
        Some(Object::cons(function.into(), Object::list(args.to_vec())))
    }

    fn near_functions(&self, name: Symbol) -> Vec<String> {
        let known = self
            .vocabulary
            .arities
            .keys()
            .chain(self.vocabulary.aliases.keys());
        let elsewhere: Vec<String> = known
            .clone()
            .filter(|other| other.name() == name.name())
            .map(|other| self.show(&(*other).into()))
            .collect();
        if elsewhere.is_empty() {
            near_names(
                name.name(),
                known.map(|other| other.name()).chain(macros::NAMES),
            )
        } else {
            elsewhere
        }
    }
}

impl Vocabulary {
    /// `(quote x)` for any object that needs it.
    pub(super) fn constant_form(value: &Object) -> Object {
        if value.is_self_evaluating() {
            value.clone()
        } else {
            list![s::QUOTE, value]
        }
    }
}
