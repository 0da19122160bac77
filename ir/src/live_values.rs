//! Which SSA values are still to be read at the boundaries of each block.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::bit_set::{Bits, SparseBitSet};
use crate::{Block, FlowGraph, Function, Value};

/// A value, and a block other than its own that reads it.
type Use = (Value, Block);

/// Ordinary variable liveness. It costs time in proportion to the size of its answer.
#[derive(Clone, Debug)]
pub struct LiveValues {
    live_in: SecondaryMap<Block, Vec<Value>>,
}

impl LiveValues {
    /// Follows each use of each `wanted` value back to its definition.
    pub fn new(function: &Function, graph: &FlowGraph, wanted: impl Fn(Value) -> bool) -> Self {
        let sets = LiveSets::new(function, graph, wanted);
        let mut live_in = SecondaryMap::<Block, Vec<Value>>::new();
        for (block, set) in sets.live_in.iter() {
            live_in[block].extend(set.iter().map(|number| sets.values[number]));
        }
        LiveValues { live_in }
    }

    /// The values from other blocks that are live when `block` is entered, in increasing order.
    pub fn live_in(&self, block: Block) -> &[Value] {
        &self.live_in[block]
    }
}

/// The same facts as bit sets, which stay small when thousands of values are live together.
pub struct LiveSets {
    /// The values that some block other than their own reads, in increasing order.
    pub values: Vec<Value>,
    /// The places in `values` of those that are live when each block is entered.
    pub live_in: SecondaryMap<Block, SparseBitSet>,
}

impl LiveSets {
    /// As [`LiveValues::new`].
    pub fn new(function: &Function, graph: &FlowGraph, wanted: impl Fn(Value) -> bool) -> Self {
        let mut defined_in = SecondaryMap::with_default(Block::ENTRY);
        let mut uses = Vec::new();
        for &block in graph.reverse_postorder() {
            let data = &function.blocks[block];
            for value in data.definitions() {
                defined_in[value] = block;
            }
            let is_exposed = |&value: &Value| defined_in[value] != block && wanted(value);
            uses.extend(data.uses().filter(is_exposed).map(|value| (value, block)));
        }
        uses.sort_unstable();

        let by_value: Vec<&[Use]> = uses.chunk_by(|left, right| left.0 == right.0).collect();
        let mut live_in = SecondaryMap::<Block, SparseBitSet>::new();
        let mut batch = Batch::default();
        for (index, values) in by_value.chunks(SparseBitSet::WORD_BITS).enumerate() {
            batch.propagate(graph, values, &defined_in);
            for block in batch.reached.drain(..) {
                live_in[block].insert_word(index, std::mem::take(&mut batch.live[block]));
            }
        }
        let values = by_value.iter().map(|uses| uses[0].0).collect();
        LiveSets { values, live_in }
    }
}

/// Up to 64 values whose liveness is propagated together. Following one value at a time would miss
/// the cache at every block.
#[derive(Default)]
struct Batch {
    live: SecondaryMap<Block, Bits>,
    /// The blocks at which some value is live.
    reached: Vec<Block>,
    /// The blocks that have gained a value which their predecessors have yet to get.
    pending: Vec<Block>,
}

impl Batch {
    /// Finds where `values`, each given by its uses, are live.
    fn propagate(
        &mut self,
        graph: &FlowGraph,
        values: &[&[Use]],
        defined_in: &SecondaryMap<Value, Block>,
    ) {
        let mut defined = FxHashMap::<Block, Bits>::default();
        for (bit, uses) in values.iter().enumerate() {
            *defined.entry(defined_in[uses[0].0]).or_default() |= 1 << bit;
            for &(_, block) in *uses {
                self.add(block, 1 << bit);
            }
        }
        while let Some(block) = self.pending.pop() {
            for &before in graph.predecessors(block) {
                let killed = defined.get(&before).copied().unwrap_or(0);
                self.add(before, self.live[block] & !killed);
            }
        }
    }

    fn add(&mut self, block: Block, bits: Bits) {
        let known = self.live[block];
        if bits & !known != 0 {
            self.live[block] |= bits;
            self.pending.push(block);
            if known == 0 {
                self.reached.push(block);
            }
        }
    }
}
