//! The plain marker, which follows every link.

use super::worklist::{Worklist, is_enqueued, shade};
use crate::heap::marks::{self, Table};
use crate::layout::{Tag, Value, compound_size};
use crate::segment::Segment;

#[derive(Default)]
pub(super) struct PlainMarker<const INCREMENTAL: bool> {
    pub(super) worklist: Worklist<(), INCREMENTAL>,
    /// The segments that are marked, and whose frames have yet to be scanned.
    pub(super) segments: Vec<&'static Segment>,
}

impl<const INCREMENTAL: bool> PlainMarker<INCREMENTAL> {
    /// Marks all that `value` reaches, also through objects that the guided marker has seen.
    #[inline]
    pub(super) fn mark(&mut self, value: Value) {
        if shade::<INCREMENTAL>(value) {
            self.trace(value);
        }
    }

    pub(super) fn trace(&mut self, root: Value) {
        let mut next = Some((root, ()));
        while let Some((object, ())) = next {
            next = if Table::<INCREMENTAL>::of(object) == marks::OLD {
                self.worklist.pop()
            } else if let Some(links) = object.as_pair() {
                Table::<INCREMENTAL>::set(object, marks::OLD);
                let [car, cdr] =
                    links.map(|link| is_enqueued::<INCREMENTAL>(link).then_some((link, ())));
                self.worklist.after_pair(object, car, cdr)
            } else {
                self.visit(object);
                self.worklist.pop()
            };
        }
    }

    #[inline]
    fn visit(&mut self, object: Value) {
        if object.is(Tag::Atom) {
            self.worklist.cover(object, object.size(), marks::OLD);
            self.segments.extend(object.as_segment());
        } else {
            let links = object.links();
            self.worklist
                .cover(object, compound_size(links.len()), marks::OLD);
            self.worklist.push_all(links, ());
        }
    }

    pub(super) fn finish(&mut self) {
        self.worklist.shrink();
    }
}
