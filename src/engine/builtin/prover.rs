//! What every part of a proof has at hand. Later layers add their methods to [`Prover`].

pub use super::host::{Halt, Host};

use super::world::{Theory, World};
use crate::lisp::Symbol;
use crate::logic::{Rune, Term, TypeAlist};
use crate::trace::RuleSet;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::Arc;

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

/// ACL2 passes a tag tree into and out of each function. Here there is one, which grows as a side
/// effect, even of asking for a type. Work that is given up is taken out by [`Self::retract`].
pub struct Prover<'a> {
    pub world: &'a World,
    pub theory: Theory,
    pub host: &'a dyn Host,
    ttree: RefCell<Ttree>,
    /// A cache for [`Self::rule_set`].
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

    /// A function's rewrite, definition and linear rules, and which are enabled, for the trace.
    pub fn rule_set(&self, name: Symbol) -> Arc<RuleSet> {
        let mut cache = self.rule_sets.borrow_mut();
        let rule_set = cache.entry(name).or_insert_with(|| {
            let mut rules = Vec::new();
            if let Some(function) = self.world.function(name) {
                for lemma in function.lemmas.iter().chain(&function.linear) {
                    let is_enabled = self.theory.enables(&lemma.rule.rune);
                    rules.push((lemma.rule.clone(), is_enabled));
                }
            }
            RuleSet::new(rules)
        });
        rule_set.clone()
    }
}
