//! The mark of each granule: one byte, at the granule's address shifted right.
//!
//! Every granule of a surviving object is marked, so runs of zeros are the free memory, and the
//! sweeper needs neither headers nor size classes. Marks stay between collections: an object is
//! young until it has one.

use std::cell::Cell;
use std::ops::Range;
use std::{array, slice};

use hrac_abi::MARK_SHIFT;
use hrac_abi::layout::GRANULE;

use super::pages::Pages;
use crate::global::Global;
use crate::object::Object;

/// The granule is free or young, or the marker has yet to reach it.
pub const CLEAR: u8 = 0;
pub use hrac_abi::OLD;
/// Between collections: the granule is old, and in the remembered set.
pub(crate) const REMEMBERED: u8 = 2;
pub(crate) use hrac_abi::FIRST_WEAK_MARK;

/// An incremental cycle has marks of its own. They are those of the addresses this much higher.
pub(super) const CYCLE_OFFSET: usize = 256 << 30;

/// The granules of the heap whose marks are mapped, as their start and their end.
static MAPPED: Global<Cell<[usize; 2]>> = Global(Cell::new([0, 0]));

/// Proof that a table of marks is mapped for every object: that of the cycle if it is `INCREMENTAL`.
#[derive(Clone, Copy)]
pub(crate) struct Marks<const INCREMENTAL: bool>(());

/// The marks that last from one collection to the next.
pub(crate) const LASTING: Marks<false> = Marks(());

/// Notes that the marks of these `granules` are mapped.
///
/// # Safety
///
/// They must be, in each table that there is a [`Marks`] for, and must stay so.
pub(super) unsafe fn set_mapped(granules: Range<usize>) {
    MAPPED.set([granules.start, granules.end]);
}

impl Marks<true> {
    /// # Safety
    ///
    /// The marks at [`CYCLE_OFFSET`] must be mapped wherever the lasting ones are.
    pub(super) unsafe fn of_cycle() -> Marks<true> {
        Marks(())
    }

    /// Makes the marks of some granules the lasting ones, and clears them for the next cycle.
    pub(super) fn adopt(self, granules: Range<usize>) {
        let lasting = LASTING.chunks::<CHUNK>(granules.clone());
        for (lasting, own) in lasting.iter().zip(self.chunks(granules)) {
            lasting.set(own.replace([CLEAR; CHUNK]));
        }
    }
}

impl<const INCREMENTAL: bool> Marks<INCREMENTAL> {
    /// The address of the mark of the granule that holds `address`. The shift drops any tag.
    #[inline]
    pub(crate) const fn address(address: usize) -> usize {
        address.wrapping_add(if INCREMENTAL { CYCLE_OFFSET } else { 0 }) >> MARK_SHIFT
    }

    /// The mark of the granule that holds `address`.
    ///
    /// # Safety
    ///
    /// The address must be in an object.
    #[inline]
    pub(crate) unsafe fn at(self, address: usize) -> &'static Cell<u8> {
        // SAFETY: the marks of the heap and of the literals are mapped before any object is there.
        unsafe { &*(Self::address(address) as *const Cell<u8>) }
    }

    /// The mark of an object's first granule.
    #[inline]
    pub(crate) fn of(self, object: Object) -> &'static Cell<u8> {
        // SAFETY: a tag is less than a granule.
        unsafe { self.at(object.value().bits() as usize) }
    }

    /// Marks every granule of an object.
    #[inline(always)]
    pub(crate) fn cover(self, object: Object, mark: u8) {
        let (start, size) = (object.address(), object.size());
        if size > 4 * GRANULE {
            return self.fill(start..start + size, mark);
        }
        // Stores that may overlap cost less than a loop whose length the processor must guess.
        let last = size - GRANULE;
        for offset in [0, last.min(GRANULE), last.min(2 * GRANULE), last] {
            // SAFETY: the offset is less than the size.
            unsafe { self.at(start + offset) }.set(mark);
        }
    }

    pub(crate) fn fill(self, granules: Range<usize>, mark: u8) {
        for cell in self.chunks(granules) {
            cell.set([mark]);
        }
    }

    /// The marks of some granules of the heap, `N` at a time.
    #[inline]
    pub(crate) fn chunks<const N: usize>(self, granules: Range<usize>) -> &'static [Cell<[u8; N]>] {
        let [start, end] = MAPPED.get();
        assert!(
            start <= granules.start && granules.end <= end,
            "no such marks"
        );
        let first = Self::address(granules.start) as *const Cell<[u8; N]>;
        // SAFETY: the marks are mapped, and are only ever reached as cells.
        unsafe { slice::from_raw_parts(first, granules.len() / GRANULE / N) }
    }

    /// The marks of some granules of the heap.
    pub(crate) fn read(self, granules: Range<usize>) -> impl Iterator<Item = u8> {
        self.chunks::<1>(granules).iter().map(|cell| cell.get()[0])
    }
}

impl Object {
    /// Whether a collection has marked it, since the last full one began.
    #[inline]
    pub(crate) fn is_old(self) -> bool {
        LASTING.of(self).get() != CLEAR
    }
}

/// How many marks are looked at together, as the bits of a word.
const CHUNK: usize = u64::BITS as usize;
type Chunk = Cell<[u8; CHUNK]>;

/// Calls `found` with each run of clear granules in a range, which is a multiple of 64 of them.
#[inline]
pub(crate) fn for_each_hole(granules: Range<usize>, found: impl FnMut(Range<usize>)) {
    holes(LASTING.chunks(granules.clone()), granules.start, found);
}

fn holes(chunks: &[Chunk], base: usize, mut found: impl FnMut(Range<usize>)) {
    let mut start = 0;
    let mut is_open = false;
    for (number, chunk) in chunks.iter().enumerate() {
        let marked = marked_bits(chunk);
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
        found(start..base + chunks.len() * CHUNK * GRANULE);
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
    count(LASTING.chunks(block))
}

fn count(chunks: &[Chunk]) -> Count {
    let (mut live, mut holes, mut pages, mut follows_mark) = (0, 0, Pages::NONE, 1);
    for (number, chunk) in chunks.iter().enumerate() {
        let marked = marked_bits(chunk);
        if marked == 0 {
            holes += std::mem::take(&mut follows_mark) as usize;
            continue;
        }
        pages = pages | Pages::at(number * CHUNK * GRANULE);
        let aged = chunk.get().map(|mark| mark.min(OLD));
        chunk.set(aged);
        if marked == u64::MAX {
            (live, follows_mark) = (live + CHUNK, 1);
            continue;
        }
        live += usize::from(aged.iter().sum::<u8>());
        holes += (!marked & (marked << 1 | follows_mark)).count_ones() as usize;
        follows_mark = marked >> (CHUNK - 1);
    }
    Count { live, holes, pages }
}

/// One bit for each mark that is not clear. Most of the nursery has none, which is quicker to find out.
#[inline]
fn marked_bits(chunk: &Chunk) -> u64 {
    let marks = chunk.get();
    let rows = marks.as_chunks::<16>().0.iter();
    let any = rows.fold([CLEAR; 16], |any, row| {
        array::from_fn(|it| any[it] | row[it])
    });
    if any == [CLEAR; 16] { 0 } else { pack(&marks) }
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
        let chunks = Vec::from_iter(marks.as_chunks().0.iter().copied().map(Cell::new));
        let mut found = Vec::new();
        holes(&chunks, 0, |hole| {
            found.push(hole.start / GRANULE..hole.end / GRANULE)
        });
        assert_eq!(found, [0..1, 63..70, 71..127, 129..192]);
        let Count { live, holes, pages } = count(&chunks);
        assert_eq!((live, holes, pages), (65, 4, Pages::at(0)));
        assert_eq!(chunks[1].get()[70 - CHUNK], OLD);
    }
}
