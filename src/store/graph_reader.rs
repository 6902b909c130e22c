//! Rebuilds objects, terms and lists from the graph's nodes.

use super::NodeId;
use super::codec::{self, Back, Node};
use crate::error::{Error, ErrorKind, Result};
use crate::lisp::number::{self, Number};
use crate::lisp::{Object, Symbol, deep};
use crate::logic::{Lambda, Subst, Term, TypeAlist, TypeSet};
use crate::trace::{Ancestor, Ancestors};
use rusqlite::{Connection, OptionalExtension};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone)]
pub enum Value {
    Object(Object),
    Term(Term),
    Subst(Subst),
    TypeAlist(TypeAlist),
    Ancestors(Ancestors),
}

/// What has been read so far.
#[derive(Default)]
pub struct GraphCache {
    pages: RefCell<BTreeMap<i64, Rc<Vec<Node>>>>,
    values: RefCell<FxHashMap<NodeId, Value>>,
}

pub struct GraphReader<'a> {
    pub db: &'a Connection,
    pub cache: &'a GraphCache,
}

fn damaged(id: NodeId) -> Error {
    Error::new(
        ErrorKind::Damaged,
        format!(
            "the trace is damaged: its node {id} cannot be read. Record into a new file with --db."
        ),
    )
}

macro_rules! accessors {
    ($($name:ident: $variant:ident,)*) => {$(
        pub fn $name(&self, id: impl Into<Option<NodeId>>) -> Result<$variant> {
            let Some(id) = id.into() else { return Ok(Default::default()) };
            if let Value::$variant(value) = self.value(id)? { Ok(value) } else { Err(damaged(id)) }
        }
    )*};
}

impl GraphReader<'_> {
    accessors! {
        object: Object,
        subst: Subst,
        type_alist: TypeAlist,
        ancestors: Ancestors,
    }

    pub fn term(&self, id: NodeId) -> Result<Term> {
        match self.value(id)? {
            Value::Term(term) => Ok(term),
            // A linear rule's polynomials.
            Value::Object(object) => Ok(Term::quote(object)),
            _ => Err(damaged(id)),
        }
    }

    pub fn value(&self, id: NodeId) -> Result<Value> {
        if let Some(value) = self.cache.values.borrow().get(&id) {
            return Ok(value.clone());
        }
        let (first, page) = self.page(id)?;
        let node = usize::try_from(id.0.saturating_sub(first))
            .ok()
            .and_then(|index| page.get(index))
            .ok_or_else(|| damaged(id))?;
        let value = deep(|| self.build(id, node))?;
        self.cache.values.borrow_mut().insert(id, value.clone());
        Ok(value)
    }

    fn page(&self, id: NodeId) -> Result<(i64, Rc<Vec<Node>>)> {
        let mut pages = self.cache.pages.borrow_mut();
        match pages.range(..=id.0).next_back() {
            Some((first, page)) if id.0.saturating_sub(*first) < page.len() as i64 => {
                Ok((*first, page.clone()))
            }
            _ => {
                let mut find = self.db.prepare_cached(
                    "SELECT first, nodes FROM node_pages WHERE first <= ? ORDER BY first DESC LIMIT 1",
                )?;
                let found = find.query_row([id], |row| {
                    Ok((
                        row.get(0)?,
                        row.get_ref(1)?.as_blob().ok().and_then(codec::decode),
                    ))
                });
                let Some((first, Some(nodes))) = found.optional()? else {
                    return Err(damaged(id));
                };
                let page = Rc::new(nodes);
                pages.insert(first, page.clone());
                Ok((first, page))
            }
        }
    }

    fn build(&self, id: NodeId, node: &Node) -> Result<Value> {
        let at = |back: &Back| {
            i64::try_from(*back)
                .ok()
                .filter(|back| (1..id.0).contains(back))
                .map(|back| NodeId(id.0 - back))
                .ok_or_else(|| damaged(id))
        };
        let rest = |back: &Back| (*back != 0).then(|| at(back)).transpose();
        let symbol = |back: &Back| self.object(at(back)?)?.symbol().ok_or_else(|| damaged(id));
        let term = |back: &Back| self.term(at(back)?);
        let terms = |backs: &[Back]| backs.iter().map(term).collect::<Result<Vec<Term>>>();
        let rational = |text: &str| number::parse(text, 10).ok_or_else(|| damaged(id));
        Ok(match node {
            Node::Symbol(package, name) => Value::Object(Symbol::new(package, name).into()),
            Node::Int(n) => Value::Object(Object::Int(*n)),
            Node::Number(re, im) => Value::Object(Number::new(rational(re)?, rational(im)?).into()),
            Node::Char(c) => Value::Object(Object::Char(*c)),
            Node::String(text) => Value::Object(Object::string(text)),
            Node::Cons(car, cdr) => {
                Value::Object(Object::cons(self.object(at(car)?)?, self.object(at(cdr)?)?))
            }
            Node::Var(name) => Value::Term(Term::var(symbol(name)?)),
            Node::Quote(value) => Value::Term(Term::quote(self.object(at(value)?)?)),
            Node::Call(function, args) => Value::Term(Term::apply(symbol(function)?, terms(args)?)),
            Node::Lambda(formals, body, args) => {
                let formals = self
                    .object(at(formals)?)?
                    .iter()
                    .filter_map(Object::symbol)
                    .collect();
                Value::Term(Term::lambda(
                    Arc::new(Lambda {
                        formals,
                        body: term(body)?,
                    }),
                    terms(args)?,
                ))
            }
            Node::Binding(name, value, more) => {
                Value::Subst(self.subst(rest(more)?)?.push((symbol(name)?, term(value)?)))
            }
            Node::Typed(typed, set, more) => Value::TypeAlist(
                self.type_alist(rest(more)?)?
                    .push((term(typed)?, TypeSet::from_acl2((*set).into()))),
            ),
            Node::Ancestor(hyp, runes, more) => {
                Value::Ancestors(self.ancestors(rest(more)?)?.push(Ancestor {
                    hyp: term(hyp)?,
                    runes: self.object(at(runes)?)?,
                }))
            }
        })
    }
}
