//! The plain marker, which follows every link.

use super::work::{Work, is_pending};
use crate::heap::marks;
use crate::layout::{Tag, Value, compound_size};

#[derive(Default)]
pub(super) struct PlainMarker {
    work: Work<()>,
}

impl PlainMarker {
    /// Marks all that `value` reaches, also through objects that the guided marker has seen.
    #[inline]
    pub(super) fn mark(&mut self, value: Value) {
        if is_pending(value) {
            self.trace(value);
        }
    }

    fn trace(&mut self, root: Value) {
        let mut next = Some((root, ()));
        while let Some((object, ())) = next {
            next = if marks::of(object) == marks::OLD {
                self.work.pop()
            } else if let Some(links) = object.as_pair() {
                marks::set(object.address(), marks::OLD);
                let [car, cdr] = links.map(|link| is_pending(link).then_some((link, ())));
                self.work.after_pair(object, car, cdr)
            } else {
                self.visit(object);
                self.work.pop()
            };
        }
    }

    #[inline]
    fn visit(&mut self, object: Value) {
        if object.is(Tag::Flonum) || object.is(Tag::Atom) {
            marks::cover(object, object.size(), marks::OLD);
        } else {
            let links = object.links();
            marks::cover(object, compound_size(links.len()), marks::OLD);
            self.work.push_all(links, ());
        }
    }

    pub(super) fn finish(&mut self) {
        self.work.shrink();
    }
}
