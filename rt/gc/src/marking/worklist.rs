//! The mark stack, and the order in which the markers take objects from it.
//!
//! Marking is bound by cache misses. A link to a neighbour is followed at once, which walks memory
//! in about the order that it was filled. Any other object waits in a prefetch queue. It may be
//! marked already, but to find that out would be a miss too. This is called edge enqueuing.
//!
//! An incremental marker has only so much fuel. Once that is spent, the worklist gives it nothing, and
//! keeps the rest for later.

use std::ops::Range;

use hrac_abi::layout::{GRANULE, Tag, Value};

use crate::heap::marks::{Marks, OLD};
use crate::object::Object;
use crate::system::{MIB, shrink_some};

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
    marks: Marks<INCREMENTAL>,
    objects: Vec<(Object, S)>,
    /// Long objects, each with the indices of the links that are left.
    rests: Vec<(Object, Range<usize>, S)>,
    queue: [Option<(Object, S)>; QUEUE_LENGTH],
    /// How many objects have entered the queue, and how many have left it.
    entered: usize,
    left: usize,
    /// How many more objects an incremental marker may take.
    pub(super) fuel: usize,
    /// The granules of large objects that have yet to get their marks.
    uncovered: Vec<(Range<usize>, u8)>,
}

impl<S: Copy, const INCREMENTAL: bool> Worklist<S, INCREMENTAL> {
    pub(super) fn new(marks: Marks<INCREMENTAL>) -> Self {
        Worklist {
            marks,
            objects: Vec::new(),
            rests: Vec::new(),
            queue: [None; QUEUE_LENGTH],
            entered: 0,
            left: 0,
            fuel: 0,
            uncovered: Vec::new(),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        let has_objects = !self.objects.is_empty() || self.entered != self.left;
        !has_objects && self.rests.is_empty() && self.uncovered.is_empty()
    }

    /// Marks every granule of an object.
    #[inline(always)]
    pub(super) fn cover(&mut self, object: Object, mark: u8) {
        let (start, size) = (object.address(), object.size());
        if INCREMENTAL && size > MAX_COVERED {
            self.marks.of(object).set(mark);
            self.uncovered.push((start + GRANULE..start + size, mark));
        } else {
            self.marks.cover(object, mark);
        }
    }

    /// Marks one more part of a large object, if any is left.
    pub(super) fn cover_more(&mut self) {
        if let Some((Range { start, end }, mark)) = self.uncovered.pop() {
            let middle = end.min(start + MAX_COVERED);
            self.marks.fill(start..middle, mark);
            self.uncovered
                .extend((middle < end).then_some((middle..end, mark)));
        }
    }

    /// The object of `value`, which is live, unless it has been marked with all that it reaches.
    #[inline]
    pub(super) fn shade(&self, value: Value) -> Option<Object> {
        Object::of(value).filter(|&it| self.marks.of(it).get() != OLD)
    }

    /// What goes on the worklist for a pair's live `link`. What is no pair is often shared by many,
    /// as a symbol is, so its mark is at hand.
    #[inline]
    pub(super) fn entry(&self, link: Value, state: S) -> Option<(Object, S)> {
        Some((self.shade_unless(link.is(Tag::Pair), link)?, state))
    }

    #[inline(always)]
    fn shade_unless(&self, is_deferred: bool, link: Value) -> Option<Object> {
        if is_deferred {
            Object::of(link)
        } else {
            self.shade(link)
        }
    }

    /// Pushes `link` if it may need marking.
    #[inline]
    pub(super) fn push(&mut self, link: Value, state: S) {
        if let Some(object) = self.shade_unless(link.has_links(), link) {
            self.objects.push((object, state));
        }
    }

    /// Pushes those that may need marking, of a `run` of the `links` of `object`.
    #[inline]
    pub(super) fn push_all(
        &mut self,
        object: Object,
        links: &[Value],
        run: Range<usize>,
        state: S,
    ) {
        let middle = run.end.min(run.start + BATCH_SIZE);
        if middle < run.end {
            self.rests.push((object, middle..run.end, state));
        }
        let now = &links[run.start..middle];
        if now.len() < BATCH_SIZE {
            return now.iter().for_each(|&link| self.push(link, state));
        }
        // Many long vectors hold only fixnums, and this finds that out with vector instructions.
        if now.iter().fold(0, |any, link| any | link.bits()) & 1 == 0 {
            return;
        }
        // Many hold one object over and over, and the processor fetches so many marks together.
        for &link in now {
            if let Some(object) = self.shade(link) {
                self.objects.push((object, state));
            }
        }
    }

    /// Takes the links of `pair` that are to be followed, and gives the object to mark next.
    #[inline(always)]
    pub(super) fn after_pair(
        &mut self,
        pair: Object,
        car: Option<(Object, S)>,
        cdr: Option<(Object, S)>,
    ) -> Option<(Object, S)> {
        let next = match (car, cdr) {
            (Some(car), Some(cdr)) => self.push_car(car, cdr),
            (Some(link), None) | (None, Some(link)) => link,
            (None, None) => return self.pop(),
        };
        let step = next.0.value().bits().wrapping_sub(pair.value().bits()) as usize;
        if step.wrapping_add(MAX_STRIDE) <= 2 * MAX_STRIDE && self.spend(1) {
            let ahead = |steps| pair.address().wrapping_add(step.wrapping_mul(steps));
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
    fn push_car(&mut self, car: (Object, S), cdr: (Object, S)) -> (Object, S) {
        self.objects.push(car);
        let depth = self.objects.len();
        match depth % BATCH_SIZE {
            0 => std::mem::replace(&mut self.objects[depth - BATCH_SIZE], cdr),
            _ => cdr,
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<(Object, S)> {
        if !self.spend(1) {
            return None;
        }
        while self.entered - self.left < QUEUE_LENGTH {
            if let Some(entry) = self.objects.pop() {
                prefetch(entry.0.address());
                Self::prefetch_mark(entry.0.address());
                self.queue[self.entered % QUEUE_LENGTH] = Some(entry);
                self.entered += 1;
            } else if let Some((object, run, state)) = self.rests.pop() {
                self.push_all(object, object.links(), run, state);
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
        self.queue[(self.left - 1) % QUEUE_LENGTH]
    }

    #[inline(always)]
    fn prefetch_mark(address: usize) {
        prefetch(Marks::<INCREMENTAL>::address(address));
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

    /// Gives back some of its spare room, if it has much.
    pub(super) fn shrink_some(&mut self) -> bool {
        shrink_some(&mut self.objects, MAX_IDLE_CAPACITY)
            || shrink_some(&mut self.rests, MAX_IDLE_CAPACITY)
    }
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
