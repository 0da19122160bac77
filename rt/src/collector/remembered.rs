//! The remembered set: the old granules that the program has written since the last collection.

use std::collections::BTreeSet;
use std::ptr;

use crate::global::Global;
use crate::heap::marks;
use crate::heap::region::HEAP;
use crate::layout::{GRANULE, Value};

/// The usual length of the log, to which it shrinks again.
const LOG_CAPACITY: usize = 4096;

/// Where `hrac_remember` writes the next slot. It calls [`make_room`] when there is no room.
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

/// Makes room for more granules. From a length of `long` on, it first forgets those that lead only
/// to objects which are settled: which no collection needs to be told of. Copying a huge vector
/// then costs neither memory nor a long pause.
pub(super) fn make_room(long: usize, is_settled: impl Fn(Value) -> bool) {
    with_log(|log| {
        if log.len() >= long {
            log.retain(|&slot| {
                let leads_on = |value: Value| value.is_object() && !is_settled(value);
                let is_needed = !HEAP.contains(&slot) || values(slot).into_iter().any(leads_on);
                if !is_needed {
                    marks::set(slot, marks::OLD);
                }
                is_needed
            });
        }
        // The next call waits for as many new granules as it will look at again.
        log.reserve(log.len().max(LOG_CAPACITY));
    });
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
    /// What fills the vectors that have been made old since the last collection.
    fillers: Vec<Value>,
}

impl RememberedSet {
    /// Notes that a new, old vector is filled with `value`.
    pub(super) fn note_filler(&mut self, value: Value) {
        self.fillers.push(value);
    }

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
                self.fillers.iter().copied().for_each(&mut visit);
            }
            self.fillers.clear();
            log.clear();
            log.shrink_to(16 * LOG_CAPACITY);
        });
    }

    pub(super) fn literal_roots(&self) -> impl Iterator<Item = Value> {
        self.literals.iter().copied().flat_map(values)
    }
}

/// The words of the granule that holds `slot`.
fn values(slot: usize) -> [Value; 2] {
    let granule = slot & !(GRANULE - 1);
    // SAFETY: the granule is part of an old object with links, whose every word reads as a value.
    unsafe { (granule as *const [Value; 2]).read() }
}
