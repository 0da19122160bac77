//! The one description of each kind of object: how large it is, and what it holds.
//!
//! The markers, the verifier and the census all match on [`Contents`]. So a new kind of object does
//! not compile until it is described here, and new contents not until each of them handles those.

mod segment;

use std::num::NonZeroU64;
use std::{mem, slice};

use hrac_abi::Shape;
use hrac_abi::layout::{AtomKind, GRANULE, PAYLOAD_OFFSET, TAG_MASK, Tag, Value, compound_size};

pub use segment::Segment;
pub(crate) use segment::{Header, copy_frames};

/// A value that refers to an object, in the heap or among the literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Object(NonZeroU64);

/// What an object holds that may keep others alive.
pub enum Contents<'a> {
    /// Nothing.
    Leaf,
    /// A value in each field.
    Links(&'a [Value]),
    /// One value, which is wholly live whenever the object is.
    Indirect(Value),
    /// The frames of a continuation, whose stack maps say where the values are.
    Frames(&'a Segment),
}

impl Object {
    /// The object that `value` refers to, if any.
    #[inline]
    pub fn of(value: Value) -> Option<Object> {
        let bits = NonZeroU64::new(value.bits()).filter(|_| value.is_object());
        bits.map(Object)
    }

    /// What the object holds, until the program runs again.
    #[inline(always)]
    pub fn contents(&self) -> Contents<'_> {
        self.describe().1
    }

    /// The bytes that it fills.
    #[inline(always)]
    pub fn size(self) -> usize {
        self.describe().0
    }

    #[inline(always)]
    fn describe(&self) -> (usize, Contents<'_>) {
        let (value, address) = (self.value(), self.address());
        // SAFETY: it is given only the fields that the layout says this object has.
        let links = |start, count| unsafe { slice::from_raw_parts(start as *const Value, count) };
        let compound = |count| {
            let fields = links(address + PAYLOAD_OFFSET, count);
            (compound_size(count), Contents::Links(fields))
        };
        let known = "the tag says so";
        match self.tag() {
            Tag::Pair => (GRANULE, Contents::Links(links(address, 2))),
            Tag::Vector => compound(value.vector_length().expect(known)),
            Tag::Record | Tag::Closure => compound(self.shape().expect(known).field_count as usize),
            Tag::Atom => {
                let (kind, length) = value.atom_header().expect(known);
                let contents = match kind {
                    AtomKind::NarrowString
                    | AtomKind::WideString
                    | AtomKind::Bytevector
                    | AtomKind::S8Vector
                    | AtomKind::U16Vector
                    | AtomKind::S16Vector
                    | AtomKind::U32Vector
                    | AtomKind::S32Vector
                    | AtomKind::U64Vector
                    | AtomKind::S64Vector
                    | AtomKind::F32Vector
                    | AtomKind::F64Vector
                    | AtomKind::Symbol
                    | AtomKind::Flonum
                    | AtomKind::Bignum
                    | AtomKind::Ratio
                    | AtomKind::ExactComplex
                    | AtomKind::InexactComplex => Contents::Leaf,
                    AtomKind::WidenedString => Contents::Indirect(value.wide_copy().expect(known)),
                    // SAFETY: an atom of this kind is a segment.
                    AtomKind::Segment => Contents::Frames(unsafe { &*(address as *const _) }),
                };
                (kind.size(length), contents)
            }
            Tag::Immediate => unreachable!("an immediate is no object"),
        }
    }

    /// Its fields, if its contents are links.
    #[inline(always)]
    pub fn links(&self) -> &[Value] {
        match self.contents() {
            Contents::Links(links) => links,
            Contents::Leaf | Contents::Indirect(_) | Contents::Frames(_) => &[],
        }
    }

    /// The value that refers to it.
    #[inline(always)]
    pub fn value(self) -> Value {
        // SAFETY: these are the bits of a value.
        unsafe { Value::from_bits(self.0.get()) }
    }

    /// Where it starts.
    #[inline(always)]
    pub fn address(self) -> usize {
        self.value().address()
    }

    /// The low bits of its value.
    #[inline(always)]
    pub fn tag(self) -> Tag {
        // SAFETY: an object has one of the tags.
        unsafe { mem::transmute((self.0.get() & TAG_MASK) as u8) }
    }

    /// The shape of a record or a closure.
    #[inline(always)]
    pub fn shape(self) -> Option<&'static Shape> {
        self.value().shape()
    }
}
