//! Writes each object, term and list once, as nodes of one graph.

use super::NodeId;
use super::cache::Cache;
use super::codec::{self, Back, Node};
use super::insert::{self, new_rows};
use crate::lisp::{Fingerprint, Object, Style, deep};
use crate::logic::{Chain, Fingerprinted, Kind, Subst, Term, TypeAlist};
use crate::trace::Ancestors;
use rusqlite::{Connection, OptionalExtension, Result};

/// The longest text in a view, in bytes.
pub const LONGEST_TEXT: usize = 2000;
/// A page fits in one of SQLite's, and reading one node decodes the others on its page.
const PAGE_BYTES: usize = 900;
/// Just under a power of two, as the table's own sizes are.
const REMEMBERED: usize = 900_000;
/// What a list's last node has for the rest of it.
const END_OF_LIST: Back = 0;

new_rows! {
    struct NewPage: "INSERT OR FAIL INTO node_pages" {
        first: NodeId,
        nodes: Vec<u8>,
    }

    struct NewText: "INSERT OR FAIL INTO texts" {
        node: NodeId,
        text: String,
    }

    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    struct NewEdge: "INSERT OR IGNORE INTO edges" {
        child: i64,
        parent: i64,
    }
}

/// What else may have been written of a node.
#[derive(Clone, Copy)]
enum Extra {
    Text = 1,
    Edges = 2,
}

/// A node's id, with its extras in the low bits, since millions are remembered.
#[derive(Clone, Copy)]
struct Known(i64);

impl Known {
    const EXTRA_BITS: u32 = 2;

    fn new(id: NodeId) -> Self {
        Self(id.0 << Self::EXTRA_BITS)
    }

    fn id(self) -> NodeId {
        NodeId(self.0 >> Self::EXTRA_BITS)
    }

    fn has(self, extra: Extra) -> bool {
        self.0 & extra as i64 != 0
    }

    fn with(self, extra: Extra) -> Self {
        Self(self.0 | extra as i64)
    }
}

pub struct GraphWriter {
    pub style: Style,
    known: Cache<Known>,
    next: NodeId,
    pages: Vec<NewPage>,
    texts: Vec<NewText>,
    edges: Vec<NewEdge>,
}

impl GraphWriter {
    pub fn new(db: &Connection) -> Result<Self> {
        // No node is shorter than a byte, so this is past the last. Dropping a run relies on the gap.
        let past_last =
            "SELECT first + length(nodes) AS next FROM node_pages ORDER BY first DESC LIMIT 1";
        let next = db.query_row(past_last, [], |row| row.get("next"));
        Ok(Self {
            style: Style::default(),
            known: Cache::new(REMEMBERED),
            next: next.optional()?.unwrap_or(NodeId(1)),
            pages: Vec::new(),
            texts: Vec::new(),
            edges: Vec::new(),
        })
    }

    /// Makes new nodes from now on, since a node's text depends on the current package.
    pub fn forget(&mut self) {
        self.known.clear();
    }

    fn find(&mut self, key: Fingerprint) -> Option<NodeId> {
        self.known.get(key).map(Known::id)
    }

    /// How the next node to be added refers to an `earlier` one.
    fn back(&self, earlier: NodeId) -> Back {
        (self.next.0 - earlier.0) as Back
    }

    fn backs(&self, earlier: &[NodeId]) -> Vec<Back> {
        earlier.iter().map(|&id| self.back(id)).collect()
    }

    fn add(&mut self, key: Fingerprint, node: &Node) -> NodeId {
        let id = self.next;
        self.next.0 += 1;
        match self.pages.last_mut() {
            Some(page) if page.nodes.len() <= PAGE_BYTES => codec::encode(node, &mut page.nodes),
            _ => {
                let mut nodes = Vec::with_capacity(PAGE_BYTES.next_power_of_two());
                codec::encode(node, &mut nodes);
                self.pages.push(NewPage { first: id, nodes });
            }
        }
        self.known.insert(key, Known::new(id));
        id
    }

    /// Notes an extra of a known node, and says whether that is news.
    fn mark(&mut self, key: Fingerprint, extra: Extra) -> bool {
        match self.known.get(key) {
            Some(known) if !known.has(extra) => {
                self.known.insert(key, known.with(extra));
                true
            }
            _ => false,
        }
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
                let cdr = deep(|| self.object(object.cdr()));
                let car = deep(|| self.object(object.car()));
                Node::Cons(self.back(car), self.back(cdr))
            }
        };
        self.add(key, &node)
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
        let node = match term.kind() {
            Kind::Var(name) => {
                let name = self.object(&(*name).into());
                Node::Var(self.back(name))
            }
            Kind::Quote(value) => {
                let value = self.object(value);
                Node::Quote(self.back(value))
            }
            Kind::Call(function, _) => {
                let function = self.object(&(*function).into());
                Node::Call(self.back(function), self.backs(&args))
            }
            Kind::Lambda(lambda, _) => {
                let formals = lambda.formals.iter().map(|&formal| formal.into());
                let formals = self.object(&Object::list(formals));
                let body = deep(|| self.term(&lambda.body));
                Node::Lambda(self.back(formals), self.back(body), self.backs(&args))
            }
        };
        self.add(key, &node)
    }

    /// A term's node, with its text.
    pub fn shown_term(&mut self, term: &Term) -> NodeId {
        let key = term.fingerprint();
        if let Some(known) = self.known.get(key)
            && known.has(Extra::Text)
        {
            return known.id();
        }
        let node = self.term(term);
        self.mark(key, Extra::Text);
        let text = term.flat(&self.style, LONGEST_TEXT);
        self.texts.push(NewText { node, text });
        node
    }

    /// An object's node, with its text.
    pub fn shown_object(&mut self, object: &Object) -> NodeId {
        let node = self.object(object);
        if self.mark(object.fingerprint(), Extra::Text) {
            let text = self.style.flat(object, LONGEST_TEXT);
            self.texts.push(NewText { node, text });
        }
        node
    }

    /// Lets a query climb to a stored term from any subterm of it.
    pub fn index(&mut self, term: &Term) {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.term(term);
            if self.mark(term.fingerprint(), Extra::Edges) {
                add_edges(term, &mut self.edges, &mut pending);
            }
        }
    }

    /// Writes the links that are new, from the last. `link` makes one, given the node of the rest.
    fn chain<T: Fingerprinted>(
        &mut self,
        chain: &Chain<T>,
        link: impl Fn(&mut Self, &T, Option<NodeId>) -> Node,
    ) -> Option<NodeId> {
        let mut rest = None;
        let mut unwritten = Vec::new();
        for tail in chain.tails() {
            rest = self.find(tail.fingerprint());
            if rest.is_some() {
                break;
            }
            unwritten.push(tail);
        }
        for tail in unwritten.into_iter().rev() {
            if let Some(item) = tail.first() {
                let node = link(self, item, rest);
                rest = Some(self.add(tail.fingerprint(), &node));
            }
        }
        rest
    }

    fn back_to_rest(&self, rest: Option<NodeId>) -> Back {
        rest.map_or(END_OF_LIST, |rest| self.back(rest))
    }

    pub fn subst(&mut self, subst: &Subst) -> Option<NodeId> {
        self.chain(subst, |graph, (name, value), rest| {
            let name = graph.object(&(*name).into());
            let value = graph.term(value);
            Node::Binding(
                graph.back(name),
                graph.back(value),
                graph.back_to_rest(rest),
            )
        })
    }

    pub fn type_alist(&mut self, type_alist: &TypeAlist) -> Option<NodeId> {
        self.chain(type_alist, |graph, (term, type_set), rest| {
            let term = graph.term(term);
            Node::Typed(graph.back(term), type_set.0, graph.back_to_rest(rest))
        })
    }

    pub fn ancestors(&mut self, ancestors: &Ancestors) -> Option<NodeId> {
        self.chain(ancestors, |graph, ancestor, rest| {
            let hyp = graph.term(&ancestor.hyp);
            let runes = graph.object(&ancestor.runes);
            Node::Ancestor(graph.back(hyp), graph.back(runes), graph.back_to_rest(rest))
        })
    }

    /// Rows go in faster in the order of their keys.
    pub fn flush(&mut self, db: &Connection) -> Result<()> {
        insert::flush(db, &mut self.pages)?;
        self.texts.sort_unstable_by_key(|text| text.node);
        insert::flush(db, &mut self.texts)?;
        self.edges.sort_unstable();
        insert::flush(db, &mut self.edges)
    }
}

/// Writes only the edges of terms whose nodes are in the trace already.
pub struct EdgeWriter {
    indexed: Cache<()>,
    edges: Vec<NewEdge>,
}

impl Default for EdgeWriter {
    fn default() -> Self {
        Self {
            indexed: Cache::new(REMEMBERED),
            edges: Vec::new(),
        }
    }
}

impl EdgeWriter {
    const MOST_UNWRITTEN: usize = 500_000;

    pub fn index(&mut self, db: &Connection, term: &Term) -> Result<()> {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if self.indexed.get(term.fingerprint()).is_none() {
                self.indexed.insert(term.fingerprint(), ());
                add_edges(term, &mut self.edges, &mut pending);
            }
        }
        if self.edges.len() > Self::MOST_UNWRITTEN {
            self.flush(db)?;
        }
        Ok(())
    }

    pub fn flush(&mut self, db: &Connection) -> Result<()> {
        self.edges.sort_unstable();
        insert::flush(db, &mut self.edges)
    }
}

/// Adds an edge to `term` from each of its arguments, and those with edges of their own to `pending`.
fn add_edges<'a>(term: &'a Term, edges: &mut Vec<NewEdge>, pending: &mut Vec<&'a Term>) {
    for arg in term.args() {
        edges.push(NewEdge {
            child: arg.fingerprint().short(),
            parent: term.fingerprint().short(),
        });
        if !arg.args().is_empty() {
            pending.push(arg);
        }
    }
}
