//! The admitter, and what every kind of event needs of it.

use super::rejection::Admitted;
use crate::engine::builtin::prover::{Host, Prover};
use crate::engine::builtin::world::World;
use crate::lisp::{Object, Symbol};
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
    /// Whether what is done here may be undone, while theorems that rest on it stay.
    pub may_be_hidden: bool,
    pub enclosure: Enclosure,
}

/// What is around an event in its own file.
#[derive(Clone, Copy, Default)]
pub(super) struct Enclosure {
    /// Whether it is inside another event.
    pub is_embedded: bool,
    pub is_encapsulated: bool,
    /// Whether it is inside a `local`, with no `encapsulate` between.
    pub is_local: bool,
}

impl<'a> Admitter<'a> {
    pub fn new(world: World, host: &'a dyn Host, mode: Mode, folder: PathBuf) -> Self {
        let scope = Scope {
            mode,
            folder,
            constrained: Vec::new(),
            may_be_hidden: false,
            enclosure: Enclosure::default(),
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
}
