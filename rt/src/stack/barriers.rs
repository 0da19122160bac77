//! Return barriers, which spare young collections from scanning a deep stack again.
//!
//! A scan replaces some return addresses with that of a stub. While such an address is still in
//! place, the frames beyond it have not run, so all their roots are old.
//!
//! A barrier belongs to the frame that waits, and not to the slot that holds the address. A tail
//! call moves that slot, up or down, by the difference in the size of the stack arguments.

use std::ptr;

use super::Frame;
use crate::global::Global;

unsafe extern "C" {
    /// The stub that a function returns to in place of its caller. Only its address is used.
    fn hrac_return_barrier();
}

pub(crate) struct Barrier {
    /// The frame pointer of the function that waits.
    pub(crate) caller: usize,
    pub(crate) return_address: usize,
}

/// From the outermost.
static BARRIERS: Global<Vec<Barrier>> = Global::new(Vec::new());

/// Where the elements of [`BARRIERS`] are. Only a debugger reads it, which cannot know a `Vec`.
pub(crate) static OUTERMOST: Global<*const Barrier> = Global::new(ptr::null());

pub(crate) fn count() -> usize {
    BARRIERS.with(|barriers| barriers.len())
}

#[inline]
pub(super) fn is_barrier(return_address: usize) -> bool {
    return_address == stub()
}

pub(super) fn return_address(index: usize) -> usize {
    BARRIERS.with(|barriers| barriers[index].return_address)
}

pub(super) fn caller(index: usize) -> Frame {
    Frame(BARRIERS.with(|barriers| barriers[index].caller))
}

/// Places a barrier in the call of `callee`, which must be deeper than every barrier.
pub(super) fn place(callee: Frame) {
    let barrier = Barrier {
        caller: callee.caller().0,
        return_address: callee.return_address(),
    };
    // The stub keeps all registers, and goes on to the address that it replaces.
    callee.set_return_address(stub());
    BARRIERS.with(|barriers| {
        barriers.push(barrier);
        OUTERMOST.with(|outermost| *outermost = barriers.as_ptr());
    });
}

/// Gives the frames from `innermost` outwards their true return addresses.
#[inline]
pub(crate) fn remove_all(innermost: Frame) {
    let frames = innermost.and_callers();
    for frame in frames
        .filter(|it| is_barrier(it.return_address()))
        .take(count())
    {
        frame.set_return_address(pass());
    }
}

/// Forgets the barriers of a stack that is abandoned.
pub(crate) fn forget_all() {
    BARRIERS.with(Vec::clear);
}

/// Removes the innermost barrier, which a function has returned to, and gives the true address.
pub(crate) extern "C" fn pass() -> usize {
    let barrier = BARRIERS.with(Vec::pop);
    barrier.expect("a barrier was placed").return_address
}

/// Forgets the barriers of the frames that lie deeper than `address`, which an escape leaves.
pub(super) fn unwind_to(address: usize) {
    BARRIERS.with(|barriers| {
        let remaining = barriers.partition_point(|barrier| barrier.caller > address);
        barriers.truncate(remaining);
    });
}

fn stub() -> usize {
    hrac_return_barrier as *const () as usize
}
