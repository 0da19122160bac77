//! What lies beneath the stack once frames have moved to the heap.
//!
//! The outermost frame on the stack then returns to the stub `hrac_underflow`, which copies the
//! next segment to the stack. Generated code keeps no value in a register across a call, so the
//! frames are all that there is to restore.

use crate::global::Global;
use crate::layout::Value;

unsafe extern "C" {
    /// The stub that a function returns to when its caller is in the heap.
    fn hrac_underflow();
}

/// The segment that the stack returns to, or `#f`.
pub(crate) static NEXT_SEGMENT: Global<Value> = Global::new(Value::FALSE);

/// The return address of a frame whose caller is in the heap.
pub(crate) fn stub() -> usize {
    hrac_underflow as *const () as usize
}

pub(crate) fn next_segment() -> Value {
    NEXT_SEGMENT.with(|next| *next)
}

pub(crate) fn set_next_segment(segment: Value) {
    NEXT_SEGMENT.with(|next| *next = segment);
}
