//! Where each value is last used, and whether it is live across a call.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Bits, Block, Effects, FlowGraph, Function, LiveSets, Point, SparseBitSet, Value};

use super::{Constants, MAX_PRESSURE, MAX_SLOW_PATH_PRESSURE, clobbers_registers, has_call};

/// The live ranges of the values that need a register or a spill slot.
///
/// Sets of values are sets of their numbers. The values that leave their block are numbered first,
/// so that thousands which are live together take few words.
pub(crate) struct LiveRanges {
    values: Vec<Value>,
    numbers: SecondaryMap<Value, Option<usize>>,
    live_in: SecondaryMap<Block, SparseBitSet>,
    /// The values that each instruction uses last, in the order of the instructions.
    last_uses: SecondaryMap<Block, Vec<(usize, Value)>>,
    /// The live values that some path from each block's start uses before any call, sorted.
    used_before_call: SecondaryMap<Block, Vec<Value>>,
    /// All the words of the set of the values that are live across a call.
    crossing_calls: Vec<Bits>,
}

impl LiveRanges {
    pub(super) fn new(function: &Function, graph: &FlowGraph, constants: &Constants) -> Self {
        let is_tracked = |value| constants[value].is_none();
        let LiveSets {
            mut values,
            live_in,
        } = LiveSets::new(function, graph, is_tracked);
        let mut numbers = SecondaryMap::new();
        for (number, &value) in values.iter().enumerate() {
            numbers[value] = Some(number);
        }
        for value in function.values.keys().filter(|&value| is_tracked(value)) {
            numbers[value].get_or_insert_with(|| {
                values.push(value);
                values.len() - 1
            });
        }
        let mut live_ranges = LiveRanges {
            crossing_calls: vec![0; values.len().div_ceil(SparseBitSet::WORD_BITS)],
            values,
            numbers,
            live_in,
            last_uses: SecondaryMap::new(),
            used_before_call: SecondaryMap::new(),
        };
        for &block in graph.reverse_postorder() {
            live_ranges.walk_back(function, block);
        }
        live_ranges.find_used_before_call(function, graph);
        live_ranges
    }

    /// What stands for `value` in sets. A constant has no number.
    pub(crate) fn number(&self, value: Value) -> Option<usize> {
        self.numbers[value]
    }

    pub(crate) fn value(&self, number: usize) -> Value {
        self.values[number]
    }

    /// The values from other blocks that are live when `block` is entered.
    pub(crate) fn live_in(&self, block: Block) -> &SparseBitSet {
        &self.live_in[block]
    }

    pub(crate) fn is_live_in(&self, block: Block, value: Value) -> bool {
        let number = self.number(value);
        number.is_some_and(|number| self.live_in[block].contains(number))
    }

    /// The operands that are dead after the instruction at `point`.
    pub(crate) fn last_uses(&self, point: Point) -> impl Iterator<Item = Value> + '_ {
        let last_uses = &self.last_uses[point.block];
        let start = last_uses.partition_point(|&(index, _)| index < point.index);
        let rest = last_uses[start..].iter();
        rest.map_while(move |&(index, value)| (index == point.index).then_some(value))
    }

    pub(crate) fn crosses_call(&self, value: Value) -> bool {
        let width = SparseBitSet::WORD_BITS;
        let number = self.number(value);
        number.is_some_and(|it| self.crossing_calls[it / width] >> (it % width) & 1 == 1)
    }

    /// Whether some path from the start of `block` uses `value` before any call. It never holds
    /// above [`MAX_SLOW_PATH_PRESSURE`], since registers could not hold all the values.
    pub(crate) fn is_used_before_call(&self, block: Block, value: Value) -> bool {
        self.used_before_call[block].binary_search(&value).is_ok()
    }

    fn walk_back(&mut self, function: &Function, block: Block) {
        let data = &function.blocks[block];
        let mut live = SparseBitSet::default();
        for edge in data.terminator.edges() {
            for &(index, bits) in self.live_in(edge.block).words() {
                live.insert_word(index, bits);
            }
        }
        for number in data.terminator.uses().flat_map(|value| self.number(value)) {
            live.insert(number);
        }
        for (index, inst) in data.insts.iter().enumerate().rev() {
            if let Some(number) = inst.result.and_then(|result| self.number(result)) {
                live.remove(number);
            }
            // Under high pressure, other instructions spill as calls do.
            let may_collect = inst.op.effects().contains(Effects::COLLECTS);
            let spills = clobbers_registers(&inst.op)
                || live.len() > MAX_PRESSURE
                || live.len() > MAX_SLOW_PATH_PRESSURE && may_collect;
            if spills {
                for &(index, bits) in live.words() {
                    self.crossing_calls[index] |= bits;
                }
            }
            for &operand in &inst.args {
                if self.number(operand).is_some_and(|it| live.insert(it)) {
                    self.last_uses[block].push((index, operand));
                }
            }
        }
        self.last_uses[block].reverse();
    }

    /// Follows each use back until a call or the definition. Only values with a slot matter.
    fn find_used_before_call(&mut self, function: &Function, graph: &FlowGraph) {
        let mut early_uses = Vec::new();
        let mut call_free = EntitySet::new();
        for &block in graph.reverse_postorder() {
            let data = &function.blocks[block];
            for inst in &data.insts {
                early_uses.extend(inst.args.iter().map(|&value| (value, block)));
                if clobbers_registers(&inst.op) {
                    break;
                }
            }
            if !has_call(data) {
                call_free.insert(block);
                early_uses.extend(data.terminator.uses().map(|value| (value, block)));
            }
        }
        early_uses.retain(|&(value, _)| self.crosses_call(value));
        early_uses.sort_unstable();

        let mut pending = Vec::new();
        for (value, used_in) in early_uses {
            pending.push(used_in);
            while let Some(block) = pending.pop() {
                let is_new = self.used_before_call[block].last() != Some(&value);
                let fits = self.live_in(block).len() <= MAX_SLOW_PATH_PRESSURE;
                if is_new && fits && self.is_live_in(block, value) {
                    self.used_before_call[block].push(value);
                    let before = graph.predecessors(block).iter();
                    pending.extend(before.filter(|&&from| call_free.contains(from)));
                }
            }
        }
    }
}
