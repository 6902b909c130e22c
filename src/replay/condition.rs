//! Break conditions, evaluated by the built-in prover with `brr@` reading the trace.

use super::locals::{Key, Locals};
use crate::engine::builtin::Calculator;
use crate::error::Result;
use crate::lisp::{Object, deep, list, s};
use crate::named::Named;

pub(super) enum Decision {
    Pass,
    /// With commands to run there.
    Stop(Vec<Object>),
    Failed(String),
}

/// A form's value, or why it has none.
pub(super) type Evaluation = std::result::Result<Object, String>;

#[derive(Default)]
pub(super) struct Conditions {
    /// Made when a condition is first more than a constant.
    calculator: Option<Calculator>,
}

impl Conditions {
    pub fn decide(&mut self, condition: &Object, locals: &Locals) -> Result<Decision> {
        let value = match condition.unquoted() {
            Some(constant) => Ok(constant.clone()),
            None => self.evaluate(condition, locals)?,
        };
        Ok(match value {
            Err(why) => Decision::Failed(why),
            Ok(value) if value.is_nil() => Decision::Pass,
            Ok(value) => Decision::Stop(value.items().unwrap_or_default()),
        })
    }

    pub fn evaluate(&mut self, form: &Object, locals: &Locals) -> Result<Evaluation> {
        let mut unknown_keys = Vec::new();
        let form = substitute(form, locals, &mut unknown_keys)?;
        if let Some(key) = unknown_keys.last() {
            let keys = Vec::from_iter(Key::ALL.iter().map(|key| format!(":{key}"))).join(" ");
            return Ok(Err(format!("{key} is no key of brr@. They are {keys}")));
        }
        if let Some(constant) = form.unquoted() {
            return Ok(Ok(constant.clone()));
        }
        let calculator = self.calculator.get_or_insert_with(Calculator::new);
        Ok(calculator.evaluate(&form))
    }
}

/// `form` with a constant for each call of `brr@` or `get-brr-local`, but for those with `unknown_keys`.
fn substitute(form: &Object, locals: &Locals, unknown_keys: &mut Vec<Object>) -> Result<Object> {
    let Some(items) = form.items() else {
        return Ok(form.clone());
    };
    if form.car().is(s::QUOTE) {
        return Ok(form.clone());
    }
    if matches!(form.car().name(), "BRR@" | "GET-BRR-LOCAL") {
        let written = form.nth(1).unquoted().unwrap_or(form.nth(1));
        let Some(key) = Key::named(written.name()) else {
            unknown_keys.push(written.clone());
            return Ok(form.clone());
        };
        return Ok(list![s::QUOTE, locals.value(key)?]);
    }
    let mut substituted = Vec::new();
    for item in &items {
        substituted.push(deep(|| substitute(item, locals, unknown_keys))?);
    }
    Ok(Object::list(substituted))
}
