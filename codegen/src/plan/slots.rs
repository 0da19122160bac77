//! Gives a spill slot to each value that is live across a call.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, FlowGraph, Function, Point, SparseBitSet, Value};

use super::{LiveRanges, MAX_PRESSURE};

/// A colouring in which values that are never live together share a slot.
///
/// In SSA form, taking the lowest free slot at each definition uses the fewest. That is given up
/// above [`MAX_PRESSURE`].
#[derive(Default)]
pub(crate) struct SpillSlots {
    slots: SecondaryMap<Value, Option<u32>>,
    /// No value has this slot, or a higher one.
    end: u32,
}

impl SpillSlots {
    pub(crate) fn new(function: &Function, graph: &FlowGraph, ranges: &LiveRanges) -> SpillSlots {
        let mut slots = SpillSlots::default();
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
        self.slots[value]
    }

    /// Slots that none of the `live` values has. Above [`MAX_PRESSURE`], it would take too long to
    /// find the gaps among them.
    pub(crate) fn free(&self, live: &SparseBitSet, ranges: &LiveRanges) -> FreeSlots {
        let mut free = FreeSlots::default();
        if live.len() > MAX_PRESSURE {
            free.next = self.end;
        } else {
            free.taken
                .extend(live.iter().flat_map(|it| self.of(ranges.value(it))));
            free.taken.sort_unstable_by(|left, right| right.cmp(left));
        }
        free
    }

    fn colour(&mut self, function: &Function, block: Block, ranges: &LiveRanges) {
        let mut free = self.free(ranges.live_in(block), ranges);
        let data = &function.blocks[block];
        for &param in &data.params {
            self.slots[param] = ranges.crosses_call(param).then(|| free.take());
        }
        for (index, inst) in data.insts.iter().enumerate() {
            let last_uses = ranges.last_uses(Point { block, index });
            let released = last_uses.filter_map(|value| self.of(value));
            free.released.extend(released);
            if let Some(result) = inst.result {
                self.slots[result] = ranges.crosses_call(result).then(|| free.take());
            }
        }
        self.end = self.end.max(free.next);
    }
}

/// Hands out the lowest slot that is known to be free.
#[derive(Default)]
pub(crate) struct FreeSlots {
    released: std::collections::BTreeSet<u32>,
    /// The slots at or above `next` that were in use to begin with, highest first.
    taken: Vec<u32>,
    next: u32,
}

impl FreeSlots {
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
