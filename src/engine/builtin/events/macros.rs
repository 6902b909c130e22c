//! Macros, constants and aliases.

use super::admitter::Admitter;
use super::rejection::{Admitted, Reason, reject};
use crate::engine::builtin::world::Macro;
use crate::lisp::{Object, Symbol, list};
use crate::logic::Declaration;
use crate::named::named_enum;
use std::rc::Rc;

named_enum! {
    /// The events that make a macro stand for a function.
    pub enum AliasEvent {
        Alias = "ADD-MACRO-ALIAS",
        /// The function also prints as the macro.
        Function = "ADD-MACRO-FN",
        /// The same, associated to the right.
        Binop = "ADD-BINOP",
    }
}

impl Admitter<'_> {
    /// One step of expansion, if `form` calls one of the world's macros.
    pub(super) fn expand(&self, form: &Object) -> Option<Admitted<Object>> {
        let (head, _) = form.pair()?;
        let definition = self.world.macros.get(&head.symbol()?)?;
        Some(self.apply_macro(definition, form))
    }

    fn apply_macro(&self, definition: &Macro, form: &Object) -> Admitted<Object> {
        let Macro { formals, body } = definition;
        let Some(Bindings { names, values }) = Bindings::of(formals, form) else {
            reject!("{form} does not fit the macro's formals, {formals}.");
        };
        let expansion = self.prover().evaluator().evaluate(body, &names, &values);
        expansion.map_err(|source| {
            let name = form.car().clone();
            Reason::Expansion { name, source }.into()
        })
    }

    pub(super) fn defmacro(&mut self, name: &Object, formals: &Object, body: &Object) -> Admitted {
        let body = self.translate(body)?;
        let bound = variables(formals);
        if let Some(free) = body.variables().iter().find(|it| !bound.contains(it)) {
            reject!("the body of {name} has the free variable {free}.");
        }
        let signature = list![Symbol::acl2("DEFMACRO"), formals, body.to_object()];
        if let Some(symbol) = self.introduce(name, signature)? {
            let formals = formals.clone();
            let definition = Rc::new(Macro { formals, body });
            self.world.macros.insert(symbol, definition);
            self.world
                .declare(Declaration::Macro, name.clone(), Object::NIL);
        }
        Ok(())
    }

    pub(super) fn defconst(&mut self, name: &Object, form: &Object) -> Admitted {
        if !name.symbol().is_some_and(Symbol::is_constant_name) {
            reject!("{name} cannot name a constant, which is spelled *like-this*.");
        }
        let value = self.evaluate(form)?;
        let signature = list![Symbol::acl2("DEFCONST"), &value];
        if self.introduce(name, signature)?.is_some() {
            self.world
                .declare(Declaration::Constant, name.clone(), value);
        }
        Ok(())
    }

    pub(super) fn alias(
        &mut self,
        event: AliasEvent,
        name: &Object,
        function: &Object,
        rest: &[Object],
    ) -> Admitted {
        if name.symbol().is_none() || function.symbol().is_none() {
            reject!("{event} takes the names of a macro and a function.");
        }
        self.world
            .declare(Declaration::Alias, name.clone(), function.clone());
        let is_right_associated = match event {
            AliasEvent::Alias => return Ok(()),
            AliasEvent::Function => rest.first().is_some_and(|flag| !flag.is_nil()),
            AliasEvent::Binop => true,
        };
        let operator = Object::cons(name.clone(), is_right_associated.into());
        self.world
            .declare(Declaration::PrintedAs, function.clone(), operator);
        Ok(())
    }
}

/// The variables of a macro's formals, each of which is a name or `(name 'default supplied-p)`.
fn variables(formals: &Object) -> Vec<Symbol> {
    let mut names = Vec::new();
    for formal in formals.iter() {
        if formal.is_cons() {
            names.extend([formal.car(), formal.nth(2)]);
        } else {
            names.push(formal);
        }
    }
    names
        .into_iter()
        .filter(|name| !name.is_nil())
        .filter_map(Object::symbol)
        .filter(|name| !name.is_lambda_keyword())
        .collect()
}

/// A part of a macro's formals.
#[derive(Clone, Copy)]
enum Section {
    Required,
    Whole,
    Optional,
    Rest,
    Key,
}

impl Section {
    fn started_by(lambda_keyword: Symbol) -> Self {
        match lambda_keyword.name() {
            "&WHOLE" => Self::Whole,
            "&OPTIONAL" => Self::Optional,
            "&REST" | "&BODY" => Self::Rest,
            "&KEY" => Self::Key,
            _ => Self::Required,
        }
    }
}

/// The variables of a macro's formals, and the value of each for one call.
#[derive(Default)]
struct Bindings {
    names: Vec<Symbol>,
    values: Vec<Object>,
}

impl Bindings {
    /// `None` if the call does not fit the formals.
    fn of(formals: &Object, call: &Object) -> Option<Self> {
        let mut bindings = Self::default();
        let mut section = Section::Required;
        let mut rest = call.cdr();
        let mut keys = Vec::new();
        let mut allows_others = false;
        for formal in formals.iter() {
            if let Some(marker) = formal.symbol()
                && marker.is_lambda_keyword()
            {
                section = Section::started_by(marker);
                if marker.name() == "&ALLOW-OTHER-KEYS" {
                    allows_others = true;
                }
                continue;
            }
            let name = if formal.is_cons() {
                formal.car()
            } else {
                formal
            };
            let name = name.symbol()?;
            let given = match section {
                Section::Whole => {
                    section = Section::Required;
                    Some(call)
                }
                Section::Required | Section::Optional if rest.is_cons() => {
                    let first = rest.car();
                    rest = rest.cdr();
                    Some(first)
                }
                Section::Required => return None,
                Section::Optional => None,
                Section::Rest => {
                    allows_others = true;
                    Some(rest)
                }
                Section::Key => {
                    keys.push(name.name());
                    keyword_value(rest, name.name())
                }
            };
            bindings.bind_formal(name, formal, given);
        }
        (allows_others || has_only_keys(rest, &keys)).then_some(bindings)
    }

    fn bind_formal(&mut self, name: Symbol, formal: &Object, given: Option<&Object>) {
        let default = formal.nth(1).unquoted();
        self.names.push(name);
        self.values
            .push(given.or(default).cloned().unwrap_or_default());
        if let Some(Object::Symbol(supplied_p)) = formal.iter().nth(2) {
            self.names.push(*supplied_p);
            self.values.push(given.is_some().into());
        }
    }
}

/// What follows the keyword named `key` in a list of keywords and values.
fn keyword_value<'o>(list: &'o Object, key: &str) -> Option<&'o Object> {
    let mut items = list.iter();
    loop {
        let keyword = items.next()?;
        let value = items.next()?;
        if keyword.keyword() == Some(key) {
            return Some(value);
        }
    }
}

/// Whether `list` is keywords and values, with each keyword named in `keys`.
fn has_only_keys(list: &Object, keys: &[&str]) -> bool {
    let is_known = |item: &Object| item.keyword().is_some_and(|key| keys.contains(&key));
    list.iter().count().is_multiple_of(2) && list.iter().step_by(2).all(is_known)
}
