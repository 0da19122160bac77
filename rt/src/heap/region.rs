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

/// The least growth, whose marks fill a page.
const MIN_STEP: usize = PAGE << MARK_SHIFT;
/// The usual growth, whose marks fill a huge page.
const STEP: usize = (2 * MIB) << MARK_SHIFT;
/// Small programs stay on small pages, which start faster and waste less.
const HUGE_PAGE_THRESHOLD: usize = 4 * MIB;

pub(crate) struct Region {
    addresses: Range<usize>,
    mapped_end: usize,
}

impl Region {
    pub(crate) fn new(addresses: Range<usize>) -> Region {
        Region {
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

    fn map_to(&mut self, end: usize) -> Option<()> {
        let start = self.mapped_end;
        system::map_at(start..end)?;
        if system::map_at(marks_of(start..end)).is_none() {
            system::unmap(start..end);
            return None;
        }
        system::prefer_huge_pages(start.max(self.addresses.start + HUGE_PAGE_THRESHOLD)..end);
        system::prefer_huge_pages(marks_of(start.max(self.addresses.start + STEP)..end));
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

/// Gives free granules and their marks back to the system.
pub(crate) fn release(granules: Range<usize>) {
    system::release(marks_of(granules.clone()));
    system::release(granules);
}

/// Gives the program's literals their marks. They are old for ever.
pub(crate) fn map_literal_marks(literals: Range<usize>) -> Option<()> {
    if !literals.is_empty() {
        let marks = marks_of(literals.clone());
        system::map_at(marks.start / PAGE * PAGE..marks.end.next_multiple_of(PAGE))?;
        marks::fill(literals, marks::OLD);
    }
    Some(())
}

fn marks_of(granules: Range<usize>) -> Range<usize> {
    marks::address(granules.start)..marks::address(granules.end)
}
