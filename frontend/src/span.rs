//! Where a piece of syntax comes from.

/// A range of byte offsets in the program's source files, which are laid end to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// Where code that the compiler writes comes from. It counts as part of the standard library.
    pub const BUILT_IN: Span = Span { start: 0, end: 0 };
}
