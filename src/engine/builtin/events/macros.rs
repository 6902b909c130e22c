//! Macros, constants and aliases.

use super::{Admitted, Admitter};
use crate::engine::builtin::world::Macro;
use crate::lisp::{Object, Symbol, list};
use crate::logic::Declaration;
use std::rc::Rc;

/// The variables of a macro's formals.
fn variables(formals: &Object) -> Vec<Symbol> {
    let names = formals.iter().flat_map(|formal| {
        if formal.is_cons() {
            vec![formal.car(), formal.nth(2)]
        } else {
            vec![formal]
        }
    });
    names
        .filter(|name| !name.is_nil() && !name.name().starts_with('&'))
        .filter_map(Object::symbol)
        .collect()
}

/// Each variable's value for `call`, or nothing if the call does not fit the formals.
fn bind(formals: &Object, call: &Object) -> Option<(Vec<Symbol>, Vec<Object>)> {
    let (mut rest, mut section, mut is_open, mut bindings) = (call.cdr(), "", false, Vec::new());
    let mut keys = Vec::new();
    for formal in formals.iter() {
        if formal.name().starts_with('&') {
            section = formal.name();
            is_open |= section == "&ALLOW-OTHER-KEYS";
            continue;
        }
        let name = if formal.is_cons() {
            formal.car()
        } else {
            formal
        }
        .symbol()?;
        let given = match section {
            "&WHOLE" => {
                section = "";
                Some(call)
            }
            "&REST" | "&BODY" => {
                is_open = true;
                Some(rest)
            }
            "&KEY" => {
                keys.push(name.name());
                rest.iter()
                    .step_by(2)
                    .zip(rest.iter().skip(1).step_by(2))
                    .find(|(key, _)| key.keyword() == Some(name.name()))
                    .map(|(_, value)| value)
            }
            _ if rest.is_cons() => {
                let first = rest.car();
                rest = rest.cdr();
                Some(first)
            }
            "&OPTIONAL" => None,
            _ => return None,
        };
        bindings.push((
            name,
            given
                .or(formal.nth(1).unquoted())
                .cloned()
                .unwrap_or_default(),
        ));
        bindings.extend(
            formal
                .nth(2)
                .symbol()
                .filter(|_| formal.nthcdr(2).is_cons())
                .map(|supplied| (supplied, given.is_some().into())),
        );
    }
    let is_all_used = rest.iter().count() % 2 == 0
        && rest
            .iter()
            .step_by(2)
            .all(|key| key.keyword().is_some_and(|key| keys.contains(&key)));
    (is_open || is_all_used).then(|| bindings.into_iter().unzip())
}

impl Admitter<'_> {
    /// One step of expansion, if `form` calls one of the world's macros.
    pub(super) fn expand(&self, form: &Object) -> Option<Admitted<Object>> {
        let definition = self
            .world
            .macros
            .get(&form.car().symbol().filter(|_| form.is_cons())?)?;
        Some(match bind(&definition.formals, form) {
            None => Err(format!(
                "{form} does not fit the macro's formals, {}.",
                definition.formals
            )),
            Some((names, values)) => self
                .prover()
                .evaluator()
                .evaluate(&definition.body, &names, &values)
                .map_err(|stuck| format!("the macro {} cannot expand: {stuck}.", form.car())),
        })
    }

    pub(super) fn defmacro(&mut self, name: &Object, formals: &Object, body: &Object) -> Admitted {
        let (body, bound) = (self.translate(body)?, variables(formals));
        if let Some(free) = body
            .variables()
            .into_iter()
            .find(|name| !bound.contains(name))
        {
            return Err(format!("the body of {name} has the free variable {free}."));
        }
        if let Some(symbol) = self.introduce(
            name,
            list![Symbol::acl2("DEFMACRO"), formals, body.to_object()],
        )? {
            self.world.macros.insert(
                symbol,
                Rc::new(Macro {
                    formals: formals.clone(),
                    body,
                }),
            );
            self.world
                .declare(Declaration::Macro, name.clone(), Object::NIL);
        }
        Ok(())
    }

    pub(super) fn defconst(&mut self, name: &Object, form: &Object) -> Admitted {
        if !name.symbol().is_some_and(Symbol::is_constant_name) {
            return Err(format!(
                "{name} cannot name a constant, which is spelled *like-this*."
            ));
        }
        let value = self.value(form)?;
        if self
            .introduce(name, list![Symbol::acl2("DEFCONST"), &value])?
            .is_some()
        {
            self.world
                .declare(Declaration::Constant, name.clone(), value);
        }
        Ok(())
    }

    pub(super) fn alias(
        &mut self,
        event: &str,
        name: &Object,
        function: &Object,
        rest: &[Object],
    ) -> Admitted {
        if name.symbol().is_none() || function.symbol().is_none() {
            return Err(format!(
                "{event} takes the names of a macro and a function."
            ));
        }
        self.world
            .declare(Declaration::Alias, name.clone(), function.clone());
        if event != "ADD-MACRO-ALIAS" {
            let is_right_associated =
                event == "ADD-BINOP" || rest.first().is_some_and(|flag| !flag.is_nil());
            self.world.declare(
                Declaration::PrintedAs,
                function.clone(),
                Object::cons(name.clone(), is_right_associated.into()),
            );
        }
        Ok(())
    }
}
