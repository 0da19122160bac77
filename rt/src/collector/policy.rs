//! Decides when to collect, how much, and how large the heap may be.
//!
//! The nursery is the number of bytes that may be allocated between two young collections. Each
//! full collection sets a target size for the heap from what is live. The nursery and all that
//! young collections promote must fit under it, so that one number bounds the memory in use.

use crate::heap::Usage;
use crate::heap::block::BLOCK;
use crate::settings::Settings;
use crate::system::{KIB, MIB};

/// The target's room beyond the live data: this much, and [`HEADROOM_RATIO`] of that data.
const MIN_HEADROOM: usize = 2 * MIB;
const HEADROOM_RATIO: f64 = 0.75;
/// The ratio with a paced nursery. Survivors are then marked twice, so cycles are made rarer.
const PACED_HEADROOM_RATIO: f64 = 1.1;
/// A nursery that stays in the second-level cache.
const MIN_NURSERY: usize = 512 * KIB;
/// The nursery doubles when more of it survives than the first, and halves below the second.
const HIGH_SURVIVAL: f64 = 0.02;
const LOW_SURVIVAL: f64 = 0.005;
/// Above this, young collections are given up until after the next full one.
const MAX_SURVIVAL: f64 = 0.75;
/// Old data may die though nothing is promoted, so a full collection also runs at intervals. The
/// interval is in multiples of the old data, and doubles while those collections free little.
const MIN_FULL_INTERVAL: usize = 4;
const MAX_FULL_INTERVAL: usize = 32;
/// Less old data than this counts as this much, in that interval.
const MIN_OLD_SIZE: usize = 8 * MIB;
/// With a paced nursery, a granule of the remembered set counts as so many bytes allocated.
const BYTES_PER_WRITE: usize = 128;
/// A cycle is given up if the heap passes its target by as much again, and by this.
const MIN_OVERRUN: usize = 16 * MIB;

/// Why a collection is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// The nursery is used up. This alone is not a full collection.
    Nursery,
    /// The heap has reached its target or its limit, or too many files are open.
    Growth,
    /// There has been no full collection for a long time.
    Age,
    /// `HRAC_GC_EVERY` or `HRAC_FIND_PEAK` asks for it.
    Sample,
}

/// Sizes at one moment, in bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Snapshot {
    pub(super) allocated: usize,
    pub(super) stack: usize,
    pub(super) usage: Usage,
    /// How many granules are in the remembered set.
    pub(super) written: usize,
}

pub(super) struct Policy {
    collect_every: Option<usize>,
    collect_young_every: Option<usize>,
    limit: usize,
    /// Whether even a young collection takes time in proportion to the whole heap.
    verifies: bool,
    target: usize,
    /// How much memory the heap keeps, when it could give more back.
    kept_size: usize,
    /// A larger footprint means that scattered old objects are in the way of large new ones.
    max_footprint: usize,
    nursery: usize,
    /// The nursery that keeps pauses to their target, if they have one. It overrides the other.
    paced_nursery: Option<usize>,
    /// The share of the nursery that survived the last young collection.
    survival: f64,
    full_interval: usize,
    /// The ends of the last collection and of the last full one.
    last: Snapshot,
    last_full: Snapshot,
}

impl Policy {
    pub(super) fn new(settings: &Settings, verifies: bool, paced_nursery: Option<usize>) -> Policy {
        Policy {
            paced_nursery,
            collect_every: settings.collect_every,
            collect_young_every: settings.collect_young_every,
            limit: settings.max_heap,
            verifies,
            target: MIN_HEADROOM.min(settings.max_heap),
            kept_size: MIN_HEADROOM.min(settings.max_heap),
            max_footprint: MIN_HEADROOM + MIN_HEADROOM / 8,
            nursery: MIN_NURSERY,
            survival: 0.0,
            full_interval: MIN_FULL_INTERVAL,
            last: Snapshot::default(),
            last_full: Snapshot::default(),
        }
    }

    pub(super) fn target(&self) -> usize {
        self.target
    }

    pub(super) fn kept_size(&self) -> usize {
        self.kept_size
    }

    pub(super) fn limit(&self) -> usize {
        self.limit
    }

    /// The most that can be live once so much has been `allocated`.
    pub(super) fn live_bound(&self, allocated: usize) -> usize {
        self.last.usage.live + (allocated - self.last.allocated)
    }

    /// How much more may be allocated before a setting asks for a collection.
    pub(super) fn allowance(&self, allocated: usize) -> Option<usize> {
        let left = |every: Option<usize>, since: Snapshot| {
            Some(every?.saturating_sub(allocated - since.allocated))
        };
        let full = left(self.collect_every, self.last_full);
        let young = left(self.collect_young_every, self.last);
        let paced = left(self.paced_nursery, self.last);
        full.into_iter().chain(young).chain(paced).min()
    }

    /// Why to collect before allocating `bytes` more, if at all.
    pub(super) fn due(&self, now: Snapshot, bytes: usize) -> Option<Reason> {
        let young = now.allocated - self.last.allocated;
        let since_full = now.allocated - self.last_full.allocated;
        let is_sampled = |every| since_full > 0 && since_full + bytes > every;
        if self.collect_every.is_some_and(is_sampled) {
            return Some(Reason::Sample);
        }
        let is_fragmented = now.usage.footprint > self.max_footprint;
        let occupied = now.usage.occupied;
        let (room, nursery) = match self.paced_nursery {
            // A cycle must start while there is room for it to finish.
            Some(paced) => (
                self.target.min(self.limit / 4 * 3).saturating_sub(occupied),
                paced.saturating_sub(now.written * BYTES_PER_WRITE),
            ),
            None if is_fragmented => (0, 0),
            None => {
                let room = self.target.saturating_sub(occupied);
                (room, self.nursery.min(room))
            }
        };
        if young == 0 || young + bytes <= nursery.min(self.collect_young_every.unwrap_or(nursery)) {
            return None;
        }
        // A young collection is wasted if a full one must follow soon.
        let reserve = self.target.saturating_sub(self.last_full.usage.occupied) / 8;
        let promoted = (young as f64 * self.survival) as usize;
        Some(if is_fragmented || promoted + bytes + reserve > room {
            Reason::Growth
        } else if since_full > self.full_interval * (occupied + now.stack).max(MIN_OLD_SIZE) {
            Reason::Age
        } else {
            Reason::Nursery
        })
    }

    /// Learns from a collection that ended `now`, before an allocation of `bytes`.
    pub(super) fn collected(&mut self, reason: Reason, now: Snapshot, bytes: usize) {
        match reason {
            Reason::Nursery => self.resize_nursery(now),
            _ => self.retarget(reason, now, bytes),
        }
        // Each collection also has a small cost for every block.
        let share = if self.verifies { 2 } else { 64 };
        let least = (now.usage.occupied + now.stack) / share;
        self.nursery = self.nursery.max(least).max(MIN_NURSERY);
        self.last = now;
    }

    /// Learns from a slice that ended `now`, after which the `nursery` is to have this size.
    pub(super) fn sliced(&mut self, now: Snapshot, nursery: usize) {
        let least = if self.verifies {
            (now.usage.occupied + now.stack) / 2
        } else {
            0
        };
        (self.paced_nursery, self.last) = (Some(nursery.max(least)), now);
    }

    /// Learns from a cycle that ended `now`. What was `promoted` during it may not be live.
    pub(super) fn cycle_ended(
        &mut self,
        reason: Reason,
        mut now: Snapshot,
        promoted: usize,
        bytes: usize,
    ) {
        now.usage.live -= promoted.min(now.usage.live / 4);
        self.retarget(reason, now, bytes);
    }

    /// Whether the program has allocated so much faster than a cycle marks that it must wait.
    pub(super) fn is_outrun(&self, usage: Usage) -> bool {
        usage.footprint > self.max_footprint + self.target + MIN_OVERRUN
    }

    /// The share of the nursery that survived the last young collection.
    pub(super) fn survival(&self) -> f64 {
        self.survival
    }

    fn resize_nursery(&mut self, now: Snapshot) {
        let promoted = now.usage.live - self.last.usage.live;
        let allocated = now.allocated - self.last.allocated;
        self.survival = promoted as f64 / allocated.max(1) as f64;
        if self.survival > MAX_SURVIVAL {
            self.nursery = self.target;
        } else if self.survival > HIGH_SURVIVAL {
            self.nursery = (self.nursery * 2).min(self.target);
        } else if self.survival < LOW_SURVIVAL {
            self.nursery /= 2;
        }
    }

    fn retarget(&mut self, reason: Reason, now: Snapshot, bytes: usize) {
        let usage = now.usage;
        // A full collection also scans the stack, so a deep one must make them rarer.
        let ratio = self
            .paced_nursery
            .map_or(HEADROOM_RATIO, |_| PACED_HEADROOM_RATIO);
        let room = MIN_HEADROOM + ((usage.live + now.stack) as f64 * ratio) as usize;
        let needed = (usage.live + room).max(usage.occupied + room / 2) + bytes;
        // Memory that is held already costs nothing to use, and live data may well rise again. But
        // what the heap took beyond its target was lost to small holes, and would only be lost again.
        let spare = (usage.resident / 16 * 15).saturating_sub(bytes);
        let held = match reason {
            Reason::Growth => spare.min(4 * needed).min(self.target),
            _ => 0,
        };
        let previous = std::mem::replace(&mut self.target, needed.max(held).min(self.limit));
        // A few large objects make the target swing, and their pages are slow to get back.
        let swing = if bytes > BLOCK { 2 } else { 1 };
        let kept = previous.clamp(self.target, swing * self.target);
        let scattered = usage.footprint + bytes + room / 4;
        self.max_footprint = self.target.max(needed.max(scattered) + room / 8);
        // Scattered survivors may hold more pages than the target, and the nursery needs some too.
        self.kept_size = kept.max(scattered + room / 8).min(self.limit);
        let found_little = usage.live > self.last.usage.live / 4 * 3;
        self.full_interval = match reason {
            Reason::Age if found_little => (self.full_interval * 2).min(MAX_FULL_INTERVAL),
            _ => MIN_FULL_INTERVAL,
        };
        // A small nursery finds out cheaply whether young collections pay again.
        self.nursery = self.nursery.min(room / 4);
        self.last_full = now;
    }

    /// Whether a full collection left so little room that the program would do little but collect.
    pub(super) fn is_exhausted(&self, usage: Usage) -> bool {
        usage.live > self.limit - self.limit / 32
    }
}
