//! Where each value is last used, and whether it is live across a call.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Block, Effects, FlowGraph, Function, LiveValues, Point, Value};

use super::{Constants, MAX_PRESSURE, MAX_SLOW_PATH_PRESSURE, clobbers_registers, has_call};

/// The live ranges of the values that need a register or a spill slot.
pub(crate) struct LiveRanges {
    live: LiveValues,
    /// The values that each instruction uses last, in the order of the instructions.
    last_uses: SecondaryMap<Block, Vec<(usize, Value)>>,
    /// The live values that some path from each block's start uses before any call, sorted.
    used_before_call: SecondaryMap<Block, Vec<Value>>,
    crosses_call: SecondaryMap<Value, bool>,
}

impl LiveRanges {
    pub(super) fn new(function: &Function, graph: &FlowGraph, constants: &Constants) -> Self {
        let is_tracked = |value| constants[value].is_none();
        let mut live_ranges = LiveRanges {
            live: LiveValues::new(function, graph, is_tracked),
            last_uses: SecondaryMap::new(),
            used_before_call: SecondaryMap::new(),
            crosses_call: SecondaryMap::new(),
        };
        let mut live_set = LiveSet::default();
        for &block in graph.reverse_postorder() {
            live_ranges.walk_back(function, block, &mut live_set, is_tracked);
        }
        live_ranges.find_used_before_call(function, graph);
        live_ranges
    }

    /// The values from other blocks that are live when `block` is entered, in increasing order.
    pub(crate) fn live_in(&self, block: Block) -> &[Value] {
        self.live.live_in(block)
    }

    /// The operands that are dead after the instruction at `point`.
    pub(crate) fn last_uses(&self, point: Point) -> impl Iterator<Item = Value> + '_ {
        let last_uses = &self.last_uses[point.block];
        let start = last_uses.partition_point(|&(index, _)| index < point.index);
        let rest = last_uses[start..].iter();
        rest.map_while(move |&(index, value)| (index == point.index).then_some(value))
    }

    pub(crate) fn crosses_call(&self, value: Value) -> bool {
        self.crosses_call[value]
    }

    /// Whether some path from the start of `block` uses `value` before any call. It never holds
    /// above [`MAX_SLOW_PATH_PRESSURE`], since registers could not hold all the values.
    pub(crate) fn is_used_before_call(&self, block: Block, value: Value) -> bool {
        self.used_before_call[block].binary_search(&value).is_ok()
    }

    fn walk_back(
        &mut self,
        function: &Function,
        block: Block,
        live_set: &mut LiveSet,
        is_tracked: impl Fn(Value) -> bool,
    ) {
        let data = &function.blocks[block];
        let edges = data.terminator.edges().iter();
        let live_out = edges.flat_map(|edge| self.live_in(edge.block)).copied();
        for value in live_out.chain(data.terminator.uses().filter(|&value| is_tracked(value))) {
            live_set.insert(value, 0);
        }
        let mut calls = 0;
        for (index, inst) in data.insts.iter().enumerate().rev() {
            if let Some(result) = inst.result {
                self.crosses_call[result] |= live_set.remove(result, calls);
            }
            // Under high pressure, other instructions spill as calls do.
            let may_collect = inst.op.effects().contains(Effects::COLLECTS);
            let spills = clobbers_registers(&inst.op)
                || live_set.count > MAX_PRESSURE
                || live_set.count > MAX_SLOW_PATH_PRESSURE && may_collect;
            calls += u32::from(spills);
            for &operand in &inst.args {
                if is_tracked(operand) && live_set.insert(operand, calls) {
                    self.last_uses[block].push((index, operand));
                }
            }
        }
        self.last_uses[block].reverse();
        for &value in data.params.iter().chain(self.live.live_in(block)) {
            self.crosses_call[value] |= live_set.remove(value, calls);
        }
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
                let live = self.live.live_in(block);
                let fits = live.len() <= MAX_SLOW_PATH_PRESSURE;
                if is_new && fits && live.binary_search(&value).is_ok() {
                    self.used_before_call[block].push(value);
                    let before = graph.predecessors(block).iter();
                    pending.extend(before.filter(|&&from| call_free.contains(from)));
                }
            }
        }
    }
}

/// The values that are live at some point of a block. It is empty between blocks.
#[derive(Default)]
struct LiveSet {
    /// For each, the number of the block's calls that come after its last use.
    later_calls: SecondaryMap<Value, Option<u32>>,
    count: usize,
}

impl LiveSet {
    /// Says whether `value` is new.
    fn insert(&mut self, value: Value, later_calls: u32) -> bool {
        let is_new = self.later_calls[value].is_none();
        self.later_calls[value].get_or_insert(later_calls);
        self.count += usize::from(is_new);
        is_new
    }

    /// Removes `value` at a point that so many `calls` follow. Says whether it was live across any.
    fn remove(&mut self, value: Value, calls: u32) -> bool {
        let later_calls = self.later_calls[value].take();
        self.count -= usize::from(later_calls.is_some());
        later_calls.is_some_and(|later| calls > later)
    }
}
