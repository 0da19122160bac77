//! What the collector does for those who measure it: the statistics, the search for the peak, and
//! the profiler. Without them it does nothing.

use std::ops::Range;

use super::peak::PeakSearch;
use super::policy::Reason;
use super::profiler::{self, Moment};
use super::{Collector, innermost_frame};
use crate::census::Link;
use crate::heap::block::BLOCK;
use crate::heap::{holes, region};
use crate::layout::Value;
use crate::statistics::{self, lifetimes};

impl Collector {
    /// How much may be allocated before the search for the peak or the profiler must look again.
    pub(super) fn measuring_allowance(&self) -> Option<usize> {
        let (bound, allocated) = (self.live_bound(), holes::allocated_bytes());
        let below_peak = self.peak_search.as_ref().map(|it| it.allowance(bound));
        let before_census = profiler::with(|it| it.schedule.allowance(bound, allocated));
        below_peak.into_iter().chain(before_census).min()
    }

    /// Collects, and takes a census, as far as that is needed before an allocation of `bytes`.
    pub(super) fn measure(&mut self, bytes: usize, roots: &[Value]) {
        if self.measuring_allowance().is_none_or(|it| it >= bytes) {
            return;
        }
        self.note_heap();
        self.collect(Reason::Nursery, bytes, roots);
        let is_near = |it: &PeakSearch| it.needs_full_collection(self.live_bound() + bytes);
        if self.peak_search.as_ref().is_some_and(is_near) {
            self.collect(Reason::Sample, bytes, roots);
        }
        let (bound, allocated) = (self.live_bound(), holes::allocated_bytes());
        if profiler::with(|it| it.schedule.is_due(bound, allocated, bytes)) == Some(true) {
            self.take_census(bytes, roots);
        }
    }

    pub(super) fn note_heap(&self) {
        statistics::note_heap(self.heap.usage());
        profiler::with(|it| {
            let granules = region::granule(self.heap.addresses().end);
            // The program may fill the block that it has, and end without asking for another.
            let live = it.schedule.live(self.live_bound()) + BLOCK;
            it.note_heap(granules, holes::allocated_bytes(), live);
        });
    }

    /// Records a collection that has just ended, before an allocation of `bytes`.
    pub(super) fn note_collection(
        &mut self,
        start_ns: usize,
        full: bool,
        ends_cycle: bool,
        bytes: usize,
    ) {
        statistics::note_collection(start_ns, full || ends_cycle, self.heap.usage());
        if full {
            // What survives a cycle may never have been live at one time.
            statistics::note_live_floor(self.heap.usage().live);
        }
        if let Some(search) = &mut self.peak_search {
            search.collected(full, self.heap.usage().live + bytes);
            statistics::note_live_floor(search.floor());
        }
        if full || ends_cycle {
            profiler::with(|it| it.schedule.note_full_collection());
        }
    }

    /// Records that there is no room for `bytes` more.
    pub(super) fn note_exhaustion(&mut self, bytes: usize, roots: &[Value]) {
        statistics::note_exhaustion();
        if profiler::with(|it| it.note_exhaustion()).is_some() {
            self.take_census(bytes, roots);
        }
    }

    fn take_census(&mut self, request: usize, roots: &[Value]) {
        let literals = self
            .remembered
            .literal_roots()
            .map(|it| (Link::Literal, it));
        let moment = Moment {
            others: literals
                .chain(roots.iter().map(|&it| (Link::Other, it)))
                .collect(),
            stack: &mut self.stack,
            innermost: innermost_frame(),
            request,
            allocated: holes::allocated_bytes(),
            marked: self.heap.usage().live,
        };
        profiler::with(|it| (it.take_census)(it, moment));
    }

    fn live_bound(&self) -> usize {
        self.policy.live_bound(holes::allocated_bytes())
    }
}

/// Tells a profile build of memory that may have been freed.
pub(super) fn note_free(free: Range<usize>) {
    let granules = region::granule(free.start)..region::granule(free.end);
    profiler::with(|it| it.note_free(granules.clone()))
        .unwrap_or_else(|| lifetimes::note_free(granules));
}
