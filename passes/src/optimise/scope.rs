//! A walk down the dominator tree, and a table that forgets what a subtree put in it.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A map with nested scopes.
pub(super) struct Scoped<K, V> {
    entries: FxHashMap<K, V>,
    /// What each insertion replaced.
    undo: Vec<(K, Option<V>)>,
    /// The length of `undo` at which each open scope began.
    scopes: Vec<usize>,
}

impl<K: Clone + Eq + Hash, V: Copy> Scoped<K, V> {
    pub(super) fn new() -> Scoped<K, V> {
        Scoped {
            entries: FxHashMap::default(),
            undo: Vec::new(),
            scopes: Vec::new(),
        }
    }

    /// Closes the scopes at `depth` and below, and opens a new one at `depth`.
    pub(super) fn enter(&mut self, depth: usize) {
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

    pub(super) fn get(&self, key: &K) -> Option<V> {
        self.entries.get(key).copied()
    }

    pub(super) fn insert(&mut self, key: K, value: V) {
        let old = self.entries.insert(key.clone(), value);
        self.undo.push((key, old));
    }
}
