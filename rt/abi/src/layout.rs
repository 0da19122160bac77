//! How values are represented, for the code generator and the runtime alike.
//!
//! A value is one word. An even word is a fixnum. Any other has a [`Tag`] in its low four bits,
//! and is an immediate or the address of an object plus that tag.
//!
//! | Object          | First word             | Then                               |
//! | --------------- | ---------------------- | ---------------------------------- |
//! | pair            | car                    | cdr                                |
//! | record, closure | address of its `Shape` | fields                             |
//! | vector          | length, as a fixnum    | elements                           |
//! | flonum          | the double             | nothing                            |
//! | other atom      | [`AtomKind::header`]   | the payload that its kind lays out |
//!
//! Objects fill whole granules. **The spare last word of a record, a closure or a vector must be
//! zero**, so that every word of an object with links reads as a value.

/// The bytes in a word.
pub const WORD: usize = 8;
/// The alignment of objects, and the unit of their sizes, in bytes.
pub const GRANULE: usize = 16;
/// The bits of a word that hold its [`Tag`].
pub const TAG_MASK: u64 = 15;
/// The offset of a pair's car from its untagged address.
pub const CAR_OFFSET: usize = 0;
/// The offset of a pair's cdr.
pub const CDR_OFFSET: usize = WORD;
/// The offset of the first field, element, character or byte of an object with a first word.
pub const PAYLOAD_OFFSET: usize = WORD;

/// The size of a record or a closure with `count` fields, or of a vector with as many elements.
pub const fn compound_size(count: usize) -> usize {
    (PAYLOAD_OFFSET + count * WORD).next_multiple_of(GRANULE)
}

/// The low four bits of a value that is no fixnum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Tag {
    /// A pair.
    Pair = 1,
    /// A closure.
    Closure = 3,
    /// A vector.
    Vector = 5,
    /// A record.
    Record = 7,
    /// A boxed double.
    Flonum = 9,
    /// An object whose header gives its [`AtomKind`].
    Atom = 11,
    /// No object: the low byte says which immediate it is.
    Immediate = 15,
}

/// A Scheme value. Only generated code and `unsafe` functions make one that refers to an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(u64);

impl Value {
    /// `#f`.
    pub const FALSE: Value = Value(0x0f);
    /// `#t`, which differs from `#f` in one bit.
    pub const TRUE: Value = Value(0x1f);
    /// The empty list.
    pub const EMPTY: Value = Value(0x2f);
    /// The result of an expression that is run for its effect.
    pub const UNSPECIFIED: Value = Value(0x3f);
    /// The end-of-file object.
    pub const EOF: Value = Value(0x4f);
    /// What a `letrec` variable holds before its definition has run.
    pub const UNDEFINED: Value = Value(0x5f);
    /// What stands in for a dead value. Each [`Value::poison`] has the same low byte.
    pub const NULL: Value = Value(0x7f);
    /// What a native gives when it has failed. No program sees it.
    pub const FAILED: Value = Value(0x8f);
    /// What a global holds until it is set. No program sees it.
    pub const UNBOUND: Value = Value(0x9f);

    /// The low byte of a character.
    pub const CHAR_TAG: u8 = 0x6f;
    /// How far a character's code is shifted left.
    pub const CHAR_SHIFT: u32 = 8;
    /// How far a fixnum is shifted left.
    pub const FIXNUM_SHIFT: u32 = 1;

    /// The value that a word stands for.
    ///
    /// # Safety
    ///
    /// If the word has the tag of an object, there must be such an object for as long as the value
    /// is read.
    pub const unsafe fn from_bits(bits: u64) -> Value {
        Value(bits)
    }

    /// The object at `address`.
    ///
    /// # Safety
    ///
    /// As for [`Value::from_bits`].
    pub const unsafe fn object(address: usize, tag: Tag) -> Value {
        Value(address as u64 + tag as u64)
    }

    /// The address of the object, if the value refers to one.
    pub const fn address(self) -> usize {
        (self.0 & !TAG_MASK) as usize
    }

    /// The word itself.
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// The fixnum `number`, which must fit in 63 bits.
    pub const fn fixnum(number: i64) -> Value {
        Value((number << Self::FIXNUM_SHIFT) as u64)
    }

    /// The fixnum `number`, if it fits.
    pub fn checked_fixnum(number: i64) -> Option<Value> {
        number.checked_mul(2).map(|bits| Value(bits as u64))
    }

    /// `#t` or `#f`.
    pub const fn boolean(truth: bool) -> Value {
        if truth { Value::TRUE } else { Value::FALSE }
    }

    /// A character.
    pub const fn char(character: char) -> Value {
        Value((character as u64) << Self::CHAR_SHIFT | Self::CHAR_TAG as u64)
    }

    /// Whether this is [`Value::NULL`] or a poison.
    pub const fn is_null(self) -> bool {
        self.0 as u8 == Value::NULL.0 as u8
    }

    /// The null of a checked build, which says where it came from.
    pub const fn poison(poison: Poison) -> Value {
        let (cause, site) = match poison {
            Poison::Inserted { site } => (0, site),
            Poison::Cut => (1, 0),
            Poison::Freed => (2, 0),
        };
        Value((site as u64) << 32 | cause << 8 | Value::NULL.0)
    }

    /// The number, if this is a fixnum.
    pub const fn as_fixnum(self) -> Option<i64> {
        if self.0 & 1 == 0 {
            Some(self.0 as i64 >> Self::FIXNUM_SHIFT)
        } else {
            None
        }
    }

    /// The character, if this is one.
    pub fn as_char(self) -> Option<char> {
        char::from_u32((self.0 >> Self::CHAR_SHIFT) as u32)
            .filter(|_| self.0 as u8 == Self::CHAR_TAG)
    }

    /// Where this came from, if it is a null.
    pub fn as_poison(self) -> Option<Poison> {
        let site = (self.0 >> 32) as u32;
        (self.0 as u8 == Value::NULL.0 as u8).then_some(match (self.0 >> 8) as u8 {
            0 => Poison::Inserted { site },
            1 => Poison::Cut,
            _ => Poison::Freed,
        })
    }

    /// Whether the value has this tag.
    pub const fn is(self, tag: Tag) -> bool {
        self.0 & TAG_MASK == tag as u64
    }

    /// Whether the value refers to an object.
    pub const fn is_object(self) -> bool {
        self.0 & 1 == 1 && !self.is(Tag::Immediate)
    }

    /// Whether it is a pair, a closure, a vector or a record. Theirs are the odd tags below 8.
    pub const fn has_links(self) -> bool {
        self.0 & 0b1001 == 1
    }
}

/// Why a word holds no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Poison {
    /// The compiler put a null there.
    Inserted {
        /// The site of the instruction that did.
        site: u32,
    },
    /// The guided marker found the link dead.
    Cut,
    /// The word belongs to an object that has been collected.
    Freed,
}

/// The low byte of an atom's header. The rest of the header is a length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum AtomKind {
    /// So many characters, of 32 bits each.
    String = 0,
    /// So many bytes.
    Bytevector = 1,
    /// So many bytes of UTF-8.
    Symbol = 2,
    /// So many words: the number of limbs, negated if the integer is negative, then the limbs
    /// from the least significant.
    Bignum = 3,
    /// So many words: the numerator and then the denominator, each laid out as a bignum is.
    Ratio = 4,
    /// So many words: the real part and then the imaginary part, each laid out as a ratio is.
    ExactComplex = 5,
    /// Two doubles: the real part and the imaginary part.
    InexactComplex = 6,
    /// So many words: frames of a continuation, which only the runtime looks into.
    Segment = 7,
}

impl AtomKind {
    /// How far the length is shifted left. A header shifted right by one bit less is a fixnum.
    pub const LENGTH_SHIFT: u32 = 8;

    /// The first word of an atom of this kind.
    pub const fn header(self, length: usize) -> u64 {
        (length as u64) << Self::LENGTH_SHIFT | self as u64
    }

    /// The bytes that the length counts in.
    pub const fn unit(self) -> usize {
        match self {
            AtomKind::String => size_of::<char>(),
            AtomKind::Bytevector | AtomKind::Symbol => 1,
            AtomKind::Bignum | AtomKind::Ratio | AtomKind::Segment => WORD,
            AtomKind::ExactComplex | AtomKind::InexactComplex => WORD,
        }
    }

    /// The size of an atom of this kind, with its header.
    pub const fn size(self, length: usize) -> usize {
        (PAYLOAD_OFFSET + length * self.unit()).next_multiple_of(GRANULE)
    }
}

/// The word before the limbs of a bignum, or of either part of a ratio.
pub const fn limb_count_word(negative: bool, count: usize) -> u64 {
    let count = count as u64;
    if negative {
        count.wrapping_neg()
    } else {
        count
    }
}
