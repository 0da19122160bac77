//! Overflow allocation, as in Immix: a medium object that does not fit at the bump pointer goes
//! elsewhere, and leaves the pointer where it is.
//!
//! Were the pointer to follow such objects, the small ones made between them would lie far apart,
//! and each survivor would split a long hole. For the same reason each class of size has its own
//! pointer.

use std::ops::Range;

use super::block::BLOCK;
use super::holes::Hole;

/// An object is medium if it is larger than this, and fits in a block.
pub(crate) const MAX_SMALL: usize = 128;

/// An allocator for each power of two.
#[derive(Default)]
pub(super) struct Overflow([Allocator; BLOCK.ilog2() as usize + 1]);

#[derive(Default)]
struct Allocator {
    current: Range<usize>,
    /// The next is last.
    waiting: Vec<Hole>,
}

impl Overflow {
    /// The address of `bytes` from the holes at hand, if one has room.
    pub(super) fn take(&mut self, bytes: usize) -> Option<usize> {
        let Allocator { current, waiting } = self.0.get_mut(bytes.ilog2() as usize)?;
        while current.len() < bytes {
            let Hole { start, end } = waiting.pop()?;
            // Joining adjacent holes lets objects straddle blocks, and so wastes no tail.
            if start != current.end {
                current.start = start;
            }
            current.end = end;
        }
        current.start += bytes;
        Some(current.start - bytes)
    }

    /// Provides `holes`, in ascending order, for objects of the class of `bytes`.
    pub(super) fn provide(&mut self, bytes: usize, holes: &[Hole]) {
        let waiting = &mut self.0[bytes.ilog2() as usize].waiting;
        waiting.extend(holes.iter().rev());
    }

    /// Gives up all the holes.
    pub(super) fn abandon(&mut self) {
        for Allocator { current, waiting } in &mut self.0 {
            *current = 0..0;
            waiting.clear();
        }
    }
}
