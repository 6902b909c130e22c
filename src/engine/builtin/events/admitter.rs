//! The admitter, and what every kind of event needs of it.

use super::rejection::{Admitted, Reason, reject};
use crate::engine::builtin::prover::{Host, Prover};
use crate::engine::builtin::world::World;
use crate::lisp::{COMMON_LISP, Object, Symbol};
use crate::logic::{Term, TranslateError, Translator};
use crate::trace::Event;
use std::path::PathBuf;

/// How far events are taken at their word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Proving,
    /// An `encapsulate`'s second pass, or an included book: no proofs, and no local events.
    Including,
    /// The prelude, which defines the system's own functions.
    Prelude,
    /// The prelude, with its proofs.
    ProvingPrelude,
}

/// Runs events against a world.
pub struct Admitter<'a> {
    pub world: World,
    pub(super) host: &'a dyn Host,
    pub(super) scope: Scope,
    /// How deep macros and included files have nested.
    pub(super) nesting: u32,
}

/// What an event takes from the events and files that enclose it.
#[derive(Clone)]
pub(super) struct Scope {
    pub mode: Mode,
    /// Where relative file names start.
    pub folder: PathBuf,
    /// The functions of the enclosing `encapsulate`s' signatures, while they are constrained.
    pub constrained: Vec<Symbol>,
    /// Whether this is inside an `encapsulate` or a `local`.
    pub is_encapsulated: bool,
}

impl<'a> Admitter<'a> {
    pub fn new(world: World, host: &'a dyn Host, mode: Mode, folder: PathBuf) -> Self {
        let scope = Scope {
            mode,
            folder,
            constrained: Vec::new(),
            is_encapsulated: false,
        };
        Self {
            world,
            host,
            scope,
            nesting: 0,
        }
    }

    /// Runs `work`, and then undoes its changes to the scope.
    pub(super) fn scoped(&mut self, work: impl FnOnce(&mut Self) -> Admitted) -> Admitted {
        let outer = self.scope.clone();
        let result = work(self);
        self.scope = outer;
        result
    }

    pub(super) fn prover(&self) -> Prover<'_> {
        Prover::new(&self.world, &self.world.theory, self.host)
    }

    pub(super) fn is_proving(&self) -> bool {
        matches!(self.scope.mode, Mode::Proving | Mode::ProvingPrelude)
    }

    pub(super) fn is_in_prelude(&self) -> bool {
        matches!(self.scope.mode, Mode::Prelude | Mode::ProvingPrelude)
    }

    /// Tells the user something, unless the event is being taken at its word.
    pub(super) fn note(&self, note: String) {
        if self.scope.mode == Mode::Proving {
            self.host.emit(Event::Note(note));
        }
    }

    /// Gives the observer the declarations that it has not had.
    pub fn publish(&mut self) {
        let news = std::mem::take(&mut self.world.news);
        for batch in news.chunk_by(|(kind, _), (next, _)| kind == next) {
            let (kind, _) = batch[0];
            let entries = Object::list(batch.iter().map(|(_, entry)| entry.clone()));
            self.host.emit(Event::Declare(kind, entries));
        }
    }

    /// Lends `translate` a translator that knows the world's macros.
    pub(super) fn with_translator<T>(
        &self,
        translate: impl FnOnce(&Translator) -> Result<T, TranslateError>,
    ) -> Admitted<T> {
        let expand = |form: &Object| {
            let expansion = self.expand(form)?;
            Some(expansion.map_err(|rejection| TranslateError::UserMacro(rejection.into())))
        };
        let translator = Translator::new(&self.world.vocabulary).with_macros(&expand);
        Ok(translate(&translator)?)
    }

    pub(super) fn translate(&self, form: &Object) -> Admitted<Term> {
        self.with_translator(|translator| translator.term(form))
    }

    /// A term of the logic, which calls no `:program` mode function.
    pub(super) fn logical(&self, form: &Object) -> Admitted<Term> {
        let term = self.translate(form)?;
        for name in term.functions() {
            if self.world.function(name).is_some_and(|it| it.is_program) {
                reject!("{name} is in :program mode, so the logic cannot use it.");
            }
        }
        Ok(term)
    }

    pub(super) fn evaluate(&self, form: &Object) -> Admitted<Object> {
        let term = self.translate(form)?;
        let value = self.prover().evaluator().evaluate(&term, &[], &[]);
        value.map_err(|source| {
            let form = form.clone();
            Reason::Evaluation { form, source }.into()
        })
    }

    /// The value of a form that has no variables, or a sentence on why it has none.
    pub fn value(&self, form: &Object) -> Result<Object, String> {
        self.evaluate(form).map_err(|why| why.to_string())
    }

    /// Claims a name for the event that `signature` sums up. Gives `None` if that event is
    /// redundant: the same one has introduced the name already.
    pub(super) fn introduce(
        &mut self,
        name: &Object,
        signature: Object,
    ) -> Admitted<Option<Symbol>> {
        let symbol = match name.symbol() {
            Some(symbol) if !name.is_self_evaluating() => symbol,
            _ => reject!("{name} cannot be a name."),
        };
        let known = self.world.signatures.get(&symbol);
        if known == Some(&signature) {
            return Ok(None);
        }
        if known.is_some() || (self.is_built_in(symbol) && !self.is_in_prelude()) {
            reject!("the name {name} is in use.");
        }
        self.world.signatures.insert(symbol, signature);
        Ok(Some(symbol))
    }

    fn is_built_in(&self, name: Symbol) -> bool {
        let vocabulary = &self.world.vocabulary;
        vocabulary.arity(name).is_some()
            || vocabulary.is_macro(name)
            || name.package() == COMMON_LISP
    }
}
