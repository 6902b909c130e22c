//! Stacks that share their tails: substitutions, type-alists, ancestors and frames.

use super::{Term, TypeSet};
use crate::lisp::{Fingerprint, Symbol};
use std::sync::{Arc, OnceLock};

pub(crate) trait Fingerprinted {
    fn fingerprint(&self) -> Fingerprint;
}

/// An immutable list, newest item first.
pub(crate) struct Chain<T>(Option<Arc<Link<T>>>);

struct Link<T> {
    item: T,
    rest: Chain<T>,
    len: u32,
    /// Worked out on demand: the built-in prover makes many links that are never recorded.
    fingerprint: OnceLock<Fingerprint>,
}

pub(crate) type Subst = Chain<(Symbol, Term)>;
/// What is assumed about the types of terms.
pub(crate) type TypeAlist = Chain<(Term, TypeSet)>;

impl<T> Chain<T> {
    pub const EMPTY: Self = Self(None);

    pub fn push(&self, item: T) -> Self {
        Self(Some(Arc::new(Link {
            item,
            rest: self.clone(),
            len: self.len() + 1,
            fingerprint: OnceLock::new(),
        })))
    }

    pub fn split(&self) -> Option<(&T, &Self)> {
        self.0.as_deref().map(|link| (&link.item, &link.rest))
    }

    pub fn first(&self) -> Option<&T> {
        self.split().map(|(item, _)| item)
    }

    pub fn len(&self) -> u32 {
        self.0.as_ref().map_or(0, |link| link.len)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        std::iter::successors(self.split(), |(_, rest)| rest.split()).map(|(item, _)| item)
    }

    /// Whether both are the very same list, not just equal ones.
    pub fn is(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr)
    }

    /// It and its tails, longest first, without the empty one.
    pub fn tails(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |tail| tail.split().map(|(_, rest)| rest))
            .filter(|tail| !tail.is_empty())
    }
}

impl<T: Fingerprinted> Fingerprinted for Chain<T> {
    fn fingerprint(&self) -> Fingerprint {
        let Some(link) = &self.0 else {
            return Fingerprint::tag(b'0');
        };
        let hash = || {
            link.item
                .fingerprint()
                .then(crate::lisp::deep(|| link.rest.fingerprint()))
        };
        *link.fingerprint.get_or_init(hash)
    }
}

impl Subst {
    /// Binds each of `names` to its value, in that order.
    pub fn pairs(names: &[Symbol], values: &[Term]) -> Self {
        names
            .iter()
            .zip(values)
            .rfold(Self::EMPTY, |rest, (name, value)| {
                rest.push((*name, value.clone()))
            })
    }

    pub fn get(&self, name: Symbol) -> Option<&Term> {
        self.iter()
            .find(|(bound, _)| *bound == name)
            .map(|(_, value)| value)
    }
}

impl TypeAlist {
    /// The entries that no newer one about the same term hides.
    pub fn current(&self) -> impl Iterator<Item = &(Term, TypeSet)> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.iter().filter(move |(term, _)| seen.insert(term))
    }
}

impl Fingerprinted for (Symbol, Term) {
    fn fingerprint(&self) -> Fingerprint {
        Fingerprint::tag(b'b')
            .then(self.0.fingerprint())
            .then(self.1.fingerprint())
    }
}

impl Fingerprinted for (Term, TypeSet) {
    fn fingerprint(&self) -> Fingerprint {
        self.0.fingerprint().with(u64::from(self.1.0) | 1 << 32)
    }
}

impl<T> Clone for Chain<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Chain<T> {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl<T> Drop for Link<T> {
    fn drop(&mut self) {
        let mut rest = self.rest.0.take();
        while let Some(mut link) = rest.and_then(Arc::into_inner) {
            rest = link.rest.0.take();
        }
    }
}
