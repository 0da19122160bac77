//! Memory for objects at fixed addresses, mapped together with its marks as it is needed.
//!
//! Fixed addresses let generated code find a mark with one shift. Nothing is reserved ahead, so a
//! program also runs where its address space is limited.

use std::ops::Range;

use super::marks;
use crate::abi::MARK_SHIFT;
use crate::layout::{GRANULE, Value};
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
    addresses: Range<usize>,
    mapped_end: usize,
    /// The [keys](marks::Table::key) of the granule at zero, in each table of marks that is in use.
    tables: &'static [usize],
}

impl Region {
    pub(crate) fn new(addresses: Range<usize>, has_cycles: bool) -> Region {
        Region {
            tables: if has_cycles {
                &[0, marks::CYCLE_OFFSET]
            } else {
                &[0]
            },
            mapped_end: addresses.start,
            addresses,
        }
    }

    /// Maps the region at least as far as `end`, if the system allows.
    pub(crate) fn extend_to(&mut self, end: usize) -> Option<()> {
        if end <= self.mapped_end {
            return Some(());
        }
        if end > self.addresses.end {
            return None;
        }
        let mut steps = [STEP, MIN_STEP].into_iter();
        steps.find_map(|step| self.map_to(end.next_multiple_of(step)))
    }

    /// Has the system provide the marks of some free granules now, if pauses have a target. A pause
    /// may touch marks all over the heap, and has no time to wait for so many new pages.
    pub(crate) fn prepare_marks(&self, granules: Range<usize>) {
        for offset in self.tables.iter().filter(|_| self.has_cycles()) {
            marks::fill(granules.start + offset..granules.end + offset, marks::CLEAR);
        }
    }

    /// Gives free granules and their marks back to the system.
    pub(crate) fn release(&self, granules: Range<usize>) {
        if granules.is_empty() {
            return;
        }
        self.with_marks(granules.clone()).for_each(system::release);
        // In time the system would fill the rest of a huge page in again.
        let Range { start, end } = granules;
        let floor = |address: usize| address / HUGE_PAGE * HUGE_PAGE;
        let ceiling = |address: usize| address.next_multiple_of(HUGE_PAGE);
        system::avoid_huge_pages(self.huge_part(floor(start)..ceiling(end)));
        system::prefer_huge_pages(self.huge_part(ceiling(start)..floor(end)));
    }

    /// Gives the program's literals their marks. They are old for ever.
    pub(crate) fn map_literal_marks(&self, literals: Range<usize>) -> Option<()> {
        for offset in self.tables.iter().filter(|_| !literals.is_empty()) {
            let keys = literals.start + offset..literals.end + offset;
            let marks = marks_of(keys.clone());
            system::map_at(marks.start / PAGE * PAGE..marks.end.next_multiple_of(PAGE))?;
            marks::fill(keys, marks::OLD);
        }
        Some(())
    }

    fn has_cycles(&self) -> bool {
        self.tables.len() > 1
    }

    /// Those of some `granules` that may have huge pages. To get one can take longer than a pause may.
    fn huge_part(&self, granules: Range<usize>) -> Range<usize> {
        if self.has_cycles() {
            return granules.end..granules.end;
        }
        let first = self.addresses.start + HUGE_PAGE_THRESHOLD;
        granules.start.max(first)..granules.end
    }

    /// Some granules, and then their marks in each table.
    fn with_marks(&self, granules: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let Range { start, end } = granules;
        let marks = self
            .tables
            .iter()
            .map(move |offset| marks_of(start + offset..end + offset));
        std::iter::once(granules).chain(marks)
    }

    fn map_to(&mut self, end: usize) -> Option<()> {
        let start = self.mapped_end;
        let mappings = Vec::from_iter(self.with_marks(start..end));
        if let Some(failed) = mappings
            .iter()
            .position(|it| system::map_at(it.clone()).is_none())
        {
            mappings.into_iter().take(failed).for_each(system::unmap);
            return None;
        }
        let huge = self.huge_part(start..end);
        system::prefer_huge_pages(marks_of(huge.start.max(self.addresses.start + STEP)..end));
        system::prefer_huge_pages(huge);
        self.mapped_end = end;
        Some(())
    }
}

/// The number of the granule of the heap that holds `address`.
pub(crate) fn granule(address: usize) -> usize {
    (address - HEAP.start) / GRANULE
}

impl Value {
    /// The number of the first granule, if this is an object in the heap.
    #[inline]
    pub(crate) fn heap_granule(self) -> Option<usize> {
        (self.is_object() && HEAP.contains(&self.address())).then(|| granule(self.address()))
    }
}

fn marks_of(granules: Range<usize>) -> Range<usize> {
    marks::address(granules.start)..marks::address(granules.end)
}
