//! Content hashes, so that a graph can be a table key without being walked.

use std::hash::{Hash, Hasher};
use xxhash_rust::xxh3::xxh3_128;

/// A 128-bit hash of a value's content. Traces hold these, so the function must never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fingerprint {
    low: u64,
    high: u64,
}

impl Fingerprint {
    #[inline]
    fn hash_bytes(bytes: &[u8]) -> Self {
        let hash = xxh3_128(bytes);
        Self {
            low: hash as u64,
            high: (hash >> 64) as u64,
        }
    }

    /// The hash of `bytes`, as a value of the kind `tag`.
    pub(crate) fn of(tag: u8, bytes: &[u8]) -> Self {
        Self::hash_bytes(bytes).with(u64::from(tag))
    }

    /// A start for the hash of a compound of the kind `tag`.
    pub(crate) const fn tag(tag: u8) -> Self {
        Self {
            low: tag as u64,
            high: 0,
        }
    }

    /// The hash of this followed by `next`.
    #[inline]
    pub(crate) fn then(self, next: Self) -> Self {
        let words = [self.low, self.high, next.low, next.high];
        let mut bytes = [0; 32];
        for (chunk, word) in bytes.chunks_exact_mut(8).zip(words) {
            chunk.copy_from_slice(&word.to_le_bytes());
        }
        Self::hash_bytes(&bytes)
    }

    /// The hash of this followed by a number.
    #[inline]
    pub(crate) fn with(self, number: u64) -> Self {
        self.then(Self {
            low: number,
            high: u64::MAX,
        })
    }

    /// The half that SQLite indexes.
    pub(crate) fn short(self) -> i64 {
        self.low as i64
    }
}

impl Hash for Fingerprint {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.low);
    }
}
