//! Values that exist before the program runs.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::{Kinds, Literal, Shape};

/// An immediate value, or a reference to an object in the program's image.
///
/// Two constants are `eq?` exactly when they are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// A small integer.
    Fixnum(i64),
    /// `#t` or `#f`.
    Boolean(bool),
    /// A character.
    Char(char),
    /// The empty list.
    Empty,
    /// The result of an expression that is run for its effect.
    Unspecified,
    /// The end-of-file object.
    Eof,
    /// What a `letrec` variable holds before its definition has run.
    Undefined,
    /// What stands in for a dead value. It may be copied, and is never used.
    Null,
    /// A quoted object.
    Literal(Literal),
    /// The one closure of a shape without captures.
    Closure(Shape),
}

impl Constant {
    /// The least fixnum.
    pub const FIXNUM_MIN: i64 = i64::MIN >> 1;
    /// The greatest fixnum.
    pub const FIXNUM_MAX: i64 = i64::MAX >> 1;

    /// The fixnum `number`, if it is in range.
    pub fn fixnum(number: i64) -> Option<Constant> {
        let fits = (Self::FIXNUM_MIN..=Self::FIXNUM_MAX).contains(&number);
        fits.then_some(Constant::Fixnum(number))
    }
}

/// The contents of a quoted object. The table is flat, so literals can be deep or cyclic.
///
/// A program may mutate a literal, so its fields are constant only until they are written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum LiteralData {
    /// A double, by its bits.
    Flonum(u64),
    /// An integer outside the fixnum range.
    Bignum(BigInt),
    /// An exact number that is no integer, in lowest terms.
    Ratio(BigRational),
    /// A symbol. A module holds each symbol once.
    Symbol(String),
    /// A string.
    String(String),
    /// A bytevector.
    Bytevector(Vec<u8>),
    /// A pair: its car and its cdr.
    Pair([Constant; 2]),
    /// A vector.
    Vector(Vec<Constant>),
}

impl LiteralData {
    /// The literal's one kind.
    pub fn kind(&self) -> Kinds {
        match self {
            LiteralData::Flonum(_) => Kinds::FLONUM,
            LiteralData::Bignum(_) => Kinds::BIGNUM,
            LiteralData::Ratio(_) => Kinds::RATIO,
            LiteralData::Symbol(_) => Kinds::SYMBOL,
            LiteralData::String(_) => Kinds::STRING,
            LiteralData::Bytevector(_) => Kinds::BYTEVECTOR,
            LiteralData::Pair(_) => Kinds::PAIR,
            LiteralData::Vector(_) => Kinds::VECTOR,
        }
    }

    /// The constants that this literal links to.
    pub fn fields(&self) -> &[Constant] {
        match self {
            LiteralData::Pair(fields) => fields,
            LiteralData::Vector(elements) => elements,
            _ => &[],
        }
    }
}
