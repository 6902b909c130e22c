//! What every part of a proof has at hand.

use super::eval::{Evaluator, Stuck};
use super::world::{Theory, World};
use crate::lisp::{Object, Symbol, list, s};
use crate::logic::{Rune, Term, TypeAlist};
use crate::trace::{Event, RuleSet, StopReason};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::Arc;

/// Why a proof cannot go on.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Halt {
    #[error("the call depth limit of {0} was exceeded in the {1}, which suggests a loop")]
    Depth(u32, &'static str),
    #[error("the prover's step limit was exceeded")]
    Steps,
    #[error("{0}")]
    Stopped(StopReason),
}

pub type ProverResult<T> = Result<T, Halt>;

/// The outside, as a proof sees it.
pub trait Host {
    fn emit(&self, event: Event);
    /// Called at each small step, so that a proof can be stopped anywhere.
    fn poll(&self) -> ProverResult<()>;
    /// Counts one of the steps that a step limit bounds.
    fn step(&self) -> ProverResult<()>;
    /// Sets how many more steps there may be.
    fn allow_steps(&self, limit: Option<u64>);
    fn is_monitored(&self, rune: &Rune) -> bool;
}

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
pub struct Mark(usize, usize);

pub struct Prover<'a> {
    pub world: &'a World,
    pub theory: Theory,
    pub host: &'a dyn Host,
    ttree: RefCell<Ttree>,
    rule_sets: RefCell<FxHashMap<Symbol, Arc<RuleSet>>>,
}

impl<'a> Prover<'a> {
    pub fn new(world: &'a World, theory: &Theory, host: &'a dyn Host) -> Self {
        Self {
            world,
            theory: theory.clone(),
            host,
            ttree: RefCell::default(),
            rule_sets: RefCell::default(),
        }
    }

    pub fn enables(&self, class: Symbol, name: Symbol) -> bool {
        self.theory.0.is_empty() || self.theory.enables(&Rune::new(class, name))
    }

    pub fn uses(&self, rune: &Rune) {
        self.ttree.borrow_mut().runes.push(rune.clone());
    }

    pub fn rests_on(&self, more: &Ttree) {
        let mut ttree = self.ttree.borrow_mut();
        ttree.runes.extend_from_slice(&more.runes);
        ttree.forced.extend_from_slice(&more.forced);
    }

    pub fn mark(&self) -> Mark {
        let ttree = self.ttree.borrow();
        Mark(ttree.runes.len(), ttree.forced.len())
    }

    /// Takes out what was added since `mark`. Only do that with a result that is given up, or that
    /// takes what it rests on with it.
    pub fn retract(&self, Mark(runes, forced): Mark) -> Ttree {
        let mut ttree = self.ttree.borrow_mut();
        Ttree {
            runes: ttree.runes.split_off(runes),
            forced: ttree.forced.split_off(forced),
        }
    }

    /// Keeps what `attempt` used only if it comes to something.
    pub fn tentatively<T>(&self, attempt: impl FnOnce() -> Option<T>) -> Option<T> {
        let mark = self.mark();
        attempt().or_else(|| {
            self.retract(mark);
            None
        })
    }

    pub fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(self.world, self.host)
    }

    /// The value of a call on constants, if its executable counterpart is enabled and gives one.
    pub fn execute(&self, function: Symbol, args: &[Term]) -> ProverResult<Option<Term>> {
        let Some(values) = args
            .iter()
            .map(|arg| arg.value().cloned())
            .collect::<Option<Vec<Object>>>()
        else {
            return Ok(None);
        };
        if !self.enables(s::EXECUTABLE_COUNTERPART, function) {
            return Ok(None);
        }
        match self.evaluator().call(function, values) {
            Ok(value) => {
                self.uses(&Rune(list![s::EXECUTABLE_COUNTERPART, function]));
                Ok(Some(Term::quote(value)))
            }
            Err(Stuck::Halted(halt)) => Err(halt),
            Err(_) => Ok(None),
        }
    }

    pub fn rule_set(&self, name: Symbol) -> Arc<RuleSet> {
        let make = || {
            let lemmas = self
                .world
                .function(name)
                .into_iter()
                .flat_map(|function| function.lemmas.iter().chain(&function.linear));
            RuleSet::new(
                lemmas
                    .map(|lemma| (lemma.rule.clone(), self.theory.enables(&lemma.rule.rune)))
                    .collect(),
            )
        };
        self.rule_sets
            .borrow_mut()
            .entry(name)
            .or_insert_with(make)
            .clone()
    }
}
