//! A walk down the dominator tree, and a table that forgets what a subtree put in it.

use std::hash::Hash;

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, Dominators, FlowGraph};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The reachable blocks in a preorder of the dominator tree, each with its depth. A block comes
/// after all its predecessors but those that close a loop.
pub(super) fn dominator_order(graph: &FlowGraph, dominators: &Dominators) -> Vec<(Block, usize)> {
    let mut children = SecondaryMap::<Block, SmallVec<[Block; 4]>>::new();
    for &block in graph.reverse_postorder() {
        if let Some(parent) = dominators.parent(block) {
            children[parent].push(block);
        }
    }
    let mut order = Vec::with_capacity(graph.reverse_postorder().len());
    let mut pending = vec![(Block::ENTRY, 0)];
    while let Some((block, depth)) = pending.pop() {
        order.push((block, depth));
        pending.extend(children[block].iter().rev().map(|&it| (it, depth + 1)));
    }
    order
}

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
