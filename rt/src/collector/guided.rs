//! The guided marker, which follows only the links that the program may still follow.
//!
//! A link that one root skips may be live for another, so nothing is cut until marking ends. Then
//! every link to an unmarked object becomes null: a later collection may count more links as live,
//! and must not follow this one into freed memory.

use std::mem::take;

use super::automaton::{Automaton, DEAD, EVERYTHING, Row};
use super::plain::PlainMarker;
use super::worklist::{Worklist, is_enqueued, shade};
use crate::abi::Program;
use crate::heap::block;
use crate::heap::marks::{self, Table};
use crate::layout::{GRANULE, Poison, Tag, Value, compound_size};
use crate::segment::Segment;

pub(super) struct GuidedMarker<const INCREMENTAL: bool> {
    plain: PlainMarker<INCREMENTAL>,
    automaton: Automaton,
    worklist: Worklist<u32, INCREMENTAL>,
    /// For each block, whether a link from it to an object has been skipped.
    skipped: Vec<bool>,
    null: Value,
}

impl<const INCREMENTAL: bool> GuidedMarker<INCREMENTAL> {
    pub(super) fn new(program: &'static Program) -> Self {
        GuidedMarker {
            plain: PlainMarker::default(),
            automaton: Automaton::new(program),
            worklist: Worklist::default(),
            skipped: Vec::new(),
            null: if program.has(Program::CHECKED) {
                Value::poison(Poison::Cut)
            } else {
                Value::NULL
            },
        }
    }

    /// Starts to mark a heap that ends at `heap_end`.
    pub(super) fn begin(&mut self, heap_end: usize) {
        self.automaton.prepare();
        self.grow(heap_end);
    }

    pub(super) fn grow(&mut self, heap_end: usize) {
        self.skipped.resize(block::index(heap_end), false);
    }

    /// Marks what is live of a root in `state`.
    #[inline]
    pub(super) fn mark(&mut self, root: Value, state: u32) {
        if state == EVERYTHING {
            self.plain.mark(root);
        } else if shade::<INCREMENTAL>(root) {
            self.trace(root, state);
        }
    }

    /// A segment that has been marked. The caller must mark the roots of its frames.
    pub(super) fn take_segment(&mut self) -> Option<&'static Segment> {
        self.plain.segments.pop()
    }

    fn trace(&mut self, object: Value, state: u32) {
        let mut next = Some((object, state));
        while let Some((object, state)) = next {
            next = self.visit(object, state).or_else(|| self.worklist.pop());
        }
    }

    /// Marks one object, and gives the link to follow at once.
    #[inline]
    fn visit(&mut self, object: Value, state: u32) -> Option<(Value, u32)> {
        let before = Table::<INCREMENTAL>::of(object);
        if before == marks::OLD {
            return None;
        }
        let state = self.automaton.choose(object, state);
        if state == EVERYTHING || object.is(Tag::Atom) {
            self.plain.mark(object);
            return None;
        }
        let mark = self.automaton.join(before, state);
        if mark == before {
            return None;
        }
        if mark == marks::OLD {
            self.plain.mark(object);
        } else if object.is(Tag::Pair) {
            return self.visit_pairs(object, state, before, mark);
        } else {
            self.visit_compound(object, state, mark);
        }
        None
    }

    /// Goes on through pairs for as long as they need the same change of mark.
    #[inline]
    fn visit_pairs(
        &mut self,
        mut pair: Value,
        state: u32,
        before: u8,
        mark: u8,
    ) -> Option<(Value, u32)> {
        let row: Row = *self.automaton.row(state);
        loop {
            let [car, cdr] = pair.as_pair()?;
            Table::<INCREMENTAL>::set(pair, mark);
            let car = self.follow(pair, car, row.car);
            let cdr = self.follow(pair, cdr, row.cdr);
            let (next, next_state) = self.worklist.after_pair(pair, car, cdr)?;
            let is_alike = next_state == state && !row.switches && next.is(Tag::Pair);
            if !is_alike || Table::<INCREMENTAL>::of(next) != before {
                return Some((next, next_state));
            }
            pair = next;
        }
    }

    /// A link of `pair` that leads to `state`, if it is to be followed.
    #[inline]
    fn follow(&mut self, pair: Value, link: Value, state: u32) -> Option<(Value, u32)> {
        if state == DEAD {
            if link.is_object() {
                self.skipped[block::index(pair.address())] = true;
            }
            return None;
        }
        is_enqueued::<INCREMENTAL>(link).then_some((link, state))
    }

    fn visit_compound(&mut self, object: Value, state: u32, mark: u8) {
        let links = object.links();
        let size = compound_size(links.len());
        self.worklist.cover(object, size, mark);
        let mut followed = 0;
        self.automaton.for_each_live_run(
            object,
            state,
            #[inline(always)]
            |run, state| {
                followed += run.len();
                match links[run] {
                    [link] => self.worklist.push(link, state),
                    ref several => self.worklist.push_all(several, state),
                }
            },
        );
        if followed < links.len() {
            let (first, last) = (object.address(), object.address() + size - 1);
            self.skipped[block::index(first)] = true;
            for index in block::index(first)..block::index(last) {
                self.skipped[index + 1] = true;
            }
        }
    }

    /// Cuts the dead links, a block at a time while `may_go_on` allows. Gives whether it has cut all.
    /// The marks above [`marks::OLD`] are left for the heap to reset.
    pub(super) fn finish(&mut self, mut may_go_on: impl FnMut() -> bool) -> bool {
        for (index, skipped) in self.skipped.iter_mut().enumerate().filter(|(_, it)| **it) {
            if !may_go_on() {
                return false;
            }
            *skipped = false;
            cut_dead_links::<INCREMENTAL>(index, self.null);
        }
        self.plain.finish();
        self.worklist.shrink();
        true
    }
}

impl GuidedMarker<true> {
    /// Whether no link is waiting to be followed.
    pub(super) fn is_idle(&self) -> bool {
        self.worklist.is_empty() && self.plain.worklist.is_empty()
    }

    pub(super) fn has_segments(&self) -> bool {
        !self.plain.segments.is_empty()
    }

    /// Takes up to `fuel` more objects from each worklist, and gives how many. At other times, [`Self::mark`] goes
    /// no further than its root.
    pub(super) fn resume(&mut self, fuel: usize) -> usize {
        self.worklist.cover_more();
        self.plain.worklist.cover_more();
        (self.worklist.fuel, self.plain.worklist.fuel) = (fuel, fuel);
        if let Some((object, ())) = self.plain.worklist.pop() {
            self.plain.trace(object);
        }
        if let Some((object, state)) = self.worklist.pop() {
            self.trace(object, state);
        }
        let unspent = take(&mut self.worklist.fuel) + take(&mut self.plain.worklist.fuel);
        2 * fuel - unspent
    }
}

fn cut_dead_links<const INCREMENTAL: bool>(index: usize, null: Value) {
    const GROUP: usize = 8 * GRANULE;
    let is_partial = |mark: u8| mark > marks::OLD;
    for group in block::addresses(index..index + 1).step_by(GROUP) {
        let any = |marks: &mut [u8]| marks.iter().fold(0, |any, mark| any | mark);
        if !is_partial(marks::with(
            Table::<INCREMENTAL>::keys(group..group + GROUP),
            any,
        )) {
            continue;
        }
        for granule in (group..group + GROUP).step_by(GRANULE) {
            if !is_partial(marks::get(Table::<INCREMENTAL>::key(granule))) {
                continue;
            }
            // SAFETY: only objects with links get such marks, and their words all read as values.
            for link in unsafe { &mut *(granule as *mut [Value; 2]) } {
                if link.is_object() && Table::<INCREMENTAL>::of(*link) == marks::CLEAR {
                    *link = null;
                }
            }
        }
    }
}
