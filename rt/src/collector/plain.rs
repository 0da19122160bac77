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

    fn trace(&mut self, mut object: Value) {
        loop {
            if let Some(next) = self.visit(object) {
                object = next;
                continue;
            }
            object = loop {
                match self.work.pop() {
                    Some((next, ())) if marks::of(next) != marks::OLD => break next,
                    Some(_) => {}
                    None => return,
                }
            };
        }
    }

    /// Marks one object, and gives the link to follow at once.
    #[inline]
    fn visit(&mut self, object: Value) -> Option<Value> {
        if let Some([car, cdr]) = object.as_pair() {
            marks::set(object.address(), marks::OLD);
            return match (is_pending(car), is_pending(cdr)) {
                (true, true) => Some(self.work.fork((car, ()), (cdr, ())).0),
                (true, false) => Some(car),
                (false, true) => Some(cdr),
                (false, false) => None,
            };
        }
        if object.is(Tag::Flonum) || object.is(Tag::Atom) {
            marks::cover(object, object.size(), marks::OLD);
        } else {
            let links = object.links();
            marks::cover(object, compound_size(links.len()), marks::OLD);
            self.work.push_all(links, ());
        }
        None
    }

    pub(super) fn finish(&mut self) {
        self.work.shrink();
    }
}
