//! The guided marker, which follows only the links that the program may still follow.
//!
//! A link that one root skips may be live for another, so nothing is cut until marking ends. Then
//! every link to an unmarked object becomes null: a later collection may count more links as live,
//! and must not follow this one into freed memory.

use std::mem::take;

use hrac_abi::Program;
use hrac_abi::layout::{GRANULE, Poison, Tag, Value};

use super::automaton::{Automaton, DEAD, EVERYTHING, Row};
use super::ephemerons::Generation;
use super::plain::PlainMarker;
use super::worklist::Worklist;
use crate::heap::block::{self, BLOCK, BlockSet};
use crate::heap::marks::{CLEAR, FIRST_WEAK_MARK, Marks, OLD};
use crate::object::{Contents, Object, Segment};

pub(crate) struct GuidedMarker<const INCREMENTAL: bool> {
    marks: Marks<INCREMENTAL>,
    plain: PlainMarker<INCREMENTAL>,
    automaton: Automaton,
    worklist: Worklist<u32, INCREMENTAL>,
    /// The blocks from which a link to an object has been skipped.
    skipped: BlockSet,
    null: Value,
}

impl<const INCREMENTAL: bool> GuidedMarker<INCREMENTAL> {
    pub(crate) fn new(program: &'static Program, marks: Marks<INCREMENTAL>) -> Self {
        let null = if program.has(Program::CHECKED) {
            Value::poison(Poison::Cut)
        } else {
            Value::NULL
        };
        GuidedMarker {
            marks,
            plain: PlainMarker::new(marks, null),
            automaton: Automaton::new(program),
            worklist: Worklist::new(marks),
            skipped: BlockSet::default(),
            null,
        }
    }

    /// Starts to mark a `generation` of a heap that ends at `heap_end`.
    pub(crate) fn begin(&mut self, generation: Generation, heap_end: usize) {
        self.automaton.prepare();
        self.plain.ephemerons.begin(generation);
        self.grow(heap_end);
    }

    /// Takes one step towards knowing the weak pairs, and gives whether there was one to take. One that
    /// is marked before that counts as an ordinary pair.
    pub(crate) fn prepare(&mut self) -> bool {
        self.plain.ephemerons.stop_next()
    }

    pub(crate) fn grow(&mut self, heap_end: usize) {
        self.skipped.grow(block::index(heap_end));
    }

    /// Marks what is live of a root in `state`.
    #[inline]
    pub(crate) fn mark(&mut self, root: Value, state: u32) {
        if state == EVERYTHING {
            self.plain.mark(root);
        } else if let Some(object) = self.worklist.shade(root) {
            self.trace(object, state);
        }
    }

    /// Goes on with one segment or weak pair that has been put off. Gives whether there was one.
    pub(crate) fn mark_deferred(&mut self) -> bool {
        let had_any = self.has_deferred();
        let waiting = self.plain.segments.pop();
        if let Some(segment) = waiting.as_ref().and_then(Segment::of) {
            segment.for_each_value(|value, state| self.mark(value, state));
        } else if let Some((pair, state)) = self.plain.ephemerons.next_live() {
            self.mark(pair.value(), state);
        }
        had_any
    }

    pub(crate) fn has_deferred(&self) -> bool {
        !self.plain.segments.is_empty() || self.plain.ephemerons.has_reached()
    }

    fn trace(&mut self, object: Object, state: u32) {
        let mut next = Some((object, state));
        while let Some((object, state)) = next {
            next = self.visit(object, state).or_else(|| self.worklist.pop());
        }
    }

    /// Marks one object, and gives the link to follow at once.
    #[inline]
    fn visit(&mut self, object: Object, state: u32) -> Option<(Object, u32)> {
        let before = match self.marks.of(object).get() {
            OLD => return None,
            FIRST_WEAK_MARK.. if self.plain.ephemerons.admit(object, state) => CLEAR,
            FIRST_WEAK_MARK.. => return None,
            before => before,
        };
        let state = self.automaton.choose(object, state);
        let mark = match object.contents() {
            Contents::Links(_) if state != EVERYTHING => self.automaton.join(before, state),
            Contents::Links(_) | Contents::Leaf | Contents::Indirect(_) | Contents::Frames(_) => {
                OLD
            }
        };
        if mark == before {
            return None;
        }
        if mark == OLD {
            self.plain.mark(object.value());
        } else if object.tag() == Tag::Pair {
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
        mut pair: Object,
        state: u32,
        before: u8,
        mark: u8,
    ) -> Option<(Object, u32)> {
        let row: Row = *self.automaton.row(state);
        loop {
            let [car, cdr] = pair.value().as_pair()?;
            self.marks.of(pair).set(mark);
            let car = self.follow(pair, car, row.car);
            let cdr = self.follow(pair, cdr, row.cdr);
            let (next, next_state) = self.worklist.after_pair(pair, car, cdr)?;
            let is_alike = next_state == state && !row.switches && next.tag() == Tag::Pair;
            if !is_alike || self.marks.of(next).get() != before {
                return Some((next, next_state));
            }
            pair = next;
        }
    }

    /// A link of `pair` that leads to `state`, if it is to be followed.
    #[inline]
    fn follow(&mut self, pair: Object, link: Value, state: u32) -> Option<(Object, u32)> {
        if state == DEAD {
            if link.is_object() {
                self.skipped.insert(block::index(pair.address()));
            }
            return None;
        }
        self.worklist.entry(link, state)
    }

    fn visit_compound(&mut self, object: Object, state: u32, mark: u8) {
        let (links, size) = (object.links(), object.size());
        let mut followed = 0;
        self.automaton.for_each_live_run(
            object,
            state,
            #[inline(always)]
            |run, state| {
                followed += run.len();
                match links[run.clone()] {
                    [link] => self.worklist.push(link, state),
                    _ => self.worklist.push_all(object, links, run, state),
                }
            },
        );
        self.worklist.cover(object, mark);
        if followed < links.len() {
            let (first, last) = (object.address(), object.address() + size - 1);
            self.skipped.insert(block::index(first));
            for index in block::index(first)..block::index(last) {
                self.skipped.insert(index + 1);
            }
        }
    }

    /// Breaks weak pairs, and then cuts the dead links, while there is time to `spend` on so many
    /// objects. Gives whether it has cut all. The marks above [`OLD`] are left for the heap to reset.
    pub(crate) fn finish(&mut self, mut spend: impl FnMut(usize) -> bool) -> bool {
        if !self.plain.ephemerons.finish(|| spend(1)) {
            return false;
        }
        while let Some(index) = self.skipped.pop_if(|| spend(BLOCK / GRANULE)) {
            cut_dead_links(self.marks, index, self.null);
        }
        if !self.skipped.is_empty() {
            return false;
        }
        while self.worklist.shrink_some()
            || self.plain.worklist.shrink_some()
            || self.plain.ephemerons.shrink_some()
        {
            if !spend(BLOCK / GRANULE) {
                return false;
            }
        }
        true
    }
}

impl GuidedMarker<true> {
    /// Gives marking up. The weak pairs that the program has been told are broken will be so.
    pub(crate) fn abandon(&mut self) {
        if self.plain.ephemerons.is_breaking() {
            self.plain.ephemerons.finish(|| true);
        }
    }

    /// Whether no link is waiting to be followed.
    pub(crate) fn is_idle(&self) -> bool {
        self.worklist.is_empty() && self.plain.worklist.is_empty()
    }

    /// Takes up to `fuel` more objects from each worklist, and gives how many. At other times, [`Self::mark`] goes
    /// no further than its root.
    pub(crate) fn resume(&mut self, fuel: usize) -> usize {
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

/// Puts `null` in each link to an unmarked object, of the objects in a block that are partly live.
fn cut_dead_links<const INCREMENTAL: bool>(marks: Marks<INCREMENTAL>, index: usize, null: Value) {
    /// How many marks are tested together.
    const GROUP: usize = 8;
    let block = block::addresses(index..index + 1);
    let starts = block.clone().step_by(GROUP * GRANULE);
    for (start, group) in starts.zip(marks.chunks::<GROUP>(block)) {
        if group.get().iter().fold(CLEAR, |any, mark| any | mark) <= OLD {
            continue;
        }
        for (granule, mark) in (start..).step_by(GRANULE).zip(group.get()) {
            if mark <= OLD {
                continue;
            }
            // SAFETY: only objects with links get such marks, and their words all read as values.
            for link in unsafe { &mut *(granule as *mut [Value; 2]) } {
                if Object::of(*link).is_some_and(|it| marks.of(it).get() == CLEAR) {
                    *link = null;
                }
            }
        }
    }
}
