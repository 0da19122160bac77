//! The plain marker, which follows every link.

use super::worklist::{Worklist, needs_marking};
use crate::heap::marks;
use crate::layout::{Tag, Value, compound_size};
use crate::segment::Segment;

#[derive(Default)]
pub(super) struct PlainMarker {
    worklist: Worklist<()>,
    /// The segments that are marked, and whose frames have yet to be scanned.
    pub(super) segments: Vec<&'static Segment>,
}

impl PlainMarker {
    /// Marks all that `value` reaches, also through objects that the guided marker has seen.
    #[inline]
    pub(super) fn mark(&mut self, value: Value) {
        if needs_marking(value) {
            self.trace(value);
        }
    }

    fn trace(&mut self, root: Value) {
        let mut next = Some((root, ()));
        while let Some((object, ())) = next {
            next = if marks::of(object) == marks::OLD {
                self.worklist.pop()
            } else if let Some(links) = object.as_pair() {
                marks::set(object.address(), marks::OLD);
                let [car, cdr] = links.map(|link| needs_marking(link).then_some((link, ())));
                self.worklist.after_pair(object, car, cdr)
            } else {
                self.visit(object);
                self.worklist.pop()
            };
        }
    }

    #[inline]
    fn visit(&mut self, object: Value) {
        if object.is(Tag::Flonum) || object.is(Tag::Atom) {
            marks::cover(object, object.size(), marks::OLD);
            self.segments.extend(object.as_segment());
        } else {
            let links = object.links();
            marks::cover(object, compound_size(links.len()), marks::OLD);
            self.worklist.push_all(links, ());
        }
    }

    pub(super) fn finish(&mut self) {
        self.worklist.shrink();
    }
}
