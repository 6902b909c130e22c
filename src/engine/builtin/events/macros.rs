//! Macros, constants and aliases.

use super::admitter::Admitter;
use super::definition::Declared;
use super::rejection::{Admitted, Reason, reject};
use super::translation::check_closed;
use crate::engine::builtin::lambda_list::LambdaList;
use crate::engine::builtin::world::Macro;
use crate::lisp::{Object, Symbol, list};
use crate::logic::{Declaration, Term};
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
        let name = form.car();
        let Some(values) = definition.formals.values(form) else {
            reject!("{form} does not fit the formals of the macro {name}.");
        };
        let variables = definition.formals.variables();
        let evaluate = |term: &Term| {
            let value = self
                .prover()
                .evaluator()
                .evaluate(term, &variables, &values);
            let name = name.clone();
            value.map_err(|source| Reason::Expansion { name, source })
        };
        // A guard may have no value here, if it calls a function that the prelude lacks.
        if evaluate(&definition.guard).is_ok_and(|value| value.is_nil()) {
            reject!("{form} does not meet the guard of the macro {name}.");
        }
        Ok(evaluate(&definition.body)?)
    }

    /// `middle` is what comes between the formals and the body.
    pub(super) fn defmacro(
        &mut self,
        name: &Object,
        formals: &Object,
        middle: &[Object],
        body: &Object,
    ) -> Admitted {
        let (Some(symbol), Some(lambda_list)) = (name.symbol(), LambdaList::parse(formals)) else {
            reject!("{name} and {formals} are not a macro's name and formals. Quote any default.");
        };
        let variables: Vec<Object> = lambda_list
            .variables()
            .into_iter()
            .map(Object::from)
            .collect();
        let variables = self.distinct_variables(&variables)?;
        let declared = Declared::parse(middle, &variables, &["GUARD"])?;
        let guard = self.code(&declared.guard())?;
        let body = self.translate(body)?;
        for (part, code) in [("guard", &guard), ("body", &body.code)] {
            check_closed(code, &variables, part, symbol)?;
            self.check_values(code, 1)?;
        }
        let used = body.code.0.variables();
        let ignore_ok = self.world.settings.ignore_ok;
        declared.variables.check_use(&variables, &used, ignore_ok)?;

        let definition = Macro {
            formals: lambda_list,
            guard: guard.value(),
            body: body.term,
        };
        let signature = list![
            Symbol::acl2("DEFMACRO"),
            formals,
            definition.guard.to_object(),
            definition.body.to_object(),
        ];
        if self.introduce(name, signature)?.is_some() {
            self.world.macros.insert(symbol, Rc::new(definition));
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
        let is_macro = name
            .symbol()
            .is_some_and(|it| self.world.vocabulary.is_macro(it));
        if !is_macro || function.symbol().is_none() {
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
