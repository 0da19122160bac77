//! How natives read and make atoms.
//!
//! Making an atom may collect. That spares the native's operands, which its caller has rooted, and
//! nothing else; so a native makes one object at most, and keeps no value after it returns.

use std::slice;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use crate::layout::{self, AtomKind, GRANULE, Tag, Value};
use crate::{machine, symbols};

/// The contents of a value.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum View<'a> {
    Fixnum(i64),
    Bignum(BigInt),
    Ratio(BigRational),
    Flonum(f64),
    Char(char),
    String(&'a [char]),
    Symbol(&'a str),
    Bytevector(&'a [u8]),
    /// A compound, or an immediate that is one of [`Value`]'s constants.
    Other,
}

impl Value {
    /// What the value holds. Bignums and ratios are copied.
    pub(crate) fn view(&self) -> View<'_> {
        if let Some(number) = self.as_fixnum() {
            return View::Fixnum(number);
        }
        if let Some(number) = self.as_flonum() {
            return View::Flonum(number);
        }
        let view = match self.atom_header() {
            None => self.as_char().map(View::Char),
            Some((AtomKind::String, _)) => self.as_string().map(View::String),
            Some((AtomKind::Symbol, _)) => self.as_symbol().map(View::Symbol),
            Some((AtomKind::Bytevector, _)) => self.as_bytevector().map(View::Bytevector),
            Some((AtomKind::Bignum, _)) => self.as_bignum().map(View::Bignum),
            Some((AtomKind::Ratio, _)) => self.as_ratio().map(View::Ratio),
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

    pub(crate) fn as_symbol(self) -> Option<&'static str> {
        // SAFETY: a symbol holds UTF-8, and is never changed or freed.
        (self.payload(AtomKind::Symbol)).map(|name| unsafe { str::from_utf8_unchecked(&*name) })
    }

    /// Whether a bignum is negative, and its limbs from the least significant.
    pub(crate) fn as_limbs(&self) -> Option<(bool, &[u64])> {
        // SAFETY: a bignum holds words, and stays while the native runs.
        let (count, limbs) = unsafe { &*self.payload::<u64>(AtomKind::Bignum)? }.split_first()?;
        Some((count.cast_signed() < 0, limbs))
    }

    fn as_bignum(self) -> Option<BigInt> {
        self.as_limbs()
            .map(|(negative, limbs)| bigint(negative, limbs))
    }

    fn as_ratio(self) -> Option<BigRational> {
        // SAFETY: a ratio holds words.
        let mut words = unsafe { &*self.payload(AtomKind::Ratio)? };
        let numerator = take_integer(&mut words);
        Some(BigRational::new_raw(numerator, take_integer(&mut words)))
    }

    fn payload<T>(self, wanted: AtomKind) -> Option<*mut [T]> {
        let (kind, length) = self.atom_header()?;
        let start = self.words().wrapping_add(1).cast();
        (kind == wanted).then(|| std::ptr::slice_from_raw_parts_mut(start, length))
    }
}

fn take_integer(words: &mut &[u64]) -> BigInt {
    let count = words[0] as i64;
    let (limbs, rest) = words[1..].split_at(count.unsigned_abs() as usize);
    *words = rest;
    bigint(count < 0, limbs)
}

pub(crate) fn bigint(negative: bool, limbs: &[u64]) -> BigInt {
    // SAFETY: on a little-endian target, each limb is two half limbs in the same order.
    let halves = unsafe { slice::from_raw_parts(limbs.as_ptr().cast(), 2 * limbs.len()) };
    BigInt::from_slice(if negative { Sign::Minus } else { Sign::Plus }, halves)
}

pub(crate) fn flonum(number: f64) -> Value {
    let object = Value::object(machine::allocate(GRANULE, &[]), Tag::Flonum);
    // SAFETY: the granule is new.
    unsafe { object.words().cast::<f64>().write(number) };
    object
}

/// A fixnum if the integer fits in one, and otherwise a bignum.
pub(crate) fn integer(integer: &BigInt) -> Value {
    let fixnum = integer.to_i64().and_then(Value::checked_fixnum);
    fixnum.unwrap_or_else(|| {
        let length = 1 + integer.iter_u64_digits().len();
        atom(AtomKind::Bignum, length, layout::bignum_words(integer))
    })
}

/// As [`integer`], from limbs that may end in zeros.
pub(crate) fn integer_of(negative: bool, mut limbs: &[u64]) -> Value {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    let sign = if negative { -1 } else { 1 };
    let fixnum = match *limbs {
        [] => Some(Value::fixnum(0)),
        [limb] => limb
            .to_i64()
            .and_then(|limb| Value::checked_fixnum(sign * limb)),
        _ => None,
    };
    let count = (sign * limbs.len() as i64).cast_unsigned();
    fixnum.unwrap_or_else(|| joined(AtomKind::Bignum, &[&[count], limbs]))
}

/// The exact number `ratio`, which is in lowest terms: an integer if it is one.
pub(crate) fn rational(ratio: &BigRational) -> Value {
    if ratio.denom().is_one() {
        return integer(ratio.numer());
    }
    let length = layout::ratio_words(ratio).count();
    atom(AtomKind::Ratio, length, layout::ratio_words(ratio))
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

/// The one symbol with this name. It never collects.
pub(crate) fn symbol(name: &str) -> Value {
    symbols::intern(name)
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
