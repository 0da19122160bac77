//! Dominators, by the iterative algorithm of Cooper, Harvey and Kennedy.

use cranelift_entity::SecondaryMap;

use crate::{Block, FlowGraph};

/// The dominator tree of the reachable blocks.
#[derive(Clone, Debug)]
pub struct Dominators {
    parent: SecondaryMap<Block, Option<Block>>,
    /// Each subtree's range in a preorder numbering.
    span: SecondaryMap<Block, std::ops::Range<u32>>,
}

impl Dominators {
    /// Computes the tree of `graph`.
    pub fn new(graph: &FlowGraph) -> Dominators {
        let parent = immediate_dominators(graph);
        let order = graph.reverse_postorder();
        let mut size = SecondaryMap::with_default(1);
        for &block in order.iter().rev() {
            if let Some(above) = parent[block] {
                size[above] += size[block];
            }
        }
        let mut span = SecondaryMap::with_capacity(order.len());
        let mut next_free = SecondaryMap::<Block, u32>::with_capacity(order.len());
        for &block in order {
            let start = parent[block].map_or(0, |above| {
                next_free[above] += size[block];
                next_free[above] - size[block]
            });
            span[block] = start..start + size[block];
            next_free[block] = start + 1;
        }
        Dominators { parent, span }
    }

    /// The immediate dominator of `block`; none for the entry.
    pub fn parent(&self, block: Block) -> Option<Block> {
        self.parent[block]
    }

    /// The reachable blocks in a preorder of the tree, each with its depth. A block comes after
    /// all its predecessors but those that close a loop.
    pub fn preorder(&self) -> Vec<(Block, usize)> {
        let mut order = vec![(Block::ENTRY, 0); self.span[Block::ENTRY].len()];
        for (block, span) in self.span.iter().filter(|(_, span)| !span.is_empty()) {
            order[span.start as usize].0 = block;
        }
        for index in 0..order.len() {
            if let Some(above) = self.parent[order[index].0] {
                order[index].1 = 1 + order[self.span[above].start as usize].1;
            }
        }
        order
    }

    /// Whether every path to `below` passes through `above`. A block dominates itself.
    pub fn dominates(&self, above: Block, below: Block) -> bool {
        !self.span[below].is_empty() && self.span[above].contains(&self.span[below].start)
    }
}

fn immediate_dominators(graph: &FlowGraph) -> SecondaryMap<Block, Option<Block>> {
    let mut parent = SecondaryMap::<Block, Option<Block>>::new();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        // For each block, the join whose predecessors last climbed the tree through it. Another
        // predecessor of that join can stop there, which keeps the join of a long `cond` linear.
        let mut climbed_for = SecondaryMap::<Block, Option<Block>>::new();
        for &block in &graph.reverse_postorder()[1..] {
            let predecessors = graph.predecessors(block).iter().copied();
            let common = predecessors
                .filter(|&from| from == Block::ENTRY || parent[from].is_some())
                .reduce(|mut common, mut other| {
                    while other != common && climbed_for[other] != Some(block) {
                        let lower = if graph.rank(common) > graph.rank(other) {
                            &mut common
                        } else {
                            &mut other
                        };
                        climbed_for[*lower] = Some(block);
                        *lower = parent[*lower].unwrap_or(Block::ENTRY);
                    }
                    common
                });
            changed |= std::mem::replace(&mut parent[block], common) != common;
        }
    }
    parent
}
