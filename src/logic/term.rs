//! Translated terms, as graphs.

use super::primitive;
use crate::lisp::{Fingerprint, Object, Symbol, deep, s};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::{Arc, LazyLock};

/// Below this size a tree walk is cheaper than remembering what was seen.
pub(super) const SMALL: u32 = 64;

/// A translated term: a variable, a quoted constant, or a call. Clones share their structure, and
/// comparing two takes constant time, however large their trees.
///
/// ```
/// let term: prover::Term = "(append (cdr x) y)".parse()?;
/// assert_eq!(term.to_string(), "(BINARY-APPEND (CDR X) Y)");
/// assert!(term.contains(&"(cdr x)".parse()?));
/// # Ok::<(), prover::Error>(())
/// ```
#[derive(Clone)]
pub struct Term(Arc<Node>);

/// A term, with the facts about it that would otherwise need a walk. The counts saturate.
struct Node {
    fingerprint: Fingerprint,
    size: u32,
    variables: u32,
    calls: u32,
    kind: Kind,
}

pub(crate) enum Kind {
    Var(Symbol),
    Quote(Object),
    Call(Symbol, Box<[Term]>),
    Lambda(Arc<Lambda>, Box<[Term]>),
}

/// A closed lambda expression.
pub(crate) struct Lambda {
    pub formals: Vec<Symbol>,
    pub body: Term,
}

impl Lambda {
    pub fn fingerprint(&self) -> Fingerprint {
        let start = Fingerprint::tag(b'l').then(self.body.fingerprint());
        self.formals
            .iter()
            .fold(start, |so_far, formal| so_far.then(formal.fingerprint()))
    }
}

impl Kind {
    fn args(&self) -> &[Term] {
        match self {
            Self::Call(_, args) | Self::Lambda(_, args) => args,
            Self::Var(_) | Self::Quote(_) => &[],
        }
    }

    /// The fingerprint of all but the arguments.
    fn head_fingerprint(&self) -> Fingerprint {
        match self {
            Self::Var(name) => Fingerprint::tag(b'v').then(name.fingerprint()),
            Self::Quote(value) => Fingerprint::tag(b'q').then(value.fingerprint()),
            Self::Call(function, _) => function.fingerprint().with(0),
            Self::Lambda(lambda, _) => lambda.fingerprint(),
        }
    }
}

impl Term {
    fn new(kind: Kind) -> Self {
        let mut fingerprint = kind.head_fingerprint();
        let mut size = match &kind {
            Kind::Lambda(lambda, _) => lambda.body.size().saturating_add(1),
            _ => 1,
        };
        let mut variables = u32::from(matches!(kind, Kind::Var(_)));
        let mut calls = u32::from(matches!(kind, Kind::Call(..) | Kind::Lambda(..)));
        for arg in kind.args() {
            fingerprint = fingerprint.then(arg.fingerprint());
            size = size.saturating_add(arg.size());
            variables = variables.saturating_add(arg.variable_count());
            calls = calls.saturating_add(arg.call_count());
        }
        Self(Arc::new(Node {
            fingerprint,
            size,
            variables,
            calls,
            kind,
        }))
    }

    pub(crate) fn var(name: Symbol) -> Self {
        Self::new(Kind::Var(name))
    }

    pub(crate) fn quote(value: impl Into<Object>) -> Self {
        Self::new(Kind::Quote(value.into()))
    }

    /// `'T` or `'NIL`.
    pub(crate) fn truth(truth: bool) -> Self {
        static BOTH: LazyLock<[Term; 2]> =
            LazyLock::new(|| [Term::quote(false), Term::quote(true)]);
        BOTH[usize::from(truth)].clone()
    }

    pub(crate) fn apply(function: Symbol, args: impl Into<Box<[Self]>>) -> Self {
        Self::new(Kind::Call(function, args.into()))
    }

    /// A call, evaluated if it is of a primitive on constants.
    pub(crate) fn folded(function: Symbol, args: impl Into<Box<[Self]>>) -> Self {
        let args = args.into();
        let values: Option<Vec<Object>> = args.iter().map(|arg| arg.value().cloned()).collect();
        match values.and_then(|values| primitive::apply(function, &values)) {
            Some(value) => Self::quote(value),
            None => Self::apply(function, args),
        }
    }

    pub(crate) fn lambda(lambda: Arc<Lambda>, args: impl Into<Box<[Self]>>) -> Self {
        Self::new(Kind::Lambda(lambda, args.into()))
    }

    /// Several terms, such as a clause's literals, as one node that prints as their list.
    pub(crate) fn sequence(terms: impl Into<Box<[Self]>>) -> Self {
        Self::apply(s::LIST, terms)
    }

    pub(crate) fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub(crate) fn fingerprint(&self) -> Fingerprint {
        self.0.fingerprint
    }

    /// The nodes in its tree, up to `u32::MAX`.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// The occurrences of variables, outside lambda bodies.
    pub(crate) fn variable_count(&self) -> u32 {
        self.0.variables
    }

    /// The occurrences of calls, outside lambda bodies.
    pub(crate) fn call_count(&self) -> u32 {
        self.0.calls
    }

    /// Its variable count and call count, which ACL2's term order compares in that order.
    pub(crate) fn counts(&self) -> (u32, u32) {
        (self.variable_count(), self.call_count())
    }

    pub(crate) fn variable(&self) -> Option<Symbol> {
        if let Kind::Var(name) = self.kind() {
            Some(*name)
        } else {
            None
        }
    }

    /// The object that a constant quotes.
    pub(crate) fn value(&self) -> Option<&Object> {
        if let Kind::Quote(value) = self.kind() {
            Some(value)
        } else {
            None
        }
    }

    pub(crate) fn is_quote(&self) -> bool {
        self.value().is_some()
    }

    pub(crate) fn is_lambda_object(&self) -> bool {
        self.value().is_some_and(|value| value.car().is(s::LAMBDA))
    }

    pub(crate) fn is_nil(&self) -> bool {
        self.value().is_some_and(Object::is_nil)
    }

    pub(crate) fn is_t(&self) -> bool {
        self.value().is_some_and(|value| value.is(s::T))
    }

    /// Whether it is a constant other than `NIL`.
    pub(crate) fn is_true(&self) -> bool {
        self.value().is_some_and(|value| !value.is_nil())
    }

    /// The function symbol and arguments of a call that is no lambda application.
    pub(crate) fn call(&self) -> Option<(Symbol, &[Self])> {
        if let Kind::Call(function, args) = self.kind() {
            Some((*function, args))
        } else {
            None
        }
    }

    pub(crate) fn function(&self) -> Option<Symbol> {
        self.call().map(|(function, _)| function)
    }

    /// The name of the function symbol that it calls, without the package.
    pub fn function_name(&self) -> Option<&str> {
        self.function().map(Symbol::name)
    }

    /// The arguments of a call; a variable or constant has none.
    pub fn args(&self) -> &[Self] {
        self.kind().args()
    }

    /// Whether both call the same function symbol or lambda expression, with as many arguments.
    pub(crate) fn same_head(&self, other: &Self) -> bool {
        if self.args().len() != other.args().len() {
            return false;
        }
        match (self.kind(), other.kind()) {
            (Kind::Call(f, _), Kind::Call(g, _)) => f == g,
            (Kind::Lambda(f, _), Kind::Lambda(g, _)) => f.body == g.body && f.formals == g.formals,
            _ => false,
        }
    }

    /// The same call, of other arguments.
    pub(crate) fn with_args(&self, args: Vec<Self>) -> Self {
        if args == self.args() {
            return self.clone();
        }
        match self.kind() {
            Kind::Call(function, _) => Self::apply(*function, args),
            Kind::Lambda(lambda, _) => Self::lambda(lambda.clone(), args),
            _ => self.clone(),
        }
    }

    /// Whether it is a `NOT`, and what is under that.
    pub(crate) fn strip_not(&self) -> (bool, &Self) {
        match self.call() {
            Some((s::NOT, [atom])) => (true, atom),
            Some((s::IF, [atom, no, yes])) if no.is_nil() && yes.is_t() => (true, atom),
            _ => (false, self),
        }
    }

    /// A term that is true just when this one is false.
    pub(crate) fn negated(&self) -> Self {
        match self.kind() {
            Kind::Quote(value) => Self::truth(value.is_nil()),
            Kind::Call(s::NOT, args) if args.len() == 1 => args[0].clone(),
            _ => Self::apply(s::NOT, [self.clone()]),
        }
    }

    /// Subterms, outermost and leftmost first, outside lambda bodies. A large one comes only once.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            while let Some(term) = pending.pop() {
                if term.size() < SMALL || seen.insert(term.fingerprint()) {
                    pending.extend(term.args().iter().rev());
                    return Some(term);
                }
            }
            None
        })
    }

    /// Whether `part` occurs in it, outside quoted constants and lambda bodies.
    pub fn contains(&self, part: &Self) -> bool {
        if self.size() >= SMALL {
            return self.subterms().any(|subterm| subterm == part);
        }
        if self == part {
            return true;
        }
        self.size() > part.size() && self.args().iter().any(|arg| arg.contains(part))
    }

    /// Its variables, in order of first occurrence.
    pub(crate) fn variables(&self) -> Vec<Symbol> {
        let mut seen = FxHashSet::default();
        self.subterms()
            .filter_map(Self::variable)
            .filter(|name| seen.insert(*name))
            .collect()
    }

    /// The function symbols that it calls, inside lambda bodies too.
    pub(crate) fn functions(&self) -> FxHashSet<Symbol> {
        let mut found = FxHashSet::default();
        for subterm in self.subterms() {
            match subterm.kind() {
                Kind::Call(function, _) => {
                    found.insert(*function);
                }
                Kind::Lambda(lambda, _) => found.extend(deep(|| lambda.body.functions())),
                _ => {}
            }
        }
        found
    }

    /// Rebuilds it from the top: `replace` may give a subterm's replacement, which is not entered.
    /// Calls of primitives that become constant are evaluated.
    pub(crate) fn map(&self, replace: &mut impl FnMut(&Self) -> Option<Self>) -> Self {
        self.map_remembering(replace, &mut FxHashMap::default())
    }

    fn map_remembering(
        &self,
        replace: &mut impl FnMut(&Self) -> Option<Self>,
        done: &mut FxHashMap<Self, Self>,
    ) -> Self {
        let is_large = self.size() >= SMALL;
        if is_large && let Some(result) = done.get(self) {
            return result.clone();
        }
        if let Some(replacement) = replace(self) {
            if is_large {
                done.insert(self.clone(), replacement.clone());
            }
            return replacement;
        }
        let args: Vec<Self> = self
            .args()
            .iter()
            .map(|arg| deep(|| arg.map_remembering(replace, done)))
            .collect();
        let result = match self.function() {
            Some(function) if args != self.args() => Self::folded(function, args),
            _ => self.with_args(args),
        };
        if is_large {
            done.insert(self.clone(), result.clone());
        }
        result
    }

    /// With `new` for each `old`.
    pub(crate) fn replaced(&self, old: &Self, new: &Self) -> Self {
        self.map(&mut |term| (term == old).then(|| new.clone()))
    }
}

/// The derived drop would overflow the stack on a deep term.
impl Drop for Node {
    fn drop(&mut self) {
        if self.size >= SMALL {
            deep(|| self.kind = Kind::Var(s::NIL));
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.0.fingerprint == other.0.fingerprint
    }
}

impl Eq for Term {}

impl std::hash::Hash for Term {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.fingerprint.hash(state);
    }
}
