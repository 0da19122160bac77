//! Decides when to collect, how much, and how large the heap may be.
//!
//! Each full collection sets a target for the heap from what is live. The nursery and all that
//! young collections promote must fit under it, so that one number bounds the memory in use.

use crate::heap::Usage;
use crate::settings::Settings;
use crate::system::{KIB, MIB};

/// The target's room beyond the live data: this much, and [`GROWTH`] of that data.
const SLACK: usize = 8 * MIB;
const GROWTH: f64 = 0.75;
/// A nursery that stays in the second-level cache.
const SMALL_NURSERY: usize = 512 * KIB;
/// The nursery doubles when more of it survives than the first, and halves below the second.
const HIGH_SURVIVAL: f64 = 0.02;
const LOW_SURVIVAL: f64 = 0.005;
/// Above this, young collections are given up until after the next full one.
const FUTILE_SURVIVAL: f64 = 0.75;
/// Old data may have died though nothing is promoted. A full collection looks for that after so
/// many times the old data has been allocated: the least at first, and more while it finds little.
const LEAST_PATIENCE: usize = 4;
const MOST_PATIENCE: usize = 32;

/// Why a collection is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    /// The nursery is used up. This alone is not a full collection.
    Nursery,
    /// The heap has reached its target or its limit, or too many files are open.
    Growth,
    /// There has been no full collection for a long time.
    Age,
    /// `HRAC_GC_EVERY` asks for it.
    Sample,
}

/// The program at one moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment {
    pub(super) allocated: usize,
    pub(super) stack: usize,
    pub(super) usage: Usage,
}

pub(super) struct Policy {
    collect_every: Option<usize>,
    collect_young_every: Option<usize>,
    limit: usize,
    /// Whether even a young collection takes time in proportion to the whole heap.
    verifies: bool,
    target: usize,
    /// The footprint that shows that scattered old objects are in the way of large new ones.
    crowded: usize,
    nursery: usize,
    /// The share of the nursery that survived the last young collection.
    survival: f64,
    patience: usize,
    /// The ends of the last collection and of the last full one.
    last: Moment,
    last_full: Moment,
}

impl Policy {
    pub(super) fn new(settings: &Settings, verifies: bool) -> Policy {
        Policy {
            collect_every: settings.collect_every,
            collect_young_every: settings.collect_young_every,
            limit: settings.max_heap,
            verifies,
            target: SLACK.min(settings.max_heap),
            crowded: SLACK + SLACK / 8,
            nursery: SMALL_NURSERY,
            survival: 0.0,
            patience: LEAST_PATIENCE,
            last: Moment::default(),
            last_full: Moment::default(),
        }
    }

    pub(super) fn target(&self) -> usize {
        self.target
    }

    pub(super) fn limit(&self) -> usize {
        self.limit
    }

    /// How much more may be allocated before a setting asks for a collection.
    pub(super) fn allowance(&self, allocated: usize) -> Option<usize> {
        let left = |every: Option<usize>, since: Moment| {
            Some(every?.saturating_sub(allocated - since.allocated))
        };
        let full = left(self.collect_every, self.last_full);
        let young = left(self.collect_young_every, self.last);
        full.into_iter().chain(young).min()
    }

    /// Why to collect before allocating `bytes` more, if at all.
    pub(super) fn due(&self, now: Moment, bytes: usize) -> Option<Reason> {
        let young = now.allocated - self.last.allocated;
        let since_full = now.allocated - self.last_full.allocated;
        let is_sampled = |every| since_full > 0 && since_full + bytes > every;
        if self.collect_every.is_some_and(is_sampled) {
            return Some(Reason::Sample);
        }
        if young > 0 && now.usage.footprint > self.crowded {
            return Some(Reason::Growth);
        }
        let occupied = now.usage.occupied;
        let room = self.target.saturating_sub(occupied);
        let nursery = self.nursery.min(self.collect_young_every.unwrap_or(room));
        if young == 0 || young + bytes <= nursery.min(room) {
            return None;
        }
        // A young collection is wasted if a full one must follow soon.
        let reserve = self.target.saturating_sub(self.last_full.usage.occupied) / 8;
        let promoted = (young as f64 * self.survival) as usize;
        Some(if promoted + bytes + reserve > room {
            Reason::Growth
        } else if since_full > self.patience * (occupied + now.stack).max(SLACK) {
            Reason::Age
        } else {
            Reason::Nursery
        })
    }

    /// Learns from a collection that ended `now`, before an allocation of `bytes`.
    pub(super) fn collected(&mut self, reason: Reason, now: Moment, bytes: usize) {
        match reason {
            Reason::Nursery => self.resize_nursery(now),
            _ => self.retarget(reason, now, bytes),
        }
        // Each collection also has a small cost for every block.
        let share = if self.verifies { 2 } else { 64 };
        let least = (now.usage.occupied + now.stack) / share;
        self.nursery = self.nursery.max(least).max(SMALL_NURSERY);
        self.last = now;
    }

    fn resize_nursery(&mut self, now: Moment) {
        let promoted = now.usage.live - self.last.usage.live;
        let allocated = now.allocated - self.last.allocated;
        self.survival = promoted as f64 / allocated.max(1) as f64;
        if self.survival > FUTILE_SURVIVAL {
            self.nursery = self.target;
        } else if self.survival > HIGH_SURVIVAL {
            self.nursery = (self.nursery * 2).min(self.target);
        } else if self.survival < LOW_SURVIVAL {
            self.nursery /= 2;
        }
    }

    fn retarget(&mut self, reason: Reason, now: Moment, bytes: usize) {
        let usage = now.usage;
        // A full collection also scans the stack, so a deep one must make them rarer.
        let room = SLACK + ((usage.live + now.stack) as f64 * GROWTH) as usize;
        let needed = (usage.live + room).max(usage.occupied + room / 2) + bytes;
        // Memory that is held already costs nothing to use, and live data may well rise again.
        let held = match reason {
            Reason::Growth => (usage.resident / 16 * 15)
                .saturating_sub(bytes)
                .min(4 * needed),
            _ => 0,
        };
        self.target = needed.max(held).min(self.limit);
        self.crowded = self
            .target
            .max(needed.max(usage.footprint + bytes + room / 4) + room / 8);
        let found_little = usage.live > self.last.usage.live / 4 * 3;
        self.patience = match reason {
            Reason::Age if found_little => (self.patience * 2).min(MOST_PATIENCE),
            _ => LEAST_PATIENCE,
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
