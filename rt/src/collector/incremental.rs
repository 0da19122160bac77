//! What the collector does to keep to `HRAC_MAX_PAUSE`: it turns full collections into cycles.

use std::time::Instant;

use super::cycle::Cycle;
use super::pacer::Pacer;
use super::policy::Reason;
use super::{Collector, innermost_frame, observer};
use crate::layout::Value;
use crate::system::MIB;

/// An old object costs a full collection to free, so without a target only the largest are made old.
const UNPACED_YOUNG_BUDGET: usize = 32 * MIB;

impl Collector {
    /// The collection to run now, when the policy asks for one for this `reason`.
    pub(super) fn defer_to_cycle(&mut self, reason: Reason) -> Reason {
        let Some(pacer) = &self.pacer else {
            return reason;
        };
        if reason == Reason::Sample || self.policy.is_outrun(self.heap.usage()) {
            return reason;
        }
        if self.cycle.is_none() && (reason != Reason::Nursery || pacer.is_testing) {
            let literals = self.remembered.literal_roots().collect();
            self.cycle = Some(Cycle::new(self.program, reason, &self.heap, literals));
        }
        Reason::Nursery
    }

    /// Spends the rest of a pause that `began` then on the cycle, if there is one. The young
    /// collection has `promoted` so much. Gives whether the cycle has ended.
    pub(super) fn run_slice(
        &mut self,
        began: Instant,
        promoted: usize,
        bytes: usize,
        roots: &[Value],
    ) -> bool {
        let Some(pacer) = &mut self.pacer else {
            return false;
        };
        let mut slice = pacer.slice(began, self.cycle.as_ref().map_or(0, |it| it.slices));
        let ended = self.cycle.take_if(|cycle| {
            cycle.promoted += promoted;
            cycle.advance(
                &mut slice,
                (&mut self.heap, &mut self.stack),
                roots,
                observer(self.program),
            )
        });
        let is_marking = self.cycle.as_ref().is_some_and(Cycle::is_marking);
        let nursery = pacer.nursery(is_marking.then_some(&slice), self.policy.survival());
        self.policy.sliced(self.now(), nursery);
        if let Some(cycle) = &ended {
            self.policy
                .cycle_ended(cycle.reason, self.now(), cycle.promoted, bytes);
            self.stack.trim(innermost_frame(), false);
        }
        ended.is_some()
    }

    /// The most bytes of links that one new object or a run of stores may give a young collection.
    pub(super) fn young_budget(&self) -> usize {
        self.pacer
            .as_ref()
            .map_or(UNPACED_YOUNG_BUDGET, Pacer::young_budget)
    }

    /// How much memory this pause may give back.
    pub(super) fn max_release(&self) -> usize {
        self.pacer.as_ref().map_or(usize::MAX, Pacer::max_release)
    }

    /// The least resident size that the heap may be trimmed to in this pause.
    pub(super) fn trimmed_size(&self) -> usize {
        let target = self.policy.target();
        let Some(pacer) = &self.pacer else {
            return self.policy.kept_size();
        };
        // A cycle starts at the target, so the heap will soon need more than that again.
        let least = self
            .heap
            .usage()
            .resident
            .saturating_sub(pacer.max_release());
        least.max(target + target / 4).min(self.policy.limit())
    }
}
