//! The remembered set: the old granules that the program has written since the last collection.

use std::collections::BTreeSet;
use std::ptr;

use crate::global::Global;
use crate::heap::marks;
use crate::heap::region::HEAP;
use crate::layout::{GRANULE, Value};

/// The usual length of the log, to which it shrinks again.
const LOG_CAPACITY: usize = 4096;

/// Where `hrac_remember` writes the next slot. It calls [`grow`] when there is no room.
#[repr(C)]
pub(crate) struct Cursor {
    pub(crate) next: *mut usize,
    pub(crate) end: *mut usize,
}

pub(crate) static CURSOR: Global<Cursor> = Global::new(Cursor {
    next: ptr::null_mut(),
    end: ptr::null_mut(),
});

static LOG: Global<Vec<usize>> = Global::new(Vec::new());

pub(crate) extern "C" fn grow() {
    with_log(|log| log.reserve(LOG_CAPACITY));
}

/// How many granules have been written since the last collection.
pub(super) fn length() -> usize {
    let mut length = 0;
    with_log(|log| length = log.len());
    length
}

fn with_log(action: impl FnOnce(&mut Vec<usize>)) {
    let next = CURSOR.with(|cursor| cursor.next);
    let spare = LOG.with(|log| {
        if !next.is_null() {
            // SAFETY: the stub has filled the vector's spare capacity as far as the cursor.
            unsafe { log.set_len(next.offset_from_unsigned(log.as_ptr())) };
        }
        action(log);
        log.spare_capacity_mut().as_mut_ptr_range()
    });
    CURSOR.with(|cursor| (cursor.next, cursor.end) = (spare.start.cast(), spare.end.cast()));
}

#[derive(Default)]
pub(super) struct RememberedSet {
    /// The granules of literals that have ever been written. No other can lead into the heap.
    literals: BTreeSet<usize>,
}

impl RememberedSet {
    /// Empties the log, and calls `visit` with each value that it makes a root.
    pub(super) fn drain(&mut self, full: bool, mut visit: impl FnMut(Value)) {
        with_log(|log| {
            // The marker must meet no remembered mark, so all are reset before it starts.
            for slot in log.iter_mut() {
                *slot &= !(GRANULE - 1);
                if !HEAP.contains(slot) {
                    marks::set(*slot, marks::OLD);
                    self.literals.insert(*slot);
                } else if !full {
                    marks::set(*slot, marks::OLD);
                }
            }
            if full {
                self.literal_roots().for_each(&mut visit);
            } else {
                log.iter().copied().flat_map(values).for_each(&mut visit);
            }
            log.clear();
            log.shrink_to(16 * LOG_CAPACITY);
        });
    }

    pub(super) fn literal_roots(&self) -> impl Iterator<Item = Value> {
        self.literals.iter().copied().flat_map(values)
    }
}

fn values(granule: usize) -> [Value; 2] {
    // SAFETY: the granule is part of an old object with links, whose every word reads as a value.
    unsafe { (granule as *const [Value; 2]).read() }
}
