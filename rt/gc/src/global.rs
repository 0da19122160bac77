//! Variables of the whole process, which has one thread.

use std::cell::RefCell;
use std::ops::Deref;

/// Lets a static hold cells. It has the layout of its contents, so that assembly can share it.
#[repr(transparent)]
pub struct Global<T>(pub T);

// SAFETY: a compiled program never starts a second thread.
unsafe impl<T> Sync for Global<T> {}

impl<T> Deref for Global<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}

/// The contents of `cell`, even if they are borrowed. The stack or the memory can run out at any
/// moment, and the output must still be written.
///
/// # Safety
///
/// The process must end before any other borrow is used again.
#[expect(clippy::mut_from_ref, reason = "that is why it is unsafe")]
pub unsafe fn seize<T>(cell: &RefCell<T>) -> &mut T {
    // SAFETY: the caller says that this is the only reference in use.
    unsafe { &mut *cell.as_ptr() }
}
