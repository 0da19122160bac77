//! Memory for objects at fixed addresses, mapped together with its marks as it is needed.
//!
//! Fixed addresses let generated code find a mark with one shift. Nothing is reserved ahead, so a
//! program also runs where its address space is limited.

use std::ops::Range;

use hrac_abi::MARK_SHIFT;
use hrac_abi::layout::GRANULE;

use super::marks::{self, LASTING, Marks};
use crate::object::Object;
use crate::system::{self, GIB, MIB, PAGE};

/// The addresses of the heap. The system places nothing here, nor where the marks fall, and even
/// a 39-bit address space has room for it.
pub(crate) const HEAP: Range<usize> = 64 * GIB..256 * GIB;

const HUGE_PAGE: usize = 2 * MIB;
/// The least growth, whose marks fill a page.
const MIN_STEP: usize = PAGE << MARK_SHIFT;
/// The usual growth, whose marks fill a huge page.
const STEP: usize = HUGE_PAGE << MARK_SHIFT;
/// Small programs stay on small pages, which start faster and waste less.
const HUGE_PAGE_THRESHOLD: usize = 4 * MIB;

pub(crate) struct Region {
    mapped_end: usize,
    /// The marks of incremental cycles, if there are to be any.
    pub(super) cycle_marks: Option<Marks<true>>,
}

impl Region {
    /// An empty heap. The program's `literals` get their marks, and are old for ever.
    pub(crate) fn new(literals: Range<usize>, has_cycles: bool) -> Option<Region> {
        let region = Region {
            mapped_end: HEAP.start,
            // SAFETY: the region maps marks only through `marks_of`, which has both tables.
            cycle_marks: has_cycles.then(|| unsafe { Marks::of_cycle() }),
        };
        for marks in region.marks_of(literals).filter(|it| !it.is_empty()) {
            system::map_at(marks.start / PAGE * PAGE..marks.end.next_multiple_of(PAGE))?;
            // SAFETY: they have just been mapped.
            unsafe { (marks.start as *mut u8).write_bytes(marks::OLD, marks.len()) };
        }
        Some(region)
    }

    /// Maps the region at least as far as `end`, if the system allows.
    pub(crate) fn extend_to(&mut self, end: usize) -> Option<()> {
        if end <= self.mapped_end {
            return Some(());
        }
        if end > HEAP.end {
            return None;
        }
        let mut steps = [STEP, MIN_STEP].into_iter();
        steps.find_map(|step| self.map_to(end.next_multiple_of(step)))
    }

    /// Has the system provide the marks of some free granules now, if pauses have a target. A pause
    /// may touch marks all over the heap, and has no time to wait for so many new pages.
    pub(crate) fn prepare_marks(&self, granules: Range<usize>) {
        if let Some(cycle_marks) = self.cycle_marks {
            LASTING.fill(granules.clone(), marks::CLEAR);
            cycle_marks.fill(granules, marks::CLEAR);
        }
    }

    /// Gives granules and their marks back to the system.
    ///
    /// # Safety
    ///
    /// The granules must be free.
    pub(super) unsafe fn release(&self, granules: Range<usize>) {
        if granules.is_empty() {
            return;
        }
        for unused in self.with_marks(granules.clone()) {
            // SAFETY: free granules hold nothing, and their marks are zeros.
            unsafe { system::release(unused) };
        }
        // In time the system would fill the rest of a huge page in again.
        let Range { start, end } = granules;
        let floor = |address: usize| address / HUGE_PAGE * HUGE_PAGE;
        let ceiling = |address: usize| address.next_multiple_of(HUGE_PAGE);
        system::avoid_huge_pages(self.huge_part(floor(start)..ceiling(end)));
        system::prefer_huge_pages(self.huge_part(ceiling(start)..floor(end)));
    }

    /// Those of some `granules` that may have huge pages. To get one can take longer than a pause may.
    fn huge_part(&self, granules: Range<usize>) -> Range<usize> {
        if self.cycle_marks.is_some() {
            return granules.end..granules.end;
        }
        let first = HEAP.start + HUGE_PAGE_THRESHOLD;
        granules.start.max(first)..granules.end
    }

    /// Some granules, and then their marks in each table.
    fn with_marks(&self, granules: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        std::iter::once(granules.clone()).chain(self.marks_of(granules))
    }

    fn marks_of(&self, granules: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let of_cycle = self
            .cycle_marks
            .map(|_| addresses::<true>(granules.clone()));
        std::iter::once(addresses::<false>(granules)).chain(of_cycle)
    }

    fn map_to(&mut self, end: usize) -> Option<()> {
        let start = self.mapped_end;
        let mappings = Vec::from_iter(self.with_marks(start..end));
        if let Some(failed) = mappings
            .iter()
            .position(|it| system::map_at(it.clone()).is_none())
        {
            for mapping in mappings.into_iter().take(failed) {
                // SAFETY: the mapping is new.
                unsafe { system::unmap(mapping) };
            }
            return None;
        }
        let huge = self.huge_part(start..end);
        system::prefer_huge_pages(addresses::<false>(huge.start.max(HEAP.start + STEP)..end));
        system::prefer_huge_pages(huge);
        self.mapped_end = end;
        // SAFETY: they have just been mapped, and the region never shrinks.
        unsafe { marks::set_mapped(HEAP.start..end) };
        Some(())
    }
}

/// The number of the granule of the heap that holds `address`.
pub(crate) fn granule(address: usize) -> usize {
    (address - HEAP.start) / GRANULE
}

impl Object {
    /// The number of its first granule in the heap, unless it is a literal.
    #[inline]
    pub fn granule(self) -> Option<usize> {
        HEAP.contains(&self.address())
            .then(|| granule(self.address()))
    }
}

/// The addresses of the marks of some granules.
fn addresses<const INCREMENTAL: bool>(granules: Range<usize>) -> Range<usize> {
    let address = Marks::<INCREMENTAL>::address;
    address(granules.start)..address(granules.end)
}
