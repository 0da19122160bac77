//! An incremental cycle: a full collection in slices, between which the program runs.
//!
//! Each slice follows a young collection, so it meets only old objects. The cycle marks by
//! incremental update, in marks of its own, and then hands them to the heap block by block.
//! `docs/safety.md` says why that is safe.

use std::ops::Range;

use super::automaton::EVERYTHING;
use super::guided::GuidedMarker;
use super::pacer::Slice;
use super::policy::Reason;
use super::{innermost_frame, sweep_weak_tables};
use crate::abi::Program;
use crate::heap::Heap;
use crate::layout::Value;
use crate::stack::{Stack, barriers};

/// What scanning the frames between two barriers costs, in objects marked.
const WORK_OF_FRAMES: usize = 100;

pub(super) struct Cycle {
    program: &'static Program,
    pub(super) reason: Reason,
    pub(super) slices: usize,
    /// How much has been promoted since it began. Most of that survives it, live or not.
    pub(super) promoted: usize,
    phase: Phase,
    marker: GuidedMarker<true>,
    /// The values that have been stored in old objects. They wait for the young collection to end.
    pub(super) stored: Vec<Value>,
    /// In order, the barriers beyond which there are frames to visit, and how many it knows of.
    unscanned: Vec<usize>,
    known_barriers: usize,
}

enum Phase {
    Marking,
    /// The blocks before this one have their new marks.
    Sweeping(usize),
}

impl Cycle {
    /// `literals` are the values that the program has stored in its literals.
    pub(super) fn new(
        program: &'static Program,
        reason: Reason,
        heap: &Heap,
        literals: Vec<Value>,
    ) -> Cycle {
        let mut marker = GuidedMarker::new(program);
        marker.begin(heap.addresses().end);
        Cycle {
            program,
            reason,
            slices: 0,
            promoted: 0,
            phase: Phase::Marking,
            marker,
            stored: literals,
            unscanned: Vec::new(),
            known_barriers: 0,
        }
    }

    pub(super) fn is_marking(&self) -> bool {
        matches!(self.phase, Phase::Marking)
    }

    /// Forgets the barriers that the program has returned through. It must be called before a young
    /// collection places new ones.
    pub(super) fn note_returns(&mut self) {
        self.known_barriers = self.known_barriers.min(barriers::count());
        let remaining = self
            .unscanned
            .partition_point(|&it| it < self.known_barriers);
        self.unscanned.truncate(remaining);
    }

    /// Visits what has been stored, whatever the time: slices might never catch up with the program.
    /// Only each value itself is marked, so this costs no more than the young collection did.
    pub(super) fn visit_stored(&mut self) {
        for value in self.stored.drain(..) {
            self.marker.mark(value, EVERYTHING);
        }
    }

    /// Works for one slice, and gives whether the cycle is over. `roots` are those of the allocation.
    pub(super) fn advance(
        &mut self,
        slice: &mut Slice,
        (heap, stack): (&mut Heap, &mut Stack),
        roots: &[Value],
        mut observer: Option<impl FnMut(Range<usize>)>,
    ) -> bool {
        self.slices += 1;
        if self.is_marking() {
            self.marker.grow(heap.addresses().end);
            if !self.reach_fixpoint(slice, stack, roots) || !self.marker.finish(|| slice.step()) {
                return false;
            }
            sweep_weak_tables::<true>(true);
            heap.await_cycle();
            self.phase = Phase::Sweeping(0);
        }
        while let Phase::Sweeping(next) = &mut self.phase
            && slice.step()
        {
            match heap.adopt_cycle(*next, observer.as_mut()) {
                Some(swept) => *next = swept + 1,
                None => return true,
            }
        }
        false
    }

    /// The roots that change most are visited last, so that less of what they held for a while is kept.
    fn reach_fixpoint(&mut self, slice: &mut Slice, stack: &mut Stack, roots: &[Value]) -> bool {
        self.unscanned
            .extend(self.known_barriers..barriers::count());
        self.known_barriers = barriers::count();
        if !self.drain(slice, stack) {
            return false;
        }
        let mut mark = |root, state| self.marker.mark(root, state);
        roots.iter().for_each(|&root| mark(root, EVERYTHING));
        self.program
            .global_roots()
            .for_each(|(root, state)| mark(root, state));
        stack.scan(innermost_frame(), false, mark);
        self.drain(slice, stack)
    }

    /// Gives whether it has run out of work before it has run out of time.
    fn drain(&mut self, slice: &mut Slice, stack: &mut Stack) -> bool {
        loop {
            let is_idle = self.marker.is_idle();
            if is_idle && !self.marker.has_segments() && self.unscanned.is_empty() {
                return true;
            } else if !slice.step() {
                return false;
            }
            if !is_idle {
                slice.work += self.marker.resume(slice.fuel());
            } else if let Some(segment) = self.marker.take_segment() {
                stack.scan_segment(segment, |root, state| self.marker.mark(root, state));
                slice.work += 1;
            } else if let Some(barrier) = self.unscanned.pop() {
                stack.scan_beyond(barrier, |root, state| self.marker.mark(root, state));
                slice.work += WORK_OF_FRAMES;
            }
        }
    }
}
