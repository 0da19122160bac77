//! Decides when to take a census.
//!
//! One is due whenever the live heap may have passed the largest so far by a tolerance. Others are
//! taken at intervals, to show the heap over time.
//!
//! While data is being built, only temporaries hold it, and a census sees just a part. So more are
//! taken when the growth may be over: when it slows down, or when a new site allocates.

use std::time::Duration;

use hrac_gc::KIB;
use hrac_gc::observer::{Inspection, Sizes};

use crate::process::processor_time;

/// The tolerance is the size of the heap over this.
const TOLERANCE_DIVISOR: usize = 25;
/// Once the program is under way, the tolerance is at least this.
const MIN_TOLERANCE: usize = 128 * KIB;
/// The tolerance doubles while censuses find no new peak, at most so often.
const MAX_DOUBLINGS: u32 = 4;
/// Once censuses have taken this long, the tolerance grows until each takes only [`TIME_RATIO`] times
/// as long as the program has run since the last.
const FREE_TIME: Duration = Duration::from_millis(2500);
const TIME_RATIO: f64 = 3.0;
/// Between two censuses at intervals, the program allocates at least so many times the live heap,
/// and its total grows by one part in [`INTERVAL_DIVISOR`].
const INTERVAL_IN_HEAPS: usize = 8;
const INTERVAL_DIVISOR: usize = 32;
/// For how many new sites a census is taken after the heap has grown.
const MAX_FOLLOW_UPS: u32 = 4;

pub(super) struct Schedule {
    peak: usize,
    /// The size of the live heap that must not be passed without a census.
    threshold: usize,
    tolerance: usize,
    /// How much of what the collector has marked the last census found to be garbage.
    garbage: usize,
    /// How many more censuses have been in vain than have not.
    setbacks: u32,
    /// The bytes allocated at which the next interval ends.
    next_interval: usize,
    /// The bytes allocated at the last census.
    last_allocated: usize,
    /// For how many more new sites a census is taken.
    follow_ups: u32,
    /// When the last census ended. Times are the processor's, so that other load changes little.
    resumed: Duration,
    spent: Duration,
}

impl Schedule {
    pub(super) fn new() -> Schedule {
        Schedule {
            peak: 0,
            threshold: 0,
            tolerance: 0,
            garbage: 0,
            setbacks: 0,
            next_interval: 0,
            last_allocated: 0,
            follow_ups: 0,
            resumed: processor_time(),
            spent: Duration::ZERO,
        }
    }

    /// The most that can be live.
    pub(super) fn live(&self, sizes: Sizes) -> usize {
        sizes.live_bound.saturating_sub(self.garbage)
    }

    /// How much may be allocated before the program must ask whether a census is due.
    pub(super) fn allowance(&self, sizes: Sizes) -> usize {
        let below_threshold = self.threshold.saturating_sub(self.live(sizes));
        below_threshold.min(self.next_interval.saturating_sub(sizes.allocated))
    }

    /// Whether to take one after a young collection, and before a `request` of so many bytes.
    pub(super) fn is_due(&self, sizes: Sizes, request: usize) -> bool {
        self.live(sizes) + request + self.tolerance / 4 > self.threshold
            || sizes.allocated + request > self.next_interval
    }

    pub(super) fn note_full_collection(&mut self) {
        self.garbage = 0;
    }

    /// Records that a site has allocated for the first time. Gives whether a census is now due.
    pub(super) fn note_new_site(&mut self) -> bool {
        let is_due = self.follow_ups > 0;
        if is_due {
            (self.follow_ups, self.next_interval) = (self.follow_ups - 1, 0);
        }
        is_due
    }

    /// Learns from a census that was `begun` then, and has found so much to be `live`.
    pub(super) fn finish(&mut self, begun: Duration, live: usize, heap: Inspection) {
        let Sizes {
            allocated, marked, ..
        } = heap.sizes;
        let (taken, between) = (processor_time() - begun, begun - self.resumed);
        (self.spent, self.resumed) = (self.spent + taken, processor_time());
        let excess = if self.spent > FREE_TIME {
            taken.div_duration_f64(between) / TIME_RATIO
        } else {
            0.0
        };
        let affordable = (live.saturating_sub(self.peak) as f64 * excess) as usize;
        let is_at_interval = allocated + heap.request > self.next_interval;
        let has_grown = live >= self.peak + self.tolerance / 4;
        let is_in_vain = !has_grown && !is_at_interval;
        if has_grown && !is_at_interval {
            self.follow_ups = MAX_FOLLOW_UPS;
        }
        self.setbacks = if is_in_vain {
            (self.setbacks + 1).min(MAX_DOUBLINGS + 1)
        } else {
            self.setbacks.saturating_sub(1)
        };
        let work = live + heap.stack;
        let least = MIN_TOLERANCE.min(allocated / 16 + KIB / 4);
        self.peak = self.peak.max(live);
        self.tolerance = (self.peak.max(work) / TOLERANCE_DIVISOR)
            .max(least)
            .max(affordable.min(live / 2));
        // One setback is no pattern.
        let patience = self.tolerance << self.setbacks.saturating_sub(1);
        self.threshold = (self.peak + self.tolerance).max(live + patience);
        self.garbage = marked.saturating_sub(live);
        let mut interval = (INTERVAL_IN_HEAPS * work).max(allocated / INTERVAL_DIVISOR);
        if has_grown {
            let last_interval = allocated - self.last_allocated;
            interval = interval.min(2 * last_interval.max(patience));
        }
        self.last_allocated = allocated;
        self.next_interval = allocated + interval.max(least);
    }
}
