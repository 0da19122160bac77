//! The mark stack, and the order in which the markers take objects from it.
//!
//! Marking is bound by cache misses. A link to a neighbour is followed at once, which walks memory
//! in about the order that it was filled. Any other object waits in a prefetch queue. It may be
//! marked already, but to find that out would be a miss too. This is called edge enqueuing.
//!
//! An incremental marker has only so much fuel. Once that is spent, the worklist gives it nothing, and
//! keeps the rest for later.

use std::ops::Range;

use crate::heap::marks::{self, Table};
use crate::layout::{GRANULE, Tag, Value};
use crate::system::MIB;

/// How many links are pushed together. The rest of a vector waits as one entry, and so does the
/// rest of a list, so that the stack does not grow with their length.
const BATCH_SIZE: usize = 64;
/// How many objects are being fetched at a time.
const QUEUE_LENGTH: usize = 32;
/// How many bytes apart neighbours may be.
const MAX_STRIDE: usize = 32;
/// How many steps ahead objects are fetched in a walk over neighbours. Most lists are short, and
/// would end before a far one.
const PREFETCH_STEPS: [usize; 2] = [8, 24];
/// The same for their marks, which lie closer together.
const MARK_PREFETCH_STEPS: usize = 256;
/// How many entries a stack keeps room for between collections.
const MAX_IDLE_CAPACITY: usize = 4096;
/// An incremental marker marks at most this much of one object at a time.
const MAX_COVERED: usize = MIB;

/// The objects that are left to mark. `S` is the guided marker's state, or `()` for the plain one.
pub(super) struct Worklist<S, const INCREMENTAL: bool> {
    objects: Vec<(Value, S)>,
    /// The rests of long objects. The program may write to them between two slices.
    links: Vec<(*const [Value], S)>,
    queue: [(Value, S); QUEUE_LENGTH],
    /// How many objects have entered the queue, and how many have left it.
    entered: usize,
    left: usize,
    /// How many more objects an incremental marker may take.
    pub(super) fuel: usize,
    /// The keys of the granules of large objects that have yet to get their marks.
    uncovered: Vec<(Range<usize>, u8)>,
}

impl<S: Default + Copy, const INCREMENTAL: bool> Default for Worklist<S, INCREMENTAL> {
    fn default() -> Self {
        Worklist {
            objects: Vec::new(),
            links: Vec::new(),
            queue: [(Value::NULL, S::default()); QUEUE_LENGTH],
            entered: 0,
            left: 0,
            fuel: 0,
            uncovered: Vec::new(),
        }
    }
}

impl<S: Copy, const INCREMENTAL: bool> Worklist<S, INCREMENTAL> {
    pub(super) fn is_empty(&self) -> bool {
        let has_objects = !self.objects.is_empty() || self.entered != self.left;
        !has_objects && self.links.is_empty() && self.uncovered.is_empty()
    }

    /// Marks every granule of an object of `size` bytes.
    #[inline]
    pub(super) fn cover(&mut self, object: Value, size: usize, mark: u8) {
        let start = Table::<INCREMENTAL>::key(object.address());
        if INCREMENTAL && size > MAX_COVERED {
            marks::set(start, mark);
            self.uncovered.push((start + GRANULE..start + size, mark));
        } else {
            marks::cover(start, size, mark);
        }
    }

    /// Marks one more part of a large object, if any is left.
    pub(super) fn cover_more(&mut self) {
        if let Some((Range { start, end }, mark)) = self.uncovered.pop() {
            let middle = end.min(start + MAX_COVERED);
            marks::fill(start..middle, mark);
            self.uncovered
                .extend((middle < end).then_some((middle..end, mark)));
        }
    }

    /// Pushes `link` if it may need marking.
    #[inline]
    pub(super) fn push(&mut self, link: Value, state: S) {
        if link.has_links() || shade::<INCREMENTAL>(link) {
            self.objects.push((link, state));
        }
    }

    /// Pushes those of `links` that may need marking.
    #[inline]
    pub(super) fn push_all(&mut self, links: &[Value], state: S) {
        let (now, later) = links.split_at(links.len().min(BATCH_SIZE));
        if !later.is_empty() {
            self.links.push((later, state));
        }
        if now.len() < BATCH_SIZE {
            return now.iter().for_each(|&link| self.push(link, state));
        }
        // Many long vectors hold only fixnums, and this finds that out with vector instructions.
        if now.iter().fold(0, |any, link| any | link.bits()) & 1 == 0 {
            return;
        }
        // Many hold one object over and over, and the processor fetches so many marks together.
        for &link in now.iter().filter(|&&link| shade::<INCREMENTAL>(link)) {
            self.objects.push((link, state));
        }
    }

    /// Takes the links of `pair` that are to be followed, and gives the object to mark next.
    #[inline(always)]
    pub(super) fn after_pair(
        &mut self,
        pair: Value,
        car: Option<(Value, S)>,
        cdr: Option<(Value, S)>,
    ) -> Option<(Value, S)> {
        let next = match (car, cdr) {
            (Some(car), Some(cdr)) => self.push_car(car, cdr),
            (Some(link), None) | (None, Some(link)) => link,
            (None, None) => return self.pop(),
        };
        let step = next.0.bits().wrapping_sub(pair.bits()) as usize;
        if step.wrapping_add(MAX_STRIDE) <= 2 * MAX_STRIDE && self.spend(1) {
            let ahead = |steps| (pair.bits() as usize).wrapping_add(step.wrapping_mul(steps));
            PREFETCH_STEPS.map(ahead).into_iter().for_each(prefetch);
            Self::prefetch_mark(ahead(MARK_PREFETCH_STEPS));
            return Some(next);
        }
        self.objects.push(next);
        self.pop()
    }

    /// Gives the cdr to mark next, since it is usually made last. After a batch of cars the cdr
    /// changes places with the first of them, so that the cars are marked before the list goes on.
    #[inline(always)]
    fn push_car(&mut self, car: (Value, S), cdr: (Value, S)) -> (Value, S) {
        self.objects.push(car);
        let depth = self.objects.len();
        match depth % BATCH_SIZE {
            0 => std::mem::replace(&mut self.objects[depth - BATCH_SIZE], cdr),
            _ => cdr,
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(Value, S)> {
        if !self.spend(1) {
            return None;
        }
        while self.entered - self.left < QUEUE_LENGTH {
            if let Some(entry) = self.objects.pop() {
                prefetch(entry.0.address());
                Self::prefetch_mark(entry.0.address());
                self.queue[self.entered % QUEUE_LENGTH] = entry;
                self.entered += 1;
            } else if let Some((links, state)) = self.links.pop() {
                // SAFETY: the object is marked, so it stays until marking ends.
                self.push_all(unsafe { &*links }, state);
                if !self.spend(BATCH_SIZE / 4) {
                    return None;
                }
            } else if self.entered == self.left {
                return None;
            } else {
                break;
            }
        }
        self.left += 1;
        Some(self.queue[(self.left - 1) % QUEUE_LENGTH])
    }

    #[inline(always)]
    fn prefetch_mark(address: usize) {
        prefetch(marks::address(Table::<INCREMENTAL>::key(address)));
    }

    /// Whether there was any fuel left.
    #[inline(always)]
    fn spend(&mut self, fuel: usize) -> bool {
        if !INCREMENTAL {
            return true;
        }
        let before = self.fuel;
        self.fuel = before.saturating_sub(fuel);
        before > 0
    }

    pub(super) fn shrink(&mut self) {
        self.objects.shrink_to(MAX_IDLE_CAPACITY);
        self.links.shrink_to(MAX_IDLE_CAPACITY);
    }
}

/// Whether a pair's live `link` goes on the worklist. What is no pair is often shared by many, as
/// a symbol is, so its mark is at hand.
#[inline]
pub(super) fn is_enqueued<const INCREMENTAL: bool>(link: Value) -> bool {
    link.is(Tag::Pair) || shade::<INCREMENTAL>(link)
}

/// Whether `value`, which is live, is an object that has not been marked with all that it reaches.
/// A flonum is marked at once instead: that needs no look at it, and so no prefetch.
#[inline]
pub(super) fn shade<const INCREMENTAL: bool>(value: Value) -> bool {
    let is_unfinished = value.is_object() && Table::<INCREMENTAL>::of(value) != marks::OLD;
    if is_unfinished && value.is(Tag::Flonum) {
        Table::<INCREMENTAL>::set(value, marks::OLD);
        return false;
    }
    is_unfinished
}

#[inline]
fn prefetch(address: usize) {
    // SAFETY: a prefetch has no effect that a program can see.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!(
            "prefetcht0 [{}]",
            in(reg) address,
            options(nomem, nostack, preserves_flags),
        );
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!(
            "prfm pldl1keep, [{}]",
            in(reg) address,
            options(nomem, nostack, preserves_flags),
        );
    }
}
