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

use super::pages::Pages;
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

/// How many marks are looked at together, as the bits of a word.
const CHUNK: usize = u64::BITS as usize;

/// Calls `found` with each run of clear granules in a range, which is a multiple of 64 of them.
#[inline]
pub(crate) fn for_each_hole(granules: Range<usize>, found: impl FnMut(Range<usize>)) {
    with(granules.clone(), |marks| {
        holes(marks, granules.start, found)
    });
}

fn holes(marks: &[u8], base: usize, mut found: impl FnMut(Range<usize>)) {
    let mut start = 0;
    let mut is_open = false;
    for (number, chunk) in marks.as_chunks::<CHUNK>().0.iter().enumerate() {
        let marked = pack(chunk);
        let mut edges = marked ^ (marked << 1 | u64::from(!is_open));
        let mut next_edge = || {
            let index = (edges != 0).then(|| edges.trailing_zeros() as usize)?;
            edges &= edges - 1;
            Some(base + (number * CHUNK + index) * GRANULE)
        };
        if is_open {
            let Some(end) = next_edge() else { continue };
            found(start..end);
        }
        is_open = false;
        while let Some(edge) = next_edge() {
            match next_edge() {
                Some(end) => found(edge..end),
                None => (start, is_open) = (edge, true),
            }
        }
    }
    if is_open {
        found(start..base + marks.len() * GRANULE);
    }
}

/// What is marked in a block.
pub(super) struct Count {
    /// In granules.
    pub(super) live: usize,
    pub(super) holes: usize,
    pub(super) pages: Pages,
}

/// Makes all the marks of a block [`OLD`], and counts them.
pub(super) fn age_and_count(block: Range<usize>) -> Count {
    with(block, count)
}

fn count(marks: &mut [u8]) -> Count {
    let (mut live, mut holes, mut pages, mut follows_mark) = (0, 0, Pages::NONE, 1);
    for (number, chunk) in marks.as_chunks_mut::<CHUNK>().0.iter_mut().enumerate() {
        let marked = pack(chunk);
        if marked == 0 {
            holes += std::mem::take(&mut follows_mark) as usize;
            continue;
        }
        pages = pages | Pages::at(number * CHUNK * GRANULE);
        *chunk = chunk.map(|mark| mark.min(OLD));
        if marked == u64::MAX {
            (live, follows_mark) = (live + CHUNK, 1);
            continue;
        }
        live += usize::from(chunk.iter().sum::<u8>());
        holes += (!marked & (marked << 1 | follows_mark)).count_ones() as usize;
        follows_mark = marked >> (CHUNK - 1);
    }
    Count { live, holes, pages }
}

/// One bit for each mark that is not clear.
#[cfg(target_arch = "x86_64")]
#[inline]
fn pack(marks: &[u8; CHUNK]) -> u64 {
    use std::arch::x86_64::*;
    let rows = marks.as_chunks::<16>().0.iter().enumerate();
    !rows.fold(0, |clear, (index, row)| {
        // SAFETY: every x86-64 has these instructions, and the row fills the register.
        let bits = unsafe {
            let row = _mm_loadu_si128(row.as_ptr().cast());
            _mm_movemask_epi8(_mm_cmpeq_epi8(row, _mm_setzero_si128()))
        };
        clear | (bits as u64) << (16 * index)
    })
}

/// One bit for each mark that is not clear.
#[cfg(target_arch = "aarch64")]
#[inline]
fn pack(marks: &[u8; CHUNK]) -> u64 {
    use std::arch::aarch64::*;
    // SAFETY: every aarch64 has these instructions, and the marks fill the four registers.
    unsafe {
        let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
        let uint8x16x4_t(a, b, c, d) = vld1q_u8_x4(marks.as_ptr());
        let [a, b, c, d] = [a, b, c, d].map(|row| vandq_u8(vtstq_u8(row, row), weights));
        // Three rounds of pairwise sums gather the weights of eight marks in one byte.
        let quarters = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(quarters, quarters)))
    }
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
        let Count { live, holes, pages } = count(&mut marks);
        assert_eq!((live, holes, pages), (65, 4, Pages::at(0)));
        assert_eq!(marks[70], OLD);
    }
}
