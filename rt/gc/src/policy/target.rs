//! How large the heap may be. Each full collection sets that from what is live.

use super::{Reason, Snapshot};
use crate::heap::Usage;
use crate::heap::block::BLOCK;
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
/// A few large objects make the target swing, and their pages are slow to get back. So after one of
/// them, up to so many times the target stays resident.
const MAX_SWING: usize = 2;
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
        }
    }

    /// Follows a full collection that ended `now`, before a `request` of so many bytes. Gives the
    /// headroom.
    pub(super) fn update(&mut self, reason: Reason, now: Snapshot, request: usize) -> usize {
        let usage = now.usage;
        let room = MIN_HEADROOM + ((usage.live + now.stack) as f64 * self.headroom_ratio) as usize;
        let least = usage.occupied + room / LEAST_HEADROOM_DIVISOR;
        let needed = (usage.live + room).max(least) + request;
        // Memory that is held already costs nothing to use, and live data may well rise again. But
        // what the heap took beyond its target was lost to small holes, and would only be lost again.
        let spare = (usage.resident - usage.resident / UNUSABLE_DIVISOR).saturating_sub(request);
        let held = match reason {
            Reason::Growth => spare.min(MAX_HELD_RATIO * needed).min(self.size),
            _ => 0,
        };
        let previous = std::mem::replace(&mut self.size, needed.max(held).min(self.cap));

        // Scattered survivors may hold more pages than the target, and the nursery needs some too.
        let scattered = usage.footprint + request + room / SCATTERED_HEADROOM_DIVISOR;
        let slack = room / SLACK_DIVISOR;
        self.max_footprint = self.size.max(needed.max(scattered) + slack);
        let swing = if request > BLOCK { MAX_SWING } else { 1 };
        let kept = previous.clamp(self.size, swing * self.size);
        self.kept_size = kept.max(scattered + slack).min(self.cap);
        room
    }

    pub(super) fn is_fragmented(&self, usage: Usage) -> bool {
        usage.footprint > self.max_footprint
    }

    /// Whether the program has allocated so much faster than a cycle marks that it must wait.
    pub(crate) fn is_outrun(&self, usage: Usage) -> bool {
        usage.footprint > self.max_footprint + self.size + MIN_OVERRUN
    }

    /// Whether a full collection left so little room that the program would do little but collect.
    pub(crate) fn is_exhausted(&self, usage: Usage) -> bool {
        usage.live > self.cap - self.cap / EXHAUSTED_DIVISOR
    }
}
