//! The hints that a step was taken under.

use super::reader::Trace;
use super::rows::StepRow;
use crate::error::Result;
use crate::lisp::{Object, Symbol};
use crate::logic::{Rune, Term};
use rustc_hash::FxHashMap;

/// An association list of keywords and values. The goal's own are
///
/// - `(:use (name . instance) ...)`, with a term for the name of a `:theorem`,
/// - `(:by name)`, `(:cases term ...)` and `(:induct . term)`,
/// - `:do-not`, `:do-not-induct` and `:backchain-limit-rw`, with ACL2's values, and
/// - any other, with no value.
///
/// These may come from a goal above, or from a setting: `(:hands-off function ...)`,
/// `(:restrict (rune alist ...) ...)`, `(:expand pattern ...)` and `(:nonlinearp . t)`.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Hints(pub Object);

/// A lemma instance that `:use` added to a goal.
pub(crate) struct UsedLemma {
    pub name: Object,
    pub instance: Term,
}

fn term(object: &Object) -> Term {
    Term::from_object(object, &mut FxHashMap::default())
}

impl Hints {
    /// The value of the hint whose keyword has that name, such as `USE`.
    pub fn get(&self, name: &str) -> Option<&Object> {
        let is_it = |hint: &&Object| hint.car().keyword() == Some(name);
        self.0.iter().find(is_it).map(Object::cdr)
    }

    fn items(&self, name: &str) -> impl Iterator<Item = &Object> {
        self.get(name).into_iter().flat_map(Object::iter)
    }

    pub fn used_lemmas(&self) -> Vec<UsedLemma> {
        let used = |pair: &Object| UsedLemma {
            name: pair.car().clone(),
            instance: term(pair.cdr()),
        };
        self.items("USE").map(used).collect()
    }

    pub fn cases(&self) -> Vec<Term> {
        self.items("CASES").map(term).collect()
    }

    pub fn is_hands_off(&self, function: Symbol) -> bool {
        self.items("HANDS-OFF").any(|it| it.is(function))
    }

    /// The substitutions that `:restrict` holds a rule to, if it does.
    pub fn restrictions(&self, rune: &Rune) -> Option<&Object> {
        let entry = self.items("RESTRICT").find(|it| *it.car() == rune.0)?;
        Some(entry.cdr())
    }

    pub fn is_nonlinear(&self) -> bool {
        self.get("NONLINEARP").is_some_and(|it| !it.is_nil())
    }
}

impl Trace {
    /// Absent if they were not recorded.
    pub fn hints(&self, step: &StepRow) -> Result<Option<Hints>> {
        if step.theory.is_none() {
            return Ok(None);
        }
        Ok(Some(Hints(self.object(step.hint_settings)?)))
    }
}
