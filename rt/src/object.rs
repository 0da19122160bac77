//! Reads the objects that values refer to.
//!
//! Every [`Value`] that the runtime holds was given to it by generated code or read from a
//! reachable object, so one with an object's tag refers to an object of that kind.

use std::slice;

use crate::abi::Shape;
use crate::exact::{Fraction, Integer};
use crate::layout::{AtomKind, GRANULE, TAG_MASK, Tag, Value, compound_size};
use crate::program;

/// The contents of a value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum View<'a> {
    /// A fixnum, a bignum or a ratio.
    Exact(Fraction<'a>),
    Flonum(f64),
    ExactComplex([Fraction<'a>; 2]),
    InexactComplex([f64; 2]),
    Char(char),
    String(&'a [char]),
    Symbol(&'a str),
    Bytevector(&'a [u8]),
    /// A compound, or an immediate that is one of [`Value`]'s constants.
    Other,
}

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
        let is_pair = self.is(Tag::Pair);
        // SAFETY: a pair is two values.
        is_pair.then(|| unsafe { self.words().cast::<[Value; 2]>().read() })
    }

    pub(crate) fn atom_header(self) -> Option<(AtomKind, usize)> {
        // SAFETY: an atom starts with a header, whose first byte is its kind.
        self.is(Tag::Atom).then(|| unsafe {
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
        Some(program::current().name(self.shape()?.name))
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

    /// The pairs along the cdrs from this value.
    pub(crate) fn spine(mut self) -> impl Iterator<Item = Value> {
        std::iter::from_fn(move || {
            let [_, cdr] = self.as_pair()?;
            Some(std::mem::replace(&mut self, cdr))
        })
    }

    pub(crate) fn view(&self) -> View<'_> {
        let view = match self.atom_header() {
            Some((AtomKind::String, _)) => self.as_string().map(View::String),
            Some((AtomKind::Symbol, _)) => self.as_symbol().map(View::Symbol),
            Some((AtomKind::Bytevector, _)) => self.as_bytevector().map(View::Bytevector),
            Some((AtomKind::ExactComplex, _)) => self.as_exact_complex().map(View::ExactComplex),
            Some((AtomKind::InexactComplex, _)) => {
                self.as_inexact_complex().map(View::InexactComplex)
            }
            _ if self.is(Tag::Flonum) => self.as_flonum().map(View::Flonum),
            _ if self.is(Tag::Immediate) => self.as_char().map(View::Char),
            _ => self.as_exact().map(View::Exact),
        };
        view.unwrap_or(View::Other)
    }

    pub(crate) fn as_flonum(self) -> Option<f64> {
        let is_flonum = self.is(Tag::Flonum);
        // SAFETY: a value with this tag is the address of a double.
        is_flonum.then(|| unsafe { self.words().cast::<f64>().read() })
    }

    pub(crate) fn as_string(&self) -> Option<&[char]> {
        // SAFETY: a string holds scalar values, and stays while the native runs.
        Some(unsafe { &*self.payload(AtomKind::String)? })
    }

    /// The characters, to change. No other view of the same string may be held meanwhile.
    pub(crate) fn as_string_mut(&mut self) -> Option<&mut [char]> {
        // SAFETY: as for `as_string`; literals are writable too.
        Some(unsafe { &mut *self.payload(AtomKind::String)? })
    }

    pub(crate) fn as_bytevector(&self) -> Option<&[u8]> {
        // SAFETY: a bytevector holds bytes, and stays while the native runs.
        Some(unsafe { &*self.payload(AtomKind::Bytevector)? })
    }

    /// The bytes, to change. No other view of the same bytevector may be held meanwhile.
    pub(crate) fn as_bytevector_mut(&mut self) -> Option<&mut [u8]> {
        // SAFETY: as for `as_bytevector`; literals are writable too.
        Some(unsafe { &mut *self.payload(AtomKind::Bytevector)? })
    }

    pub(crate) fn as_symbol(&self) -> Option<&str> {
        // SAFETY: a symbol holds UTF-8, and stays while the native runs.
        Some(unsafe { str::from_utf8_unchecked(&*self.payload(AtomKind::Symbol)?) })
    }

    /// A fixnum or a bignum.
    #[inline]
    pub(crate) fn as_integer(&self) -> Option<Integer<'_>> {
        if let Some(number) = self.as_fixnum() {
            return Some(number.into());
        }
        // SAFETY: a bignum holds words, and stays while the native runs.
        let mut words = unsafe { &*self.payload(AtomKind::Bignum)? };
        Some(take_integer(&mut words))
    }

    /// A fixnum, a bignum or a ratio.
    #[inline(always)]
    pub(crate) fn as_exact(&self) -> Option<Fraction<'_>> {
        if let Some(integer) = self.as_integer() {
            return Some(integer.into());
        }
        // SAFETY: a ratio holds words, and stays while the native runs.
        let mut words = unsafe { &*self.payload(AtomKind::Ratio)? };
        Some(take_fraction(&mut words))
    }

    fn as_exact_complex(&self) -> Option<[Fraction<'_>; 2]> {
        // SAFETY: the number holds words, and stays while the native runs.
        let mut words = unsafe { &*self.payload(AtomKind::ExactComplex)? };
        Some([take_fraction(&mut words), take_fraction(&mut words)])
    }

    #[inline]
    pub(crate) fn as_inexact_complex(self) -> Option<[f64; 2]> {
        let parts = self.payload::<f64>(AtomKind::InexactComplex)?;
        // SAFETY: the number holds two doubles.
        Some(unsafe { parts.cast::<[f64; 2]>().read() })
    }

    /// Whether it is a number that is not real.
    #[inline]
    pub(crate) fn is_complex(self) -> bool {
        let kind = self.atom_header().map(|(kind, _)| kind);
        matches!(
            kind,
            Some(AtomKind::ExactComplex | AtomKind::InexactComplex)
        )
    }

    fn payload<T>(self, wanted: AtomKind) -> Option<*mut [T]> {
        let (kind, length) = self.atom_header()?;
        let start = self.words().wrapping_add(1).cast();
        (kind == wanted).then(|| std::ptr::slice_from_raw_parts_mut(start, length))
    }
}

#[inline]
fn take_integer<'a>(words: &mut &'a [u64]) -> Integer<'a> {
    let count = words[0].cast_signed();
    let (limbs, rest) = words[1..].split_at(count.unsigned_abs() as usize);
    *words = rest;
    Integer::new(count < 0, limbs)
}

#[inline]
fn take_fraction<'a>(words: &mut &'a [u64]) -> Fraction<'a> {
    Fraction {
        numerator: take_integer(words),
        denominator: take_integer(words),
    }
}
