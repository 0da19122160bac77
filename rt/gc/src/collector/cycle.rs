//! An incremental cycle: a full collection in slices, between which the program runs.
//!
//! Each slice follows a young collection, so it meets only old objects. The cycle marks by
//! incremental update, in marks of its own, and then hands them to the heap block by block.
//! `docs/internals/safety.md` says why that is safe.

use std::ops::Range;

use hrac_abi::layout::Value;

use super::roots::{Extent, Roots};
use crate::heap::Heap;
use crate::heap::marks::{CLEAR, Marks, OLD};
use crate::marking::GuidedMarker;
use crate::marking::automaton::EVERYTHING;
use crate::marking::ephemerons::Generation;
use crate::object::{Contents, Object};
use crate::policy::{Floating, Reason, Slice};
use crate::program::program;
use crate::stack::UnvisitedFrames;
use crate::weak_tables;

/// What a segment or a weak pair costs, in objects marked.
const WORK_OF_DEFERRED: usize = 8;
/// A larger object is not visited between pauses.
const MAX_CHECKED_LINKS: usize = 64;

pub(super) struct Cycle {
    marks: Marks<true>,
    pub(super) reason: Reason,
    pub(super) slices: usize,
    pub(super) floating: Floating,
    phase: Phase,
    marker: GuidedMarker<true>,
    /// The values that have been stored in old objects. They wait for the young collection to end.
    stored: Vec<Value>,
    frames: UnvisitedFrames,
}

enum Phase {
    Marking,
    /// No block has its new marks yet, so what the tables hold can still be read.
    SweepingTables(weak_tables::Sweep),
    /// The blocks before this one have their new marks.
    Sweeping(usize),
}

impl Cycle {
    /// `literals` are the values that the program has stored in its literals.
    pub(super) fn new(
        marks: Marks<true>,
        reason: Reason,
        heap: &Heap,
        literals: Vec<Value>,
    ) -> Cycle {
        let mut marker = GuidedMarker::new(program(), marks);
        marker.begin(Generation::Old, heap.addresses().end);
        Cycle {
            marks,
            reason,
            slices: 0,
            floating: Floating::default(),
            phase: Phase::Marking,
            marker,
            stored: literals,
            frames: UnvisitedFrames::new(),
        }
    }

    pub(super) fn is_marking(&self) -> bool {
        matches!(self.phase, Phase::Marking)
    }

    /// Visits an old `object` as wholly live, between two pauses, and gives whether it could. The
    /// worklists must get nothing young, which the next collection might free.
    pub(super) fn try_visit(&mut self, object: Object) -> bool {
        if self.marks.of(object).get() == OLD {
            return true;
        }
        let is_old = |&link: &Value| Object::of(link).is_none_or(Object::is_old);
        let is_simple = match object.contents() {
            Contents::Leaf => true,
            Contents::Links(links) => links.len() <= MAX_CHECKED_LINKS && links.iter().all(is_old),
            Contents::Indirect(_) | Contents::Frames(_) => false,
        };
        if is_simple {
            self.marker.mark(object.value(), EVERYTHING);
        }
        is_simple
    }

    /// Whether it has found `value` dead, and has yet to free it.
    pub(super) fn condemns(&self, value: Value, heap: &Heap) -> bool {
        is_condemned(value, self.marks, heap)
    }

    /// Gives the cycle up. A full collection must follow.
    pub(super) fn abandon(mut self, heap: &mut Heap) {
        self.marker.abandon();
        heap.abandon_cycle(self.marks);
    }

    /// Notes that the program has stored `value` in an old object.
    pub(super) fn note_store(&mut self, value: Value) {
        if value.is_object() {
            self.stored.push(value);
        }
    }

    /// It must be called before a young collection places barriers.
    pub(super) fn note_returns(&mut self) {
        self.frames.note_returns();
    }

    /// Visits what has been stored, whatever the time: slices might never catch up with the program.
    /// Only each value itself is marked, so this costs no more than the young collection did.
    pub(super) fn visit_stored(&mut self) {
        for value in self.stored.drain(..) {
            self.marker.mark(value, EVERYTHING);
        }
    }

    /// Works for one slice, and gives whether the cycle is over.
    pub(super) fn advance(
        &mut self,
        slice: &mut Slice,
        heap: &mut Heap,
        roots: Roots,
        mut on_free: Option<impl FnMut(Range<usize>)>,
    ) -> bool {
        self.slices += 1;
        if self.is_marking() {
            self.marker.grow(heap.addresses().end);
            if !self.reach_fixpoint(slice, roots) || !self.marker.finish(|it| slice.spend(it)) {
                return false;
            }
            heap.await_cycle();
            self.phase = Phase::SweepingTables(Default::default());
        }
        while let Phase::SweepingTables(sweep) = &mut self.phase
            && slice.step()
        {
            if !sweep.step(&|value| !is_condemned(value, self.marks, heap)) {
                self.phase = Phase::Sweeping(0);
            }
        }
        while let Phase::Sweeping(next) = &mut self.phase
            && slice.step()
        {
            match heap.adopt_cycle(self.marks, *next, on_free.as_mut()) {
                Some(swept) => *next = swept + 1,
                None => return true,
            }
        }
        false
    }

    /// The roots that change most are visited last, so that less of what they held for a while is kept.
    fn reach_fixpoint(&mut self, slice: &mut Slice, roots: Roots) -> bool {
        while self.marker.prepare() {
            if !slice.spend(1) {
                return false;
            }
        }
        self.frames.note_calls();
        if !self.drain(slice) {
            return false;
        }
        roots.for_each_value(Extent::Recent, |value, state| {
            self.marker.mark(value, state)
        });
        self.drain(slice)
    }

    /// Gives whether it has run out of work before it has run out of time.
    fn drain(&mut self, slice: &mut Slice) -> bool {
        loop {
            if !self.marker.is_idle() {
                if !slice.step() {
                    return false;
                }
                slice.work += self.marker.resume(slice.fuel());
            } else if self.marker.has_deferred() {
                if !slice.spend(WORK_OF_DEFERRED) {
                    return false;
                }
                self.marker.mark_deferred();
            } else if !self.frames.is_empty() {
                if !slice.spend(UnvisitedFrames::BATCH_SIZE) {
                    return false;
                }
                self.frames.visit_some(|activation| {
                    activation.for_each_value(|value, state| self.marker.mark(value, state));
                });
            } else {
                return true;
            }
        }
    }
}

/// Objects that are newer than the end of marking have no `marks`, but lie in other blocks.
fn is_condemned(value: Value, marks: Marks<true>, heap: &Heap) -> bool {
    Object::of(value)
        .is_some_and(|it| heap.awaits_cycle(it.address()) && marks.of(it).get() == CLEAR)
}
