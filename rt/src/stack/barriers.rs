//! Return barriers, which spare young collections from scanning a deep stack again.
//!
//! A scan replaces some return addresses with that of a stub. While such an address is still in
//! place, the frames beyond it have not run, so all their roots are old.

use crate::global::Global;
use crate::stubs;

struct Barrier {
    /// Where the return address was when it was replaced. A tail call may move it a little.
    slot: usize,
    return_address: usize,
}

/// From the outermost.
static BARRIERS: Global<Vec<Barrier>> = Global::new(Vec::new());

pub(super) fn count() -> usize {
    BARRIERS.with(|barriers| barriers.len())
}

#[inline]
pub(super) fn is_barrier(return_address: usize) -> bool {
    return_address == stub()
}

pub(super) fn return_address(index: usize) -> usize {
    BARRIERS.with(|barriers| barriers[index].return_address)
}

/// # Safety
///
/// `slot` must hold the return address of a waiting call that is deeper than every barrier.
pub(super) unsafe fn place(slot: *mut usize) {
    let barrier = Barrier {
        slot: slot as usize,
        // SAFETY: the stub keeps all registers, and goes on to the address that it replaces.
        return_address: unsafe { slot.replace(stub()) },
    };
    BARRIERS.with(|barriers| barriers.push(barrier));
}

/// Removes the innermost barrier, which a function has returned to, and gives the true address.
pub(crate) extern "C" fn pass() -> usize {
    let barrier = BARRIERS.with(Vec::pop);
    barrier.expect("a barrier was placed").return_address
}

/// Forgets the barriers that an escape to `frame` jumps over.
pub(super) fn unwind_to(frame: usize) {
    BARRIERS.with(|barriers| while barriers.pop_if(|barrier| barrier.slot < frame).is_some() {});
}

fn stub() -> usize {
    stubs::hrac_return_barrier as *const () as usize
}
