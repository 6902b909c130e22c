//! What is assumed about the types of terms.

use super::{Chain, Fingerprinted, Term, TypeSet};
use crate::lisp::Fingerprint;
use rustc_hash::FxHashSet;

/// Terms and their types, the newest assumption first.
pub(crate) type TypeAlist = Chain<(Term, TypeSet)>;

impl TypeAlist {
    /// The entries that no newer one about the same term hides.
    pub fn current(&self) -> impl Iterator<Item = &(Term, TypeSet)> {
        let mut seen = FxHashSet::default();
        self.iter().filter(move |(term, _)| seen.insert(term))
    }
}

impl Fingerprinted for (Term, TypeSet) {
    fn fingerprint(&self) -> Fingerprint {
        /// Sets a type-set apart from the small numbers that other fingerprints take in.
        const TYPE_SET_TAG: u64 = 1 << 32;
        let (term, set) = self;
        term.fingerprint().with(TYPE_SET_TAG | u64::from(set.0))
    }
}
