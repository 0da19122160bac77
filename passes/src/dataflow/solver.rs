//! The solver for any graph.

use std::ops::Index;

use cranelift_entity::{EntityRef, SecondaryMap};

use super::{Lattice, Worklist};

/// A fact for each node of a graph. A node is any handle, such as a function, a block or a value.
///
/// [Join](Solver::join) the first facts in, and then [solve](Solver::solve).
pub struct Solver<'a, Node: EntityRef, Fact: Clone> {
    pub(crate) facts: SecondaryMap<Node, Fact>,
    pub(super) pending: Worklist<'a, Node>,
}

impl<'a, Node: EntityRef, Fact: Clone> Solver<'a, Node, Fact> {
    /// Every fact starts as `bottom`. Nodes are visited in the order in which their facts grow.
    pub fn new(bottom: Fact) -> Self {
        Solver {
            facts: SecondaryMap::with_default(bottom),
            pending: Worklist::new(),
        }
    }

    /// As [`Solver::new`], but the waiting node with the highest `priority` is visited first.
    pub fn with_priority(bottom: Fact, priority: impl Fn(Node) -> u32 + 'a) -> Self {
        Solver {
            facts: SecondaryMap::with_default(bottom),
            pending: Worklist::with_priority(priority),
        }
    }

    /// Joins `other` to the fact of `node`. If that grows, the node will be visited.
    pub fn join<Other>(&mut self, node: Node, other: &Other)
    where
        Fact: Lattice<Other>,
    {
        if self.facts[node].join(other) {
            self.pending.push(node);
        }
    }

    /// Visits nodes until no fact grows, and gives the facts. `transfer` joins whatever follows
    /// from the fact of the node that it is given.
    pub fn solve(mut self, mut transfer: impl FnMut(Node, &mut Self)) -> SecondaryMap<Node, Fact> {
        while let Some(node) = self.pending.pop() {
            transfer(node, &mut self);
        }
        self.facts
    }
}

impl<Node: EntityRef, Fact: Clone> Index<Node> for Solver<'_, Node, Fact> {
    type Output = Fact;

    fn index(&self, node: Node) -> &Fact {
        &self.facts[node]
    }
}

/// Gives each node the join of its own `seeds`, and those of all the nodes that lead to it.
pub fn propagate<Node, Fact, Successors>(
    seeds: impl IntoIterator<Item = (Node, Fact)>,
    successors: impl Fn(Node) -> Successors,
) -> SecondaryMap<Node, Fact>
where
    Node: EntityRef,
    Fact: Lattice + Clone + Default,
    Successors: IntoIterator<Item = Node>,
{
    let mut solver = Solver::new(Fact::default());
    for (node, fact) in seeds {
        solver.join(node, &fact);
    }
    solver.solve(|node, solver| {
        let fact = solver[node].clone();
        for successor in successors(node) {
            solver.join(successor, &fact);
        }
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use hrac_ir::Value;
    use proptest::prelude::*;
    use rustc_hash::FxHashSet;

    use super::*;
    use crate::dataflow::reach;

    const NODES: u32 = 8;

    proptest! {
        #[test]
        fn a_node_gets_the_seeds_that_reach_it(
            edges in prop::collection::vec((0..NODES, 0..NODES), 0..16),
        ) {
            let nodes = || (0..NODES).map(Value::from_u32);
            let successors = |node: Value| {
                let leaving = edges.iter().filter(move |edge| edge.0 == node.as_u32());
                leaving.map(|edge| Value::from_u32(edge.1))
            };
            let facts = propagate(nodes().map(|it| (it, BTreeSet::from([it]))), successors);
            for seed in nodes() {
                let reached: FxHashSet<_> = reach([seed], |it, next| next.extend(successors(it)));
                for node in nodes() {
                    prop_assert_eq!(facts[node].contains(&seed), reached.contains(&node));
                }
            }
        }
    }
}
