//! Stack segments: the heap objects that hold the frames of a continuation.
//!
//! A segment is a copy of a few adjacent frames, and never changes. The frames always go back to
//! the addresses that they came from, so the frame pointers and the catches in them stay right.

use std::ops::Range;
use std::{iter, ptr};

use crate::layout::{AtomKind, GRANULE, Tag, Value, WORD};

/// The start of a segment. The copy of the frames follows it.
#[repr(C)]
pub(crate) struct Segment {
    pub(crate) header: u64,
    /// The segment that the last frame returns to, or `#f`.
    pub(crate) next: Value,
    /// Where on the stack the copy begins.
    pub(crate) start: usize,
    /// The frame pointer of the first frame.
    pub(crate) frame: usize,
    /// Where the first frame goes on.
    pub(crate) return_address: usize,
    /// The stack address of the innermost catch among the frames, or zero.
    pub(crate) catch: usize,
}

impl Segment {
    /// The header of a segment with so many bytes of frames.
    pub(crate) const fn header(bytes: usize) -> u64 {
        AtomKind::Segment.header((size_of::<Segment>() + bytes) / WORD - 1)
    }

    /// The value of the segment at `address`.
    pub(crate) fn at(address: usize) -> Value {
        Value::object(address, Tag::Atom)
    }

    pub(crate) fn value(&self) -> Value {
        Segment::at(ptr::from_ref(self) as usize)
    }

    /// The part of the stack that the frames came from.
    pub(crate) fn addresses(&self) -> Range<usize> {
        let words = 1 + (self.header >> AtomKind::LENGTH_SHIFT) as usize;
        self.start..self.start + words * WORD - size_of::<Segment>()
    }

    /// Where the segment keeps what was at one of its [`addresses`](Self::addresses).
    pub(crate) fn copy_of(&self, address: usize) -> usize {
        self.value().address() + size_of::<Segment>() + (address - self.start)
    }

    /// The copy of each frame, by its frame pointer, with the address at which it goes on.
    pub(crate) fn frames(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut next = [self.frame, self.return_address];
        iter::from_fn(move || {
            let [frame, return_address] = next;
            let copy = self
                .addresses()
                .contains(&frame)
                .then(|| self.copy_of(frame))?;
            // SAFETY: a frame pointer points at the caller's and the return address.
            next = unsafe { (copy as *const [usize; 2]).read() };
            Some((copy, return_address))
        })
    }
}

/// Copies frames to or from a segment. Few of them, just written word by word, are faster to read
/// that way than with the wide loads of `memcpy`.
///
/// # Safety
///
/// Both ranges must be mapped and aligned to a granule, and must not overlap.
#[inline]
pub(crate) unsafe fn copy_frames(from: usize, to: usize, bytes: usize) {
    for offset in (0..bytes).step_by(GRANULE) {
        let (from, to) = ((from + offset) as *const u64, (to + offset) as *mut u64);
        // SAFETY: the caller says so. Volatile keeps the loop from becoming a `memcpy`.
        unsafe {
            to.write_volatile(from.read_volatile());
            to.add(1).write_volatile(from.add(1).read_volatile());
        }
    }
}

impl Value {
    #[inline]
    pub(crate) fn as_segment<'a>(self) -> Option<&'a Segment> {
        let (kind, _) = self.atom_header()?;
        // SAFETY: an atom of this kind starts with these fields.
        (kind == AtomKind::Segment).then(|| unsafe { &*self.words().cast::<Segment>() })
    }

    /// This segment, if it is one, and those that it returns to.
    pub(crate) fn segments<'a>(self) -> impl Iterator<Item = &'a Segment> {
        iter::successors(self.as_segment(), |segment| segment.next.as_segment())
    }
}
