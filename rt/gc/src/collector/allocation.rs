//! Allocation by the runtime, and the slow path of allocation by generated code.

use std::ops::Range;

use hrac_abi::AllocationSite;
use hrac_abi::layout::{GRANULE, Value};

use super::{Collector, Mutator, collector, observer};
use crate::embedder::{Fault, fail};
use crate::heap::block::BLOCK;
use crate::heap::overflow::MAX_SMALL;
use crate::heap::{Heap, OutOfMemory, Request, holes};
use crate::object::Object;
use crate::policy::Reason;
use crate::program::CONTEXT;

/// A length that no heap has room for, yet whose size in bytes does not overflow. Clamping a length
/// to it turns an absurd request into an exhausted heap.
pub const MAX_LENGTH: usize = 1 << 48;

/// The address of uninitialised granules. It may collect, with `operands` as further roots.
///
/// # Safety
///
/// Generated code must have called the runtime through a stub. No value may be read afterwards,
/// unless it is among the `operands` or the roots of that call.
#[inline]
pub unsafe fn allocate(bytes: usize, operands: &[Value]) -> usize {
    if has_room(bytes) {
        return bump(bytes);
    }
    // SAFETY: the caller says so.
    unsafe { allocate_slowly(bytes, operands) }
}

/// Gives back some granules.
///
/// # Safety
///
/// They must be the end of the latest allocation, and hold no object.
#[inline]
pub unsafe fn unallocate(unused: Range<usize>) {
    if CONTEXT.bump.get() == unused.end {
        CONTEXT.bump.set(unused.start);
    } else {
        holes::count_allocated(-(unused.len() as isize));
    }
}

/// Makes a new `object` of `size` bytes old at once, if a young collection would take long over it.
///
/// # Safety
///
/// It must be a leaf, or a vector whose elements are all one value.
#[inline]
pub unsafe fn pretenure_if_huge(object: Value, size: usize) {
    if size > BLOCK
        && let Some(object) = Object::of(object)
    {
        collector().pretenure_if_huge(object);
    }
}

/// Makes room at the bump pointer, for a group that generated code allocates at `site`.
///
/// # Safety
///
/// As for [`allocate`].
pub(crate) unsafe fn refill(bytes: usize, site: AllocationSite) {
    let mut collector = collector();
    if !has_room(bytes) {
        // SAFETY: the caller says so.
        collector.refill(unsafe { Mutator::stopped(bytes, &[]) });
    }
    collector.segregation.place(site);
}

#[inline]
fn has_room(bytes: usize) -> bool {
    CONTEXT.bump.get() + bytes <= CONTEXT.limit.get()
}

#[inline]
fn bump(bytes: usize) -> usize {
    CONTEXT.bump.replace(CONTEXT.bump.get() + bytes)
}

/// # Safety
///
/// As for [`allocate`].
#[inline(never)]
unsafe fn allocate_slowly(bytes: usize, operands: &[Value]) -> usize {
    // SAFETY: the caller says so.
    let mutator = unsafe { Mutator::stopped(bytes, operands) };
    if bytes > MAX_SMALL {
        return collector().place(mutator);
    }
    collector().refill(mutator);
    bump(bytes)
}

impl Collector {
    /// Makes room for the request at the bump pointer, or ends the program.
    #[cold]
    fn refill(&mut self, mutator: Mutator) {
        if holes::advance(mutator.request) {
            return;
        }
        self.obtain(mutator, Heap::supply);
        self.keep_to_allowance(mutator.request);
        observer::notify(|it| it.supplied(self.sizes()));
    }

    /// The address of room for the request, away from the bump pointer.
    fn place(&mut self, mutator: Mutator) -> usize {
        let at_hand = match self.allowance() {
            Some(allowance) if allowance < mutator.request => None,
            _ => self.heap.take_overflow(mutator.request),
        };
        let address = at_hand.unwrap_or_else(|| self.obtain(mutator, Heap::place));
        holes::count_allocated(mutator.request as isize);
        self.policy.target.note_object(mutator.request);
        self.keep_to_allowance(0);
        observer::notify(|it| it.supplied(self.sizes()));
        address
    }

    /// Collects if that is due, and then asks the heap for room with `claim`, or ends the program.
    #[cold]
    fn obtain<T>(
        &mut self,
        mutator: Mutator,
        claim: fn(&mut Heap, &Request) -> Result<T, OutOfMemory>,
    ) -> T {
        if let Some(reason) = self.policy.due(self.now(mutator), mutator.request) {
            let reason = self.defer_to_cycle(reason);
            self.collect(reason, mutator);
        }
        if self
            .observers_allowance()
            .is_some_and(|it| it < mutator.request)
        {
            self.submit_to_inspection(mutator);
        }
        let attempt = |this: &mut Collector| {
            let request = Request {
                bytes: mutator.request,
                target: this.policy.target.size,
                cap: this.policy.target.cap,
            };
            claim(&mut this.heap, &request)
        };
        let claimed = attempt(self).or_else(|_| {
            self.collect(Reason::Growth, mutator);
            attempt(self)
        });
        let claimed = match claimed {
            Ok(claimed) => claimed,
            Err(OutOfMemory::Cap) => self.exhausted(mutator),
            Err(OutOfMemory::System) => fail(Fault::OutOfMemory),
        };
        // The claim may have brought new pages in, while free ones elsewhere are still resident.
        self.heap.trim(self.trimmed_size());
        claimed
    }

    fn submit_to_inspection(&mut self, mutator: Mutator) {
        observer::notify(|it| it.supplied(self.sizes()));
        self.collect(Reason::Nursery, mutator);
        let sizes = self.sizes();
        if observer::ask(|it| it.wants_full_collection(sizes, mutator.request)).any(|it| it) {
            self.collect(Reason::Sample, mutator);
        }
        observer::notify(|it| it.inspect(self.inspection(mutator)));
    }

    /// How much may be allocated before a setting or an observer needs the collector, if any does.
    fn allowance(&self) -> Option<usize> {
        let by_policy = self.policy.allowance(holes::allocated_bytes());
        by_policy
            .into_iter()
            .chain(self.observers_allowance())
            .min()
    }

    fn observers_allowance(&self) -> Option<usize> {
        observer::ask(|it| it.allowance(self.sizes()))
            .flatten()
            .min()
    }

    /// Leaves the bump pointer no more than the allowance, but at least `bytes`.
    fn keep_to_allowance(&mut self, bytes: usize) {
        // Beyond that, the pointer has at most a block, joined to the end of another.
        if let Some(allowance) = self.allowance().filter(|&it| it < bytes + 2 * BLOCK) {
            holes::restrict(allowance.max(bytes));
        }
    }

    fn pretenure_if_huge(&mut self, object: Object) {
        let (filler, size) = (object.links().first().copied(), object.size());
        // Of a leaf, a young collection goes through the marks alone.
        let work = filler.map_or(size / GRANULE, |_| size);
        if work > self.young_budget() {
            self.heap
                .pretenure(object.address()..object.address() + size);
            if let Some(cycle) = &mut self.cycle {
                cycle.floating.pretenured += size;
            }
            if let Some(filler) = filler {
                self.remembered.note_filler(filler);
            }
        }
    }
}
