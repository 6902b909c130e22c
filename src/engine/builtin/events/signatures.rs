//! Signatures: how `encapsulate` and `defstub` describe a function that has no definition.

use super::admitter::Admitter;
use super::options::{Options, elements};
use super::rejection::{Admitted, reject, unsupported};
use super::translation::check_closed;
use crate::engine::builtin::world::Function;
use crate::lisp::{Object, Symbol, s};

const OPTIONS: [&str; 2] = ["FORMALS", "GUARD"];

pub struct Signature {
    pub name: Symbol,
    pub formals: Vec<Symbol>,
    pub value_count: usize,
    guard: Option<Object>,
}

/// As in ACL2, the arrow may be of any package.
fn is_arrow(form: &Object) -> bool {
    form.name() == "=>"
}

impl Admitter<'_> {
    /// From `((f * *) => *)` or `(f (x y) t)`, and then any options.
    pub(super) fn signature(&self, form: &Object) -> Admitted<Signature> {
        let items = form.items().unwrap_or_default();
        let [first, second, output, options @ ..] = &items[..] else {
            reject!("{form} is not a signature.");
        };
        let options = Options::parse(options, &OPTIONS)?;
        let has_arrow = first.is_cons() && is_arrow(second);
        let (name, inputs) = if has_arrow {
            (first.car(), elements(first.cdr())?)
        } else {
            (first, elements(second)?)
        };
        let outputs = match output.items().as_deref() {
            Some([mv, outputs @ ..]) if mv.is(s::MV) && outputs.len() > 1 => outputs.to_vec(),
            _ => vec![output.clone()],
        };
        for part in inputs.iter().chain(&outputs) {
            if part.symbol().is_none() {
                reject!("{form} is not a signature.");
            }
            if part.name() == "STATE" || (has_arrow && part.name() != "*") {
                unsupported!("the stobj {part}");
            }
        }
        let numbered = |n| Symbol::acl2(&format!("X{n}"));
        let formals = match options.get("FORMALS") {
            Some(formals) => self.distinct_variables(&elements(formals)?)?,
            None if has_arrow => (1..=inputs.len()).map(numbered).collect(),
            None => self.distinct_variables(&inputs)?,
        };
        match name.symbol() {
            Some(name) if formals.len() == inputs.len() => Ok(Signature {
                name,
                formals,
                value_count: outputs.len(),
                guard: options.get("GUARD").cloned(),
            }),
            _ => reject!("{form} is not a signature."),
        }
    }

    /// Adds a function of which nothing is known, for the event that `event` sums up.
    pub(super) fn add_stub(&mut self, signature: &Signature, event: Object) -> Admitted {
        let name = self.introduce_new(&signature.name.into(), event)?;
        let function = Function {
            formals: signature.formals.clone(),
            value_count: signature.value_count,
            has_verified_guards: true,
            is_system: self.is_in_prelude(),
            ..Function::default()
        };
        self.world.add_function(name, function);
        self.world.add_name(name);
        Ok(())
    }

    /// The guard may call what the same event defines, so it is checked last.
    pub(super) fn check_signature_guard(&self, signature: &Signature) -> Admitted {
        let Some(guard) = &signature.guard else {
            return Ok(());
        };
        let code = self.code(guard)?;
        self.check_logic_mode(&code)?;
        check_closed(&code, &signature.formals, "guard", signature.name)
    }

    /// It is redundant only with the same `defstub`: a function that an `encapsulate` introduced
    /// has constraints, which a stub would not bring back in a second pass.
    pub(super) fn defstub(&mut self, name: &Object, shape: &[Object]) -> Admitted {
        let form = match shape {
            [inputs, arrow, ..] if is_arrow(arrow) => {
                let call = Object::cons(name.clone(), inputs.clone());
                Object::cons(call, Object::list(shape[1..].to_vec()))
            }
            _ => Object::cons(name.clone(), Object::list(shape.to_vec())),
        };
        let signature = self.signature(&form)?;
        let event = self.with_defaults(&form);
        if self.world.signatures.get(&signature.name) == Some(&event) {
            return Ok(());
        }
        self.add_stub(&signature, event)?;
        self.check_signature_guard(&signature)
    }
}
