//! Stacks that share their tails: substitutions, type-alists, ancestors and frames.

use crate::lisp::{Fingerprint, deep};
use std::sync::{Arc, OnceLock};

/// Has a hash of its content.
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

impl<T> Chain<T> {
    pub const EMPTY: Self = Self(None);

    /// A longer chain, which shares this one as its tail.
    pub fn push(&self, item: T) -> Self {
        Self(Some(Arc::new(Link {
            item,
            rest: self.clone(),
            len: self.len() + 1,
            fingerprint: OnceLock::new(),
        })))
    }

    /// The newest item and the rest.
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
        *link.fingerprint.get_or_init(|| {
            let rest = deep(|| link.rest.fingerprint());
            link.item.fingerprint().then(rest)
        })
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

/// The derived drop would overflow the stack on a long chain.
impl<T> Drop for Link<T> {
    fn drop(&mut self) {
        let mut rest = self.rest.0.take();
        while let Some(mut link) = rest.and_then(Arc::into_inner) {
            rest = link.rest.0.take();
        }
    }
}
