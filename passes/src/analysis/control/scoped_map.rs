//! A table for a walk down the dominator tree, which forgets what a subtree put in it.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A map with nested scopes.
pub(crate) struct ScopedMap<K, V> {
    entries: FxHashMap<K, V>,
    /// What each insertion replaced.
    undo: Vec<(K, Option<V>)>,
    /// The length of `undo` at which each open scope began.
    scopes: Vec<usize>,
}

impl<K: Clone + Eq + Hash, V: Copy> ScopedMap<K, V> {
    pub(crate) fn new() -> ScopedMap<K, V> {
        ScopedMap {
            entries: FxHashMap::default(),
            undo: Vec::new(),
            scopes: Vec::new(),
        }
    }

    /// Closes the scopes at `depth` and below, and opens a new one at `depth`.
    pub(crate) fn enter(&mut self, depth: usize) {
        if let Some(&start) = self.scopes.get(depth) {
            for (key, old) in self.undo.drain(start..).rev() {
                match old {
                    Some(value) => self.entries.insert(key, value),
                    None => self.entries.remove(&key),
                };
            }
            self.scopes.truncate(depth);
        }
        self.scopes.push(self.undo.len());
    }

    pub(crate) fn get(&self, key: &K) -> Option<V> {
        self.entries.get(key).copied()
    }

    pub(crate) fn insert(&mut self, key: K, value: V) {
        let old = self.entries.insert(key.clone(), value);
        self.undo.push((key, old));
    }
}
