//! Holes: the runs of free memory that sweeping has found, for the bump pointer to go through.
//!
//! `hrac_refill` takes the next one without leaving assembly, so that a small hole costs little.

use std::ops::Range;
use std::ptr;

use crate::global::Global;
use crate::layout::GRANULE;
use crate::program::CONTEXT;

/// What `hrac_refill` reads and writes.
#[repr(C)]
pub(crate) struct Cursor {
    /// The hole after the one that the current run is part of.
    pub(crate) next: *mut Hole,
    pub(crate) end: *mut Hole,
    /// The bytes allocated so far, less the bump pointer.
    pub(crate) allocated_offset: usize,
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

pub(crate) static CURSOR: Global<Cursor> = Global::new(Cursor {
    next: ptr::null_mut(),
    end: ptr::null_mut(),
    allocated_offset: 0,
});

/// The bytes allocated since the program started.
pub(crate) fn allocated_bytes() -> usize {
    let bump = CONTEXT.with(|context| context.bump);
    CURSOR.with(|cursor| cursor.allocated_offset.wrapping_add(bump))
}

/// Counts `bytes` more as allocated, or fewer, though the bump pointer has not moved.
pub(crate) fn count_allocated(bytes: isize) {
    CURSOR.with(|it| it.allocated_offset = it.allocated_offset.wrapping_add_signed(bytes));
}

/// Moves the bump pointer to the first waiting hole that has room for `bytes`, if there is one.
/// It does what the fast path of `hrac_refill` does.
pub(crate) fn advance(bytes: usize) -> bool {
    let hole = CURSOR.with(|cursor| {
        while cursor.next != cursor.end {
            // SAFETY: the cursor runs over the list in `Holes`, which stays as it was published.
            let Hole { start, end } = unsafe { cursor.next.read() };
            cursor.next = cursor.next.wrapping_add(1);
            if end - start >= bytes {
                return Some(start..end);
            }
        }
        None
    });
    hole.map(enter).is_some()
}

/// Moves the bump pointer to the last `bytes` of the current run, which has room for them, and gives
/// their addresses. The rest of the run becomes the next hole.
pub(crate) fn enter_end(bytes: usize) -> Range<usize> {
    let (start, limit) = CONTEXT.with(|context| (context.bump, context.limit));
    let end = limit - bytes;
    CURSOR.with(|cursor| {
        cursor.next = cursor.next.wrapping_sub(1);
        // SAFETY: a run with room has come from the list, so the cursor has passed a hole.
        unsafe { cursor.next.write(Hole { start, end }) };
    });
    enter(end..limit);
    end..limit
}

/// Takes back all the free memory that the program has, so that its next allocation asks for more.
pub(crate) fn withdraw() {
    CURSOR.with(|cursor| cursor.next = cursor.end);
    CONTEXT.with(|context| context.limit = 0);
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
    let mut has_more = CONTEXT.with(|context| shorten(context.bump, &mut context.limit));
    CURSOR.with(|cursor| {
        let mut next = cursor.next;
        while has_more && next != cursor.end {
            // SAFETY: as in `advance`.
            let hole = unsafe { &mut *next };
            has_more = shorten(hole.start, &mut hole.end);
            next = next.wrapping_add(1);
        }
        cursor.end = next;
    });
}

fn enter(run: Range<usize>) {
    let allocated = allocated_bytes();
    CURSOR.with(|cursor| cursor.allocated_offset = allocated.wrapping_sub(run.start));
    CONTEXT.with(|context| (context.bump, context.limit) = (run.start, run.end));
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
        let (bump, limit) = CONTEXT.with(|context| (context.bump, context.limit));
        if let Some(first) = self.0.first_mut().filter(|first| first.start == limit) {
            first.start = bump;
        }
        self.point_cursor();
        assert!(advance(bytes), "a published hole has room");
    }

    fn point_cursor(&mut self) {
        let holes = self.0.as_mut_ptr_range();
        CURSOR.with(|cursor| (cursor.next, cursor.end) = (holes.start, holes.end));
    }
}
