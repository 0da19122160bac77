//! The mark of each granule: one byte, at the granule's address shifted right.
//!
//! Every granule of a surviving object is marked, so runs of zeros are the free memory, and the
//! sweeper needs neither headers nor size classes. Marks stay between collections: an object is
//! young until it has one.
//!
//! The functions here take addresses in a [`Region`](super::region::Region) or among the literals,
//! whose marks are mapped before the objects can be reached.

use std::ops::Range;
use std::slice;

use crate::abi::MARK_SHIFT;
use crate::layout::{GRANULE, Value};

/// The granule is free or young, or the marker has yet to reach it.
pub(crate) const CLEAR: u8 = 0;
pub(crate) use crate::abi::OLD;
/// Between collections: the granule is old, and in the remembered set.
pub(crate) const REMEMBERED: u8 = 2;

/// An incremental cycle has marks of its own. They are those of the addresses this much higher.
pub(crate) const CYCLE_OFFSET: usize = 256 << 30;

/// The marks that a marker uses: the cycle's if it is `INCREMENTAL`, and else the lasting ones.
pub(crate) struct Table<const INCREMENTAL: bool>;

impl<const INCREMENTAL: bool> Table<INCREMENTAL> {
    const OFFSET: usize = if INCREMENTAL { CYCLE_OFFSET } else { 0 };

    /// What to give the other functions of this module, to get this table's mark of `address`.
    #[inline]
    pub(crate) fn key(address: usize) -> usize {
        address.wrapping_add(Self::OFFSET)
    }

    #[inline]
    pub(crate) fn keys(granules: Range<usize>) -> Range<usize> {
        Self::key(granules.start)..Self::key(granules.end)
    }

    #[inline]
    pub(crate) fn of(object: Value) -> u8 {
        get(Self::key(object.bits() as usize))
    }

    /// Marks the first granule of an object.
    #[inline]
    pub(crate) fn set(object: Value, mark: u8) {
        set(Self::key(object.address()), mark);
    }
}

/// The marks of an incremental cycle.
pub(crate) type Cycle = Table<true>;

/// The address of the mark of the granule that holds `address`.
pub(crate) const fn address(address: usize) -> usize {
    address >> MARK_SHIFT
}

#[inline]
pub(crate) fn get(granule: usize) -> u8 {
    // SAFETY: the mark is mapped, as the module requires.
    unsafe { (address(granule) as *const u8).read() }
}

#[inline]
pub(crate) fn set(granule: usize, mark: u8) {
    // SAFETY: as for `get`.
    unsafe { (address(granule) as *mut u8).write(mark) }
}

/// The mark of an object's first granule. The shift drops the tag.
#[inline]
pub(crate) fn of(object: Value) -> u8 {
    get(object.bits() as usize)
}

/// Lends the marks of some granules to `action`, which must reach them in no other way.
#[inline]
pub(crate) fn with<R>(granules: Range<usize>, action: impl FnOnce(&mut [u8]) -> R) -> R {
    let start = address(granules.start) as *mut u8;
    // SAFETY: the marks are mapped, and this is the only reference to them.
    action(unsafe { slice::from_raw_parts_mut(start, granules.len() / GRANULE) })
}

pub(crate) fn fill(granules: Range<usize>, mark: u8) {
    with(granules, |marks| marks.fill(mark));
}

/// Marks every granule of an object of `size` bytes.
#[inline]
pub(crate) fn cover(start: usize, size: usize, mark: u8) {
    if size > 4 * GRANULE {
        return fill(start..start + size, mark);
    }
    // Stores that may overlap cost less than a loop whose length the processor must guess.
    let last = size - GRANULE;
    for offset in [0, last.min(GRANULE), last.min(2 * GRANULE), last] {
        set(start + offset, mark);
    }
}

/// Makes the cycle's marks of some granules the lasting ones, and clears them for the next cycle.
pub(crate) fn adopt_cycle(granules: Range<usize>) {
    with(Cycle::keys(granules.clone()), |cycle| {
        with(granules, |lasting| lasting.copy_from_slice(cycle));
        cycle.fill(CLEAR);
    });
}

/// Calls `found` with each run of clear granules in a range, which is a multiple of 64 of them.
/// No mark may be above [`REMEMBERED`].
pub(crate) fn for_each_hole(granules: Range<usize>, found: impl FnMut(Range<usize>)) {
    with(granules.clone(), |marks| {
        holes(marks, granules.start, found)
    });
}

fn holes(marks: &[u8], base: usize, mut found: impl FnMut(Range<usize>)) {
    let address = |index: usize| base + index * GRANULE;
    let mut open = None;
    for (number, chunk) in marks.as_chunks::<64>().0.iter().enumerate() {
        let marked = pack(chunk);
        let mut edges = marked ^ (marked << 1 | u64::from(open.is_none()));
        while edges != 0 {
            let edge = address(number * 64 + edges.trailing_zeros() as usize);
            edges &= edges - 1;
            match open.take() {
                Some(start) => found(start..edge),
                None => open = Some(edge),
            }
        }
    }
    if let Some(start) = open {
        found(start..address(marks.len()));
    }
}

/// One bit for each mark that is not clear.
fn pack(marks: &[u8; 64]) -> u64 {
    const LOW_BITS: u64 = 0x0101_0101_0101_0101;
    /// Multiplying by this gathers the low bits of all eight bytes in the top one.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let words = marks.as_chunks::<8>().0.iter().enumerate();
    words.fold(0, |bits, (index, &word)| {
        let word = u64::from_le_bytes(word);
        let byte = ((word | word >> 1) & LOW_BITS).wrapping_mul(GATHER) >> 56;
        bits | byte << (8 * index)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holes_are_the_runs_of_clear_marks() {
        let mut marks = [CLEAR; 192];
        marks[1..63].fill(OLD);
        marks[70] = REMEMBERED;
        marks[127..129].fill(OLD);
        let mut found = Vec::new();
        holes(&marks, 0, |hole| {
            found.push(hole.start / GRANULE..hole.end / GRANULE)
        });
        assert_eq!(found, [0..1, 63..70, 71..127, 129..192]);
    }
}
