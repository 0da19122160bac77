//! Captures continuations, and makes them the current one again.
//!
//! A capture moves frames from the stack to a chain of small segments. Each frame is therefore
//! copied about once, however many continuations share it.

use std::ptr;

use hrac_abi::layout::{Tag, Value};

use crate::collector::{self, observer};
use crate::embedder::{Fault, fail};
use crate::object::{Header, Segment, copy_frames};
use crate::stack::catches::{CATCHES, Catch};
use crate::stack::underflow::{self, NEXT_SEGMENT};
use crate::stack::{Frame, barriers};

/// How many segments of a capture are a single frame. A switch copies the first segment to the
/// stack, and the next switch copies it back.
const SINGLE_FRAME_SEGMENTS: usize = 2;
/// The least bytes of frames in each further segment, which share a header and an underflow.
const MIN_SEGMENT_BYTES: usize = 256;

/// Moves the callers of the innermost catch to the heap, and gives their first segment.
///
/// # Safety
///
/// Generated code must call it through a stub.
#[unsafe(no_mangle)]
unsafe extern "C" fn hrac_capture() -> Value {
    // SAFETY: the caller says so.
    let innermost = unsafe { Frame::innermost() };
    let mut frames = innermost.and_callers();
    frames.find(|frame| frame.returns_to_catch());
    let Some(catch) = frames.next() else {
        fail(Fault::Other(format_args!("capture outside a catch")));
    };
    let bytes = frames.last().map_or(0, |last| last.end() - catch.end());
    let most_segments = SINGLE_FRAME_SEGMENTS + bytes / MIN_SEGMENT_BYTES + 1;
    let room = bytes + most_segments * size_of::<Header>();
    // SAFETY: no value is held here. The memory has room for the frames in that many segments.
    let first = unsafe {
        let first = collector::allocate(room, &[]);
        // Only now, since a collection places barriers.
        barriers::remove_all(innermost);
        let end = move_callers(catch, first);
        collector::unallocate(end..first + room);
        Value::object(first, Tag::Atom)
    };
    // A segment without frames is left out of the chain, or a loop of captures would lengthen it.
    if bytes > 0 {
        NEXT_SEGMENT.set(first);
    }
    first
}

/// Writes the callers of `callee` as segments from `address` on, and gives the end of the last.
///
/// # Safety
///
/// `callee` must be the frame of the innermost catch, with no barrier beyond it. The memory must be
/// new and large enough, and its first segment must become the one that the stack returns to.
unsafe fn move_callers(mut callee: Frame, mut address: usize) -> usize {
    // SAFETY: the catch is on the stack.
    let mut catch = unsafe { Catch::detach_outer(CATCHES.innermost.get()) };
    let (mut caller, mut return_address) = (callee.caller(), callee.return_address());
    // SAFETY: the stub restores the first segment.
    unsafe { callee.set_return_address(underflow::stub()) };
    for index in 0.. {
        let is_single = index < SINGLE_FRAME_SEGMENTS;
        let least_end = callee.end() + if is_single { 1 } else { MIN_SEGMENT_BYTES };
        let mut last = callee;
        // A catch recognises a tail call by its callee's return address, so the two stay together.
        while let Some(next) = caller
            && (last.end() < least_end || last.returns_to_catch())
        {
            (last, caller) = (next, next.caller());
        }
        let (start, bytes) = (callee.end(), last.end() - callee.end());
        let end = address + size_of::<Header>() + bytes;
        // SAFETY: the frames and their catches are on the stack, and the caller has made room. The
        // next round writes a segment at the end of this one, which the stub restores.
        unsafe {
            (address as *mut Header).write(Header {
                word: Header::word(bytes),
                next: caller.map_or(NEXT_SEGMENT.get(), |_| Value::object(end, Tag::Atom)),
                start,
                frame: callee.caller_address(),
                return_address,
                catch: Catch::split_off(&mut catch, last.end()) as usize,
            });
            return_address = last.return_address();
            last.set_return_address(underflow::stub());
            copy_frames(start, address + size_of::<Header>(), bytes);
        }
        (callee, address) = (last, end);
        if caller.is_none() {
            break;
        }
    }
    address
}

/// Makes `segment` what lies beneath the stack. The frames on the stack must never return.
#[unsafe(no_mangle)]
extern "C" fn hrac_reinstate(segment: Value) {
    NEXT_SEGMENT.set(segment);
    CATCHES.innermost.set(ptr::null_mut());
}

/// Where a restored frame goes on. Both targets return it in two registers.
#[repr(C)]
pub(crate) struct Restored {
    return_address: usize,
    frame: usize,
}

/// Abandons the stack, and restores `segment` as [`restore`] does.
///
/// # Safety
///
/// The stack pointer must be at the start of the segment.
pub(crate) unsafe extern "C" fn switch_to(segment: Value) -> Restored {
    barriers::forget_all();
    // SAFETY: the caller says so.
    unsafe { restore(segment) }
}

/// Copies `segment` to the stack, which then returns to the one after it.
///
/// # Safety
///
/// The stack pointer must be at the start of the segment.
#[inline(always)]
pub(crate) unsafe extern "C" fn restore(segment: Value) -> Restored {
    observer::note_use(segment);
    // SAFETY: the stubs pass only segments, and nothing in use lies where the frames go.
    let header = unsafe {
        let segment = &*(segment.address() as *const Segment);
        let frames = segment.addresses();
        copy_frames(segment.copy_of(frames.start), frames.start, frames.len());
        segment.header()
    };
    NEXT_SEGMENT.set(header.next);
    CATCHES.innermost.set(header.catch as *mut _);
    Restored {
        return_address: header.return_address,
        frame: header.frame,
    }
}
