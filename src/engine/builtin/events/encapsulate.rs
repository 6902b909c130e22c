//! `encapsulate`, `local` and `defstub`: events that hide some of what they do.

use super::admitter::{Admitter, Mode};
use super::rejection::{Admitted, reject, unsupported};
use crate::engine::builtin::world::Function;
use crate::lisp::{Object, Symbol, list};
use crate::logic::Term;

/// A function that is to be constrained.
struct Signature<'o> {
    name: &'o Object,
    arity: usize,
}

impl<'o> Signature<'o> {
    /// From `((f * *) => *)` or `(f (x y) t)`.
    fn parse(form: &'o Object) -> Admitted<Self> {
        let has_arrow = form.car().is_cons() && is_arrow(form.nth(1));
        let (name, inputs) = if has_arrow {
            (form.car().car(), form.car().cdr())
        } else {
            (form.car(), form.nth(1))
        };
        let has_output = form.nthcdr(2).is_cons();
        let inputs = match inputs.items() {
            Some(inputs) if has_output => inputs,
            _ => reject!("{form} is not a signature."),
        };
        for input in &inputs {
            if input.name() == "STATE" || (has_arrow && input.name() != "*") {
                unsupported!("the stobj {input}");
            }
        }
        Ok(Self {
            name,
            arity: inputs.len(),
        })
    }
}

/// As in ACL2, the arrow may be of any package.
fn is_arrow(form: &Object) -> bool {
    form.name() == "=>"
}

impl Admitter<'_> {
    /// Whether the terms depend on a function that an enclosing `encapsulate` is constraining.
    pub(super) fn is_constrained(&self, terms: &[Term]) -> bool {
        let constrained = &self.scope.constrained;
        if constrained.is_empty() {
            return false;
        }
        let supporters = self.world.supporters(terms);
        supporters.iter().any(|name| constrained.contains(name))
    }

    /// Makes `formula` a constraint on the functions being constrained, if it depends on any.
    pub(super) fn constrain_by(&mut self, formula: &Term) {
        if !self.is_constrained(std::slice::from_ref(formula)) {
            return;
        }
        for &name in &self.scope.constrained {
            self.world.function_mut(name).axioms.push(formula.clone());
        }
    }

    /// Adds a function of which nothing is known. Gives its name, unless that was redundant.
    fn stub(&mut self, signature: &Signature) -> Admitted<Option<Symbol>> {
        let Signature { name, arity } = *signature;
        let introduced = self.introduce(name, list![Symbol::acl2("DEFSTUB"), arity as i64])?;
        let Some(symbol) = introduced else {
            return Ok(None);
        };
        let formal = |n| Symbol::acl2(&format!("X{n}"));
        let function = Function {
            formals: (1..=arity).map(formal).collect(),
            is_system: self.is_in_prelude(),
            ..Function::default()
        };
        self.world.add_function(symbol, function);
        self.world.add_name(symbol);
        Ok(Some(symbol))
    }

    pub(super) fn defstub(&mut self, name: &Object, shape: &[Object]) -> Admitted {
        let form = match shape {
            [inputs, arrow, output, ..] if is_arrow(arrow) => {
                list![Object::cons(name.clone(), inputs.clone()), arrow, output]
            }
            _ => Object::cons(name.clone(), Object::list(shape.to_vec())),
        };
        let arity = Signature::parse(&form)?.arity;
        self.stub(&Signature { name, arity })?;
        Ok(())
    }

    pub(super) fn local(&mut self, event: &Object) -> Admitted {
        if self.scope.mode == Mode::Including {
            return Ok(());
        }
        self.scoped(|this| {
            this.scope.is_encapsulated = true;
            this.embedded(event)
        })
    }

    pub(super) fn encapsulate(
        &mut self,
        form: &Object,
        signatures: &Object,
        events: &[Object],
    ) -> Admitted {
        if self.world.encapsulates.contains(form) {
            return Ok(());
        }
        let signatures: Vec<Signature> = signatures
            .iter()
            .map(Signature::parse)
            .collect::<Admitted<_>>()?;
        for Signature { name, .. } in &signatures {
            if let Some(symbol) = name.symbol()
                && self.world.signatures.contains_key(&symbol)
            {
                reject!("the name {name} is in use.");
            }
        }
        let settings = self.world.settings.clone();
        if self.scope.mode != Mode::Including {
            self.first_pass(&signatures, events)?;
        }
        self.second_pass(&signatures, events)?;
        self.world.settings = settings;
        self.world.encapsulates.push(form.clone());
        Ok(())
    }

    /// Proves the events of the local witnesses, and then undoes them.
    fn first_pass(&mut self, signatures: &[Signature], events: &[Object]) -> Admitted {
        let before = self.world.clone();
        self.scoped(|this| {
            this.scope.is_encapsulated = true;
            this.progn(events)
        })?;
        for Signature { name, arity } in signatures {
            let witness = name.symbol().and_then(|name| self.world.function(name));
            if !witness.is_some_and(|it| it.formals.len() == *arity && !it.is_program) {
                reject!("{name} needs a local definition with {arity} formal(s).");
            }
        }
        self.world = before;
        Ok(())
    }

    /// Keeps what is not local, about functions of which nothing else is known.
    fn second_pass(&mut self, signatures: &[Signature], events: &[Object]) -> Admitted {
        self.scoped(|this| {
            this.scope.mode = Mode::Including;
            this.scope.is_encapsulated = true;
            for signature in signatures {
                if let Some(name) = this.stub(signature)? {
                    this.scope.constrained.push(name);
                }
            }
            this.progn(events)
        })
    }
}
