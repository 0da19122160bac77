//! Variables of the whole process, which has one thread.

use std::cell::UnsafeCell;

/// A mutable static with the layout of its contents, so that assembly can share it.
#[repr(transparent)]
pub(crate) struct Global<T>(UnsafeCell<T>);

// SAFETY: a compiled program never starts a second thread.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    pub(crate) const fn new(value: T) -> Global<T> {
        Global(UnsafeCell::new(value))
    }

    /// Lends the value to `action`, which must not come back to this variable, unless that is to
    /// end the process.
    #[inline]
    pub(crate) fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: there is one thread, and no earlier loan is ever used after a nested one.
        action(unsafe { &mut *self.0.get() })
    }
}
