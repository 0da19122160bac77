//! Captures continuations, and makes them the current one again.
//!
//! A capture moves frames from the stack to a chain of small segments. Each frame is therefore
//! copied about once, however many continuations share it.

use std::ptr;

use crate::abi::Program;
use crate::layout::Value;
use crate::profiling;
use crate::program::CONTEXT;
use crate::segment::{Segment, copy_frames};
use crate::stack::catches::{self, CATCHES, Catch};
use crate::stack::{Frame, barriers, underflow};
use crate::{collector, exit, program};

/// How many segments of a capture are a single frame. A switch copies the first segment to the
/// stack, and the next switch copies it back.
const SINGLE_FRAME_SEGMENTS: usize = 2;
/// The least bytes of frames in each further segment, which share a header and an underflow.
const MIN_SEGMENT_BYTES: usize = 256;

/// Moves the callers of the innermost catch to the heap, and gives their first segment.
#[unsafe(no_mangle)]
extern "C" fn hrac_capture() -> Value {
    let innermost = Frame(CONTEXT.with(|context| context.frame));
    let mut frames = innermost.and_callers();
    let Some(catch) = frames.find(|frame| catches::returns_to(frame.return_address())) else {
        exit::fatal("capture outside a catch");
    };
    let catch = catch.caller();
    let bytes = frames.last().map_or(0, |last| last.end() - catch.end());
    let most_segments = SINGLE_FRAME_SEGMENTS + bytes / MIN_SEGMENT_BYTES + 1;
    let room = bytes + most_segments * size_of::<Segment>();
    let first = collector::allocate(room, &[]);
    // Only now, since a collection places barriers.
    barriers::remove_all(innermost);
    // SAFETY: the memory is new, and has room for the frames in that many segments.
    let end = unsafe { move_callers(catch, first) };
    collector::unallocate(end..first + room);
    let first = Segment::at(first);
    // A segment without frames is left out of the chain, or a loop of captures would lengthen it.
    if bytes > 0 {
        underflow::set_next_segment(first);
    }
    first
}

/// Writes the callers of `callee` as segments from `address` on, and gives the end of the last.
///
/// # Safety
///
/// `callee` must be the frame of the innermost catch, with no barrier beyond it.
unsafe fn move_callers(mut callee: Frame, mut address: usize) -> usize {
    // SAFETY: the catch is on the stack.
    let mut catch = unsafe { Catch::detach_outer(CATCHES.with(|catches| catches.innermost)) };
    let mut return_address = callee.return_address();
    let mut is_last = callee.is_outermost();
    callee.set_return_address(underflow::stub());
    for index in 0.. {
        let least_end = callee.end()
            + if index < SINGLE_FRAME_SEGMENTS {
                1
            } else {
                MIN_SEGMENT_BYTES
            };
        let mut last = callee;
        // A catch recognises a tail call by its callee's return address, so the two stay together.
        while !is_last && (last.end() < least_end || catches::returns_to(last.return_address())) {
            last = last.caller();
            is_last = last.is_outermost();
        }
        let (start, bytes) = (callee.end(), last.end() - callee.end());
        let end = address + size_of::<Segment>() + bytes;
        let segment = Segment {
            header: Segment::header(bytes),
            next: if is_last {
                underflow::next_segment()
            } else {
                Segment::at(end)
            },
            start,
            frame: callee.caller().0,
            return_address,
            // SAFETY: these catches are on the stack.
            catch: unsafe { Catch::split_off(&mut catch, last.end()) } as usize,
        };
        return_address = last.return_address();
        last.set_return_address(underflow::stub());
        // SAFETY: the caller has made room, and the frames are on the stack.
        unsafe {
            (address as *mut Segment).write(segment);
            copy_frames(start, address + size_of::<Segment>(), bytes);
        }
        (callee, address) = (last, end);
        if is_last {
            break;
        }
    }
    address
}

/// Makes `segment` what lies beneath the stack. The frames on the stack must never return.
#[unsafe(no_mangle)]
extern "C" fn hrac_reinstate(segment: Value) {
    underflow::set_next_segment(segment);
    CATCHES.with(|catches| catches.innermost = ptr::null_mut());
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
    if program::current().has(Program::PROFILE) {
        profiling::hrac_profile_use(segment);
    }
    // SAFETY: nothing in use lies where the frames go.
    let segment = unsafe {
        let segment = &*segment.words().cast::<Segment>();
        let (copy, length) = (segment.copy_of(segment.start), segment.addresses().len());
        copy_frames(copy, segment.start, length);
        segment
    };
    underflow::set_next_segment(segment.next);
    CATCHES.with(|catches| catches.innermost = segment.catch as *mut _);
    Restored {
        return_address: segment.return_address,
        frame: segment.frame,
    }
}
