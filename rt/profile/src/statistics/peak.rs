//! Finds the peak of the live heap, which collections at regular intervals can miss.
//!
//! The live heap is never more than what the last collection marked and what has been allocated
//! since. So it is enough to collect whenever that sum would pass the greatest size seen so far by
//! the tolerance. A young collection is tried first, since it often brings the sum down.

use hrac_gc::{GIB, KIB};

/// The tolerance is the peak over this, and at least [`MIN_TOLERANCE`].
const TOLERANCE_DIVISOR: usize = 50;
const MIN_TOLERANCE: usize = KIB;
/// The tolerance doubles whenever so many bytes have been marked, or so many times the peak if that
/// is more. Otherwise a heap that stays near its peak could take hours.
const MAX_WORK: usize = 4 * GIB;
const MAX_WORK_IN_PEAKS: usize = 200;
/// What any collection costs, in bytes marked.
const COLLECTION_WORK: usize = 4 * KIB;

pub(super) struct PeakSearch {
    /// The live heap has been this large.
    floor: usize,
    /// How often the tolerance has doubled, and the work done since.
    doublings: u32,
    work: usize,
}

impl PeakSearch {
    /// Starts from a size that the live heap is known to reach.
    pub(super) fn new(floor: usize) -> PeakSearch {
        PeakSearch {
            floor,
            doublings: 0,
            work: 0,
        }
    }

    pub(super) fn floor(&self) -> usize {
        self.floor
    }

    /// How much may be allocated before the next collection, if the live heap is at most `bound`.
    pub(super) fn allowance(&self, bound: usize) -> usize {
        (self.floor + self.tolerance()).saturating_sub(bound)
    }

    /// Whether `bound` leaves so little room that only a full collection helps.
    pub(super) fn needs_full_collection(&self, bound: usize) -> bool {
        self.allowance(bound) < self.tolerance() / 2
    }

    /// Learns from a collection after which the live heap is at most `bound`; exactly, if it was `full`.
    pub(super) fn collected(&mut self, full: bool, bound: usize) {
        self.work += COLLECTION_WORK;
        if full {
            self.floor = self.floor.max(bound);
            self.work += bound;
        }
        if self.work > MAX_WORK.max(MAX_WORK_IN_PEAKS * self.floor) {
            (self.doublings, self.work) = (self.doublings + 1, 0);
        }
    }

    fn tolerance(&self) -> usize {
        (self.floor / TOLERANCE_DIVISOR).max(MIN_TOLERANCE) << self.doublings
    }
}
