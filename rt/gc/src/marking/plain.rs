//! The plain marker, which follows every link.

use hrac_abi::layout::Value;

use super::automaton::EVERYTHING;
use super::ephemerons::Ephemerons;
use super::worklist::Worklist;
use crate::heap::marks::{FIRST_WEAK_MARK, Marks, OLD};
use crate::object::{Contents, Object};

pub(super) struct PlainMarker<const INCREMENTAL: bool> {
    marks: Marks<INCREMENTAL>,
    pub(super) worklist: Worklist<(), INCREMENTAL>,
    /// The segments that are marked. Their frames have states, so they wait for the guided marker.
    pub(super) segments: Vec<Value>,
    pub(super) ephemerons: Ephemerons<INCREMENTAL>,
}

impl<const INCREMENTAL: bool> PlainMarker<INCREMENTAL> {
    pub(super) fn new(marks: Marks<INCREMENTAL>, null: Value) -> Self {
        PlainMarker {
            marks,
            worklist: Worklist::new(marks),
            segments: Vec::new(),
            ephemerons: Ephemerons::new(marks, null),
        }
    }

    /// Marks all that `value` reaches, also through objects that the guided marker has seen.
    #[inline]
    pub(super) fn mark(&mut self, value: Value) {
        if let Some(object) = self.worklist.shade(value) {
            self.trace(object);
        }
    }

    pub(super) fn trace(&mut self, root: Object) {
        let mut next = Some((root, ()));
        while let Some((object, ())) = next {
            let mark = self.marks.of(object).get();
            let is_stopped = mark >= FIRST_WEAK_MARK && !self.ephemerons.admit(object, EVERYTHING);
            next = if mark == OLD || is_stopped {
                self.worklist.pop()
            } else if let Some(links) = object.value().as_pair() {
                self.marks.of(object).set(OLD);
                let [car, cdr] = links.map(|link| self.worklist.entry(link, ()));
                self.worklist.after_pair(object, car, cdr)
            } else {
                self.visit(object);
                self.worklist.pop()
            };
        }
    }

    #[inline]
    fn visit(&mut self, object: Object) {
        match object.contents() {
            Contents::Leaf => self.worklist.cover(object, OLD),
            Contents::Links(links) => {
                self.worklist.cover(object, OLD);
                self.worklist.push_all(object, links, 0..links.len(), ());
            }
            Contents::Indirect(link) => {
                self.worklist.cover(object, OLD);
                self.worklist.push(link, ());
            }
            Contents::Frames(_) => {
                self.worklist.cover(object, OLD);
                self.segments.push(object.value());
            }
        }
    }
}
