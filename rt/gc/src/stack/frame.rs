//! One frame on the stack.

use std::iter;

use hrac_abi::layout::WORD;

use super::underflow;
use crate::program::CONTEXT;

unsafe extern "C" {
    /// Where in `hrac_catch` its callee returns to. Only its address is used.
    fn hrac_catch_return();
}

/// The frame pointer of a call in progress. On both targets it points at the caller's frame
/// pointer, with the return address in the next word.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Frame(*mut [usize; 2]);

impl Frame {
    /// The frame of the stub through which generated code has called the runtime.
    ///
    /// # Safety
    ///
    /// There must be such a stub. The frame and its callers' may be used only until they return.
    #[inline]
    pub(crate) unsafe fn innermost() -> Frame {
        Frame(CONTEXT.frame.get() as *mut _)
    }

    #[inline]
    pub(crate) fn address(self) -> usize {
        self.0 as usize
    }

    /// The frame pointer of the caller, which may be in the heap by now.
    #[inline]
    pub(crate) fn caller_address(self) -> usize {
        // SAFETY: this is a frame pointer.
        unsafe { (*self.0)[0] }
    }

    /// The caller, if it is on the stack. `hrac_enter` has none.
    #[inline]
    pub(crate) fn caller(self) -> Option<Frame> {
        let is_outermost = self.caller_address() == 0 || self.return_address() == underflow::stub();
        (!is_outermost).then(|| Frame(self.caller_address() as *mut _))
    }

    /// Where the call returns to, which may be a stub that stands in for the caller.
    #[inline]
    pub(crate) fn return_address(self) -> usize {
        // SAFETY: this is a frame pointer.
        unsafe { (*self.0)[1] }
    }

    /// Whether the call returns to `hrac_catch`. That stub recognises a tail call by the address, so no
    /// barrier may replace it.
    #[inline]
    pub(crate) fn returns_to_catch(self) -> bool {
        self.return_address() == hrac_catch_return as *const () as usize
    }

    /// # Safety
    ///
    /// The code at `address` must go on as the caller would.
    #[inline]
    pub(crate) unsafe fn set_return_address(self, address: usize) {
        // SAFETY: this is a frame pointer.
        unsafe { (*self.0)[1] = address }
    }

    /// The address above the return address. Any stack arguments start there.
    #[inline]
    pub(crate) fn end(self) -> usize {
        self.address() + 2 * WORD
    }

    /// This frame, and those of its callers that are on the stack.
    #[inline]
    pub(crate) fn and_callers(self) -> impl Iterator<Item = Frame> {
        iter::successors(Some(self), |frame| frame.caller())
    }
}
