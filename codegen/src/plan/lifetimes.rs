//! Where each value dies, and how its life lies among the calls.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Block, Effects, FlowGraph, Function, LiveValues, Point, Value};
use rustc_hash::FxHashMap;

use super::{CROWD, clobbers_registers, has_call};

/// The lives of the values that need a place to be kept in.
pub(crate) struct Lifetimes {
    live_in: SecondaryMap<Block, Vec<Value>>,
    /// The values that each instruction uses last, in the order of the instructions.
    last_uses: SecondaryMap<Block, Vec<(usize, Value)>>,
    /// The live values that some path from each block's start uses before any call, sorted.
    needed_soon: SecondaryMap<Block, Vec<Value>>,
    used: EntitySet<Value>,
    crosses_call: EntitySet<Value>,
}

impl Lifetimes {
    /// Follows the values for which `is_kept` holds.
    pub(crate) fn new(
        function: &Function,
        graph: &FlowGraph,
        is_kept: impl Fn(Value) -> bool,
    ) -> Lifetimes {
        let live = LiveValues::new(function, graph);
        let mut lifetimes = Lifetimes {
            live_in: SecondaryMap::new(),
            last_uses: SecondaryMap::new(),
            needed_soon: SecondaryMap::new(),
            used: EntitySet::new(),
            crosses_call: EntitySet::new(),
        };
        for &block in graph.reverse_postorder() {
            let live_in = live.live_in(block).iter().copied();
            lifetimes.live_in[block] = live_in.filter(|&value| is_kept(value)).collect();
            lifetimes.walk_back(function, block, live.live_at_end(function, block), &is_kept);
        }
        lifetimes.find_needed_soon(function, graph);
        lifetimes
    }

    /// The values from other blocks that are live when `block` is entered, in increasing order.
    pub(crate) fn live_in(&self, block: Block) -> &[Value] {
        &self.live_in[block]
    }

    /// The operands that are dead after the instruction at `point`.
    pub(crate) fn dying(&self, point: Point) -> impl Iterator<Item = Value> + '_ {
        let last_uses = &self.last_uses[point.block];
        let start = last_uses.partition_point(|&(index, _)| index < point.index);
        let rest = last_uses[start..].iter();
        rest.map_while(move |&(index, value)| (index == point.index).then_some(value))
    }

    /// Whether `value` is live after its definition.
    pub(crate) fn is_used(&self, value: Value) -> bool {
        self.used.contains(value)
    }

    pub(crate) fn crosses_call(&self, value: Value) -> bool {
        self.crosses_call.contains(value)
    }

    /// Whether some path from the start of `block` uses `value` before it meets a call. In a crowd
    /// none counts, since registers could not hold them all.
    pub(crate) fn is_needed_soon(&self, block: Block, value: Value) -> bool {
        self.needed_soon[block].binary_search(&value).is_ok()
    }

    fn walk_back(
        &mut self,
        function: &Function,
        block: Block,
        live_at_end: Vec<Value>,
        is_kept: impl Fn(Value) -> bool,
    ) {
        // Each live value, with the number of the block's calls that come after its last use.
        let kept = live_at_end.into_iter().filter(|&value| is_kept(value));
        let mut live: FxHashMap<Value, usize> = kept.map(|value| (value, 0)).collect();
        let mut calls = 0;
        for (index, inst) in function.blocks[block].insts.iter().enumerate().rev() {
            if let Some((result, later)) = inst.result.and_then(|value| live.remove_entry(&value)) {
                self.note_use(result, calls > later);
            }
            let is_crowded = live.len() > CROWD && inst.op.effects().contains(Effects::COLLECTS);
            calls += usize::from(is_crowded || clobbers_registers(&inst.op));
            for &operand in inst.args.iter().filter(|&&operand| is_kept(operand)) {
                live.entry(operand).or_insert_with(|| {
                    self.last_uses[block].push((index, operand));
                    calls
                });
            }
        }
        self.last_uses[block].reverse();
        for (value, later) in live {
            self.note_use(value, calls > later);
        }
    }

    fn note_use(&mut self, value: Value, after_call: bool) {
        self.used.insert(value);
        if after_call {
            self.crosses_call.insert(value);
        }
    }

    /// Follows each use back until a call or the definition. Only values with a slot are asked of.
    fn find_needed_soon(&mut self, function: &Function, graph: &FlowGraph) {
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
                let is_new = self.needed_soon[block].last() != Some(&value);
                let live = &self.live_in[block];
                if is_new && live.len() <= CROWD && live.binary_search(&value).is_ok() {
                    self.needed_soon[block].push(value);
                    let before = graph.predecessors(block).iter();
                    pending.extend(before.filter(|&&from| call_free.contains(from)));
                }
            }
        }
    }
}
