//! Sizes the nursery and the slices of an incremental cycle, so that a pause keeps to its target.

use std::time::{Duration, Instant};

use hrac_abi::layout::GRANULE;

use crate::system::{KIB, MIB};

/// The share of the target that a pause is planned to take. The rest is for what cannot be foreseen.
const PLANNED_SHARE: f64 = 0.6;
/// A slice gets at least this share, even after a slow young collection.
const LEAST_SLICE_SHARE: f64 = 0.1;
/// The nursery shrinks if a young collection takes more than this share, and grows below half of it.
const YOUNG_SHARE: f64 = 0.4;
/// For each second of the target: a nursery that is usually marked in time even if all of it
/// survives, and the memory that a pause may give back.
const NURSERY_PER_SECOND: f64 = 256e6;
const RELEASE_PER_SECOND: f64 = 512e6;
const MIN_RELEASE: usize = 256 * KIB;
/// By how much the nursery shrinks after a slow young collection, and grows after a quick one.
const SHRINK_DIVISOR: usize = 4;
const GROWTH_DIVISOR: usize = 8;
/// When testing, a slice has one step more after so many of them. A cycle must end, though each
/// allocation may give it more to do.
const SLICES_PER_STEP: usize = 4;
/// How many times faster a vector is scanned than small objects are marked, byte for byte.
const VECTOR_SPEEDUP: usize = 2;
const MIN_NURSERY: usize = 8 * KIB;
const MAX_NURSERY: usize = 64 * MIB;
/// How many objects a cycle marks for each granule that is promoted meanwhile.
const MARKING_RATE: usize = 12;
/// How many objects are marked between two looks at the clock.
const FUEL_PER_STEP: usize = 512;

pub(crate) struct Pacer {
    target: Duration,
    /// Whether to make the slices as small as they can be, whatever the clock says.
    pub(crate) is_testing: bool,
    /// What keeps a young collection short.
    nursery: usize,
}

/// The part of one pause that goes to the cycle.
pub(crate) struct Slice {
    /// None when testing.
    deadline: Option<Instant>,
    /// It takes so many steps in any case.
    least_steps: usize,
    /// What is left of the current step's fuel.
    unspent: usize,
    /// About how many objects it has marked.
    pub(crate) work: usize,
}

impl Pacer {
    pub(crate) fn new(target: Duration, is_testing: bool) -> Pacer {
        let mut pacer = Pacer {
            target,
            is_testing,
            nursery: 0,
        };
        pacer.nursery = pacer.largest_nursery();
        pacer
    }

    /// Learns from a young collection that `began` then and has just ended, and gives the slice
    /// that may follow it. The cycle has had `earlier` ones.
    pub(crate) fn slice(&mut self, began: Instant, earlier: usize) -> Slice {
        let now = Instant::now();
        let share = (now - began).div_duration_f64(self.target);
        if share > YOUNG_SHARE {
            self.nursery = (self.nursery - self.nursery / SHRINK_DIVISOR).max(MIN_NURSERY);
        } else if share < YOUNG_SHARE / 2.0 {
            self.nursery =
                (self.nursery + self.nursery / GROWTH_DIVISOR).min(self.largest_nursery());
        }
        let length = self
            .target
            .mul_f64((PLANNED_SHARE - share).max(LEAST_SLICE_SHARE));
        Slice {
            deadline: (!self.is_testing).then_some(now + length),
            least_steps: if self.is_testing {
                1 + earlier / SLICES_PER_STEP
            } else {
                1
            },
            unspent: 0,
            work: 0,
        }
    }

    /// How much may be allocated before the next pause. While a cycle is `marking`, that follows
    /// from the work of its last slice, and from the share of the nursery that survives.
    pub(crate) fn nursery(&self, marking: Option<&Slice>, survival: f64) -> usize {
        let promotable = marking.map_or(usize::MAX, |slice| slice.work * GRANULE / MARKING_RATE);
        let paced = (promotable as f64 / survival.max(f64::EPSILON)) as usize;
        paced.clamp(MIN_NURSERY, self.nursery)
    }

    /// The bytes of one vector that a young collection has time to scan.
    pub(crate) fn young_budget(&self) -> usize {
        self.largest_nursery() * VECTOR_SPEEDUP
    }

    /// The bytes of frames that a young collection has time to scan.
    pub(crate) fn max_scanned_stack(&self) -> usize {
        self.largest_nursery()
    }

    /// How much memory one pause may give back to the system.
    pub(crate) fn max_release(&self) -> usize {
        ((self.target.as_secs_f64() * RELEASE_PER_SECOND) as usize).max(MIN_RELEASE)
    }

    fn largest_nursery(&self) -> usize {
        ((self.target.as_secs_f64() * NURSERY_PER_SECOND) as usize).clamp(MIN_NURSERY, MAX_NURSERY)
    }
}

impl Slice {
    /// Whether there is time for one more step.
    pub(crate) fn step(&mut self) -> bool {
        let is_owed = self.least_steps > 0;
        self.least_steps = self.least_steps.saturating_sub(1);
        is_owed
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() < deadline)
    }

    /// Whether there is time for as much work as marking so many `objects`. Small amounts share a step.
    pub(crate) fn spend(&mut self, objects: usize) -> bool {
        if self.unspent < objects {
            if !self.step() {
                return false;
            }
            self.unspent = self.fuel();
        }
        self.unspent = self.unspent.saturating_sub(objects);
        self.work += objects.min(self.fuel());
        true
    }

    /// How many objects one step may mark.
    pub(crate) fn fuel(&self) -> usize {
        self.deadline.map_or(1, |_| FUEL_PER_STEP)
    }
}
