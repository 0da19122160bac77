//! Holes: the runs of free memory that sweeping has found, for the bump pointer to go through.
//!
//! `hrac_refill` takes the next one without leaving assembly, so that a small hole costs little.

use std::cell::Cell;
use std::ops::Range;
use std::ptr;

use hrac_abi::layout::GRANULE;

use crate::global::Global;
use crate::program::CONTEXT;

/// What `hrac_refill` reads and writes. It runs over the list in [`Holes`].
#[repr(C)]
pub(crate) struct Cursor {
    /// The hole after the one that the current run is part of.
    pub(crate) next: Cell<*mut Hole>,
    pub(crate) end: Cell<*mut Hole>,
    /// The bytes allocated so far, less the bump pointer.
    pub(crate) allocated_offset: Cell<usize>,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Hole {
    pub(super) start: usize,
    pub(super) end: usize,
}

impl From<Range<usize>> for Hole {
    fn from(Range { start, end }: Range<usize>) -> Hole {
        Hole { start, end }
    }
}

pub(crate) static CURSOR: Global<Cursor> = Global(Cursor {
    next: Cell::new(ptr::null_mut()),
    end: Cell::new(ptr::null_mut()),
    allocated_offset: Cell::new(0),
});

/// The bytes allocated since the program started.
pub fn allocated_bytes() -> usize {
    CURSOR
        .allocated_offset
        .get()
        .wrapping_add(CONTEXT.bump.get())
}

/// Counts `bytes` more as allocated, or fewer, though the bump pointer has not moved.
pub(crate) fn count_allocated(bytes: isize) {
    CURSOR
        .allocated_offset
        .update(|it| it.wrapping_add_signed(bytes));
}

/// Moves the bump pointer to the first waiting hole that has room for `bytes`, if there is one.
/// It does what the fast path of `hrac_refill` does.
pub(crate) fn advance(bytes: usize) -> bool {
    while CURSOR.next.get() != CURSOR.end.get() {
        let next = CURSOR.next.get();
        // SAFETY: the list stays as it was published.
        let Hole { start, end } = unsafe { next.read() };
        CURSOR.next.set(next.wrapping_add(1));
        if end - start >= bytes {
            enter(start..end);
            return true;
        }
    }
    false
}

/// Moves the bump pointer to the last `bytes` of the current run, which must have room for them, and
/// gives their addresses. The rest of the run becomes the next hole.
pub(crate) fn enter_end(bytes: usize) -> Range<usize> {
    let (start, limit) = (CONTEXT.bump.get(), CONTEXT.limit.get());
    assert!(0 < bytes && start + bytes <= limit, "the run has room");
    let end = limit - bytes;
    CURSOR.next.update(|next| next.wrapping_sub(1));
    // SAFETY: a run with room has come from the list, so the cursor has passed a hole.
    unsafe { CURSOR.next.get().write(Hole { start, end }) };
    enter(end..limit);
    end..limit
}

/// Takes back all the free memory that the program has, so that its next allocation asks for more.
pub(crate) fn withdraw() {
    CURSOR.next.set(CURSOR.end.get());
    CONTEXT.limit.set(0);
}

/// Takes back the program's free memory beyond the first `allowance` bytes.
pub(crate) fn restrict(allowance: usize) {
    // A run is made of whole granules, since an object may be placed at its end.
    let mut left = allowance / GRANULE * GRANULE;
    let mut shorten = |start: usize, end: &mut usize| {
        *end = (*end).min(start.saturating_add(left));
        left -= end.saturating_sub(start);
        left > 0
    };
    let mut limit = CONTEXT.limit.get();
    let mut has_more = shorten(CONTEXT.bump.get(), &mut limit);
    CONTEXT.limit.set(limit);
    let mut next = CURSOR.next.get();
    while has_more && next != CURSOR.end.get() {
        // SAFETY: as in `advance`.
        let hole = unsafe { &mut *next };
        has_more = shorten(hole.start, &mut hole.end);
        next = next.wrapping_add(1);
    }
    CURSOR.end.set(next);
}

fn enter(run: Range<usize>) {
    CURSOR
        .allocated_offset
        .set(allocated_bytes().wrapping_sub(run.start));
    CONTEXT.bump.set(run.start);
    CONTEXT.limit.set(run.end);
}

/// The list that the cursor runs over.
#[derive(Default)]
pub(super) struct Holes(Vec<Hole>);

impl Holes {
    /// Gives up all the holes, and the current run too.
    pub(super) fn abandon(&mut self) {
        self.0.clear();
        self.point_cursor();
        enter(0..0);
    }

    /// Takes `holes` and hands them to the program, from the first with room for `bytes`.
    pub(super) fn publish(&mut self, holes: &mut Vec<Hole>, bytes: usize) {
        std::mem::swap(&mut self.0, holes);
        // Joining the rest of the current run lets objects straddle blocks, and so wastes no tail.
        if let Some(first) = self.0.first_mut()
            && first.start == CONTEXT.limit.get()
        {
            first.start = CONTEXT.bump.get();
        }
        self.point_cursor();
        assert!(advance(bytes), "a published hole has room");
    }

    fn point_cursor(&mut self) {
        let holes = self.0.as_mut_ptr_range();
        CURSOR.next.set(holes.start);
        CURSOR.end.set(holes.end);
    }
}
