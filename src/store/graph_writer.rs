//! Writes each object, term and list once, as nodes of one graph.

use super::NodeId;
use super::batch::Batch;
use super::cache::Cache;
use super::codec::{self, Back, Node};
use crate::lisp::{Fingerprint, Object, Style, deep};
use crate::logic::{Chain, Fingerprinted, Kind, Subst, Term, TypeAlist};
use crate::trace::Ancestors;
use rusqlite::{Connection, Result};

/// The longest text in a view, in bytes.
pub const LONGEST_TEXT: usize = 2000;
/// A page fits in one of SQLite's, and reading one node decodes the others on its page.
const PAGE_BYTES: usize = 900;
/// Just under a power of two, as the table's own sizes are.
const REMEMBERED: usize = 900_000;

/// What has been written of a node, in the low bits of its entry.
const HAS_TEXT: i64 = 1;
const HAS_EDGES: i64 = 2;
const FLAG_BITS: u32 = 2;

pub struct GraphWriter {
    pub style: Style,
    known: Cache<i64>,
    next: i64,
    /// The number of each page's first node, and its bytes.
    pages: Vec<(i64, Vec<u8>)>,
    texts: Vec<(NodeId, String)>,
    edges: Batch<2>,
}

impl GraphWriter {
    pub fn new(db: &Connection) -> Result<Self> {
        let last = "SELECT first, nodes FROM node_pages ORDER BY first DESC LIMIT 1";
        // No node is shorter than a byte, so this is past the last.
        let next = db
            .prepare(last)?
            .query_map([], |row| {
                Ok(row.get::<_, i64>(0)? + row.get::<_, Vec<u8>>(1)?.len() as i64)
            })?
            .next();
        Ok(Self {
            style: Style::default(),
            known: Cache::new(REMEMBERED),
            next: next.unwrap_or(Ok(1))?,
            pages: Vec::new(),
            texts: Vec::new(),
            edges: Batch::new("INSERT OR IGNORE INTO edges"),
        })
    }

    /// Makes new nodes from now on, since a node's text depends on the current package.
    pub fn forget(&mut self) {
        self.known.clear();
    }

    fn find(&mut self, key: Fingerprint) -> Option<NodeId> {
        self.known.get(key).map(|entry| NodeId(entry >> FLAG_BITS))
    }

    /// `make` gets the way to refer to the nodes before this one.
    fn add(
        &mut self,
        key: Fingerprint,
        make: impl FnOnce(&dyn Fn(NodeId) -> Back) -> Node,
    ) -> NodeId {
        let id = self.next;
        self.next += 1;
        if self
            .pages
            .last()
            .is_none_or(|(_, page)| page.len() > PAGE_BYTES)
        {
            self.pages.push((id, Vec::with_capacity(PAGE_BYTES + 64)));
        }
        if let Some((_, page)) = self.pages.last_mut() {
            codec::encode(&make(&|earlier| (id - earlier.0) as Back), page);
        }
        self.known.insert(key, id << FLAG_BITS);
        NodeId(id)
    }

    /// Sets a flag of a known node, and says whether that is news.
    fn mark(&mut self, key: Fingerprint, flag: i64) -> bool {
        let entry = self.known.get(key);
        entry
            .filter(|entry| entry & flag == 0)
            .inspect(|entry| self.known.insert(key, entry | flag))
            .is_some()
    }

    pub fn object(&mut self, object: &Object) -> NodeId {
        let key = object.fingerprint();
        if let Some(id) = self.find(key) {
            return id;
        }
        let node = match object {
            Object::Symbol(symbol) => Node::Symbol(symbol.package().into(), symbol.name().into()),
            Object::Int(n) => Node::Int(*n),
            Object::Number(n) => Node::Number(n.re.to_string(), n.im.to_string()),
            Object::Char(c) => Node::Char(*c),
            Object::String(text) => Node::String(text.to_string()),
            Object::Cons(_) => {
                let (cdr, car) = deep(|| (self.object(object.cdr()), self.object(object.car())));
                return self.add(key, |back| Node::Cons(back(car), back(cdr)));
            }
        };
        self.add(key, |_| node)
    }

    /// Nothing for `NIL`, which is the usual value.
    pub fn optional(&mut self, object: &Object) -> Option<NodeId> {
        (!object.is_nil()).then(|| self.object(object))
    }

    pub fn term(&mut self, term: &Term) -> NodeId {
        let key = term.fingerprint();
        if let Some(id) = self.find(key) {
            return id;
        }
        let args: Vec<NodeId> = deep(|| term.args().iter().map(|arg| self.term(arg)).collect());
        let each = |back: &dyn Fn(NodeId) -> Back| args.iter().map(|&arg| back(arg)).collect();
        let head = self.object(&match term.kind() {
            Kind::Var(name) | Kind::Call(name, _) => (*name).into(),
            Kind::Quote(value) => value.clone(),
            Kind::Lambda(lambda, _) => {
                Object::list(lambda.formals.iter().map(|&formal| formal.into()))
            }
        });
        match term.kind() {
            Kind::Var(_) => self.add(key, |back| Node::Var(back(head))),
            Kind::Quote(_) => self.add(key, |back| Node::Quote(back(head))),
            Kind::Call(..) => self.add(key, |back| Node::Call(back(head), each(back))),
            Kind::Lambda(lambda, _) => {
                let body = deep(|| self.term(&lambda.body));
                self.add(key, |back| Node::Lambda(back(head), back(body), each(back)))
            }
        }
    }

    /// A term's node, with its text.
    pub fn shown_term(&mut self, term: &Term) -> NodeId {
        let key = term.fingerprint();
        if let Some(entry) = self.known.get(key).filter(|entry| entry & HAS_TEXT != 0) {
            return NodeId(entry >> FLAG_BITS);
        }
        let id = self.term(term);
        self.mark(key, HAS_TEXT);
        self.texts.push((id, term.flat(&self.style, LONGEST_TEXT)));
        id
    }

    /// An object's node, with its text.
    pub fn shown_object(&mut self, object: &Object) -> NodeId {
        let id = self.object(object);
        if self.mark(object.fingerprint(), HAS_TEXT) {
            self.texts.push((id, self.style.flat(object, LONGEST_TEXT)));
        }
        id
    }

    /// Lets a query climb to a stored term from any subterm of it.
    pub fn index(&mut self, term: &Term) {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.term(term);
            if self.mark(term.fingerprint(), HAS_EDGES) {
                let parent = Some(term.fingerprint().short());
                self.edges.rows.extend(
                    term.args()
                        .iter()
                        .map(|arg| [Some(arg.fingerprint().short()), parent]),
                );
                pending.extend(term.args().iter().filter(|arg| !arg.args().is_empty()));
            }
        }
    }

    fn chain<T: Fingerprinted>(
        &mut self,
        chain: &Chain<T>,
        parts: impl Fn(&mut Self, &T) -> (NodeId, NodeId),
        make: impl Fn(&T, Back, Back, Back) -> Node,
    ) -> Option<NodeId> {
        let (mut rest, mut new) = (None, Vec::new());
        for tail in chain.tails() {
            rest = self.find(tail.fingerprint());
            if rest.is_some() {
                break;
            }
            new.extend(tail.first().map(|item| (item, tail.fingerprint())));
        }
        new.into_iter().rfold(rest, |rest, (item, key)| {
            let (first, second) = parts(self, item);
            Some(self.add(key, |back| {
                make(item, back(first), back(second), rest.map_or(0, back))
            }))
        })
    }

    pub fn subst(&mut self, subst: &Subst) -> Option<NodeId> {
        let parts = |graph: &mut Self, (name, value): &(crate::lisp::Symbol, Term)| {
            (graph.object(&(*name).into()), graph.term(value))
        };
        self.chain(subst, parts, |_, name, value, rest| {
            Node::Binding(name, value, rest)
        })
    }

    pub fn type_alist(&mut self, type_alist: &TypeAlist) -> Option<NodeId> {
        let twice = |id| (id, id);
        self.chain(
            type_alist,
            |graph, (term, _)| twice(graph.term(term)),
            |(_, set), term, _, rest| Node::Typed(term, set.0, rest),
        )
    }

    pub fn ancestors(&mut self, ancestors: &Ancestors) -> Option<NodeId> {
        self.chain(
            ancestors,
            |graph, it| (graph.term(&it.hyp), graph.object(&it.runes)),
            |_, hyp, runes, rest| Node::Ancestor(hyp, runes, rest),
        )
    }

    pub fn flush(&mut self, db: &Connection) -> Result<()> {
        let mut insert = db.prepare_cached("INSERT INTO node_pages VALUES (?, ?)")?;
        self.pages
            .drain(..)
            .try_for_each(|page| insert.execute(page).map(drop))?;
        let mut insert = db.prepare_cached("INSERT INTO texts VALUES (?, ?)")?;
        self.texts.sort_unstable_by_key(|(id, _)| *id);
        self.texts
            .drain(..)
            .try_for_each(|text| insert.execute(text).map(drop))?;
        self.edges.rows.sort_unstable();
        self.edges.flush(db)
    }
}
