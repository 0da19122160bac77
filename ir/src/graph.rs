//! The control-flow graph of a function.

use cranelift_entity::{EntitySet, SecondaryMap};
use smallvec::SmallVec;

use crate::{Block, Edge, Function};

/// The predecessors and an order of the blocks that the entry can reach.
#[derive(Clone, Debug)]
pub struct FlowGraph {
    order: Vec<Block>,
    rank: SecondaryMap<Block, Option<u32>>,
    predecessors: SecondaryMap<Block, SmallVec<[Block; 2]>>,
}

impl FlowGraph {
    /// Computes the graph of `function`.
    pub fn new(function: &Function) -> FlowGraph {
        let mut order = postorder(function);
        order.reverse();
        let mut rank = SecondaryMap::new();
        let mut predecessors = SecondaryMap::<Block, SmallVec<[Block; 2]>>::new();
        rank.resize(function.blocks.len());
        predecessors.resize(function.blocks.len());
        for (index, &block) in (0..).zip(&order) {
            rank[block] = Some(index);
            for edge in function.blocks[block].terminator.edges() {
                if predecessors[edge.block].last() != Some(&block) {
                    predecessors[edge.block].push(block);
                }
            }
        }
        FlowGraph {
            order,
            rank,
            predecessors,
        }
    }

    /// The reachable blocks, each after all its predecessors but those that close a loop.
    pub fn reverse_postorder(&self) -> &[Block] {
        &self.order
    }

    /// The index of `block` in reverse postorder, if it is reachable.
    pub fn rank(&self, block: Block) -> Option<u32> {
        self.rank[block]
    }

    /// The reachable blocks with an edge to `block`, each once, in reverse postorder.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.predecessors[block]
    }

    /// Whether `block` starts a loop: whether an edge comes back to it.
    pub fn is_loop_header(&self, block: Block) -> bool {
        let latest = self.predecessors(block).last();
        latest.is_some_and(|&from| self.rank(from) >= self.rank(block))
    }

    /// The edges into `block`, each with the block that it leaves.
    pub fn incoming<'a>(
        &'a self,
        function: &'a Function,
        block: Block,
    ) -> impl Iterator<Item = (Block, &'a Edge)> {
        self.predecessors(block).iter().flat_map(move |&from| {
            let edges = function.blocks[from].terminator.edges().iter();
            edges.filter_map(move |edge| (edge.block == block).then_some((from, edge)))
        })
    }
}

/// Visits a branch's second edge first, so that its first comes first in the reverse.
pub(crate) fn postorder(function: &Function) -> Vec<Block> {
    let edges = |block: Block| function.blocks[block].terminator.edges().iter().rev();
    let mut order = Vec::with_capacity(function.blocks.len());
    let mut seen = EntitySet::with_capacity(function.blocks.len());
    let mut stack = vec![(Block::ENTRY, edges(Block::ENTRY))];
    seen.insert(Block::ENTRY);
    while let Some((block, remaining)) = stack.last_mut() {
        match remaining.next() {
            Some(edge) if seen.insert(edge.block) => stack.push((edge.block, edges(edge.block))),
            Some(_) => {}
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order
}
