//! `encapsulate`, `local`, `defstub` and books: events that hide some of what they do.

use super::{Admitted, Admitter, Mode, option, options, unsupported};
use crate::engine::Script;
use crate::engine::builtin::world::Function;
use crate::lisp::{Object, Reader, Symbol, list};
use crate::logic::{Declaration, Term};
use std::path::PathBuf;

/// What `(include-book "std/lists/rev" :dir :system)` gives.
pub const STAND_IN_BOOK: &str = include_str!("../lisp/rev.lisp");

/// A name and its arity, from `((f * *) => *)` or `(f (x y) t)`.
fn signature(form: &Object) -> Admitted<(&Object, usize)> {
    let is_arrowed = form.car().is_cons() && form.nth(1).name() == "=>";
    let (name, inputs) = if is_arrowed {
        (form.car().car(), form.car().cdr())
    } else {
        (form.car(), form.nth(1))
    };
    let inputs = inputs
        .items()
        .filter(|_| form.nthcdr(2).is_cons())
        .ok_or_else(|| format!("{form} is not a signature."))?;
    match inputs
        .iter()
        .find(|input| input.name() == "STATE" || is_arrowed && input.name() != "*")
    {
        Some(stobj) => Err(unsupported(format_args!("the stobj {stobj}"))),
        None => Ok((name, inputs.len())),
    }
}

impl Admitter<'_> {
    /// Whether the terms depend on a function that an enclosing `encapsulate` is constraining.
    pub(super) fn is_constrained(&self, terms: &[Term]) -> bool {
        !self.constrained.is_empty()
            && self
                .world
                .supporters(terms)
                .iter()
                .any(|name| self.constrained.contains(name))
    }

    pub(super) fn constrain_by(&mut self, formula: &Term) {
        if self.is_constrained(std::slice::from_ref(formula)) {
            self.constrained
                .clone()
                .into_iter()
                .for_each(|name| self.world.function_mut(name).axioms.push(formula.clone()));
        }
    }

    fn stub(&mut self, name: &Object, arity: usize) -> Admitted<Option<Symbol>> {
        let symbol = self.introduce(name, list![Symbol::acl2("DEFSTUB"), arity as i64])?;
        let formals = (1..=arity)
            .map(|n| Symbol::acl2(&format!("X{n}")))
            .collect();
        let function = Function {
            formals,
            is_system: matches!(self.mode, Mode::Booting(_)),
            ..Function::default()
        };
        symbol
            .into_iter()
            .for_each(|symbol| self.world.add_function(symbol, function.clone()));
        Ok(symbol)
    }

    pub(super) fn defstub(&mut self, name: &Object, shape: &[Object]) -> Admitted {
        let form = match shape {
            [inputs, arrow, output, ..] if arrow.name() == "=>" => {
                list![Object::cons(name.clone(), inputs.clone()), arrow, output]
            }
            _ => Object::cons(name.clone(), Object::list(shape.to_vec())),
        };
        self.stub(name, signature(&form)?.1).map(drop)
    }

    /// Runs `work` with some of the admitter's settings changed.
    pub(super) fn within(
        &mut self,
        mode: Mode,
        is_encapsulated: bool,
        work: impl FnOnce(&mut Self) -> Admitted,
    ) -> Admitted {
        let outer = (
            self.mode,
            self.is_encapsulated,
            self.constrained.clone(),
            self.folder.clone(),
        );
        (self.mode, self.is_encapsulated) = (mode, is_encapsulated);
        let result = work(self);
        (
            self.mode,
            self.is_encapsulated,
            self.constrained,
            self.folder,
        ) = outer;
        result
    }

    pub(super) fn local(&mut self, event: &Object) -> Admitted {
        if self.mode == Mode::Including {
            Ok(())
        } else {
            self.within(self.mode, true, |this| this.embedded(event))
        }
    }

    /// The first pass proves the events of the witnesses. The second keeps only what is not local,
    /// about functions of which nothing else is known.
    pub(super) fn encapsulate(
        &mut self,
        form: &Object,
        signatures: &Object,
        events: &[Object],
    ) -> Admitted {
        if self.world.encapsulates.contains(form) {
            return Ok(());
        }
        let signatures = signatures
            .iter()
            .map(signature)
            .collect::<Admitted<Vec<_>>>()?;
        let (before, run) = (self.world.clone(), |this: &mut Self| {
            events.iter().try_for_each(|event| this.embedded(event))
        });
        if let Some((name, _)) = signatures.iter().find(|(name, _)| {
            name.symbol()
                .is_some_and(|it| before.signatures.contains_key(&it))
        }) {
            return Err(format!("the name {name} is in use."));
        }
        if self.mode != Mode::Including {
            self.within(self.mode, true, run)?;
            let has_witness = |(name, arity): &&(&Object, usize)| {
                name.symbol()
                    .and_then(|it| self.world.function(it))
                    .is_some_and(|it| it.formals.len() == *arity && !it.is_program)
            };
            if let Some((name, arity)) = signatures.iter().find(|it| !has_witness(it)) {
                return Err(format!(
                    "{name} needs a local definition with {arity} formal(s)."
                ));
            }
            self.world = before.clone();
        }
        self.within(Mode::Including, true, |this| {
            for (name, arity) in &signatures {
                let symbol = this.stub(name, *arity)?;
                this.constrained.extend(symbol);
            }
            run(this)
        })?;
        self.world.settings = before.settings;
        self.world.encapsulates.push(form.clone());
        Ok(())
    }

    fn path(&self, name: &Object, suffix: &str) -> Admitted<PathBuf> {
        Ok(self.folder.join(format!(
            "{}{suffix}",
            crate::lisp::displayed(
                name.text()
                    .ok_or_else(|| format!("{name} is not a file's name."))?
            )
        )))
    }

    /// Runs a file's forms, and then goes back to the current package.
    fn run_file(&mut self, name: &Object, script: &Script, mode: Mode) -> Admitted {
        let package = self.world.vocabulary.style.package.clone();
        self.within(mode, self.is_encapsulated, |this| {
            this.folder.clone_from(&script.folder);
            script.forms.iter().try_for_each(|form| {
                let object = Reader::one(&form.text, &this.world.vocabulary.style)
                    .map_err(|error| error.cause);
                object
                    .and_then(|object| this.nested(&object))
                    .map(drop)
                    .map_err(|why| {
                        format!(
                            "in {name}{}: {why}",
                            form.line
                                .map(|line| format!(", line {line}"))
                                .unwrap_or_default()
                        )
                    })
            })
        })?;
        if package != self.world.vocabulary.style.package {
            self.world.declare(
                Declaration::InPackage,
                Object::string(&package),
                Object::NIL,
            );
        }
        Ok(())
    }

    pub(super) fn load(&mut self, name: &Object) -> Admitted {
        let script = Script::alone(&self.path(name, "")?).map_err(|error| error.to_string())?;
        self.run_file(name, &script, self.mode)
    }

    pub(super) fn include_book(&mut self, name: &Object, list: &[Object]) -> Admitted {
        let (path, script) = match option(
            &options(list, &["DIR", "LOAD-COMPILED-FILE", "UNCERTIFIED-OKP"])?,
            "DIR",
        ) {
            Some(dir)
                if dir.keyword() == Some("SYSTEM") && name.text() == Some("std/lists/rev") =>
            {
                (
                    PathBuf::from("std/lists/rev"),
                    Script::from_text(STAND_IN_BOOK.as_bytes()),
                )
            }
            Some(dir) => return Err(unsupported(format_args!("the book {name} in {dir}"))),
            None => {
                let path = self.path(name, ".lisp")?;
                (path.canonicalize().unwrap_or_default(), Script::load(&path))
            }
        };
        let script = script.map_err(|error| error.to_string())?;
        if self.world.books.contains(&path) {
            return Ok(());
        }
        if path.is_absolute() {
            self.note(format!("the theorems of {name} are taken on trust, as ACL2 takes an included book's. Record it to prove them."));
        }
        self.world.books.push(path);
        let (settings, package) = (
            self.world.settings.clone(),
            Object::string(&self.world.vocabulary.style.package),
        );
        self.in_package(&Object::string("ACL2"))?;
        self.run_file(name, &script, Mode::Including)?;
        self.world.settings = settings;
        self.in_package(&package)
    }
}
