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

mod activation;
pub(crate) mod barriers;
pub(crate) mod catches;
mod frame;
mod guard;
mod safepoints;
pub(crate) mod underflow;
mod unvisited;

use std::cell::Cell;
use std::ops::Range;
use std::ptr;

use crate::global::Global;
use crate::system::{self, KIB, MIB, PAGE};
pub(crate) use activation::scan;
pub use activation::{Activation, activations};
pub(crate) use frame::Frame;
pub use safepoints::Place;
pub(crate) use unvisited::UnvisitedFrames;

/// Room for the runtime's own frames, beyond the limit.
const RUNTIME_RESERVE: usize = 64 * KIB;
/// More than any one frame takes, so that none can reach past it.
const GUARD_SIZE: usize = MIB;
/// The top of the stack, which has small pages and is never given back.
const RETAINED_SIZE: usize = 2 * MIB;
/// The stack is low when only one part in this many is left.
const LOW_DIVISOR: usize = 8;

/// The address beyond which the stack is low.
static LOW: Global<Cell<usize>> = Global(Cell::new(0));

/// How far the stack may grow.
static SIZE: Global<Cell<usize>> = Global(Cell::new(0));

/// The bytes to which the stack may grow.
pub fn stack_size() -> usize {
    SIZE.get()
}

/// Whether less than an eighth of the stack is left.
pub fn is_stack_low() -> bool {
    let here = 0_u8;
    (ptr::from_ref(&here) as usize) < LOW.get()
}

/// The memory of the stack.
pub(crate) struct Stack {
    addresses: Range<usize>,
    /// The innermost frame of any collection since the stack was last trimmed.
    deepest: usize,
    /// The same, since the memory there was last given back.
    resident: usize,
    /// The end of the memory that waits to be given back.
    trimmed: Option<usize>,
}

impl Stack {
    /// Maps a stack of `cap` bytes, or as much of that as the system allows.
    pub(crate) fn new(cap: usize) -> Option<Stack> {
        let halvings = std::iter::successors(Some(cap), |size| (*size > MIB).then_some(size / 2));
        let mut mappings = halvings.filter_map(|size| {
            let length = GUARD_SIZE + RUNTIME_RESERVE + size.next_multiple_of(PAGE);
            system::map(length).map(|start| (size, start..start + length))
        });
        let (size, mapping) = mappings.next()?;
        let addresses = mapping.start + GUARD_SIZE..mapping.end;
        // SAFETY: the mapping is new.
        unsafe { system::forbid(mapping.start..addresses.start) };
        guard::install(mapping.start..addresses.start, size);
        system::prefer_huge_pages(addresses.start..addresses.end.saturating_sub(RETAINED_SIZE));
        SIZE.set(size);
        LOW.set(addresses.start + RUNTIME_RESERVE + addresses.len() / LOW_DIVISOR);
        Some(Stack {
            deepest: addresses.end,
            resident: addresses.end,
            trimmed: None,
            addresses,
        })
    }

    pub(crate) fn top(&self) -> usize {
        self.addresses.end
    }

    /// Notes that a collection has found the stack in use as far as `innermost`.
    pub(crate) fn note_use(&mut self, innermost: Frame) {
        self.deepest = self.deepest.min(innermost.address());
        self.resident = self.resident.min(innermost.address());
    }

    /// Has [`Stack::release`] give back the memory beyond `innermost`. Unless that is to be
    /// `thorough`, it keeps what has been in use lately.
    pub(crate) fn trim(&mut self, innermost: Frame, thorough: bool) {
        let innermost = innermost.address();
        let used = if thorough { innermost } else { self.deepest };
        self.trimmed = Some(used.saturating_sub(RETAINED_SIZE));
        self.deepest = innermost;
    }

    /// Gives back about `most` bytes of what has been trimmed, unless the stack has grown there again.
    pub(crate) fn release(&mut self, innermost: Frame, most: usize) {
        let Some(trimmed) = self.trimmed else { return };
        let unused = trimmed.min(innermost.address().saturating_sub(RETAINED_SIZE));
        let end = unused.min(self.resident.saturating_add(most));
        // SAFETY: the runtime's own frames, beyond the innermost, take less than is retained.
        unsafe { system::release(self.addresses.start..end) };
        self.resident = self.resident.max(end);
        self.trimmed = (end < unused).then_some(unused);
    }
}
