//! The nursery: how many bytes may be allocated between two young collections.

use super::Snapshot;
use super::target::HeapTarget;
use crate::system::KIB;

/// A nursery that stays in the second-level cache.
const MIN_SIZE: usize = 512 * KIB;
/// The nursery doubles when more of it survives than the first, and halves below the second.
const HIGH_SURVIVAL: f64 = 0.02;
const LOW_SURVIVAL: f64 = 0.005;
/// Above this, young collections are given up until after the next full one.
const MAX_SURVIVAL: f64 = 0.75;
/// A full collection leaves at most one part in this many of the headroom. A small nursery finds out
/// cheaply whether young collections pay again.
const RESTART_DIVISOR: usize = 4;
/// Each collection has a small cost for every block, so the nursery is at least one part in this many
/// of the old data. The verifier of a checked build takes far longer.
const OLD_DIVISOR: usize = 64;
const VERIFIED_OLD_DIVISOR: usize = 2;
/// In a paced nursery, a granule of the remembered set counts as so many bytes allocated.
pub(crate) const BYTES_PER_WRITE: usize = 128;
/// A cycle must start while there is room for it to finish: one part in this many of the cap.
const CYCLE_RESERVE_DIVISOR: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Nursery {
    /// It grows while much of it survives, so that young data has time to die.
    Adaptive(usize),
    /// The [`Pacer`](super::Pacer) sizes it, so that pauses keep to their target.
    Paced(usize),
}

impl Nursery {
    pub(super) const SMALLEST: Nursery = Nursery::Adaptive(MIN_SIZE);

    /// A paced nursery of `size`, or more if each collection `verifies` the heap.
    pub(super) fn paced(size: usize, now: Snapshot, verifies: bool) -> Nursery {
        let least = now.old_size() / VERIFIED_OLD_DIVISOR;
        Nursery::Paced(if verifies { size.max(least) } else { size })
    }

    /// How much may be promoted before a full collection is due, and how much may be allocated
    /// before a young one is.
    pub(super) fn room(self, now: Snapshot, target: &HeapTarget) -> (usize, usize) {
        match self {
            Nursery::Adaptive(_) if target.is_fragmented(now.usage) => (0, 0),
            Nursery::Adaptive(size) => {
                let room = target.size.saturating_sub(now.usage.occupied);
                (room, size.min(room))
            }
            Nursery::Paced(size) => {
                let start = target
                    .size
                    .min(target.cap - target.cap / CYCLE_RESERVE_DIVISOR);
                let room = start.saturating_sub(now.usage.occupied);
                (room, size.saturating_sub(now.written * BYTES_PER_WRITE))
            }
        }
    }

    /// Follows a young collection, of which these shares were the `survival`, and weak pairs that it broke.
    pub(super) fn after_young(&mut self, survival: f64, breakage: f64, target: &HeapTarget) {
        self.adapt(|size| match survival {
            // A weak table has room for all the entries of a nursery, and survives. So each would make
            // the other grow.
            _ if breakage > HIGH_SURVIVAL => size / 2,
            _ if survival > MAX_SURVIVAL => target.size,
            _ if survival > HIGH_SURVIVAL => (size * 2).min(target.size),
            _ if survival < LOW_SURVIVAL => size / 2,
            _ => size,
        });
    }

    /// Follows a full collection, which has given the heap so much `headroom`.
    pub(super) fn after_full(&mut self, headroom: usize) {
        self.adapt(|size| size.min(headroom / RESTART_DIVISOR));
    }

    /// Makes it large enough to pay for a collection of the heap as it is `now`.
    pub(super) fn amortise(&mut self, now: Snapshot, verifies: bool) {
        let divisor = if verifies {
            VERIFIED_OLD_DIVISOR
        } else {
            OLD_DIVISOR
        };
        self.adapt(|size| size.max(now.old_size() / divisor).max(MIN_SIZE));
    }

    fn adapt(&mut self, new_size: impl FnOnce(usize) -> usize) {
        if let Nursery::Adaptive(size) = self {
            *size = new_size(*size);
        }
    }
}
