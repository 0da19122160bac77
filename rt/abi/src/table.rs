//! Arrays in the program's image.

use std::ops::Deref;
use std::slice;

/// An array in the program's image.
#[derive(Debug)]
#[repr(C)]
pub struct Table<T> {
    /// The first element. It may be null if there is none.
    start: *const T,
    length: usize,
}

/// UTF-8 in the program's image.
pub type Text = Table<u8>;

/// A part of one of the program's tables. Unlike an address, it needs no relocation.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Span {
    /// The index of the first element.
    pub start: u32,
    /// The number of elements.
    pub length: u32,
}

impl<T> From<&'static [T]> for Table<T> {
    fn from(elements: &'static [T]) -> Table<T> {
        Table {
            start: elements.as_ptr(),
            length: elements.len(),
        }
    }
}

impl<T> Deref for Table<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        if self.length == 0 {
            return &[];
        }
        // SAFETY: the compiler emitted this many elements here, and the program, which alone
        // writes any of them, does not run while the runtime does.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }
}

impl Span {
    /// Its part of `table`.
    #[inline]
    pub fn of<T>(self, table: &[T]) -> &[T] {
        let start = self.start as usize;
        &table[start..start + self.length as usize]
    }
}
