//! The stack that the program runs on, and the walk over its frames.
//!
//! The walk relies on these facts of Cranelift's `tail` convention, on both targets:
//!
//! - A function whose tail calls need more stack arguments than it was given moves its saved frame
//!   pointer and return address down in its prologue. After that its frame pointer stays, and its
//!   slots are at fixed depths from it.
//! - A tail call moves the return address but keeps its value. So neither the place of a return
//!   address nor the distance between two frames may be remembered.
//! - The callee pops the stack arguments, and on return nothing of use lies below the stack pointer.

pub(crate) mod barriers;
pub(crate) mod catches;
mod frame;
mod guard;
mod safepoints;
pub(crate) mod underflow;

use std::ops::Range;

use crate::abi::{Program, Root, Variable};
use crate::layout::Value;
use crate::segment::Segment;
use crate::system::{self, KIB, MIB, PAGE};
pub(crate) use frame::Frame;
pub(crate) use safepoints::Place;
use safepoints::Safepoints;

/// Room for the runtime's own frames, beyond the limit.
const RUNTIME_RESERVE: usize = 64 * KIB;
/// More than any one frame takes, so that none can reach past it.
const GUARD_SIZE: usize = MIB;
/// The top of the stack, which has small pages and is never given back.
const RETAINED_SIZE: usize = 2 * MIB;
/// The distance between barriers, and so about the most that is scanned twice.
const BARRIER_SPACING: usize = 4 * KIB;

pub(crate) struct Stack {
    program: &'static Program,
    addresses: Range<usize>,
    safepoints: Safepoints,
    /// The innermost frame of any collection since the stack was last trimmed.
    deepest: usize,
    /// The same, since the memory there was last given back.
    resident: usize,
    /// The end of the memory that waits to be given back.
    trimmed: Option<usize>,
}

impl Stack {
    /// Maps a stack of `limit` bytes, or as much of that as the system allows.
    pub(crate) fn new(program: &'static Program, limit: usize) -> Result<Stack, String> {
        let halvings = std::iter::successors(Some(limit), |size| (*size > MIB).then_some(size / 2));
        let mut mappings = halvings.filter_map(|size| {
            let length = GUARD_SIZE + RUNTIME_RESERVE + size.next_multiple_of(PAGE);
            system::map(length).map(|start| (size, start..start + length))
        });
        let (size, mapping) = mappings.next().ok_or("no memory for the stack")?;
        let addresses = mapping.start + GUARD_SIZE..mapping.end;
        guard::install(mapping.start..addresses.start, size);
        system::prefer_huge_pages(addresses.start..addresses.end.saturating_sub(RETAINED_SIZE));
        Ok(Stack {
            program,
            deepest: addresses.end,
            resident: addresses.end,
            trimmed: None,
            addresses,
            safepoints: Safepoints::new(program),
        })
    }

    pub(crate) fn top(&self) -> usize {
        self.addresses.end
    }

    /// Whether less than an eighth of the stack lies beyond `address`.
    pub(crate) fn is_low(&self, address: usize) -> bool {
        address < self.addresses.start + RUNTIME_RESERVE + self.addresses.len() / 8
    }

    /// Calls `visit` with each root and its state, in the callers of the stub at `innermost`.
    /// Unless `all` are asked for, it leaves out the frames that have not run since the last scan.
    #[inline]
    pub(crate) fn scan(&mut self, innermost: usize, all: bool, mut visit: impl FnMut(Value, u32)) {
        self.deepest = self.deepest.min(innermost);
        self.resident = self.resident.min(innermost);
        let remaining = barriers::count();
        let mut next_barrier = innermost + BARRIER_SPACING;
        let mut new_barriers = Vec::new();
        let mut walk = Walk::new(innermost);
        while let Some(call) = walk.next() {
            if walk.barriers < remaining {
                if !all {
                    break;
                }
            } else if call.callee.0 >= next_barrier && !catches::returns_to(call.return_address) {
                new_barriers.push(call.callee);
                next_barrier = call.callee.0 + BARRIER_SPACING;
            }
            self.scan_frame(call.callee.caller().0, call.return_address, &mut visit);
        }
        new_barriers.into_iter().rev().for_each(barriers::place);
        visit(underflow::next_segment(), Root::EVERYTHING);
    }

    /// As [`Stack::scan`], for the frames from the barrier with this index to the next one out.
    pub(crate) fn scan_beyond(&mut self, barrier: usize, mut visit: impl FnMut(Value, u32)) {
        let (mut frame, mut return_address) =
            (barriers::caller(barrier), barriers::return_address(barrier));
        loop {
            self.scan_frame(frame.0, return_address, &mut visit);
            return_address = frame.return_address();
            if frame.is_outermost() || barriers::is_barrier(return_address) {
                return;
            }
            frame = frame.caller();
        }
    }

    /// Calls `visit` with each root of `segment` and its state.
    pub(crate) fn scan_segment(&mut self, segment: &Segment, mut visit: impl FnMut(Value, u32)) {
        for (frame, return_address) in segment.frames() {
            self.scan_frame(frame, return_address, &mut visit);
        }
        visit(segment.next, Root::EVERYTHING);
    }

    #[inline]
    fn scan_frame(&mut self, frame: usize, at: usize, visit: &mut impl FnMut(Value, u32)) {
        self.safepoints
            .for_each_root(at, |root| visit(*slot(frame, root), root.state));
    }

    /// In a profile build, calls `visit` with each root of a frame, its state and its variable.
    pub(crate) fn variables(
        &mut self,
        (frame, return_address): (usize, usize),
        mut visit: impl FnMut(&'static Value, u32, &Variable),
    ) {
        let (roots, variables) = (self.program.roots.all(), self.program.variables.all());
        self.safepoints.for_each_root(return_address, |root| {
            let index = roots
                .element_offset(root)
                .expect("the root is in the table");
            visit(slot(frame, root), root.state, &variables[index]);
        });
    }

    /// The call that returns to an address, unless it is in a stub.
    pub(crate) fn place(&mut self, return_address: usize) -> Option<Place> {
        self.safepoints.place(return_address)
    }

    /// Has [`Stack::release`] give back the memory beyond the frame at `innermost`. Unless that is
    /// to be `thorough`, it keeps what has been in use lately.
    pub(crate) fn trim(&mut self, innermost: usize, thorough: bool) {
        let used = if thorough { innermost } else { self.deepest };
        self.trimmed = Some(used.saturating_sub(RETAINED_SIZE));
        self.deepest = innermost;
    }

    /// Gives back about `most` bytes of what has been trimmed, unless the stack has grown there again.
    pub(crate) fn release(&mut self, innermost: usize, most: usize) {
        let Some(trimmed) = self.trimmed else { return };
        let unused = trimmed.min(innermost.saturating_sub(RETAINED_SIZE));
        let end = unused.min(self.resident.saturating_add(most));
        system::release(self.addresses.start..end);
        self.resident = self.resident.max(end);
        self.trimmed = (end < unused).then_some(unused);
    }
}

/// Each frame that waits, from the caller of the stub at `innermost`, with where it goes on.
/// That includes those that a continuation has moved to the heap.
pub(crate) fn frames(innermost: usize) -> impl Iterator<Item = (usize, usize)> {
    let on_stack = Walk::new(innermost).map(|call| (call.callee.caller().0, call.return_address));
    let in_heap = underflow::next_segment().segments();
    on_stack.chain(in_heap.flat_map(Segment::frames))
}

#[inline]
fn slot(frame: usize, root: &Root) -> &'static Value {
    // SAFETY: the safepoint says that this slot of the frame holds a value, and the program does
    // not run while the runtime looks at it.
    unsafe { &*((frame - root.depth as usize) as *const Value) }
}

/// A call that has yet to return, with its true return address.
struct Call {
    callee: Frame,
    return_address: usize,
}

/// Visits the calls whose callers are on the stack, from the innermost.
struct Walk {
    frame: Frame,
    /// How many barriers are still ahead.
    barriers: usize,
}

impl Walk {
    fn new(frame: usize) -> Walk {
        Walk {
            frame: Frame(frame),
            barriers: barriers::count(),
        }
    }
}

impl Iterator for Walk {
    type Item = Call;

    #[inline]
    fn next(&mut self) -> Option<Call> {
        let callee = Some(self.frame).filter(|frame| !frame.is_outermost())?;
        let mut return_address = callee.return_address();
        if barriers::is_barrier(return_address) {
            self.barriers -= 1;
            return_address = barriers::return_address(self.barriers);
        }
        self.frame = callee.caller();
        Some(Call {
            callee,
            return_address,
        })
    }
}
