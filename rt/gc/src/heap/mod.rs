//! The heap: a row of blocks, and the account of which of their pages are in use.
//!
//! Small objects of all sizes share the bump pointer, which goes through [`holes`]. Medium ones
//! [`overflow`] to pointers of their own. A large object, which is one of more than a block, takes
//! whole pages, so nothing that is made after it lies in them.

pub(crate) mod block;
pub(crate) mod holes;
pub(crate) mod marks;
pub(crate) mod overflow;
mod pages;
pub(crate) mod region;
mod search;

use std::ops::Range;

use block::{BLOCK, Block};
use holes::Holes;
use marks::{LASTING, Marks};
use overflow::Overflow;
use pages::Pages;
use region::Region;
use search::Search;

pub(crate) struct Heap {
    region: Region,
    blocks: Vec<Block>,
    /// The blocks whose marks the next collection may change, and some that it has counted already.
    claimed: Vec<usize>,
    /// No block from this one on has a page that is resident and not taken.
    spare_end: usize,
    search: Search,
    holes: Holes,
    overflow: Overflow,
    usage: Usage,
}

/// Sizes of the heap, in bytes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    /// What was marked when the last collection ended.
    pub(crate) live: usize,
    /// That, and the free memory of blocks that are too full to allocate in.
    pub(crate) occupied: usize,
    /// The pages that hold objects or have been handed to the program.
    pub(crate) footprint: usize,
    /// Those, and the free pages that have not been given back.
    pub(crate) resident: usize,
}

/// A request for free memory.
pub(crate) struct Request {
    pub(crate) bytes: usize,
    /// The footprint past which even the smallest holes come before a new page.
    pub(crate) target: usize,
    /// The greatest footprint.
    pub(crate) cap: usize,
}

/// Why a request cannot be met.
pub(crate) enum OutOfMemory {
    Cap,
    System,
}

impl Heap {
    pub(crate) fn new(region: Region) -> Heap {
        Heap {
            region,
            blocks: Vec::new(),
            claimed: Vec::new(),
            spare_end: 0,
            search: Search::new(),
            holes: Holes::default(),
            overflow: Overflow::default(),
            usage: Usage::default(),
        }
    }

    pub(crate) fn usage(&self) -> Usage {
        self.usage
    }

    /// The marks of incremental cycles, if there are to be any.
    pub(crate) fn cycle_marks(&self) -> Option<Marks<true>> {
        self.region.cycle_marks
    }

    /// How many holes sweeping has found since the program started.
    pub(crate) fn swept_holes(&self) -> usize {
        self.search.swept_holes
    }

    /// All the addresses that have ever been handed out.
    pub(crate) fn addresses(&self) -> Range<usize> {
        block::addresses(0..self.blocks.len())
    }

    /// Points the bump pointer at a new run.
    pub(crate) fn supply(&mut self, request: &Request) -> Result<(), OutOfMemory> {
        if request.bytes > BLOCK {
            let start = self.claim_pages(request)?;
            self.search.holes = vec![(start..start + request.bytes).into()];
        } else {
            self.claim_holes(request)?;
        }
        self.holes.publish(&mut self.search.holes, request.bytes);
        Ok(())
    }

    /// The address of a medium object, if a hole for it is at hand.
    #[inline]
    pub(crate) fn take_overflow(&mut self, bytes: usize) -> Option<usize> {
        self.overflow.take(bytes)
    }

    /// The address of a medium or a large object, away from the bump pointer.
    pub(crate) fn place(&mut self, request: &Request) -> Result<usize, OutOfMemory> {
        if request.bytes > BLOCK {
            return self.claim_pages(request);
        }
        loop {
            if let Some(address) = self.overflow.take(request.bytes) {
                return Ok(address);
            }
            self.claim_holes(request)?;
            self.overflow.provide(request.bytes, &self.search.holes);
        }
    }

    /// Claims a block that has room for a request, and leaves its holes in the search's list.
    fn claim_holes(&mut self, request: &Request) -> Result<(), OutOfMemory> {
        let may_grow = self.usage.footprint + BLOCK <= request.target;
        let (index, pages) = (self.search).find_holes(&mut self.blocks, request.bytes, may_grow);
        let taken = self.blocks.get(index).map_or(Pages::NONE, |it| it.taken);
        self.grow((pages - taken).bytes(), index + 1, request.cap)?;
        self.claim(index, pages);
        Ok(())
    }

    fn claim_pages(&mut self, request: &Request) -> Result<usize, OutOfMemory> {
        let run = self.search.find_pages(&self.blocks, request.bytes);
        self.grow(run.len(), block::index(run.end - 1) + 1, request.cap)?;
        for (index, offsets) in block::parts(run.clone()) {
            self.claim(index, Pages::over(offsets));
        }
        Ok(run.start)
    }

    /// Prepares to add `bytes` to the footprint, among the first `length` blocks.
    fn grow(&mut self, bytes: usize, length: usize, cap: usize) -> Result<(), OutOfMemory> {
        if self.usage.footprint + bytes > cap.next_multiple_of(BLOCK) {
            return Err(OutOfMemory::Cap);
        }
        if length > self.blocks.len() {
            let end = block::start(length);
            self.region.extend_to(end).ok_or(OutOfMemory::System)?;
            self.blocks.resize(length, Block::UNUSED);
        }
        Ok(())
    }

    fn claim(&mut self, index: usize, pages: Pages) {
        let block = &mut self.blocks[index];
        self.usage.footprint += (pages - block.taken).bytes();
        for run in (pages - block.resident).runs(block::start(index)) {
            self.usage.resident += run.len();
            self.region.prepare_marks(run);
        }
        (block.taken, block.resident) = (block.taken | pages, block.resident | pages);
        if !std::mem::replace(&mut block.claimed, true) {
            self.claimed.push(index);
        }
    }

    /// Makes a new object old, so that a young collection spends no time on it.
    pub(crate) fn pretenure(&mut self, object: Range<usize>) {
        LASTING.fill(object.clone(), marks::OLD);
        // The blocks at its ends may hold young objects too.
        for (index, _) in block::parts(object).filter(|(_, offsets)| offsets.len() == BLOCK) {
            self.count(index, &mut None::<fn(_)>);
        }
    }

    /// Makes every young object old, live or not.
    pub(crate) fn promote_all(&mut self) {
        for &index in &self.claimed {
            for pages in self.blocks[index].taken.runs(block::start(index)) {
                LASTING.fill(pages, marks::OLD);
            }
        }
    }

    /// Takes back the program's free memory. For a full collection, also makes every object young.
    pub(crate) fn begin_collection(&mut self, full: bool) {
        self.holes.abandon();
        self.overflow.abandon();
        if !full {
            return;
        }
        for index in 0..self.blocks.len() {
            if !self.blocks[index].is_empty() {
                LASTING.fill(block::addresses(index..index + 1), marks::CLEAR);
                self.claim(index, Pages::NONE);
            }
        }
    }

    /// Counts what is live. `on_free` is shown each run of memory that may have been freed.
    pub(crate) fn end_collection(&mut self, mut on_free: Option<impl FnMut(Range<usize>)>) {
        while let Some(index) = self.claimed.pop() {
            if self.blocks[index].claimed {
                self.count(index, &mut on_free);
            }
        }
    }

    /// Closes every block that holds objects to allocation, until it has a cycle's marks.
    pub(crate) fn await_cycle(&mut self) {
        self.blocks
            .iter_mut()
            .for_each(|it| it.awaits_cycle = !it.is_empty());
    }

    /// Whether `address` is in a block that awaits a cycle's marks.
    pub(crate) fn awaits_cycle(&self, address: usize) -> bool {
        self.addresses().contains(&address) && self.blocks[block::index(address)].awaits_cycle
    }

    /// Gives a cycle's marks to the first block from `start` that awaits them, and gives its index.
    pub(crate) fn adopt_cycle(
        &mut self,
        marks: Marks<true>,
        start: usize,
        mut on_free: Option<impl FnMut(Range<usize>)>,
    ) -> Option<usize> {
        let index = start + self.blocks[start..].iter().position(|it| it.awaits_cycle)?;
        marks.adopt(block::addresses(index..index + 1));
        self.count(index, &mut on_free);
        Some(index)
    }

    /// Clears the marks of a cycle that is given up. A full collection must follow.
    pub(crate) fn abandon_cycle(&mut self, cycle_marks: Marks<true>) {
        for (index, block) in self.blocks.iter().enumerate() {
            if !block.is_empty() {
                cycle_marks.fill(block::addresses(index..index + 1), marks::CLEAR);
            }
        }
    }

    fn count(&mut self, index: usize, on_free: &mut Option<impl FnMut(Range<usize>)>) {
        let old = self.blocks[index];
        let new = old.after_marking(index);
        self.blocks[index] = new;
        self.search.reopen(index, new);
        self.spare_end = self.spare_end.max(index + 1);
        let usage = &mut self.usage;
        usage.live = usage.live - old.live_bytes() + new.live_bytes();
        usage.occupied = usage.occupied - old.occupied_bytes() + new.occupied_bytes();
        usage.footprint -= (old.taken - new.taken).bytes();
        if let Some(on_free) = on_free {
            for run in old.taken.runs(block::start(index)) {
                marks::for_each_hole(run, &mut *on_free);
            }
        }
    }

    /// Gives free pages back to the system, from the highest, until only `keep` bytes are left.
    pub(crate) fn trim(&mut self, keep: usize) {
        let keep = keep.next_multiple_of(BLOCK).max(self.usage.footprint);
        if self.usage.resident <= keep {
            return;
        }
        let end = self.spare_end;
        let mut excess = self.usage.resident - keep;
        while excess > 0 {
            self.spare_end -= 1;
            excess = excess.saturating_sub(self.blocks[self.spare_end].spare_pages().bytes());
        }
        // SAFETY: it is given only pages that are not taken.
        let release = |pages| unsafe { self.region.release(pages) };
        let mut pending = 0..0;
        for index in self.spare_end..end {
            let block = &mut self.blocks[index];
            if block.spare_pages() == Pages::NONE {
                continue;
            }
            self.usage.resident -= block.spare_pages().bytes();
            block.resident = block.taken;
            for run in (!block.taken).runs(block::start(index)) {
                if run.start != pending.end {
                    release(pending.clone());
                    pending.start = run.start;
                }
                pending.end = run.end;
            }
        }
        release(pending);
    }
}
