//! The heap: a row of blocks, swept one at a time as the program needs room.
//!
//! After each collection the search starts again from the lowest block that has gained room. So a
//! program whose data dies young keeps reusing the same memory, which stays in the cache, and the
//! high blocks empty.

pub(crate) mod block;
pub(crate) mod holes;
pub(crate) mod marks;
pub(crate) mod region;

use std::ops::Range;

use block::{BLOCK, Block, Fragmentation};
use holes::Holes;
use region::Region;

/// Requests are classed by the position of their highest bit.
const SIZE_CLASSES: usize = usize::BITS as usize;

pub(crate) struct Heap {
    region: Region,
    blocks: Vec<Block>,
    /// The blocks whose marks the next collection may change.
    claimed: Vec<usize>,
    /// How far the search has come, for each class of request and each level.
    /// With its own cursor, a large request does not make small ones pass over their holes.
    cursors: [[u32; Fragmentation::LEVELS]; SIZE_CLASSES],
    /// For each level, the lowest block that has been counted at it since the last search.
    reopened: Option<[u32; Fragmentation::LEVELS]>,
    holes: Holes,
    swept_holes: usize,
    usage: Usage,
}

/// Sizes of the heap, in bytes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    /// What was marked when the last collection ended.
    pub(crate) live: usize,
    /// That, and the free memory of blocks that are too full to allocate in.
    pub(crate) occupied: usize,
    /// The blocks that hold objects or have been handed to the program.
    pub(crate) footprint: usize,
    /// Those, and the empty blocks that have not been given back.
    pub(crate) resident: usize,
}

/// A request for a new run.
pub(crate) struct Request {
    /// The least length of the run.
    pub(crate) bytes: usize,
    /// The most to hand out, if that is less than what is at hand.
    pub(crate) allowance: Option<usize>,
    /// The footprint past which even the smallest holes come before an empty block.
    pub(crate) target: usize,
    /// The greatest footprint.
    pub(crate) limit: usize,
}

/// Why a request cannot be met.
pub(crate) enum OutOfMemory {
    Limit,
    System,
}

impl Heap {
    pub(crate) fn new(region: Region) -> Heap {
        Heap {
            region,
            blocks: Vec::new(),
            claimed: Vec::new(),
            cursors: [[0; _]; _],
            reopened: None,
            holes: Holes::default(),
            swept_holes: 0,
            usage: Usage::default(),
        }
    }

    pub(crate) fn usage(&self) -> Usage {
        self.usage
    }

    /// How many holes sweeping has found since the program started.
    pub(crate) fn swept_holes(&self) -> usize {
        self.swept_holes
    }

    /// All the addresses that have ever been handed out.
    pub(crate) fn addresses(&self) -> Range<usize> {
        block::addresses(0..self.blocks.len())
    }

    /// Points the bump pointer at a new run.
    pub(crate) fn supply(&mut self, request: &Request) -> Result<(), OutOfMemory> {
        self.holes.clear();
        self.rewind();
        let blocks = match request.bytes {
            ..=BLOCK => self.find_block(request),
            bytes => self.find_empty_blocks(bytes),
        };
        if let Err(error) = self.claim(blocks, request.limit) {
            self.holes.clear();
            return Err(error);
        }
        self.holes.publish(request.bytes, request.allowance);
        Ok(())
    }

    /// Takes the cursors back to the blocks that a collection has given room.
    fn rewind(&mut self) {
        let Some(mut lowest) = self.reopened.take() else {
            return;
        };
        // A block suits its own level, and every higher one.
        (1..lowest.len()).for_each(|level| lowest[level] = lowest[level].min(lowest[level - 1]));
        let (small, large) = self.cursors.split_at_mut(BLOCK.ilog2() as usize + 1);
        for cursors in small {
            *cursors = std::array::from_fn(|level| cursors[level].min(lowest[level]));
        }
        // A row of empty blocks may start before the one that has completed it.
        large.iter_mut().for_each(|cursors| cursors[0] = 0);
    }

    /// Finds a block with room, and lists its holes.
    fn find_block(&mut self, request: &Request) -> Range<usize> {
        let class = request.bytes.ilog2() as usize;
        let may_grow = self.usage.footprint + BLOCK <= request.target;
        let mut first_empty = None;
        for level in Fragmentation::levels() {
            let mut index = self.cursors[class][level.index()] as usize;
            let found = loop {
                let block = self.block(index);
                let stops_here = level == Fragmentation::LOWEST || index >= self.blocks.len();
                if block.is_empty() && stops_here {
                    first_empty.get_or_insert(index);
                    break false;
                }
                let suits = block.fragmentation <= level && !block.is_empty();
                if suits && block.may_fit(request.bytes) && self.sweep(index, request.bytes) {
                    break true;
                }
                index += 1;
            };
            self.cursors[class][level.index()] = index as u32;
            if found {
                return index..index + 1;
            }
            if may_grow {
                break;
            }
        }
        let index = first_empty.unwrap_or(self.blocks.len());
        self.holes.push(block::addresses(index..index + 1));
        index..index + 1
    }

    /// Lists the holes of a block, if one of them has room for `bytes`.
    fn sweep(&mut self, index: usize, bytes: usize) -> bool {
        let mut longest = 0;
        marks::for_each_hole(block::addresses(index..index + 1), |hole| {
            longest = hole.len().max(longest);
            self.holes.push(hole);
        });
        self.swept_holes += self.holes.len();
        self.blocks[index].set_longest_hole(longest);
        if longest < bytes {
            self.holes.clear();
        }
        longest >= bytes
    }

    /// Finds enough empty blocks in a row, and lists them as one hole.
    fn find_empty_blocks(&mut self, bytes: usize) -> Range<usize> {
        let class = (bytes - 1).ilog2() as usize + 1;
        let count = bytes.div_ceil(BLOCK);
        let mut start = self.cursors[class][0] as usize;
        let first_used = |start| {
            let mut row = self.blocks.iter().skip(start).take(count);
            row.position(|block| !block.is_empty())
        };
        while let Some(offset) = first_used(start) {
            start += offset + 1;
        }
        self.cursors[class][0] = start as u32;
        self.holes.push(block::addresses(start..start + count));
        start..start + count
    }

    fn block(&self, index: usize) -> Block {
        self.blocks.get(index).copied().unwrap_or(Block::UNUSED)
    }

    fn claim(&mut self, blocks: Range<usize>, limit: usize) -> Result<(), OutOfMemory> {
        let is_empty = self.block(blocks.start).is_empty();
        let growth = if is_empty { blocks.len() * BLOCK } else { 0 };
        if self.usage.footprint + growth > limit.next_multiple_of(BLOCK) {
            return Err(OutOfMemory::Limit);
        }
        if blocks.end > self.blocks.len() {
            let end = block::addresses(blocks.clone()).end;
            self.region.extend_to(end).ok_or(OutOfMemory::System)?;
            self.blocks.resize(blocks.end, Block::UNUSED);
        }
        self.usage.footprint += growth;
        for index in blocks.clone() {
            let block = &mut self.blocks[index];
            if !block.resident {
                self.usage.resident += BLOCK;
                self.region
                    .prepare_marks(block::addresses(index..index + 1));
            }
            (block.claimed, block.resident) = (true, true);
        }
        self.claimed.extend(blocks);
        Ok(())
    }

    /// Takes back the program's free memory. For a full collection, also makes every object young.
    pub(crate) fn begin_collection(&mut self, full: bool) {
        self.holes.abandon();
        if !full {
            return;
        }
        for (index, block) in self.blocks.iter_mut().enumerate() {
            if block.live_bytes() > 0 {
                marks::fill(block::addresses(index..index + 1), marks::CLEAR);
                if !std::mem::replace(&mut block.claimed, true) {
                    self.claimed.push(index);
                }
            }
        }
    }

    /// Counts what is live. `observer` is shown each run of memory that may have been freed.
    pub(crate) fn end_collection(&mut self, mut observer: Option<impl FnMut(Range<usize>)>) {
        while let Some(index) = self.claimed.pop() {
            self.count(index, &mut observer);
        }
    }

    /// Closes every block that holds objects to allocation, until it has a cycle's marks.
    pub(crate) fn await_cycle(&mut self) {
        self.blocks
            .iter_mut()
            .for_each(|it| it.awaits_cycle = !it.is_empty());
    }

    /// Gives a cycle's marks to the first block from `start` that awaits them, and gives its index.
    pub(crate) fn adopt_cycle(
        &mut self,
        start: usize,
        mut observer: Option<impl FnMut(Range<usize>)>,
    ) -> Option<usize> {
        let index = start + self.blocks[start..].iter().position(|it| it.awaits_cycle)?;
        marks::adopt_cycle(block::addresses(index..index + 1));
        self.count(index, &mut observer);
        Some(index)
    }

    /// Clears the marks of a cycle that is given up. A full collection must follow.
    pub(crate) fn abandon_cycle(&mut self) {
        for (index, _) in self
            .blocks
            .iter()
            .enumerate()
            .filter(|(_, it)| !it.is_empty())
        {
            marks::fill(
                marks::Cycle::keys(block::addresses(index..index + 1)),
                marks::CLEAR,
            );
        }
    }

    fn count(&mut self, index: usize, observer: &mut Option<impl FnMut(Range<usize>)>) {
        let new = Block::after_marking(index);
        let old = std::mem::replace(&mut self.blocks[index], new);
        if let Some(lowest) = self
            .reopened
            .get_or_insert([u32::MAX; _])
            .get_mut(new.fragmentation.index())
        {
            *lowest = (*lowest).min(index as u32);
        }
        let usage = &mut self.usage;
        usage.live = usage.live - old.live_bytes() + new.live_bytes();
        usage.occupied = usage.occupied - old.occupied_bytes() + new.occupied_bytes();
        usage.footprint -= if new.is_empty() { BLOCK } else { 0 };
        if let Some(observer) = observer {
            marks::for_each_hole(block::addresses(index..index + 1), observer);
        }
    }

    /// Gives empty blocks back to the system, from the highest, until only `keep` bytes are left.
    pub(crate) fn trim(&mut self, keep: usize) {
        let keep = keep.max(self.usage.footprint);
        let spare = |block: &Block| block.resident && block.is_empty();
        let mut end = self.blocks.len();
        while self.usage.resident >= keep + BLOCK {
            let Some(last) = self.blocks[..end].iter().rposition(spare) else {
                return;
            };
            let excess = (self.usage.resident - keep) / BLOCK;
            let row = self.blocks[..=last].iter_mut().rev().take(excess);
            let row = row.take_while(|block| spare(block));
            let count = row.map(|block| block.resident = false).count();
            end = last + 1 - count;
            self.usage.resident -= count * BLOCK;
            self.region.release(block::addresses(end..last + 1));
        }
    }
}
