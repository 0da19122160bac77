//! Where each value dies, and how its life lies among the calls.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Block, Effects, FlowGraph, Function, LiveValues, Point, Value};

use super::{CROWD, THRONG, clobbers_registers, has_call};

/// The lives of the values that need a place to be kept in.
pub(crate) struct Lifetimes {
    live: LiveValues,
    /// The values that each instruction uses last, in the order of the instructions.
    last_uses: SecondaryMap<Block, Vec<(usize, Value)>>,
    /// The live values that some path from each block's start uses before any call, sorted.
    needed_soon: SecondaryMap<Block, Vec<Value>>,
    used: EntitySet<Value>,
    crosses_call: SecondaryMap<Value, bool>,
}

impl Lifetimes {
    /// Follows the values for which `is_kept` holds.
    pub(crate) fn new(
        function: &Function,
        graph: &FlowGraph,
        is_kept: impl Fn(Value) -> bool,
    ) -> Lifetimes {
        let mut lifetimes = Lifetimes {
            live: LiveValues::new(function, graph, &is_kept),
            last_uses: SecondaryMap::new(),
            needed_soon: SecondaryMap::new(),
            used: EntitySet::new(),
            crosses_call: SecondaryMap::new(),
        };
        let mut living = Living::default();
        for &block in graph.reverse_postorder() {
            lifetimes.walk_back(function, block, &mut living, &is_kept);
        }
        lifetimes.find_needed_soon(function, graph);
        lifetimes
    }

    /// The values from other blocks that are live when `block` is entered, in increasing order.
    pub(crate) fn live_in(&self, block: Block) -> &[Value] {
        self.live.live_in(block)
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
        self.crosses_call[value]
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
        living: &mut Living,
        is_kept: impl Fn(Value) -> bool,
    ) {
        let data = &function.blocks[block];
        let beyond = (data.terminator.edges().iter()).flat_map(|edge| self.live_in(edge.block));
        let last = data.terminator.uses().filter(|&value| is_kept(value));
        (beyond.copied().chain(last)).for_each(|value| _ = living.insert(value, 0));
        let mut calls = 0;
        for (index, inst) in data.insts.iter().enumerate().rev() {
            if let Some(result) = inst.result {
                self.note_birth(result, living.remove(result), calls);
            }
            let is_crowded = living.count > CROWD && inst.op.effects().contains(Effects::COLLECTS);
            calls += u32::from(is_crowded || living.count > THRONG || clobbers_registers(&inst.op));
            for &operand in &inst.args {
                if is_kept(operand) && living.insert(operand, calls) {
                    self.last_uses[block].push((index, operand));
                }
            }
        }
        self.last_uses[block].reverse();
        for &param in &data.params {
            self.note_birth(param, living.remove(param), calls);
        }
        for &value in self.live.live_in(block) {
            self.crosses_call[value] |= living.remove(value).is_some_and(|later| calls > later);
        }
    }

    /// Of the block's calls, so many come after the definition, and after the last use if any.
    fn note_birth(&mut self, value: Value, after_use: Option<u32>, after_birth: u32) {
        if let Some(after_use) = after_use {
            self.used.insert(value);
            self.crosses_call[value] |= after_birth > after_use;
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
                let live = self.live.live_in(block);
                if is_new && live.len() <= CROWD && live.binary_search(&value).is_ok() {
                    self.needed_soon[block].push(value);
                    let before = graph.predecessors(block).iter();
                    pending.extend(before.filter(|&&from| call_free.contains(from)));
                }
            }
        }
    }
}

/// The values that are live at some point of a block. It is empty between blocks.
#[derive(Default)]
struct Living {
    /// For each, the number of the block's calls that come after its last use.
    later_calls: SecondaryMap<Value, Option<u32>>,
    count: usize,
}

impl Living {
    /// Says whether `value` is new.
    fn insert(&mut self, value: Value, later_calls: u32) -> bool {
        let is_new = self.later_calls[value].is_none();
        self.later_calls[value].get_or_insert(later_calls);
        self.count += usize::from(is_new);
        is_new
    }

    fn remove(&mut self, value: Value) -> Option<u32> {
        self.later_calls[value].take().inspect(|_| self.count -= 1)
    }
}
