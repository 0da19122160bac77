//! How large the heap may be. Each full collection sets that from what is live.

use super::{Reason, Snapshot};
use crate::heap::Usage;
use crate::system::MIB;

/// The target's room beyond the live data: this much, and a share of that data and of the stack.
/// A full collection also scans the stack, so a deep one must make them rarer.
const MIN_HEADROOM: usize = 2 * MIB;
const HEADROOM_RATIO: f64 = 0.75;
/// The share with incremental cycles. Survivors are then marked twice, so cycles are made rarer.
const PACED_HEADROOM_RATIO: f64 = 1.1;
/// So many parts of the headroom: what is left even if small holes take the rest, what scattered
/// survivors leave to the nursery, and the slack before they count as in the way.
const LEAST_HEADROOM_DIVISOR: usize = 2;
const SCATTERED_HEADROOM_DIVISOR: usize = 4;
const SLACK_DIVISOR: usize = 8;
/// The target may keep the memory that the heap holds, less one part in this many, but no more than
/// so many times what it needs.
const UNUSABLE_DIVISOR: usize = 16;
const MAX_HELD_RATIO: usize = 4;
/// Programs that have needed much memory tend to need it again, and pages are slow to get back. So
/// the greatest target is remembered until the program has allocated so many times as much.
const PEAK_LIFETIME: usize = 2;
/// A cycle is given up if the heap passes its target by as much again, and by this.
const MIN_OVERRUN: usize = 16 * MIB;
/// The heap is exhausted if a full collection leaves less than one part in this many of the cap.
const EXHAUSTED_DIVISOR: usize = 32;

/// Sizes of the heap, in bytes.
pub(crate) struct HeapTarget {
    /// The most that the user allows.
    pub(crate) cap: usize,
    /// What young and old objects together should fit in.
    pub(crate) size: usize,
    /// How much memory the heap keeps, when it could give more back.
    pub(crate) kept_size: usize,
    /// A larger footprint means that scattered old objects are in the way of large new ones.
    max_footprint: usize,
    headroom_ratio: f64,
    /// The greatest recent size, and how much had been allocated when it was last in use.
    peak: usize,
    peak_time: usize,
    /// The largest object that has been made since the size was set.
    largest_object: usize,
}

impl HeapTarget {
    pub(super) fn new(cap: usize, is_paced: bool) -> HeapTarget {
        HeapTarget {
            cap,
            size: MIN_HEADROOM.min(cap),
            kept_size: MIN_HEADROOM.min(cap),
            max_footprint: MIN_HEADROOM + MIN_HEADROOM / SLACK_DIVISOR,
            headroom_ratio: if is_paced {
                PACED_HEADROOM_RATIO
            } else {
                HEADROOM_RATIO
            },
            peak: 0,
            peak_time: 0,
            largest_object: 0,
        }
    }

    /// Follows a full collection that ended `now`, before a `request` of so many bytes. Gives the
    /// headroom.
    pub(super) fn update(&mut self, reason: Reason, now: Snapshot, request: usize) -> usize {
        let usage = now.usage;
        self.largest_object = 0;
        let room = MIN_HEADROOM + ((usage.live + now.stack) as f64 * self.headroom_ratio) as usize;
        let least = usage.occupied + room / LEAST_HEADROOM_DIVISOR;
        let needed = (usage.live + room).max(least) + request;
        self.age_peak(reason, needed, now.allocated);
        // Memory that is held already costs nothing to use, and live data may well rise again. But
        // what the heap took beyond its target was lost to small holes, and would only be lost again.
        let spare = (usage.resident - usage.resident / UNUSABLE_DIVISOR).saturating_sub(request);
        let held = spare.min(MAX_HELD_RATIO * needed).min(self.peak);
        self.size = needed.max(held).min(self.cap);
        self.peak = self.peak.max(self.size);

        // Scattered survivors may hold more pages than the target, and the nursery needs some too.
        let scattered = usage.footprint + request + room / SCATTERED_HEADROOM_DIVISOR;
        let slack = room / SLACK_DIVISOR;
        self.max_footprint = self.size.max(needed.max(scattered) + slack);
        let kept = self.size.max(self.peak.min(usage.resident));
        self.kept_size = kept.max(scattered + slack).min(self.cap);
        room
    }

    /// Lowers the peak, if the heap has long `needed` far less.
    fn age_peak(&mut self, reason: Reason, needed: usize, allocated: usize) {
        let useful = MAX_HELD_RATIO * needed;
        if reason != Reason::Growth {
            self.peak = 0;
        }
        if self.peak <= useful || allocated - self.peak_time > PEAK_LIFETIME * self.peak {
            (self.peak, self.peak_time) = (self.peak.min(useful), allocated);
        }
    }

    pub(super) fn is_fragmented(&self, usage: Usage) -> bool {
        usage.footprint > self.max_footprint
    }

    pub(crate) fn note_object(&mut self, bytes: usize) {
        self.largest_object = self.largest_object.max(bytes);
    }

    /// Whether the program has allocated so much faster than a cycle marks that it must wait. One
    /// huge object is no sign of that, so it counts as if the target had known of it.
    pub(crate) fn is_outrun(&self, usage: Usage) -> bool {
        let overrun = self.size + self.largest_object + MIN_OVERRUN;
        usage.footprint > self.max_footprint + self.largest_object + overrun
    }

    /// Whether a full collection left so little room that the program would do little but collect.
    pub(crate) fn is_exhausted(&self, usage: Usage) -> bool {
        usage.live > self.cap - self.cap / EXHAUSTED_DIVISOR
    }
}
