//! Reads the objects that values refer to.
//!
//! Every [`Value`] that the runtime holds was given to it by generated code or read from a
//! reachable object, so one with an object's tag refers to an object of that kind.

use std::slice;

use crate::abi::Shape;
use crate::layout::{AtomKind, GRANULE, TAG_MASK, Tag, Value, compound_size};
use crate::machine;

impl Value {
    pub(crate) fn object(address: usize, tag: Tag) -> Value {
        Value(address as u64 + tag as u64)
    }

    pub(crate) fn address(self) -> usize {
        (self.0 & !TAG_MASK) as usize
    }

    pub(crate) fn words(self) -> *mut Value {
        self.address() as *mut Value
    }

    pub(crate) fn as_pair(self) -> Option<[Value; 2]> {
        // SAFETY: a pair is two values.
        (self.is(Tag::Pair)).then(|| unsafe { self.words().cast::<[Value; 2]>().read() })
    }

    pub(crate) fn atom_header(self) -> Option<(AtomKind, usize)> {
        // SAFETY: an atom starts with a header, whose first byte is its kind.
        (self.is(Tag::Atom)).then(|| unsafe {
            let length = self.words().read().0 >> AtomKind::LENGTH_SHIFT;
            (self.words().cast::<AtomKind>().read(), length as usize)
        })
    }

    pub(crate) fn shape(self) -> Option<&'static Shape> {
        let has_shape = self.is(Tag::Record) || self.is(Tag::Closure);
        // SAFETY: records and closures start with the address of a shape in the program's image.
        has_shape.then(|| unsafe { self.words().cast::<&Shape>().read() })
    }

    /// The name of a closure's procedure or of a record's type.
    pub(crate) fn shape_name(self) -> Option<&'static str> {
        Some(machine::program().name(self.shape()?.name))
    }

    /// The values that an object holds, until it is next written or collected.
    #[inline]
    pub(crate) fn links<'a>(self) -> &'a [Value] {
        let (first, count) = if self.is(Tag::Pair) {
            (0, 2)
        } else if self.is(Tag::Vector) {
            // SAFETY: a vector starts with its length.
            let length = unsafe { self.words().read() };
            (1, (length.0 >> Value::FIXNUM_SHIFT) as usize)
        } else if let Some(shape) = self.shape() {
            (1, shape.field_count as usize)
        } else {
            return &[];
        };
        // SAFETY: these are the object's fields, as `layout` describes them.
        unsafe { slice::from_raw_parts(self.words().add(first), count) }
    }

    /// The bytes that an object fills.
    #[inline]
    pub(crate) fn size(self) -> usize {
        match self.atom_header() {
            Some((kind, length)) => kind.size(length),
            None if self.is(Tag::Pair) || self.is(Tag::Flonum) => GRANULE,
            None => compound_size(self.links().len()),
        }
    }
}
