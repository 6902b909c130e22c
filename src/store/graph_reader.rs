//! Rebuilds objects, terms and lists from the graph's nodes.

use super::codec::{self, Back, Node};
use super::ids::NodeId;
use crate::error::{Error, ErrorKind, Result};
use crate::lisp::number::{self, Number, Rational};
use crate::lisp::{Object, Symbol, deep};
use crate::logic::{Lambda, Subst, Term, TypeAlist, TypeSet};
use crate::trace::{Ancestor, Ancestors};
use rusqlite::Connection;
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

/// How many pages a trimmed cache may keep.
const MOST_PAGES_KEPT: usize = 4096;

/// What a node stands for.
#[derive(Clone)]
pub enum Value {
    Object(Object),
    Term(Term),
    Subst(Subst),
    TypeAlist(TypeAlist),
    Ancestors(Ancestors),
}

/// Consecutive nodes. Few of them are wanted, so they stay encoded.
struct Page {
    first: NodeId,
    bytes: Vec<u8>,
    starts: Vec<u32>,
}

impl Page {
    fn start(&self, id: NodeId) -> Option<u32> {
        let index = usize::try_from(id.0.saturating_sub(self.first.0)).ok()?;
        self.starts.get(index).copied()
    }

    fn node(&self, id: NodeId) -> Option<Node> {
        codec::decode(&self.bytes, self.start(id)?)
    }
}

/// What has been read so far.
#[derive(Default)]
pub struct GraphCache {
    /// By their first nodes.
    pages: RefCell<BTreeMap<NodeId, Arc<Page>>>,
    values: RefCell<FxHashMap<NodeId, Value>>,
}

impl GraphCache {
    /// Empties it, if it has grown large.
    pub fn trim(&self) {
        if self.pages.borrow().len() > MOST_PAGES_KEPT {
            self.pages.borrow_mut().clear();
            self.values.borrow_mut().clear();
        }
    }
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

/// Defines a method for each kind of list. The file has no node for an empty one.
macro_rules! list_readers {
    ($($name:ident: $variant:ident,)*) => {$(
        pub fn $name(&self, id: impl Into<Option<NodeId>>) -> Result<$variant> {
            let Some(id) = id.into() else {
                return Ok($variant::default());
            };
            match self.value(id)? {
                Value::$variant(value) => Ok(value),
                _ => Err(damaged(id)),
            }
        }
    )*};
}

impl GraphReader<'_> {
    list_readers! {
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
        let page = self.page(id)?;
        let node = page.node(id).ok_or_else(|| damaged(id))?;
        let builder = Builder { graph: self, id };
        let value = deep(|| builder.build(&node))?;
        self.cache.values.borrow_mut().insert(id, value.clone());
        Ok(value)
    }

    /// The page that should hold a node.
    fn page(&self, id: NodeId) -> Result<Arc<Page>> {
        let mut pages = self.cache.pages.borrow_mut();
        if let Some((_, page)) = pages.range(..=id).next_back()
            && page.start(id).is_some()
        {
            return Ok(page.clone());
        }
        let page = Arc::new(self.read_page(id)?);
        pages.insert(page.first, page.clone());
        Ok(page)
    }

    fn read_page(&self, id: NodeId) -> Result<Page> {
        let mut statement = self.db.prepare_cached(
            "SELECT first, nodes FROM node_pages WHERE first <= ? ORDER BY first DESC LIMIT 1",
        )?;
        let mut rows = statement.query([id])?;
        let row = rows.next()?.ok_or_else(|| damaged(id))?;
        let bytes = row.get_ref("nodes")?.as_blob().map_err(|_| damaged(id))?;
        Ok(Page {
            first: row.get("first")?,
            starts: codec::starts(bytes).ok_or_else(|| damaged(id))?,
            bytes: bytes.into(),
        })
    }
}

/// Makes the value of node `id` from those of the earlier nodes that it names.
struct Builder<'a> {
    graph: &'a GraphReader<'a>,
    id: NodeId,
}

impl Builder<'_> {
    fn build(&self, node: &Node) -> Result<Value> {
        Ok(match node {
            Node::Symbol(package, name) => Value::Object(Symbol::new(package, name).into()),
            Node::Int(n) => Value::Object(Object::Int(*n)),
            Node::Number(real, imaginary) => {
                let number = Number::new(self.rational(real)?, self.rational(imaginary)?);
                Value::Object(number.into())
            }
            Node::Char(code) => Value::Object(Object::Char(*code)),
            Node::String(text) => Value::Object(Object::string(text)),
            Node::Cons(car, cdr) => {
                Value::Object(Object::cons(self.object(*car)?, self.object(*cdr)?))
            }
            Node::Var(name) => Value::Term(Term::var(self.symbol(*name)?)),
            Node::Quote(value) => Value::Term(Term::quote(self.object(*value)?)),
            Node::Call(function, args) => {
                Value::Term(Term::apply(self.symbol(*function)?, self.terms(args)?))
            }
            Node::Lambda(formals, body, args) => {
                let formals = self.object(*formals)?;
                let lambda = Lambda {
                    formals: formals.iter().filter_map(Object::symbol).collect(),
                    body: self.term(*body)?,
                };
                Value::Term(Term::lambda(Arc::new(lambda), self.terms(args)?))
            }
            Node::Binding(name, value, rest) => {
                let rest = self.graph.subst(self.rest(*rest)?)?;
                Value::Subst(rest.push((self.symbol(*name)?, self.term(*value)?)))
            }
            Node::Typed(term, bits, rest) => {
                let rest = self.graph.type_alist(self.rest(*rest)?)?;
                let type_set = TypeSet::from_acl2((*bits).into());
                Value::TypeAlist(rest.push((self.term(*term)?, type_set)))
            }
            Node::Ancestor(hyp, runes, rest) => {
                let rest = self.graph.ancestors(self.rest(*rest)?)?;
                Value::Ancestors(rest.push(Ancestor {
                    hyp: self.term(*hyp)?,
                    runes: self.object(*runes)?,
                }))
            }
        })
    }

    fn earlier(&self, back: Back) -> Result<NodeId> {
        match i64::try_from(back) {
            Ok(back) if 0 < back && back < self.id.0 => Ok(NodeId(self.id.0 - back)),
            _ => Err(damaged(self.id)),
        }
    }

    /// The rest of a list, or nothing at its end.
    fn rest(&self, back: Back) -> Result<Option<NodeId>> {
        if back == 0 {
            return Ok(None);
        }
        self.earlier(back).map(Some)
    }

    fn object(&self, back: Back) -> Result<Object> {
        self.graph.object(self.earlier(back)?)
    }

    fn symbol(&self, back: Back) -> Result<Symbol> {
        self.object(back)?.symbol().ok_or_else(|| damaged(self.id))
    }

    fn term(&self, back: Back) -> Result<Term> {
        self.graph.term(self.earlier(back)?)
    }

    fn terms(&self, backs: &[Back]) -> Result<Vec<Term>> {
        backs.iter().map(|back| self.term(*back)).collect()
    }

    fn rational(&self, decimal: &str) -> Result<Rational> {
        number::parse(decimal, 10).ok_or_else(|| damaged(self.id))
    }
}
