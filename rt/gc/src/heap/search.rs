//! The first-fit search for free memory. It sweeps blocks as it comes to them.
//!
//! After each collection the search starts again from the lowest block that has gained room. So a
//! program whose data dies young keeps reusing the same memory, which stays in the cache, and the
//! high blocks empty.

use std::ops::Range;

use super::block::{self, BLOCK, Block, Fragmentation};
use super::holes::Hole;
use super::marks;
use super::pages::{PAGE, Pages};

/// A block's index for each level of fragmentation.
type Cursors = [u32; Fragmentation::LEVELS];

pub(super) struct Search {
    /// How far the search for holes has come, for each power of two. With its own cursors, a
    /// larger request does not make smaller ones pass over their holes.
    hole_cursors: [Cursors; BLOCK.ilog2() as usize + 1],
    /// The same for the search for pages.
    page_cursors: [u32; usize::BITS as usize],
    /// The lowest blocks that have been counted since the last search.
    reopened: Option<Cursors>,
    /// What the last search for holes has found.
    pub(super) holes: Vec<Hole>,
    /// How many holes sweeping has found since the program started.
    pub(super) swept_holes: usize,
}

impl Search {
    pub(super) fn new() -> Search {
        Search {
            hole_cursors: [[0; _]; _],
            page_cursors: [0; _],
            reopened: None,
            holes: Vec::new(),
            swept_holes: 0,
        }
    }

    /// Learns that a collection may have given room to the block at `index`.
    pub(super) fn reopen(&mut self, index: usize, block: Block) {
        let lowest = self.reopened.get_or_insert([u32::MAX; _]);
        if let Some(lowest) = lowest.get_mut(block.fragmentation.index()) {
            *lowest = (*lowest).min(index as u32);
        }
    }

    /// Finds a block with a hole of `bytes`, and lists its holes. Gives its index, which may be
    /// just past the `blocks`, and the pages that were searched.
    ///
    /// Unless the heap `may_grow`, the smallest holes in resident pages come before new memory.
    pub(super) fn find_holes(
        &mut self,
        blocks: &mut [Block],
        bytes: usize,
        may_grow: bool,
    ) -> (usize, Pages) {
        self.rewind();
        let class = bytes.ilog2() as usize;
        let mut first_empty = None;
        for level in Fragmentation::levels() {
            let mut index = self.hole_cursors[class][level.index()] as usize;
            let found = loop {
                let Some(block) = blocks.get_mut(index) else {
                    break None;
                };
                if block.is_empty() && level == Fragmentation::LOWEST {
                    first_empty = Some(index);
                    break None;
                }
                let pages = if may_grow { Pages::ALL } else { block.resident };
                let suits = block.fragmentation <= level && !block.is_empty();
                if suits && block.may_fit(bytes) && self.sweep(index, block, pages) >= bytes {
                    break Some((index, pages));
                }
                index += 1;
            };
            self.hole_cursors[class][level.index()] = index as u32;
            if let Some(found) = found {
                return found;
            }
            if may_grow {
                break;
            }
        }
        let index = first_empty.unwrap_or(blocks.len());
        self.holes.clear();
        self.holes.push(block::addresses(index..index + 1).into());
        (index, Pages::ALL)
    }

    /// Finds a run of free pages for more than a block's `bytes`. It may go past the `blocks`.
    pub(super) fn find_pages(&mut self, blocks: &[Block], bytes: usize) -> Range<usize> {
        self.rewind();
        let length = bytes.next_multiple_of(PAGE);
        let cursor = &mut self.page_cursors[length.ilog2() as usize];
        let mut start = block::start(*cursor as usize);
        for (index, block) in blocks.iter().enumerate().skip(*cursor as usize) {
            let closed = block.closed_pages();
            if block::start(index) + closed.bytes_before() >= start + length {
                break;
            }
            if closed != Pages::NONE {
                start = block::start(index + 1) - closed.bytes_after();
            }
        }
        *cursor = block::index(start) as u32;
        start..start + length
    }

    /// Takes the cursors back to the blocks that a collection has given room.
    fn rewind(&mut self) {
        let Some(mut lowest) = self.reopened.take() else {
            return;
        };
        // A block suits its own level, and every higher one.
        (1..lowest.len()).for_each(|level| lowest[level] = lowest[level].min(lowest[level - 1]));
        for cursors in &mut self.hole_cursors {
            *cursors = std::array::from_fn(|level| cursors[level].min(lowest[level]));
        }
        // A run of free pages may start before the block that has completed it.
        self.page_cursors.fill(0);
    }

    /// Lists the holes in some `pages` of a block, and gives the length of the longest.
    fn sweep(&mut self, index: usize, block: &mut Block, pages: Pages) -> usize {
        self.holes.clear();
        let mut longest = 0;
        for run in pages.runs(block::start(index)) {
            marks::for_each_hole(run, |hole| {
                longest = hole.len().max(longest);
                self.holes.push(hole.into());
            });
        }
        self.swept_holes += self.holes.len();
        block.set_longest_hole(longest);
        longest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_object_takes_the_first_run_of_free_pages_that_is_long_enough() {
        let with_page = |page: usize| {
            let mut block = Block::UNUSED;
            block.taken = Pages::at(page * PAGE);
            block
        };
        let blocks = [with_page(3), with_page(4), Block::UNUSED, with_page(1)];
        let first_page = |pages: usize| {
            let run = Search::new().find_pages(&blocks, pages * PAGE - 16);
            assert_eq!(run.len(), pages * PAGE);
            (run.start - block::start(0)) / PAGE
        };
        assert_eq!([9, 12, 13].map(first_page), [13, 13, 26]);
    }
}
