//! The frames that have moved to the heap, and their way back.
//!
//! The outermost frame on the stack then returns to the stub `hrac_underflow`, which copies the
//! next [`Segment`] to the stack. Generated code keeps no value in a register across a call, so the
//! frames are all that there is to restore.

use super::catches::CATCHES;
use crate::abi::Program;
use crate::global::Global;
use crate::layout::Value;
use crate::program;
use crate::segment::{Segment, copy_frames};
use crate::statistics::profile;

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

/// Where a restored frame goes on. Both targets return it in two registers.
#[repr(C)]
pub(crate) struct Restored {
    return_address: usize,
    frame: usize,
}

/// Copies the next segment to the stack.
///
/// # Safety
///
/// There must be a next segment, and the stack pointer must be at its start.
pub(crate) unsafe extern "C" fn restore() -> Restored {
    // SAFETY: the caller has made sure of both.
    let segment = unsafe {
        let segment = &*next_segment().words().cast::<Segment>();
        let (copy, length) = (segment.copy_of(segment.start), segment.addresses().len());
        copy_frames(copy, segment.start, length);
        segment
    };
    set_next_segment(segment.next);
    CATCHES.with(|catches| catches.innermost = segment.catch as *mut _);
    if program::current().has(Program::PROFILE) {
        profile::hrac_profile_use(segment.value());
    }
    Restored {
        return_address: segment.return_address,
        frame: segment.frame,
    }
}
