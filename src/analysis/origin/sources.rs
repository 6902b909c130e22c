//! The terms that a step had to work on, with every `LET` opened.

use super::cause::{Making, Opening};
use super::occurrence::written_subterms;
use crate::lisp::{Symbol, deep};
use crate::logic::{Kind, Subst, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Nested `LET`s can stand for exponentially many terms.
const MOST_SOURCES: usize = 100_000;

/// Where a step got a term.
#[derive(Clone)]
pub(super) enum Provenance {
    Goal,
    /// In what was put into the goal, to be rewritten next.
    Added(Rc<Making>),
    /// In what had been rewritten already.
    Rewritten(Rc<Making>),
}

/// A call, as it is once the `LET`s around it have been opened.
pub(super) struct Source {
    pub term: Term,
    pub provenance: Provenance,
    /// As it is under those `LET`s.
    pub written: Term,
    bindings: Subst,
}

#[derive(Default)]
pub(super) struct Sources {
    /// In the order that they were added. Lambda applications have no function.
    by_function: FxHashMap<Option<Symbol>, Vec<Source>>,
    seen: FxHashSet<Term>,
    /// The variable that a `LET` binds to each term.
    names: FxHashMap<Term, Symbol>,
}

impl Sources {
    pub fn add(&mut self, whole: &Term, provenance: &Provenance) {
        self.walk(whole, &Subst::EMPTY, provenance, &mut FxHashMap::default());
    }

    /// Adds the bodies of its lambdas as they are written, which preprocessing works on too.
    pub fn add_bodies(&mut self, whole: &Term, provenance: &Provenance) {
        for part in written_subterms(whole) {
            if let Kind::Lambda(lambda, _) = part.kind() {
                self.add(&lambda.body, provenance);
            }
        }
    }

    /// Those that call the same function as `term`.
    pub fn like(&self, term: &Term) -> &[Source] {
        let like = self.by_function.get(&term.function());
        like.map_or(&[], Vec::as_slice)
    }

    /// What a source is to the `LET`s around it.
    pub fn opening(&self, source: &Source) -> Opening {
        if let Some(name) = self.names.get(&source.term) {
            return Opening::ValueOf(*name);
        }
        let mut variables = source.written.variables();
        variables.retain(|name| {
            let value = source.bindings.get(*name);
            value.is_some_and(|value| value.variable() != Some(*name))
        });
        Opening::Body(variables)
    }

    /// Gives the instance of `written`. `done` has those that were made under these bindings.
    fn walk(
        &mut self,
        written: &Term,
        bindings: &Subst,
        provenance: &Provenance,
        done: &mut FxHashMap<Term, Term>,
    ) -> Term {
        if written.variable().is_some() || written.is_quote() {
            return written.instance(bindings);
        }
        if let Some(term) = done.get(written) {
            return term.clone();
        }
        let mut args = Vec::new();
        for arg in written.args() {
            args.push(deep(|| self.walk(arg, bindings, provenance, done)));
        }
        let term = match written.function() {
            Some(function) if args != written.args() => Term::folded(function, args),
            _ => written.with_args(args),
        };
        done.insert(written.clone(), term.clone());
        if self.seen.len() < MOST_SOURCES && self.seen.insert(term.clone()) {
            let like = self.by_function.entry(term.function()).or_default();
            like.push(Source {
                term: term.clone(),
                provenance: provenance.clone(),
                written: written.clone(),
                bindings: bindings.clone(),
            });
            self.open(&term, provenance);
        }
        term
    }

    fn open(&mut self, term: &Term, provenance: &Provenance) {
        let Kind::Lambda(lambda, args) = term.kind() else {
            return;
        };
        for (formal, arg) in lambda.formals.iter().zip(args) {
            self.names.entry(arg.clone()).or_insert(*formal);
        }
        let bindings = lambda.bind(args);
        let mut done = FxHashMap::default();
        deep(|| self.walk(&lambda.body, &bindings, provenance, &mut done));
    }
}
