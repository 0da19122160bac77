//! Decides when to collect, and how much.
//!
//! The [`nursery`] and all that young collections promote must fit under the heap's [`target`], so
//! that one number bounds the memory in use.

mod nursery;
mod pacer;
mod segregation;
mod target;

use crate::embedder::Settings;
use hrac_abi::layout::GRANULE;

use crate::heap::Usage;
use crate::system::MIB;
pub(crate) use nursery::BYTES_PER_WRITE;
use nursery::Nursery;
pub(crate) use pacer::{Pacer, Slice};
pub(crate) use segregation::Segregation;
use target::HeapTarget;

/// Old data may die though nothing is promoted, so a full collection also runs at intervals. The
/// interval is in multiples of the old data, and doubles while those collections free little.
const MIN_FULL_INTERVAL: usize = 4;
const MAX_FULL_INTERVAL: usize = 32;
/// Less than one part in this many of the old data is little.
const LITTLE_DIVISOR: usize = 4;
/// Less old data than this counts as this much, in that interval.
const MIN_OLD_SIZE: usize = 8 * MIB;
/// A young collection is wasted if a full one must follow soon: if it would leave less than one part
/// in this many of the headroom.
const RESERVE_DIVISOR: usize = 8;
/// What is promoted during a cycle may not be live. At most one part in this many of the survivors is
/// discounted for that.
const FLOATING_DIVISOR: usize = 4;
/// How much of the breakage still counts after a collection that breaks less. One that a large object
/// brings on breaks nothing.
const BREAKAGE_DECAY: f64 = 0.5;

/// Why a collection is run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reason {
    /// The nursery is used up. This alone is not a full collection.
    Nursery,
    /// The heap has reached its target or its cap, or too many files are open.
    Growth,
    /// There has been no full collection for a long time.
    Age,
    /// A setting or an observer asks for it.
    Sample,
}

/// Sizes at one moment, in bytes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Snapshot {
    pub(crate) allocated: usize,
    pub(crate) stack: usize,
    pub(crate) usage: Usage,
    /// How many granules are in the remembered set.
    pub(crate) written: usize,
    /// How many weak pairs have ever been broken.
    pub(crate) broken: usize,
}

impl Snapshot {
    /// What a full collection would go through.
    fn old_size(self) -> usize {
        self.usage.occupied + self.stack
    }
}

/// The bytes that have become old during a cycle. Most of them survive it, live or not.
#[derive(Clone, Copy, Default)]
pub(crate) struct Floating {
    /// By young collections, which found them live.
    pub(crate) promoted: usize,
    /// As huge new objects, of which nothing is known.
    pub(crate) pretenured: usize,
}

pub(crate) struct Policy {
    pub(crate) target: HeapTarget,
    nursery: Nursery,
    /// The share of the nursery that survived the last young collection.
    pub(crate) survival: f64,
    /// The share of it that has lately been weak pairs that broke.
    breakage: f64,
    full_interval: usize,
    collect_every: Option<usize>,
    collect_young_every: Option<usize>,
    /// Whether even a young collection takes time in proportion to the whole heap.
    verifies: bool,
    /// The ends of the last collection and of the last full one.
    last: Snapshot,
    last_full: Snapshot,
}

impl Policy {
    pub(crate) fn new(settings: &Settings, verifies: bool, pacer: Option<&Pacer>) -> Policy {
        let paced = |pacer: &Pacer| Nursery::Paced(pacer.nursery(None, 0.0));
        Policy {
            target: HeapTarget::new(settings.max_heap, pacer.is_some()),
            nursery: pacer.map_or(Nursery::SMALLEST, paced),
            survival: 0.0,
            breakage: 0.0,
            full_interval: MIN_FULL_INTERVAL,
            collect_every: settings.collect_every,
            collect_young_every: settings.collect_young_every,
            verifies,
            last: Snapshot::default(),
            last_full: Snapshot::default(),
        }
    }

    /// The most that can be live once so much has been `allocated`.
    pub(crate) fn live_bound(&self, allocated: usize) -> usize {
        self.last.usage.live + (allocated - self.last.allocated)
    }

    /// How much more may be allocated before a setting asks for a collection.
    pub(crate) fn allowance(&self, allocated: usize) -> Option<usize> {
        let left = |every: Option<usize>, since: Snapshot| {
            Some(every?.saturating_sub(allocated - since.allocated))
        };
        let full = left(self.collect_every, self.last_full);
        let young = left(self.collect_young_every, self.last);
        let paced = match self.nursery {
            Nursery::Paced(size) => left(Some(size), self.last),
            Nursery::Adaptive(_) => None,
        };
        full.into_iter().chain(young).chain(paced).min()
    }

    /// Why to collect before a `request` of so many bytes, if at all.
    pub(crate) fn due(&self, now: Snapshot, request: usize) -> Option<Reason> {
        let young = now.allocated - self.last.allocated;
        let since_full = now.allocated - self.last_full.allocated;
        let is_sampled = |every| since_full > 0 && since_full + request > every;
        if self.collect_every.is_some_and(is_sampled) {
            return Some(Reason::Sample);
        }
        let (room, nursery) = self.nursery.room(now, &self.target);
        let nursery = nursery.min(self.collect_young_every.unwrap_or(nursery));
        if young == 0 || young + request <= nursery {
            return None;
        }
        let headroom = self
            .target
            .size
            .saturating_sub(self.last_full.usage.occupied);
        let promoted = (young as f64 * self.survival) as usize;
        let is_full = promoted + request + headroom / RESERVE_DIVISOR > room;
        Some(if is_full || self.target.is_fragmented(now.usage) {
            Reason::Growth
        } else if since_full > self.full_interval * now.old_size().max(MIN_OLD_SIZE) {
            Reason::Age
        } else {
            Reason::Nursery
        })
    }

    /// Learns from a collection that ended `now`, before a `request` of so many bytes.
    pub(crate) fn collected(&mut self, reason: Reason, now: Snapshot, request: usize) {
        let allocated = now.allocated - self.last.allocated;
        let share = |bytes: usize| bytes as f64 / allocated.max(1) as f64;
        let breakage = share((now.broken - self.last.broken) * GRANULE);
        self.breakage = breakage.max(self.breakage * BREAKAGE_DECAY);
        if reason == Reason::Nursery {
            self.survival = share(now.usage.live - self.last.usage.live);
            self.nursery
                .after_young(self.survival, self.breakage, &self.target);
        } else {
            self.after_full(reason, now, request);
        }
        self.nursery.amortise(now, self.verifies);
        self.last = now;
    }

    /// Learns from a slice that ended `now`, after which the nursery is to have this `size`.
    pub(crate) fn sliced(&mut self, now: Snapshot, size: usize) {
        self.nursery = Nursery::paced(size, now, self.verifies);
        self.last = now;
    }

    /// Learns from a cycle that ended `now`. Were its `floating` garbage to raise the target, the next
    /// cycle would be longer, and have more.
    pub(crate) fn cycle_ended(
        &mut self,
        reason: Reason,
        mut now: Snapshot,
        floating: Floating,
        request: usize,
    ) {
        let usage = &mut now.usage;
        let pretenured = floating.pretenured.min(usage.live);
        (usage.live, usage.occupied) = (usage.live - pretenured, usage.occupied - pretenured);
        usage.live -= floating.promoted.min(usage.live / FLOATING_DIVISOR);
        self.after_full(reason, now, request);
    }

    fn after_full(&mut self, reason: Reason, now: Snapshot, request: usize) {
        let headroom = self.target.update(reason, now, request);
        self.nursery.after_full(headroom);
        let before = self.last.usage.live;
        let has_freed_little = now.usage.live > before - before / LITTLE_DIVISOR;
        self.full_interval = match reason {
            Reason::Age if has_freed_little => (self.full_interval * 2).min(MAX_FULL_INTERVAL),
            _ => MIN_FULL_INTERVAL,
        };
        self.last_full = now;
    }
}
