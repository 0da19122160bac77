//! Allocation by the runtime, and the slow path of allocation by generated code.

use std::ops::Range;

use super::policy::Reason;
use super::{Collector, with};
use crate::abi::AllocationSite;
use crate::exit;
use crate::heap::block::BLOCK;
use crate::heap::overflow::MAX_SMALL;
use crate::heap::{Heap, OutOfMemory, Request, holes};
use crate::layout::{GRANULE, Value};
use crate::program::CONTEXT;

/// The address of uninitialised granules. It may collect, with `roots` as further roots.
#[inline]
pub(crate) fn allocate(bytes: usize, roots: &[Value]) -> usize {
    if has_room(bytes) {
        bump(bytes)
    } else {
        allocate_slowly(bytes, roots)
    }
}

/// Gives back the `unused` end of the latest allocation.
#[inline]
pub(crate) fn unallocate(unused: Range<usize>) {
    if CONTEXT.with(|context| context.bump) == unused.end {
        CONTEXT.with(|context| context.bump = unused.start);
    } else {
        holes::count_allocated(-(unused.len() as isize));
    }
}

/// Makes a new `object` of `size` bytes old at once, if a young collection would take long over it.
/// It must be an atom without links, or a vector whose elements are all one value.
#[inline]
pub(crate) fn pretenure_if_huge(object: Value, size: usize) {
    if size > BLOCK {
        with(|collector| collector.pretenure_if_huge(object, size));
    }
}

#[inline]
fn has_room(bytes: usize) -> bool {
    CONTEXT.with(|context| context.bump + bytes <= context.limit)
}

#[inline]
fn bump(bytes: usize) -> usize {
    CONTEXT.with(|context| {
        context.bump += bytes;
        context.bump - bytes
    })
}

#[inline(never)]
fn allocate_slowly(bytes: usize, roots: &[Value]) -> usize {
    if bytes > MAX_SMALL {
        return with(|collector| collector.place(bytes, roots));
    }
    with(|collector| collector.refill(bytes, roots));
    bump(bytes)
}

impl Collector {
    /// As [`Self::refill`], for a group that generated code allocates at `site`.
    pub(crate) fn refill_at(&mut self, bytes: usize, site: AllocationSite) {
        if !has_room(bytes) {
            self.refill(bytes, &[]);
        }
        self.segregation.place(site);
    }

    /// Makes room for `bytes` at the bump pointer, or ends the program.
    #[cold]
    fn refill(&mut self, bytes: usize, roots: &[Value]) {
        if holes::advance(bytes) {
            return;
        }
        self.obtain(bytes, roots, Heap::supply);
        self.keep_to_allowance(bytes);
        self.note_heap();
    }

    /// The address of `bytes` away from the bump pointer.
    fn place(&mut self, bytes: usize, roots: &[Value]) -> usize {
        let at_hand = match self.allowance() {
            Some(allowance) if allowance < bytes => None,
            _ => self.heap.take_overflow(bytes),
        };
        let address = at_hand.unwrap_or_else(|| self.obtain(bytes, roots, Heap::place));
        holes::count_allocated(bytes as isize);
        self.keep_to_allowance(0);
        self.note_heap();
        address
    }

    /// Collects if that is due, and then asks the heap for `bytes` with `claim`, or ends the program.
    #[cold]
    fn obtain<T>(
        &mut self,
        bytes: usize,
        roots: &[Value],
        claim: fn(&mut Heap, &Request) -> Result<T, OutOfMemory>,
    ) -> T {
        if let Some(reason) = self.policy.due(self.now(), bytes) {
            let reason = self.defer_to_cycle(reason);
            self.collect(reason, bytes, roots);
        }
        self.measure(bytes, roots);
        let attempt = |this: &mut Collector| {
            let request = Request {
                bytes,
                target: this.policy.target(),
                limit: this.policy.limit(),
            };
            claim(&mut this.heap, &request)
        };
        let claimed = attempt(self).or_else(|_| {
            self.collect(Reason::Growth, bytes, roots);
            attempt(self)
        });
        let claimed = match claimed {
            Ok(claimed) => claimed,
            Err(OutOfMemory::Limit) => self.exhausted(bytes, roots),
            Err(OutOfMemory::System) => exit::out_of_memory(),
        };
        // The claim may have brought new pages in, while free ones elsewhere are still resident.
        self.heap.trim(self.trimmed_size());
        claimed
    }

    /// How much may be allocated before a setting or a measurement needs the collector, if any does.
    fn allowance(&self) -> Option<usize> {
        let by_policy = self.policy.allowance(holes::allocated_bytes());
        by_policy
            .into_iter()
            .chain(self.measuring_allowance())
            .min()
    }

    /// Leaves the bump pointer no more than the allowance, but at least `bytes`.
    fn keep_to_allowance(&mut self, bytes: usize) {
        // Beyond that, the pointer has at most a block, joined to the end of another.
        if let Some(allowance) = self.allowance().filter(|&it| it < bytes + 2 * BLOCK) {
            holes::restrict(allowance.max(bytes));
        }
    }

    fn pretenure_if_huge(&mut self, object: Value, size: usize) {
        let filler = object.links().first().copied();
        // Of an atom, a young collection goes through the marks alone.
        let work = filler.map_or(size / GRANULE, |_| size);
        if work > self.young_budget() {
            self.heap
                .pretenure(object.address()..object.address() + size);
            if let Some(filler) = filler {
                self.remembered.note_filler(filler);
            }
        }
    }
}
