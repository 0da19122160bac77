//! Which SSA values are still to be read at the boundaries of each block.

use cranelift_entity::SecondaryMap;

use crate::{Block, FlowGraph, Function, Value};

/// Ordinary variable liveness. It costs time in proportion to the size of its answer.
#[derive(Clone, Debug)]
pub struct LiveValues {
    live_in: SecondaryMap<Block, Vec<Value>>,
}

impl LiveValues {
    /// Follows each use of each `wanted` value back to its definition.
    pub fn new(function: &Function, graph: &FlowGraph, wanted: impl Fn(Value) -> bool) -> Self {
        let mut home = SecondaryMap::with_default(Block::ENTRY);
        let mut uses = Vec::new();
        for &block in graph.reverse_postorder() {
            let data = &function.blocks[block];
            data.definitions().for_each(|value| home[value] = block);
            let operands = data.insts.iter().flat_map(|inst| &inst.args).copied();
            let used = operands.chain(data.terminator.uses());
            uses.extend(
                used.filter(|&value| home[value] != block && wanted(value))
                    .map(|value| (value, block)),
            );
        }
        uses.sort_unstable();

        let mut live_in = SecondaryMap::<Block, Vec<Value>>::new();
        let mut pending = Vec::new();
        for (value, used_in) in uses {
            pending.push(used_in);
            while let Some(block) = pending.pop() {
                if block != home[value] && live_in[block].last() != Some(&value) {
                    live_in[block].push(value);
                    pending.extend(graph.predecessors(block));
                }
            }
        }
        LiveValues { live_in }
    }

    /// The values from other blocks that are live when `block` is entered, in increasing order.
    pub fn live_in(&self, block: Block) -> &[Value] {
        &self.live_in[block]
    }
}
