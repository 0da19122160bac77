//! What lies beneath the stack once frames have moved to the heap.
//!
//! The outermost frame on the stack then returns to the stub `hrac_underflow`, which copies the
//! next segment to the stack. Generated code keeps no value in a register across a call, so the
//! frames are all that there is to restore.

use std::cell::Cell;

use hrac_abi::layout::Value;

use crate::global::Global;
use crate::object::Segment;

unsafe extern "C" {
    /// The stub that a function returns to when its caller is in the heap.
    fn hrac_underflow();
}

/// The segment that the stack returns to, or `#f`.
pub(crate) static NEXT_SEGMENT: Global<Cell<Value>> = Global(Cell::new(Value::FALSE));

/// The return address of a frame whose caller is in the heap.
pub(crate) fn stub() -> usize {
    hrac_underflow as *const () as usize
}

/// The segments that the stack returns to, in order.
///
/// # Safety
///
/// Generated code must not run while they are used.
pub(super) unsafe fn segments<'a>() -> impl Iterator<Item = &'a Segment> {
    // SAFETY: only generated code makes the variable change.
    Segment::chain(unsafe { &*NEXT_SEGMENT.as_ptr() })
}
