//! Collections that are cloned in constant time, since cloning a world is the way to undo. They have
//! the standard library's names for what changes them.

use rustc_hash::FxBuildHasher;
use std::hash::Hash;
use std::ops::Deref;

type Trie<K, V> = rpds::HashTrieMapSync<K, V, FxBuildHasher>;

#[derive(Clone)]
pub(crate) struct Map<K: Eq + Hash, V>(Trie<K, V>);

impl<K: Eq + Hash, V> Map<K, V> {
    pub fn insert(&mut self, key: K, value: V) {
        self.0.insert_mut(key, value);
    }

    pub fn len(&self) -> usize {
        self.0.size()
    }
}

impl<K: Eq + Hash + Clone, V: Clone + Default> Map<K, V> {
    /// The key's value, which is the default if it had none.
    pub fn value_mut(&mut self, key: K) -> &mut V {
        if !self.contains_key(&key) {
            self.insert(key.clone(), V::default());
        }
        self.0.get_mut(&key).expect("the key has a value")
    }
}

impl<K: Eq + Hash, V> Default for Map<K, V> {
    fn default() -> Self {
        Self(Trie::new_with_hasher_and_ptr_kind(FxBuildHasher))
    }
}

impl<K: Eq + Hash, V> Deref for Map<K, V> {
    type Target = Trie<K, V>;

    fn deref(&self) -> &Trie<K, V> {
        &self.0
    }
}

impl<K: Eq + Hash, V> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        Self(pairs.into_iter().collect())
    }
}

impl<'a, K: Eq + Hash, V> IntoIterator for &'a Map<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = <&'a Trie<K, V> as IntoIterator>::IntoIter;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

#[derive(Clone)]
pub(crate) struct Vector<T>(rpds::Vector<T>);

impl<T: Clone> Vector<T> {
    pub fn push(&mut self, item: T) {
        self.0.push_back_mut(item);
    }

    pub fn to_vec(&self) -> Vec<T> {
        self.iter().cloned().collect()
    }
}

impl<T> Default for Vector<T> {
    fn default() -> Self {
        Self(rpds::Vector::new())
    }
}

impl<T> Deref for Vector<T> {
    type Target = rpds::Vector<T>;

    fn deref(&self) -> &rpds::Vector<T> {
        &self.0
    }
}
