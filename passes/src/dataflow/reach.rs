//! Reachability: the problem whose facts are single bits. No node is visited twice, so the nodes
//! need no numbers.

use std::hash::Hash;

use cranelift_entity::{EntityRef, EntitySet};
use rustc_hash::FxHashSet;

/// The nodes that `starts` lead to, themselves included. The search is depth first.
///
/// `visit` adds the successors of a node to the stack that it is given, or empties that to stop.
pub(crate) fn reach<Node: Copy, Set: Visited<Node>>(
    starts: impl IntoIterator<Item = Node>,
    mut visit: impl FnMut(Node, &mut Vec<Node>),
) -> Set {
    let (mut stack, mut visited) = (Vec::from_iter(starts), Set::default());
    while let Some(node) = stack.pop() {
        if visited.add(node) {
            visit(node, &mut stack);
        }
    }
    visited
}

/// A set of nodes.
pub(crate) trait Visited<Node>: Default {
    /// Says whether the node is new.
    fn add(&mut self, node: Node) -> bool;
}

impl<Node: EntityRef> Visited<Node> for EntitySet<Node> {
    fn add(&mut self, node: Node) -> bool {
        self.insert(node)
    }
}

impl<Node: Copy + Eq + Hash> Visited<Node> for FxHashSet<Node> {
    fn add(&mut self, node: Node) -> bool {
        self.insert(node)
    }
}
