//! Translated terms, as graphs.

use super::Subst;
use crate::lisp::{Fingerprint, Object, Style, Symbol, deep, list, s};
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

    pub fn bind(&self, args: &[Term]) -> Subst {
        Subst::pairs(&self.formals, args)
    }
}

impl Term {
    fn new(kind: Kind) -> Self {
        let (mut fingerprint, mut size, mut variables, mut calls, args) = match &kind {
            Kind::Var(name) => (
                Fingerprint::tag(b'v').then(name.fingerprint()),
                1,
                1,
                0,
                &[][..],
            ),
            Kind::Quote(value) => (
                Fingerprint::tag(b'q').then(value.fingerprint()),
                1,
                0,
                0,
                &[][..],
            ),
            Kind::Call(function, args) => (function.fingerprint().with(0), 1, 0, 1, &args[..]),
            Kind::Lambda(lambda, args) => (
                lambda.fingerprint(),
                lambda.body.size().saturating_add(1),
                0,
                1,
                &args[..],
            ),
        };
        for arg in args {
            fingerprint = fingerprint.then(arg.0.fingerprint);
            size = arg.0.size.saturating_add(size);
            variables = arg.0.variables.saturating_add(variables);
            calls = arg.0.calls.saturating_add(calls);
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
        match values.and_then(|values| super::primitive::apply(function, &values)) {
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

    /// The occurrences of variables, and of calls, outside lambda bodies.
    pub(crate) fn counts(&self) -> (u32, u32) {
        (self.0.variables, self.0.calls)
    }

    pub(crate) fn variable(&self) -> Option<Symbol> {
        if let Kind::Var(name) = self.kind() {
            Some(*name)
        } else {
            None
        }
    }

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
        match self.kind() {
            Kind::Call(_, args) | Kind::Lambda(_, args) => args,
            _ => &[],
        }
    }

    /// Whether both call the same function symbol or lambda expression, with as many arguments.
    pub(crate) fn same_head(&self, other: &Self) -> bool {
        self.args().len() == other.args().len()
            && match (self.kind(), other.kind()) {
                (Kind::Call(f, _), Kind::Call(g, _)) => f == g,
                (Kind::Lambda(f, _), Kind::Lambda(g, _)) => {
                    f.body == g.body && f.formals == g.formals
                }
                _ => false,
            }
    }

    /// The same call, of other arguments.
    pub(crate) fn with_args(&self, args: Vec<Self>) -> Self {
        match self.kind() {
            _ if args == self.args() => self.clone(),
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
        match (self.value(), self.call()) {
            (Some(value), _) => Self::truth(value.is_nil()),
            (_, Some((s::NOT, [atom]))) => atom.clone(),
            _ => Self::apply(s::NOT, [self.clone()]),
        }
    }

    /// Subterms, outermost and leftmost first, outside lambda bodies. A large one comes only once.
    pub(crate) fn subterms(&self) -> impl Iterator<Item = &Self> {
        let (mut pending, mut seen) = (vec![self], FxHashSet::default());
        std::iter::from_fn(move || {
            let term = std::iter::from_fn(|| pending.pop())
                .find(|t| t.size() < SMALL || seen.insert(t.fingerprint()))?;
            pending.extend(term.args().iter().rev());
            Some(term)
        })
    }

    /// Whether `part` occurs in it, outside quoted constants and lambda bodies.
    pub fn contains(&self, part: &Self) -> bool {
        if self.size() < SMALL {
            return self == part
                || self.size() > part.size() && self.args().iter().any(|arg| arg.contains(part));
        }
        self.subterms().any(|subterm| subterm == part)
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
                Kind::Call(function, _) => _ = found.insert(*function),
                Kind::Lambda(lambda, _) => found.extend(deep(|| lambda.body.functions())),
                _ => {}
            }
        }
        found
    }

    /// Rebuilds it from the top: `replace` may give a subterm's replacement, which is not entered.
    /// Calls of primitives that become constant are evaluated.
    pub(crate) fn map(&self, replace: &mut impl FnMut(&Self) -> Option<Self>) -> Self {
        fn walk(
            term: &Term,
            replace: &mut impl FnMut(&Term) -> Option<Term>,
            done: &mut FxHashMap<Term, Term>,
        ) -> Term {
            let large = term.size() >= SMALL;
            if let Some(result) = large
                .then(|| done.get(term).cloned())
                .flatten()
                .or_else(|| replace(term))
            {
                return result;
            }
            let args: Vec<Term> = term
                .args()
                .iter()
                .map(|arg| deep(|| walk(arg, replace, done)))
                .collect();
            let result = match term.function() {
                Some(function) if args != term.args() => Term::folded(function, args),
                _ => term.with_args(args),
            };
            if large {
                done.insert(term.clone(), result.clone());
            }
            result
        }
        walk(self, replace, &mut FxHashMap::default())
    }

    pub(crate) fn instance(&self, subst: &Subst) -> Self {
        if subst.is_empty() {
            return self.clone();
        }
        self.map(&mut |term| match term.variable() {
            Some(name) => subst.get(name).cloned(),
            None => (term.counts().0 == 0).then(|| term.clone()),
        })
    }

    /// With `new` for each `old`.
    pub(crate) fn replaced(&self, old: &Self, new: &Self) -> Self {
        self.map(&mut |term| (term == old).then(|| new.clone()))
    }

    /// With every lambda application replaced by an instance of its body.
    pub(crate) fn without_lambdas(&self) -> Self {
        self.map(&mut |term| match term.kind() {
            Kind::Lambda(lambda, args) => deep(|| {
                let args: Vec<Self> = args.iter().map(Self::without_lambdas).collect();
                Some(lambda.body.without_lambdas().instance(&lambda.bind(&args)))
            }),
            _ => None,
        })
    }

    /// The list structure that ACL2 represents it by.
    pub(crate) fn to_object(&self) -> Object {
        fn walk(term: &Term, done: &mut FxHashMap<Term, Object>) -> Object {
            let head = match term.kind() {
                Kind::Var(name) => return (*name).into(),
                Kind::Quote(value) => return list![s::QUOTE, value],
                _ if done.contains_key(term) => return done[term].clone(),
                Kind::Call(s::LIST, _) => None,
                Kind::Call(function, _) => Some((*function).into()),
                Kind::Lambda(lambda, _) => {
                    let formals = Object::list(lambda.formals.iter().map(|&formal| formal.into()));
                    Some(list![s::LAMBDA, formals, deep(|| walk(&lambda.body, done))])
                }
            };
            let object = Object::list(
                head.into_iter()
                    .chain(term.args().iter().map(|arg| deep(|| walk(arg, done)))),
            );
            if term.size() >= SMALL {
                done.insert(term.clone(), object.clone());
            }
            object
        }
        walk(self, &mut FxHashMap::default())
    }

    /// The term that ACL2 represents by `object`. `done` remembers earlier conversions.
    pub(crate) fn from_object(object: &Object, done: &mut FxHashMap<Fingerprint, Self>) -> Self {
        if let Some(term) = done.get(&object.fingerprint()) {
            return term.clone();
        }
        let mut each = |list: &Object| -> Vec<Self> {
            list.iter()
                .map(|arg| deep(|| Self::from_object(arg, done)))
                .collect()
        };
        let term = match (object, object.car()) {
            (Object::Symbol(name), _) if !object.is_self_evaluating() => Self::var(*name),
            (Object::Cons(_), Object::Symbol(s::QUOTE)) => Self::quote(object.nth(1)),
            (Object::Cons(_), Object::Symbol(function)) => {
                Self::apply(*function, each(object.cdr()))
            }
            (_, head) if head.car().is(s::LAMBDA) => {
                let args = each(object.cdr());
                let formals = head.nth(1).iter().filter_map(Object::symbol).collect();
                Self::lambda(
                    Arc::new(Lambda {
                        formals,
                        body: deep(|| Self::from_object(head.nth(2), done)),
                    }),
                    args,
                )
            }
            _ => Self::quote(object),
        };
        done.insert(object.fingerprint(), term.clone());
        term
    }

    /// One line of about `limit` bytes at most.
    pub(crate) fn flat(&self, style: &Style, limit: usize) -> String {
        Style::capped(limit, |out| self.write(out, style, limit))
    }

    fn write(&self, out: &mut String, style: &Style, limit: usize) {
        match self.kind() {
            _ if out.len() > limit => return,
            Kind::Var(name) => return style.write_symbol(out, *name),
            Kind::Quote(value) => {
                out.push('\'');
                return style.write(out, value, limit);
            }
            Kind::Call(s::LIST, args) if args.is_empty() => return out.push_str("NIL"),
            Kind::Call(s::LIST, _) => out.push('('),
            Kind::Call(function, _) => {
                out.push('(');
                style.write_symbol(out, *function);
            }
            Kind::Lambda(lambda, _) => {
                out.push_str("((LAMBDA ");
                style.write(
                    out,
                    &Object::list(lambda.formals.iter().map(|&formal| formal.into())),
                    limit,
                );
                out.push(' ');
                deep(|| lambda.body.write(out, style, limit));
                out.push(')');
            }
        }
        for (index, arg) in self.args().iter().enumerate() {
            if index > 0 || self.function() != Some(s::LIST) {
                out.push(' ');
            }
            deep(|| arg.write(out, style, limit));
        }
        out.push(')');
    }
}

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

impl std::fmt::Display for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.flat(&Style::default(), 2000))
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}
