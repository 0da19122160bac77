//! One frame on the stack.

use std::iter;

use super::underflow;
use crate::layout::WORD;

/// The frame pointer of a call in progress. On both targets it points at the caller's frame
/// pointer, with the return address in the next word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Frame(pub(crate) usize);

impl Frame {
    #[inline]
    pub(crate) fn caller(self) -> Frame {
        // SAFETY: this is a frame pointer.
        Frame(unsafe { (self.0 as *const usize).read() })
    }

    /// Where the call returns to, which may be a stub that stands in for the caller.
    #[inline]
    pub(crate) fn return_address(self) -> usize {
        // SAFETY: this is a frame pointer.
        unsafe { ((self.0 + WORD) as *const usize).read() }
    }

    #[inline]
    pub(crate) fn set_return_address(self, address: usize) {
        // SAFETY: this is a frame pointer.
        unsafe { ((self.0 + WORD) as *mut usize).write(address) }
    }

    /// The address above the return address. Any stack arguments start there.
    #[inline]
    pub(crate) fn end(self) -> usize {
        self.0 + 2 * WORD
    }

    /// Whether no caller is on the stack: this is `hrac_enter`, or the caller is in the heap.
    #[inline]
    pub(crate) fn is_outermost(self) -> bool {
        self.caller().0 == 0 || self.return_address() == underflow::stub()
    }

    /// This frame, and those of its callers that are on the stack.
    #[inline]
    pub(crate) fn and_callers(self) -> impl Iterator<Item = Frame> {
        iter::successors(Some(self), |it| (!it.is_outermost()).then(|| it.caller()))
    }
}
