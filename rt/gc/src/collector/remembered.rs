//! The remembered set: the old granules that the program has written since the last collection.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::ptr;

use hrac_abi::layout::{GRANULE, Value};

use crate::global::Global;
use crate::heap::marks::{LASTING, OLD, REMEMBERED};
use crate::heap::region::HEAP;
use crate::object::Object;

/// The usual length of the log, to which it shrinks again.
const LOG_CAPACITY: usize = 4096;

/// The most that it keeps room for between collections.
const MAX_IDLE_CAPACITY: usize = 16 * LOG_CAPACITY;

/// The address of a field of an object.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub(crate) struct Slot(usize);

impl Slot {
    /// # Safety
    ///
    /// The `address` must be that of a link, and each word of its granule must read as a value.
    pub(super) unsafe fn at(address: usize) -> Slot {
        Slot(address)
    }

    /// Whether the write barrier records a store to it.
    pub(super) fn is_armed(self) -> bool {
        self.mark().get() == OLD
    }

    /// The first of its granule.
    fn granule(self) -> Slot {
        Slot(self.0 & !(GRANULE - 1))
    }

    fn is_in_literal(self) -> bool {
        !HEAP.contains(&self.0)
    }

    /// The words of its granule.
    fn values(self) -> [Value; 2] {
        // SAFETY: every word of an object with links reads as a value.
        unsafe { (self.granule().0 as *const [Value; 2]).read() }
    }

    /// Has the write barrier record the next store to its granule.
    fn rearm(self) {
        self.mark().set(OLD);
    }

    fn mark(self) -> &'static Cell<u8> {
        // SAFETY: the slot is in an object.
        unsafe { LASTING.at(self.0) }
    }
}

/// Where `hrac_remember` writes the next slot. It calls [`make_room`] when there is no room.
#[repr(C)]
pub(crate) struct Cursor {
    pub(crate) next: Cell<*mut Slot>,
    pub(crate) end: Cell<*mut Slot>,
}

pub(crate) static CURSOR: Global<Cursor> = Global(Cursor {
    next: Cell::new(ptr::null_mut()),
    end: Cell::new(ptr::null_mut()),
});

static LOG: Global<RefCell<Vec<Slot>>> = Global(RefCell::new(Vec::new()));

/// Makes room for more granules. From a length of `long` on, it first forgets those that lead only
/// to objects which are settled: which no collection needs to be told of. Copying a huge vector
/// then costs neither memory nor a long pause.
pub(super) fn make_room(long: usize, mut is_settled: impl FnMut(Object) -> bool) {
    with_log(|log| {
        if log.len() >= long {
            log.retain(|&slot| {
                let mut objects = slot.values().into_iter().filter_map(Object::of);
                let is_needed = slot.is_in_literal() || !objects.all(&mut is_settled);
                if !is_needed {
                    slot.rearm();
                }
                is_needed
            });
        }
        // The next call waits for as many new granules as it will look at again.
        log.reserve(log.len().max(LOG_CAPACITY));
    });
}

pub(super) fn is_full() -> bool {
    CURSOR.next.get() == CURSOR.end.get()
}

/// Does what `hrac_remember` does.
pub(super) fn add(slot: Slot) {
    slot.mark().set(REMEMBERED);
    with_log(|log| log.push(slot));
}

/// How many granules have been written since the last collection.
pub(super) fn length() -> usize {
    with_log(|log| log.len())
}

fn with_log<R>(action: impl FnOnce(&mut Vec<Slot>) -> R) -> R {
    let (mut log, next) = (LOG.borrow_mut(), CURSOR.next.get());
    if !next.is_null() {
        // SAFETY: the stub has filled the vector's spare capacity as far as the cursor.
        unsafe {
            let length = next.offset_from_unsigned(log.as_ptr());
            log.set_len(length);
        }
    }
    let result = action(&mut log);
    let spare = log.spare_capacity_mut().as_mut_ptr_range();
    CURSOR.next.set(spare.start.cast());
    CURSOR.end.set(spare.end.cast());
    result
}

#[derive(Default)]
pub(super) struct RememberedSet {
    /// The granules of literals that have ever been written. No other can lead into the heap.
    literals: BTreeSet<Slot>,
    /// What fills the vectors that have been made old since the last collection.
    fillers: Vec<Value>,
}

impl RememberedSet {
    /// Notes that a new, old vector is filled with `value`.
    pub(super) fn note_filler(&mut self, value: Value) {
        self.fillers.push(value);
    }

    /// Empties the log. Unless the collection is `full`, it calls `visit` with each value there.
    pub(super) fn drain(&mut self, full: bool, mut visit: impl FnMut(Value)) {
        with_log(|log| {
            // The marker must meet no remembered mark, so all are reset before it starts.
            for slot in log.iter() {
                if slot.is_in_literal() {
                    slot.rearm();
                    self.literals.insert(slot.granule());
                } else if !full {
                    slot.rearm();
                }
            }
            if !full {
                log.iter().flat_map(|it| it.values()).for_each(&mut visit);
                self.fillers.iter().copied().for_each(&mut visit);
            }
            self.fillers.clear();
            log.clear();
            log.shrink_to(MAX_IDLE_CAPACITY);
        });
    }

    /// The values that the program has stored in its literals.
    pub(super) fn literals(&self) -> impl Iterator<Item = Value> {
        self.literals.iter().flat_map(|slot| slot.values())
    }
}
