//! The objects that exist before the program runs, laid out as objects in the heap are.
//!
//! Every address is chosen first, so a literal of any depth, or with cycles, takes one flat pass.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hrac_ir::{Constant, Kinds, Literal, LiteralData, Module, Shape};
use hrac_rt::abi;
use hrac_rt::layout::{AtomKind, GRANULE, Tag, Value as Word, compound_size, limb_count_word};
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;

use crate::data::{Data, Encoding};
use crate::symbol::Symbol;

/// Where each literal and each closure without captures is.
pub(crate) struct Statics {
    literals: PrimaryMap<Literal, usize>,
    closures: SecondaryMap<Shape, usize>,
}

impl Statics {
    pub(crate) fn new(module: &Module) -> Statics {
        let mut end = 0;
        let mut place = |size: usize, tag: Tag| {
            end += size;
            end - size + tag as usize
        };
        let literals = module.literals.values().map(|literal| {
            let (size, tag) = match literal {
                LiteralData::Flonum(_) => (GRANULE, Tag::Flonum),
                LiteralData::Pair(_) => (GRANULE, Tag::Pair),
                LiteralData::Vector(elements) => (compound_size(elements.len()), Tag::Vector),
                atom => {
                    let (kind, length) = header(atom);
                    (kind.size(length), Tag::Atom)
                }
            };
            place(size, tag)
        });
        let literals = literals.collect();
        let mut closures = SecondaryMap::new();
        for shape in constant_closures(module) {
            closures[shape] = place(compound_size(0), Tag::Closure);
        }
        Statics { literals, closures }
    }

    pub(crate) fn encode(&self, constant: Constant) -> Encoding {
        Encoding::Immediate(match constant {
            Constant::Fixnum(number) => Word::fixnum(number),
            Constant::Boolean(truth) => Word::boolean(truth),
            Constant::Char(character) => Word::char(character),
            Constant::Empty => Word::EMPTY,
            Constant::Unspecified => Word::UNSPECIFIED,
            Constant::Eof => Word::EOF,
            Constant::Undefined => Word::UNDEFINED,
            Constant::Null => Word::NULL,
            Constant::Literal(literal) => return Encoding::Static(self.literals[literal]),
            Constant::Closure(shape) => return Encoding::Static(self.closures[shape]),
        })
    }

    pub(crate) fn contents(&self, module: &Module) -> Data {
        let mut data = Data::default();
        for literal in module.literals.values() {
            match literal {
                LiteralData::Flonum(bits) => data.word(*bits),
                LiteralData::Pair(_) => {}
                LiteralData::Vector(items) => data.word(Word::fixnum(items.len() as i64).bits()),
                atom => write_atom(&mut data, atom),
            }
            (literal.fields().iter()).for_each(|&field| data.value(self.encode(field)));
            data.align(GRANULE);
        }
        for shape in constant_closures(module) {
            data.address(Symbol::Shapes, shape.index() * size_of::<abi::Shape>());
            data.align(GRANULE);
        }
        data
    }
}

fn constant_closures(module: &Module) -> impl Iterator<Item = Shape> + '_ {
    let shapes = module.shapes.iter();
    let closures = shapes.filter(|(_, data)| data.kinds() == Kinds::PROCEDURE);
    closures.filter_map(|(shape, data)| (data.field_count == 0).then_some(shape))
}

fn header(atom: &LiteralData) -> (AtomKind, usize) {
    match atom {
        LiteralData::Bignum(integer) => (AtomKind::Bignum, bignum_words(integer).count()),
        LiteralData::Ratio(ratio) => (AtomKind::Ratio, ratio_words(ratio).count()),
        LiteralData::Symbol(name) => (AtomKind::Symbol, name.len()),
        LiteralData::String(text) => (AtomKind::String, text.chars().count()),
        LiteralData::Bytevector(bytes) => (AtomKind::Bytevector, bytes.len()),
        _ => unreachable!("only atoms have headers"),
    }
}

fn write_atom(data: &mut Data, atom: &LiteralData) {
    let (kind, length) = header(atom);
    data.word(kind.header(length));
    match atom {
        LiteralData::Bignum(integer) => bignum_words(integer).for_each(|word| data.word(word)),
        LiteralData::Ratio(ratio) => ratio_words(ratio).for_each(|word| data.word(word)),
        LiteralData::Symbol(name) => data.bytes.extend(name.bytes()),
        LiteralData::String(text) => text.chars().for_each(|letter| data.half(letter.into())),
        LiteralData::Bytevector(bytes) => data.bytes.extend(bytes),
        _ => {}
    }
}

fn bignum_words(integer: &BigInt) -> impl Iterator<Item = u64> {
    let limbs = integer.iter_u64_digits();
    let count = limb_count_word(integer.sign() == Sign::Minus, limbs.len());
    std::iter::once(count).chain(limbs)
}

fn ratio_words(ratio: &BigRational) -> impl Iterator<Item = u64> {
    bignum_words(ratio.numer()).chain(bignum_words(ratio.denom()))
}
