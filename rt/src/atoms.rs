//! How natives read and make atoms.
//!
//! Making an atom may collect. That spares the native's operands, which its caller has rooted, and
//! nothing else; so a native makes one object at most, and keeps no value after it returns.

use std::slice;

use crate::exact::{Fraction, Integer};
use crate::layout::{AtomKind, GRANULE, Tag, Value, limb_count_word};
use crate::machine;

/// The contents of a value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum View<'a> {
    /// A fixnum, a bignum or a ratio.
    Exact(Fraction<'a>),
    Flonum(f64),
    Char(char),
    String(&'a [char]),
    Symbol(&'a str),
    Bytevector(&'a [u8]),
    /// A compound, or an immediate that is one of [`Value`]'s constants.
    Other,
}

impl Value {
    pub(crate) fn view(&self) -> View<'_> {
        let view = match self.atom_header() {
            Some((AtomKind::String, _)) => self.as_string().map(View::String),
            Some((AtomKind::Symbol, _)) => self.as_symbol().map(View::Symbol),
            Some((AtomKind::Bytevector, _)) => self.as_bytevector().map(View::Bytevector),
            _ if self.is(Tag::Flonum) => self.as_flonum().map(View::Flonum),
            _ if self.is(Tag::Immediate) => self.as_char().map(View::Char),
            _ => self.as_exact().map(View::Exact),
        };
        view.unwrap_or(View::Other)
    }

    pub(crate) fn as_flonum(self) -> Option<f64> {
        // SAFETY: a value with this tag is the address of a double.
        (self.is(Tag::Flonum)).then(|| unsafe { self.words().cast::<f64>().read() })
    }

    pub(crate) fn as_string(&self) -> Option<&[char]> {
        // SAFETY: a string holds scalar values, and stays while the native runs.
        (self.payload(AtomKind::String)).map(|characters| unsafe { &*characters })
    }

    /// The characters, to change. No other view of the same string may be held meanwhile.
    pub(crate) fn as_string_mut(&mut self) -> Option<&mut [char]> {
        // SAFETY: as for `as_string`; literals are writable too.
        (self.payload(AtomKind::String)).map(|characters| unsafe { &mut *characters })
    }

    pub(crate) fn as_bytevector(&self) -> Option<&[u8]> {
        // SAFETY: a bytevector holds bytes, and stays while the native runs.
        (self.payload(AtomKind::Bytevector)).map(|bytes| unsafe { &*bytes })
    }

    /// The bytes, to change. No other view of the same bytevector may be held meanwhile.
    pub(crate) fn as_bytevector_mut(&mut self) -> Option<&mut [u8]> {
        // SAFETY: as for `as_bytevector`; literals are writable too.
        (self.payload(AtomKind::Bytevector)).map(|bytes| unsafe { &mut *bytes })
    }

    pub(crate) fn as_symbol(&self) -> Option<&str> {
        // SAFETY: a symbol holds UTF-8, and stays while the native runs.
        (self.payload(AtomKind::Symbol)).map(|name| unsafe { str::from_utf8_unchecked(&*name) })
    }

    /// A fixnum or a bignum.
    #[inline]
    pub(crate) fn as_integer(&self) -> Option<Integer<'_>> {
        if let Some(number) = self.as_fixnum() {
            return Some(number.into());
        }
        // SAFETY: a bignum holds words, and stays while the native runs.
        Some(take_integer(&mut unsafe {
            &*self.payload(AtomKind::Bignum)?
        }))
    }

    /// A fixnum, a bignum or a ratio.
    #[inline(always)]
    pub(crate) fn as_exact(&self) -> Option<Fraction<'_>> {
        if let Some(integer) = self.as_integer() {
            return Some(integer.into());
        }
        // SAFETY: a ratio holds words, and stays while the native runs.
        let mut words = unsafe { &*self.payload(AtomKind::Ratio)? };
        Some(Fraction {
            numerator: take_integer(&mut words),
            denominator: take_integer(&mut words),
        })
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

pub(crate) fn flonum(number: f64) -> Value {
    let object = Value::object(machine::allocate(GRANULE, &[]), Tag::Flonum);
    // SAFETY: the granule is new.
    unsafe { object.words().cast::<f64>().write(number) };
    object
}

/// A fixnum if the integer fits in one, and otherwise a bignum.
#[inline]
pub(crate) fn integer<'a>(integer: impl Into<Integer<'a>>) -> Value {
    let integer = integer.into();
    fixnum(integer)
        .unwrap_or_else(|| joined(AtomKind::Bignum, &[&[count_word(integer)], integer.limbs()]))
}

/// As [`integer`], for a magnitude that is computed in place. `fill` must write all `length` limbs,
/// of which the last may be zeros, and must not allocate.
#[inline]
pub(crate) fn integer_with(negative: bool, length: usize, fill: impl FnOnce(&mut [u64])) -> Value {
    const KIND: AtomKind = AtomKind::Bignum;
    let object = Value::object(machine::allocate(KIND.size(1 + length), &[]), Tag::Atom);
    // SAFETY: the object is new and this long, and any bits are a valid word.
    let words: &mut [u64] = unsafe { slice::from_raw_parts_mut(object.words().cast(), 2 + length) };
    let (head, limbs) = words.split_at_mut(2);
    fill(limbs);
    let used = limbs
        .iter()
        .rposition(|&limb| limb != 0)
        .map_or(0, |last| last + 1);
    let integer = Integer::new(negative, &limbs[..used]);
    if let Some(fixnum) = fixnum(integer) {
        machine::give_back(KIND.size(1 + length));
        return fixnum;
    }
    head.copy_from_slice(&[KIND.header(1 + used), count_word(integer)]);
    machine::give_back(KIND.size(1 + length) - KIND.size(1 + used));
    object
}

/// A ratio, or an integer if the denominator is one.
#[inline(always)]
pub(crate) fn exact(number: Fraction) -> Value {
    if number.is_integer() {
        return integer(number.numerator);
    }
    let (top, bottom) = (number.numerator, number.denominator);
    let counts = [top, bottom].map(|part| [count_word(part)]);
    joined(
        AtomKind::Ratio,
        &[&counts[0], top.limbs(), &counts[1], bottom.limbs()],
    )
}

#[inline]
fn fixnum(integer: Integer) -> Option<Value> {
    integer.to_i64().and_then(Value::checked_fixnum)
}

#[inline]
fn count_word(integer: Integer) -> u64 {
    limb_count_word(integer.is_negative(), integer.limbs().len())
}

pub(crate) fn string(text: &str) -> Value {
    atom(AtomKind::String, text.chars().count(), text.chars())
}

/// A string of the first `length` of `characters`, which are padded with NUL if they run out.
pub(crate) fn string_from(length: usize, characters: impl IntoIterator<Item = char>) -> Value {
    atom(AtomKind::String, length, characters)
}

/// A bytevector of the first `length` of `bytes`, which are padded with zero if they run out.
pub(crate) fn bytevector_from(length: usize, bytes: impl IntoIterator<Item = u8>) -> Value {
    atom(AtomKind::Bytevector, length, bytes)
}

/// A string of all the characters of `parts`.
pub(crate) fn string_of(parts: &[&[char]]) -> Value {
    joined(AtomKind::String, parts)
}

pub(crate) fn bytevector_of(bytes: &[u8]) -> Value {
    joined(AtomKind::Bytevector, &[bytes])
}

/// A symbol that is in no table yet.
pub(crate) fn uninterned_symbol(name: &str) -> Value {
    joined(AtomKind::Symbol, &[name.as_bytes()])
}

fn atom<T: Default>(kind: AtomKind, length: usize, items: impl IntoIterator<Item = T>) -> Value {
    let (object, payload) = blank::<T>(kind, length);
    let mut items = items.into_iter();
    for index in 0..length {
        // SAFETY: the object is new, and has room for `length` items.
        unsafe { payload.add(index).write(items.next().unwrap_or_default()) };
    }
    object
}

#[inline]
fn joined<T: Copy>(kind: AtomKind, parts: &[&[T]]) -> Value {
    let (object, mut payload) = blank::<T>(kind, parts.iter().map(|part| part.len()).sum());
    for part in parts {
        // SAFETY: the object is new, and has room for all the parts.
        unsafe { payload.copy_from_nonoverlapping(part.as_ptr(), part.len()) };
        payload = payload.wrapping_add(part.len());
    }
    object
}

/// A new atom, and the address of its payload, which is yet to be written.
#[inline]
fn blank<T>(kind: AtomKind, length: usize) -> (Value, *mut T) {
    let size = kind.size(length.min(machine::IMPOSSIBLE_LENGTH));
    let object = Value::object(machine::allocate(size, &[]), Tag::Atom);
    // SAFETY: the object is new, and has room for its header.
    unsafe { object.words().cast::<u64>().write(kind.header(length)) };
    (object, object.words().wrapping_add(1).cast())
}
