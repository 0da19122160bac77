//! Gives a spill slot to each value that is live across a call.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, FlowGraph, Function, Point, Value};

use super::LiveRanges;

/// A colouring in which values that are never live together share a slot.
///
/// In SSA form, taking the lowest free slot at each definition uses the fewest.
pub(crate) struct SpillSlots(SecondaryMap<Value, Option<u32>>);

impl SpillSlots {
    pub(crate) fn new(function: &Function, graph: &FlowGraph, ranges: &LiveRanges) -> SpillSlots {
        let mut slots = SpillSlots(SecondaryMap::new());
        for &block in graph.reverse_postorder() {
            let mut definitions = function.blocks[block].definitions();
            if definitions.any(|value| ranges.crosses_call(value)) {
                slots.colour(function, block, ranges);
            }
        }
        slots
    }

    /// The slot of `value`, if it ever needs one.
    pub(crate) fn of(&self, value: Value) -> Option<u32> {
        self.0[value]
    }

    fn colour(&mut self, function: &Function, block: Block, ranges: &LiveRanges) {
        let live_in = ranges.live_in(block).iter();
        let mut free = FreeSlots::without(live_in.filter_map(|&value| self.of(value)));
        let data = &function.blocks[block];
        for &param in &data.params {
            self.0[param] = ranges.crosses_call(param).then(|| free.take());
        }
        for (index, inst) in data.insts.iter().enumerate() {
            let last_uses = ranges.last_uses(Point { block, index });
            let released = last_uses.filter_map(|value| self.of(value));
            free.released.extend(released);
            if let Some(result) = inst.result {
                self.0[result] = ranges.crosses_call(result).then(|| free.take());
            }
        }
    }
}

/// Hands out the lowest slot that is not in use.
pub(crate) struct FreeSlots {
    released: std::collections::BTreeSet<u32>,
    /// The slots at or above `next` that were in use to begin with, highest first.
    taken: Vec<u32>,
    next: u32,
}

impl FreeSlots {
    pub(crate) fn without(taken: impl Iterator<Item = u32>) -> FreeSlots {
        let mut taken: Vec<u32> = taken.collect();
        taken.sort_unstable_by(|left, right| right.cmp(left));
        FreeSlots {
            released: Default::default(),
            taken,
            next: 0,
        }
    }

    pub(crate) fn take(&mut self) -> u32 {
        while self.taken.pop_if(|slot| *slot == self.next).is_some() {
            self.next += 1;
        }
        if let Some(&lowest) = self.released.first().filter(|&&slot| slot < self.next) {
            self.released.remove(&lowest);
            return lowest;
        }
        self.next += 1;
        self.next - 1
    }
}
