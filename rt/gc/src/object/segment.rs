//! Stack segments: the heap objects that hold the frames of a continuation.
//!
//! A segment is a copy of a few adjacent frames, and never changes. The frames always go back to
//! the addresses that they came from, so the frame pointers and the catches in them stay right.

use std::ops::Range;
use std::{iter, ptr};

use hrac_abi::layout::{AtomKind, GRANULE, Tag, Value, WORD};

/// A segment in the heap. The copy of the frames follows its header.
#[repr(transparent)]
pub struct Segment(Header);

#[repr(C)]
pub(crate) struct Header {
    /// That of an atom.
    pub(crate) word: u64,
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

impl Header {
    /// The first word of a segment with so many bytes of frames.
    pub(crate) const fn word(bytes: usize) -> u64 {
        AtomKind::Segment.header((size_of::<Header>() + bytes) / WORD - 1)
    }
}

impl Segment {
    /// The segment that `value` refers to, if any, and those that it returns to.
    pub fn chain(value: &Value) -> impl Iterator<Item = &Segment> {
        iter::successors(Segment::of(value), |segment| Segment::of(&segment.0.next))
    }

    #[inline]
    pub(crate) fn of(value: &Value) -> Option<&Segment> {
        let (kind, _) = value.atom_header()?;
        // SAFETY: an atom of this kind is a segment.
        (kind == AtomKind::Segment).then(|| unsafe { &*(value.address() as *const Segment) })
    }

    pub(crate) fn header(&self) -> &Header {
        &self.0
    }

    pub(crate) fn value(&self) -> Value {
        // SAFETY: every segment is an atom in the heap.
        unsafe { Value::object(ptr::from_ref(self) as usize, Tag::Atom) }
    }

    /// The segment that the last frame returns to, or `#f`.
    pub fn next(&self) -> Value {
        self.0.next
    }

    /// The part of the stack that the frames came from.
    pub(crate) fn addresses(&self) -> Range<usize> {
        let words = 1 + (self.0.word >> AtomKind::LENGTH_SHIFT) as usize;
        self.0.start..self.0.start + words * WORD - size_of::<Header>()
    }

    /// Where the segment keeps what was at one of its [`addresses`](Self::addresses).
    pub(crate) fn copy_of(&self, address: usize) -> usize {
        self.value().address() + size_of::<Header>() + (address - self.0.start)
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
