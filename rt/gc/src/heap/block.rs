//! What the heap knows of one block between collections.

use std::ops::Range;

use hrac_abi::layout::GRANULE;

use super::marks::{self, Count};
use super::pages::{PAGE, Pages};
use super::region::HEAP;

/// The bytes in a block, which is the unit of sweeping. The program gets about one at a time.
pub const BLOCK: usize = Pages::PER_BLOCK * PAGE;
const GRANULES: usize = BLOCK / GRANULE;

#[derive(Clone, Copy)]
pub(super) struct Block {
    /// How many granules the last collection left marked.
    live: u16,
    /// No hole has more granules than this.
    longest_hole: u16,
    pub(super) fragmentation: Fragmentation,
    /// Whether the next collection may change the block's marks.
    pub(super) claimed: bool,
    /// Whether an incremental cycle has finished marking, and has yet to give the block its marks.
    pub(super) awaits_cycle: bool,
    /// The pages that hold objects or have been handed to the program.
    pub(super) taken: Pages,
    /// Those, and the pages that have not been given back to the system since they were taken.
    pub(super) resident: Pages,
}

/// How small a block's holes are: the index of the first of [`HOLE_SIZES`] that they reach on
/// average. Each hole costs a call, so allocation runs fastest at the lowest level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fragmentation(u8);

/// In granules. The blocks of one level are used until they drop to the next, before any other
/// block is tried, so the steps are small.
const HOLE_SIZES: [usize; 9] = [32, 24, 16, 12, 8, 6, 4, 2, 0];

impl Fragmentation {
    /// How many levels there are of blocks that can be allocated in.
    pub(super) const LEVELS: usize = HOLE_SIZES.len();
    pub(super) const LOWEST: Fragmentation = Fragmentation(0);
    /// Too little is free to be worth sweeping.
    const FULL: Fragmentation = Fragmentation(Fragmentation::LEVELS as u8);

    pub(super) fn levels() -> impl Iterator<Item = Fragmentation> {
        (0..Fragmentation::FULL.0).map(Fragmentation)
    }

    fn of(free: usize, holes: usize) -> Fragmentation {
        let fits = |level: &Self| free >= (HOLE_SIZES[level.index()] * holes).max(GRANULES / 8);
        Self::levels().find(fits).unwrap_or(Self::FULL)
    }

    pub(super) fn index(self) -> usize {
        self.0.into()
    }
}

impl Block {
    pub(super) const UNUSED: Block = Block {
        live: 0,
        longest_hole: GRANULES as u16,
        fragmentation: Fragmentation::LOWEST,
        claimed: false,
        awaits_cycle: false,
        taken: Pages::NONE,
        resident: Pages::NONE,
    };

    /// Counts what is live in a block, and makes all its marks [`marks::OLD`].
    pub(super) fn after_marking(self, index: usize) -> Block {
        let Count { live, holes, pages } = marks::age_and_count(addresses(index..index + 1));
        let free = GRANULES - live;
        Block {
            live: live as u16,
            longest_hole: free as u16,
            fragmentation: Fragmentation::of(free, holes),
            claimed: false,
            awaits_cycle: false,
            taken: pages,
            resident: self.resident,
        }
    }

    /// Whether the block holds no object at all.
    pub(super) fn is_empty(self) -> bool {
        self.taken == Pages::NONE
    }

    /// The pages that a large object cannot have.
    pub(super) fn closed_pages(self) -> Pages {
        if self.awaits_cycle {
            Pages::ALL
        } else {
            self.taken
        }
    }

    /// The pages that could be given back to the system.
    pub(super) fn spare_pages(self) -> Pages {
        self.resident - self.taken
    }

    pub(super) fn may_fit(self, bytes: usize) -> bool {
        !self.claimed && !self.awaits_cycle && usize::from(self.longest_hole) * GRANULE >= bytes
    }

    pub(super) fn set_longest_hole(&mut self, bytes: usize) {
        self.longest_hole = (bytes / GRANULE) as u16;
    }

    pub(super) fn live_bytes(self) -> usize {
        usize::from(self.live) * GRANULE
    }

    /// The bytes that are not open to allocation.
    pub(super) fn occupied_bytes(self) -> usize {
        match self.fragmentation {
            Fragmentation::FULL => BLOCK,
            _ => self.live_bytes(),
        }
    }
}

pub(super) fn start(index: usize) -> usize {
    HEAP.start + index * BLOCK
}

pub(crate) fn addresses(blocks: Range<usize>) -> Range<usize> {
    start(blocks.start)..start(blocks.end)
}

/// The index of each block that some addresses overlap, and their offsets in it.
pub(super) fn parts(addresses: Range<usize>) -> impl Iterator<Item = (usize, Range<usize>)> {
    (index(addresses.start)..=index(addresses.end - 1)).map(move |index| {
        let offset = |address: usize| address.saturating_sub(start(index)).min(BLOCK);
        (index, offset(addresses.start)..offset(addresses.end))
    })
}

pub(crate) fn index(address: usize) -> usize {
    (address - HEAP.start) / BLOCK
}

/// A set of blocks, whose members can be taken out without a look at the others.
#[derive(Default)]
pub(crate) struct BlockSet {
    members: Vec<u32>,
    is_member: Vec<bool>,
}

impl BlockSet {
    /// Makes room for the first `length` blocks.
    pub(crate) fn grow(&mut self, length: usize) {
        self.is_member.resize(length, false);
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    #[inline]
    pub(crate) fn insert(&mut self, index: usize) {
        if !self.is_member[index] {
            self.is_member[index] = true;
            self.members.push(index as u32);
        }
    }

    /// Takes a member out, if there is one and `is_wanted` agrees.
    pub(crate) fn pop_if(&mut self, is_wanted: impl FnOnce() -> bool) -> Option<usize> {
        let index = self.members.pop_if(|_| is_wanted())? as usize;
        self.is_member[index] = false;
        Some(index)
    }
}
