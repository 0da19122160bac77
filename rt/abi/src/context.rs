//! The variables that generated code shares with the runtime.

use std::cell::Cell;

use crate::layout::{GRANULE, Value};

/// Generated code reads and writes them at fixed offsets.
#[derive(Debug)]
#[repr(C)]
pub struct Context {
    /// The end of the current run of free memory.
    pub limit: Cell<usize>,
    /// The pinned register, while the runtime has control.
    pub bump: Cell<usize>,
    /// The frame pointer of the stub that called the runtime.
    pub frame: Cell<usize>,
    /// Room for the arguments of a call.
    pub arguments: Cell<*mut Value>,
    /// How many nulls have been stored or made. Only checked builds count them.
    pub nulls_executed: Cell<u64>,
    /// While weak pairs are being broken, the address of a table of marks, and otherwise zero. A pair
    /// whose mark there is above [`FIRST_WEAK_MARK`](crate::FIRST_WEAK_MARK) counts as broken already.
    pub breaking_marks: Cell<usize>,
    /// For each [`AllocationSite`], its bytes, or else more than any run has.
    pub group_sizes: [Cell<usize>; AllocationSite::COUNT],
}

/// Stands for the code that allocates one group. Groups of the same size may share a site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct AllocationSite(usize);

impl AllocationSite {
    /// What a group has if it is larger than [`Self::MAX_BYTES`]. It has no size.
    pub const NONE: AllocationSite = AllocationSite(0);
    /// The size of the largest group that has a site.
    pub const MAX_BYTES: usize = 8 * GRANULE;
    /// How many sites there are, with those of no size.
    pub const COUNT: usize = Self::PER_SIZE * (Self::MAX_BYTES / GRANULE + 1);
    const PER_SIZE: usize = 256;

    /// The site of a group of `bytes`. Groups whose numbers are near each other share none.
    pub const fn new(bytes: usize, number: usize) -> AllocationSite {
        if bytes > Self::MAX_BYTES {
            return Self::NONE;
        }
        AllocationSite(bytes / GRANULE * Self::PER_SIZE + number % Self::PER_SIZE)
    }

    /// Every site that has a size.
    pub fn all() -> impl Iterator<Item = AllocationSite> {
        (Self::PER_SIZE..Self::COUNT).map(AllocationSite)
    }

    /// Its place in [`Context::group_sizes`].
    pub const fn index(self) -> usize {
        self.0
    }

    /// The size of its groups.
    pub const fn bytes(self) -> usize {
        self.0 / Self::PER_SIZE * GRANULE
    }
}
