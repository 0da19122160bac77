//! The lattice of types.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Class, Constant, Kinds, LiteralData, Module, Shape, Type, Value};

use crate::analysis::{Range, Signs};

/// What has been proved of the values of a function.
pub(crate) type Facts = SecondaryMap<Value, Fact>;

/// The kinds whose objects are told apart by their shapes.
const SHAPED: Kinds = Kinds::RECORD.union(Kinds::PROCEDURE);

/// The kinds of real number that no range describes.
const SIGNED: Kinds = Kinds::FLONUM.union(Kinds::RATIO);

/// A set of values. An unboxed double counts as a flonum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fact {
    pub(crate) kinds: Kinds,
    /// The exact integers in the set.
    pub(crate) range: Range,
    /// The signs of the flonums and ratios in the set.
    pub(super) signs: Signs,
    /// The shape of all the records and closures in the set, if there are any and it is known.
    pub(crate) shape: Option<Shape>,
}

impl Fact {
    pub(crate) const NOTHING: Fact = Fact {
        kinds: Kinds::empty(),
        range: Range::EMPTY,
        signs: Signs::empty(),
        shape: None,
    };
    pub(crate) const ANY: Fact = Fact {
        kinds: Kinds::ANY,
        range: Range::ALL,
        signs: Signs::all(),
        shape: None,
    };

    /// Makes the parts agree. Its flonums and ratios may have any sign.
    pub(crate) fn new(mut kinds: Kinds, mut range: Range, shape: Option<Shape>) -> Fact {
        if !kinds.contains(Kinds::BIGNUM) {
            range = range.meet(Range::FIXNUMS);
        }
        if range.within(Range::FIXNUMS) {
            kinds -= Kinds::BIGNUM;
        }
        if range.meet(Range::FIXNUMS).is_empty() {
            kinds -= Kinds::FIXNUM;
        }
        if !kinds.intersects(Kinds::INTEGER) {
            range = Range::EMPTY;
        }
        let shape = shape.filter(|_| kinds.intersects(SHAPED));
        let signs = if kinds.intersects(SIGNED) {
            Signs::all()
        } else {
            Signs::empty()
        };
        Fact {
            kinds,
            range,
            signs,
            shape,
        }
    }

    /// The part whose flonums and ratios have these signs.
    pub(super) fn with_signs(self, signs: Signs) -> Fact {
        Fact {
            signs: self.signs & signs,
            ..self
        }
    }

    /// The signs of all the numbers in the set, also once they are rounded to doubles.
    pub(super) fn all_signs(self) -> Signs {
        if self.kinds.contains(Kinds::COMPLEX) {
            return Signs::all();
        }
        let has = |low, high| !self.range.meet(Range::new(low, high)).is_empty();
        let mut signs = self.signs;
        if has(i128::MIN, -1) {
            signs |= Signs::NEGATIVE;
        }
        if has(1, i128::MAX) {
            signs |= Signs::POSITIVE;
        }
        if has(0, 0) || self.kinds.contains(Kinds::RATIO) {
            signs |= Signs::ZERO;
        }
        signs
    }

    pub(crate) fn of_kinds(kinds: Kinds) -> Fact {
        Fact::new(kinds, Range::ALL, None)
    }

    pub(crate) fn of_range(range: Range) -> Fact {
        Fact::new(Kinds::INTEGER, range, None)
    }

    pub(crate) fn of_type(ty: Type) -> Fact {
        match ty {
            Type::ANY => Fact::ANY,
            Type::Tagged(kinds) => Fact::of_kinds(kinds),
            Type::Float => Fact::of_kinds(Kinds::FLONUM),
        }
    }

    pub(crate) fn of_class(class: Class, module: &Module) -> Fact {
        match class {
            Class::Kinds(kinds) => Fact::of_kinds(kinds),
            Class::Shape(shape) => Fact::new(module.kinds_of(class), Range::EMPTY, Some(shape)),
        }
    }

    pub(crate) fn of_constant(constant: Constant, module: &Module) -> Fact {
        match constant {
            Constant::Fixnum(number) => Fact::of_range(Range::new(number.into(), number.into())),
            Constant::Closure(shape) => Fact::of_class(Class::Shape(shape), module),
            Constant::Literal(it) if let LiteralData::Flonum(bits) = module.literals[it] => {
                Fact::of_float(bits)
            }
            _ => Fact::of_kinds(constant.kind(module)),
        }
    }

    /// The double with these bits.
    pub(crate) fn of_float(bits: u64) -> Fact {
        Fact::of_kinds(Kinds::FLONUM).with_signs(Signs::of(f64::from_bits(bits)))
    }

    pub(crate) fn is_nothing(self) -> bool {
        self.kinds.is_empty()
    }

    /// Whether there are values, and all are of these kinds.
    pub(crate) fn is(self, kinds: Kinds) -> bool {
        !self.is_nothing() && kinds.contains(self.kinds)
    }

    pub(crate) fn join(self, other: Fact) -> Fact {
        let shape = match (
            self.kinds.intersects(SHAPED),
            other.kinds.intersects(SHAPED),
        ) {
            (true, true) => self.shape.filter(|_| self.shape == other.shape),
            _ => self.shape.or(other.shape),
        };
        Fact {
            kinds: self.kinds | other.kinds,
            range: self.range.join(other.range),
            signs: self.signs | other.signs,
            shape,
        }
    }

    pub(crate) fn meet(self, other: Fact) -> Fact {
        let mut kinds = self.kinds & other.kinds;
        if self.shape.zip(other.shape).is_some_and(|(a, b)| a != b) {
            kinds -= SHAPED;
        }
        let shape = self.shape.or(other.shape);
        Fact::new(kinds, self.range.meet(other.range), shape).with_signs(self.signs & other.signs)
    }

    /// The part that is of these kinds.
    pub(crate) fn only(self, kinds: Kinds) -> Fact {
        Fact::new(self.kinds & kinds, self.range, self.shape).with_signs(self.signs)
    }

    /// The part that fails the test for `class`.
    pub(crate) fn without(self, class: Class) -> Fact {
        match class {
            Class::Kinds(kinds) => self.only(!kinds),
            Class::Shape(shape) if self.shape == Some(shape) => self.only(!SHAPED),
            Class::Shape(_) => self,
        }
    }

    /// Whether a branch on the value takes its first edge, if that is known.
    pub(crate) fn truth(self) -> Option<bool> {
        let known = self.is(Kinds::FALSE) || self.is(!Kinds::FALSE);
        known.then_some(!self.is(Kinds::FALSE))
    }

    /// The only value in the set, if there is just one and it is immediate.
    pub(crate) fn immediate(self) -> Option<Constant> {
        Some(match self.kinds {
            Kinds::FIXNUM => Constant::Fixnum(self.range.single()?),
            Kinds::TRUE => Constant::Boolean(true),
            Kinds::FALSE => Constant::Boolean(false),
            Kinds::EMPTY => Constant::Empty,
            Kinds::UNSPECIFIED => Constant::Unspecified,
            Kinds::EOF => Constant::Eof,
            Kinds::UNDEFINED => Constant::Undefined,
            _ => return None,
        })
    }
}
