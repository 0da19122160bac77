//! Return barriers, which spare young collections from scanning a deep stack again.
//!
//! A scan replaces some return addresses with that of a stub. While such an address is still in
//! place, the frames beyond it have not run, so all their roots are old.
//!
//! A barrier belongs to the frame that waits, and not to the slot that holds the address. A tail
//! call moves that slot, up or down, by the difference in the size of the stack arguments.

use std::cell::{Cell, RefCell};
use std::ptr;

use super::Frame;
use crate::global::Global;
use crate::system::KIB;

/// The distance between barriers, and so about the most that is scanned twice.
pub(super) const SPACING: usize = 4 * KIB;

unsafe extern "C" {
    /// The stub that a function returns to in place of its caller. Only its address is used.
    fn hrac_return_barrier();
}

#[derive(Clone, Copy)]
pub(crate) struct Barrier {
    /// The frame of the function that waits.
    pub(crate) caller: Frame,
    pub(crate) return_address: usize,
}

/// From the outermost.
static BARRIERS: Global<RefCell<Vec<Barrier>>> = Global(RefCell::new(Vec::new()));

/// Where the elements of [`BARRIERS`] are. Only a debugger reads it, which cannot know a `Vec`.
pub(crate) static OUTERMOST: Global<Cell<*const Barrier>> = Global(Cell::new(ptr::null()));

pub(super) fn count() -> usize {
    BARRIERS.borrow().len()
}

/// How many barriers belong to frames that lie further out than `address`.
pub(super) fn count_beyond(address: usize) -> usize {
    let barriers = BARRIERS.borrow();
    barriers.partition_point(|barrier| barrier.caller.address() > address)
}

pub(super) fn innermost() -> Option<Barrier> {
    BARRIERS.borrow().last().copied()
}

#[inline]
pub(super) fn is_barrier(return_address: usize) -> bool {
    return_address == stub()
}

pub(super) fn get(index: usize) -> Barrier {
    BARRIERS.borrow()[index]
}

/// Places a barrier in the call of `callee`, which must be deeper than every barrier.
pub(super) fn place(callee: Frame) {
    let mut barriers = BARRIERS.borrow_mut();
    barriers.push(Barrier {
        caller: callee.caller().expect("the caller is on the stack"),
        return_address: callee.return_address(),
    });
    OUTERMOST.set(barriers.as_ptr());
    // SAFETY: the stub keeps all registers, and goes on to the address that it replaces.
    unsafe { callee.set_return_address(stub()) };
}

/// Places a barrier about `distance` bytes beyond `frame`, unless there is one before that or the stack
/// ends. Gives whether it has. No barrier may be deeper than `frame`.
pub(crate) fn place_beyond(frame: Frame, distance: usize) -> bool {
    let frames = frame.and_callers();
    let mut recent = frames.take_while(|it| !is_barrier(it.return_address()));
    let callee = recent.find(|it| {
        it.address() > frame.address() + distance && it.caller().is_some() && !it.returns_to_catch()
    });
    callee.map(place).is_some()
}

/// Gives the frames from `innermost` outwards their true return addresses.
#[inline]
pub(crate) fn remove_all(innermost: Frame) {
    let frames = innermost.and_callers();
    for frame in frames
        .filter(|it| is_barrier(it.return_address()))
        .take(count())
    {
        // SAFETY: barriers are removed in the order in which they are met.
        unsafe { frame.set_return_address(pop().return_address) };
    }
}

/// Removes the innermost barrier, which a function has returned to, and gives the true address.
pub(crate) extern "C" fn pass() -> usize {
    let passed = pop();
    // A collection that was short of time has left a gap, which the next need not scan either.
    let gap = innermost().map_or(usize::MAX, |next| {
        next.caller.address() - passed.caller.address()
    });
    if gap > 2 * SPACING {
        place_beyond(passed.caller, SPACING);
    }
    passed.return_address
}

fn pop() -> Barrier {
    BARRIERS.borrow_mut().pop().expect("a barrier was placed")
}

/// Forgets the barriers of a stack that is abandoned.
pub(crate) fn forget_all() {
    BARRIERS.borrow_mut().clear();
}

/// Forgets the barriers of the frames that lie deeper than `address`, which an escape leaves.
pub(super) fn unwind_to(address: usize) {
    let remaining = count_beyond(address);
    BARRIERS.borrow_mut().truncate(remaining);
}

fn stub() -> usize {
    hrac_return_barrier as *const () as usize
}
