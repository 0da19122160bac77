//! What the collector does to keep pauses to their target: it turns full collections into cycles.

use std::time::Instant;

use super::cycle::Cycle;
use super::observer::Collection;
use super::roots::Roots;
use super::{Collector, Mutator, on_free};
use crate::policy::{Pacer, Reason};
use crate::system::MIB;

/// A cycle starts at the target, so the heap will soon need more than that again: by one part in this
/// many.
const OVERSHOOT_DIVISOR: usize = 4;
/// An old object costs a full collection to free, so without a target only the largest are made old.
const UNPACED_YOUNG_BUDGET: usize = 32 * MIB;

impl Collector {
    /// The collection to run now, when the policy asks for one for this `reason`.
    pub(super) fn defer_to_cycle(&mut self, reason: Reason) -> Reason {
        let (Some(pacer), Some(marks)) = (&self.pacer, self.heap.cycle_marks()) else {
            return reason;
        };
        if reason == Reason::Sample || self.policy.target.is_outrun(self.heap.usage()) {
            return reason;
        }
        if self.cycle.is_none() && (reason != Reason::Nursery || pacer.is_testing) {
            let literals = self.remembered.literals().collect();
            self.cycle = Some(Cycle::new(marks, reason, &self.heap, literals));
        }
        Reason::Nursery
    }

    /// Spends the rest of a pause that `began` then on the cycle, if there is one. The young
    /// collection has `promoted` so much.
    pub(super) fn run_slice(
        &mut self,
        began: Instant,
        promoted: usize,
        mutator: Mutator,
    ) -> Collection {
        let Some(pacer) = &mut self.pacer else {
            return Collection::Young;
        };
        let mut slice = pacer.slice(began, self.cycle.as_ref().map_or(0, |it| it.slices));
        let ended = self.cycle.take_if(|cycle| {
            cycle.floating.promoted += promoted;
            let roots = Roots {
                mutator,
                remembered: &self.remembered,
            };
            cycle.advance(&mut slice, &mut self.heap, roots, on_free(self.is_checked))
        });
        let is_marking = self.cycle.as_ref().is_some_and(Cycle::is_marking);
        let nursery = pacer.nursery(is_marking.then_some(&slice), self.policy.survival);
        let now = self.now(mutator);
        self.policy.sliced(now, nursery);
        let Some(cycle) = ended else {
            return Collection::Young;
        };
        self.policy
            .cycle_ended(cycle.reason, now, cycle.floating, mutator.request);
        self.stack.trim(mutator.innermost, false);
        Collection::EndOfCycle
    }

    /// The most bytes of links that one new object or a run of stores may give a young collection.
    pub(super) fn young_budget(&self) -> usize {
        self.pacer
            .as_ref()
            .map_or(UNPACED_YOUNG_BUDGET, Pacer::young_budget)
    }

    /// The most bytes of frames that a young collection may scan, if there is a limit.
    pub(super) fn max_scanned_stack(&self) -> Option<usize> {
        self.pacer.as_ref().map(Pacer::max_scanned_stack)
    }

    /// How much memory this pause may give back.
    pub(super) fn max_release(&self) -> usize {
        self.pacer.as_ref().map_or(usize::MAX, Pacer::max_release)
    }

    /// The least resident size that the heap may be trimmed to in this pause.
    pub(super) fn trimmed_size(&self) -> usize {
        let target = &self.policy.target;
        if self.pacer.is_none() {
            return target.kept_size;
        }
        let least = self
            .heap
            .usage()
            .resident
            .saturating_sub(self.max_release());
        let needed = target.size + target.size / OVERSHOOT_DIVISOR;
        least.max(needed).min(target.cap)
    }
}
