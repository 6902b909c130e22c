//! A table that forgets what has not been used lately, so that memory stays bounded.

use crate::lisp::Fingerprint;
use rustc_hash::FxHashMap;

pub struct Cache<V> {
    recent: FxHashMap<Fingerprint, V>,
    older: FxHashMap<Fingerprint, V>,
    limit: usize,
}

impl<V: Copy> Cache<V> {
    /// Holds at least the last `limit` entries used, and at most twice that.
    pub fn new(limit: usize) -> Self {
        Self {
            recent: FxHashMap::default(),
            older: FxHashMap::default(),
            limit,
        }
    }

    pub fn get(&mut self, key: Fingerprint) -> Option<V> {
        if let Some(&value) = self.recent.get(&key) {
            return Some(value);
        }
        let value = *self.older.get(&key)?;
        self.insert(key, value);
        Some(value)
    }

    pub fn insert(&mut self, key: Fingerprint, value: V) {
        if self.recent.len() >= self.limit {
            std::mem::swap(&mut self.recent, &mut self.older);
            self.recent.clear();
        }
        self.recent.insert(key, value);
    }

    pub fn clear(&mut self) {
        self.recent.clear();
        self.older.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_used_and_forgets_the_rest() {
        let mut cache = Cache::new(4);
        let key = |n| Fingerprint::default().with(n);
        for n in 0..100 {
            cache.insert(key(n), n);
            assert_eq!(cache.get(key(0)), Some(0));
        }
        assert_eq!(cache.get(key(1)), None);
        assert!(cache.recent.len() + cache.older.len() <= 8);
    }
}
