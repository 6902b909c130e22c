//! A term as the list structure that ACL2 represents it by, and as that structure's text.

use super::term::SMALL;
use super::{Kind, Lambda, Term};
use crate::lisp::{Fingerprint, Object, Style, deep, list, s};
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;

/// The bytes of a term that `Display` shows.
const LONGEST_DISPLAYED: usize = 2000;

impl Term {
    /// The list structure that ACL2 represents it by.
    pub(crate) fn to_object(&self) -> Object {
        self.to_object_remembering(&mut FxHashMap::default())
    }

    fn to_object_remembering(&self, done: &mut FxHashMap<Self, Object>) -> Object {
        let is_large = self.size() >= SMALL;
        if is_large && let Some(object) = done.get(self) {
            return object.clone();
        }
        let head = match self.kind() {
            Kind::Var(name) => return (*name).into(),
            Kind::Quote(value) => return list![s::QUOTE, value],
            // A sequence is only its elements.
            Kind::Call(s::LIST, _) => None,
            Kind::Call(function, _) => Some((*function).into()),
            Kind::Lambda(lambda, _) => {
                let body = deep(|| lambda.body.to_object_remembering(done));
                Some(list![s::LAMBDA, Object::symbols(&lambda.formals), body])
            }
        };
        let args = self
            .args()
            .iter()
            .map(|arg| deep(|| arg.to_object_remembering(done)));
        let object = Object::list(head.into_iter().chain(args));
        if is_large {
            done.insert(self.clone(), object.clone());
        }
        object
    }

    /// The term that ACL2 represents by `object`. `done` remembers earlier conversions.
    pub(crate) fn from_object(object: &Object, done: &mut FxHashMap<Fingerprint, Self>) -> Self {
        if let Some(term) = done.get(&object.fingerprint()) {
            return term.clone();
        }
        let term = match object {
            Object::Symbol(name) if !object.is_self_evaluating() => Self::var(*name),
            Object::Cons(_) => Self::from_cons(object, done),
            _ => Self::quote(object),
        };
        done.insert(object.fingerprint(), term.clone());
        term
    }

    fn from_cons(form: &Object, done: &mut FxHashMap<Fingerprint, Self>) -> Self {
        let head = form.car();
        match head {
            Object::Symbol(s::QUOTE) => Self::quote(form.nth(1)),
            Object::Symbol(function) => {
                Self::apply(*function, Self::from_objects(form.cdr(), done))
            }
            Object::Cons(_) if head.car().is(s::LAMBDA) => {
                let args = Self::from_objects(form.cdr(), done);
                let formals = head.nth(1).iter().filter_map(Object::symbol).collect();
                let body = deep(|| Self::from_object(head.nth(2), done));
                Self::lambda(Arc::new(Lambda { formals, body }), args)
            }
            _ => Self::quote(form),
        }
    }

    fn from_objects(list: &Object, done: &mut FxHashMap<Fingerprint, Self>) -> Vec<Self> {
        list.iter()
            .map(|object| deep(|| Self::from_object(object, done)))
            .collect()
    }

    /// One line of about `limit` bytes at most.
    pub(crate) fn flat(&self, style: &Style, limit: usize) -> String {
        Style::capped(limit, |out| self.write(out, style, limit))
    }

    /// Prints without making the object, most of which a limit might leave out.
    fn write(&self, out: &mut String, style: &Style, limit: usize) {
        if out.len() > limit {
            return;
        }
        match self.kind() {
            Kind::Var(name) => style.write_symbol(out, *name),
            Kind::Quote(value) => {
                out.push('\'');
                style.write(out, value, limit);
            }
            Kind::Call(s::LIST, terms) => match terms.split_first() {
                None => out.push_str("NIL"),
                Some((first, rest)) => {
                    out.push('(');
                    deep(|| first.write(out, style, limit));
                    finish_list(rest, out, style, limit);
                }
            },
            Kind::Call(function, args) => {
                out.push('(');
                style.write_symbol(out, *function);
                finish_list(args, out, style, limit);
            }
            Kind::Lambda(lambda, args) => {
                out.push_str("((LAMBDA ");
                style.write(out, &Object::symbols(&lambda.formals), limit);
                out.push(' ');
                deep(|| lambda.body.write(out, style, limit));
                out.push(')');
                finish_list(args, out, style, limit);
            }
        }
    }
}

/// Writes the elements of a list after the first, and closes it.
fn finish_list(terms: &[Term], out: &mut String, style: &Style, limit: usize) {
    for term in terms {
        out.push(' ');
        deep(|| term.write(out, style, limit));
    }
    out.push(')');
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.flat(&Style::default(), LONGEST_DISPLAYED))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
