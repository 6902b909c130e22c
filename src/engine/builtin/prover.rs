//! What every part of a proof has at hand. Later layers add their methods to [`Prover`].

pub use super::host::{Halt, Host};

use super::world::{Theory, World};
use crate::lisp::{Object, Symbol, list, s};
use crate::logic::{Rune, Term, TypeAlist};
use crate::trace::{Event, Use};
use std::cell::RefCell;

/// A hypothesis that was forced, and what was known there.
#[derive(Clone)]
pub struct Assumption {
    pub term: Term,
    pub type_alist: TypeAlist,
}

/// What a result rests on: ACL2's tag tree.
#[derive(Clone, Default)]
pub struct Ttree {
    pub runes: Vec<Rune>,
    pub forced: Vec<Assumption>,
}

/// How long the tag tree was at some moment.
#[derive(Clone, Copy)]
pub struct Mark {
    runes: usize,
    forced: usize,
}

/// The tag tree's runes as lists for the observer, which share their tails.
#[derive(Default)]
struct ShownRunes {
    /// How many runes come before those that are shown.
    start: usize,
    /// For each later rune, the list of it and those before it, without repeats.
    lists: Vec<Object>,
}

impl ShownRunes {
    fn runes(&mut self, ttree: &Ttree) -> Object {
        let mut list = self.lists.last().cloned().unwrap_or_default();
        for rune in &ttree.runes[self.start + self.lists.len()..] {
            if !list.iter().any(|it| it.fingerprint() == rune.fingerprint()) {
                list = Object::cons(rune.0.clone(), list);
            }
            self.lists.push(list.clone());
        }
        list
    }

    fn retract(&mut self, mark: Mark) {
        self.start = self.start.min(mark.runes);
        self.lists.truncate(mark.runes - self.start);
    }
}

/// ACL2 passes a tag tree into and out of each function. Here there is one, which grows as a side
/// effect, even of asking for a type. Work that is given up is taken out by [`Self::retract`].
pub struct Prover<'a> {
    pub world: &'a World,
    pub theory: Theory,
    pub host: &'a dyn Host,
    ttree: RefCell<Ttree>,
    shown: RefCell<ShownRunes>,
}

impl<'a> Prover<'a> {
    pub fn new(world: &'a World, theory: &Theory, host: &'a dyn Host) -> Self {
        Self {
            world,
            theory: theory.clone(),
            host,
            ttree: RefCell::default(),
            shown: RefCell::default(),
        }
    }

    /// Whether the rune `(class name)` is enabled. It is not built if nothing is disabled.
    pub fn enables(&self, class: Symbol, name: Symbol) -> bool {
        self.theory.0.is_empty() || self.theory.enables(&Rune::new(class, name))
    }

    /// Notes in the tag tree that a rule was used.
    pub fn push_lemma(&self, rune: &Rune) {
        self.ttree.borrow_mut().runes.push(rune.clone());
    }

    /// Notes in the tag tree that a hypothesis was forced.
    pub fn push_assumption(&self, assumption: Assumption) {
        self.ttree.borrow_mut().forced.push(assumption);
    }

    pub fn push_ttree(&self, more: &Ttree) {
        let mut ttree = self.ttree.borrow_mut();
        ttree.runes.extend_from_slice(&more.runes);
        ttree.forced.extend_from_slice(&more.forced);
    }

    pub fn mark(&self) -> Mark {
        let ttree = self.ttree.borrow();
        Mark {
            runes: ttree.runes.len(),
            forced: ttree.forced.len(),
        }
    }

    /// Takes out what was added since `mark`. Only do that with a result that is given up, or that
    /// takes what it rests on with it.
    pub fn retract(&self, mark: Mark) -> Ttree {
        self.shown.borrow_mut().retract(mark);
        let mut ttree = self.ttree.borrow_mut();
        Ttree {
            runes: ttree.runes.split_off(mark.runes),
            forced: ttree.forced.split_off(mark.forced),
        }
    }

    /// Keeps what `attempt` used only if it comes to something.
    pub fn tentatively<T>(&self, attempt: impl FnOnce() -> Option<T>) -> Option<T> {
        let mark = self.mark();
        let result = attempt();
        if result.is_none() {
            self.retract(mark);
        }
        result
    }

    /// Keeps what `test` used only if it holds.
    pub fn holds(&self, test: impl FnOnce() -> bool) -> bool {
        let mark = self.mark();
        let holds = test();
        if !holds {
            self.retract(mark);
        }
        holds
    }

    /// The runes in the tag tree since [`Self::show_ttree_from_here`], as ACL2 tags them.
    pub fn shown_ttree(&self) -> Object {
        if !self.host.is_watched() {
            return Object::NIL;
        }
        let runes = self.shown.borrow_mut().runes(&self.ttree.borrow());
        if runes.is_nil() {
            return runes;
        }
        list![Object::cons(s::LEMMA.into(), runes)]
    }

    /// ACL2 starts a tag tree for each literal.
    pub fn show_ttree_from_here(&self) {
        self.shown.replace(ShownRunes {
            start: self.mark().runes,
            lists: Vec::new(),
        });
    }

    /// Tells of a use of a rule. It is described only if someone is watching.
    pub fn tell_use(&self, describe: impl FnOnce() -> Use) {
        if self.host.is_watched() {
            self.host.emit(Event::Use(describe()));
        }
    }

    /// Runs `work` as one try of `rune`, which has succeeded if its result `is_success`.
    pub fn counted<T>(
        &self,
        rune: &Rune,
        work: impl FnOnce() -> T,
        is_success: impl FnOnce(&T) -> bool,
    ) -> T {
        self.host.begin_try(rune);
        let result = work();
        self.host.end_try(is_success(&result));
        result
    }

    /// Has the observer know the rules for the function that `term` calls.
    pub fn introduce(&self, term: &Term) {
        if let Some(function) = term.function() {
            self.host.introduce(self.world, function);
        }
    }
}
