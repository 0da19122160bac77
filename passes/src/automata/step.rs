//! The alphabet of the automata.
//!
//! A plain step crosses any link with some field's name. A *refined* one says more: it crosses only
//! some slots of a vector, or it stays in place and tests the object's discriminant.

/// One step of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Step {
    /// From an object to itself, if its discriminant passes.
    Test(Test),
    /// From an object to what its field holds.
    Forward(Letter),
    /// From what a field holds to the object that has the field, with its discriminant if known.
    Backward(Letter, Option<Discriminant>),
}

impl Step {
    /// The links that the step crosses; none for a test.
    pub(crate) fn letter(self) -> Option<Letter> {
        match self {
            Step::Test(_) => None,
            Step::Forward(letter) | Step::Backward(letter, _) => Some(letter),
        }
    }

    pub(crate) fn is_backward(self) -> bool {
        matches!(self, Step::Backward(..))
    }

    pub(super) fn reversed(self) -> Step {
        match self {
            Step::Test(_) => self,
            Step::Forward(letter) => Step::Backward(letter, None),
            Step::Backward(letter, _) => Step::Forward(letter),
        }
    }

    /// The plain step that includes this one; none for a test.
    pub(super) fn plain(self) -> Option<Step> {
        match self {
            Step::Test(_) => None,
            Step::Forward(letter) => Some(Step::Forward(Letter::of(letter.field))),
            Step::Backward(letter, _) => Some(Step::Backward(Letter::of(letter.field), None)),
        }
    }
}

/// Some links of an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Letter {
    /// The number of a field.
    pub(crate) field: u32,
    /// All of them, unless the field is a vector's element.
    pub(crate) slots: Slots,
}

impl Letter {
    /// All the links with one name.
    pub(crate) const fn of(field: u32) -> Letter {
        let slots = Slots::ALL;
        Letter { field, slots }
    }

    /// Whether the two have a link in common.
    pub(crate) fn overlaps(self, other: Letter) -> bool {
        self.field == other.field && self.slots.overlaps(other.slots)
    }
}

/// The indices from `first` to `last`. [`Slots::MAX`] stands for itself and all later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Slots {
    pub(crate) first: u16,
    pub(crate) last: u16,
}

impl Slots {
    pub(crate) const MAX: u16 = u16::MAX;
    pub(crate) const ALL: Slots = Slots {
        first: 0,
        last: Slots::MAX,
    };

    /// Includes every valid index from `first` to `last`.
    pub(crate) fn between(first: i64, last: i64) -> Slots {
        let [first, last] = [first, last].map(|index| index.clamp(0, Slots::MAX.into()) as u16);
        Slots { first, last }
    }

    /// The only index, if there is just one.
    pub(crate) fn single(self) -> Option<u16> {
        (self.first == self.last && self.last < Slots::MAX).then_some(self.first)
    }

    pub(crate) fn overlaps(self, other: Slots) -> bool {
        self.first <= other.last && other.first <= self.last
    }

    pub(crate) fn hull(self, other: Slots) -> Slots {
        let (first, last) = (self.first.min(other.first), self.last.max(other.last));
        Slots { first, last }
    }
}

/// What an object holds in a field that never changes. Both parts are numbers of the user's choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Discriminant {
    pub(crate) field: u16,
    pub(crate) value: u16,
}

/// A test of one field. It lists some of [`Test::WIDTH`] adjacent values, so a longer list takes
/// several tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Test {
    pub(crate) field: u16,
    /// The value that the lowest bit of `listed` stands for.
    pub(crate) first: u16,
    pub(crate) listed: u64,
    /// Whether the listed values are those that fail.
    pub(crate) excludes: bool,
    /// Whether the test is among the first things to give up, when a set is too large.
    pub(crate) is_minor: bool,
}

impl Test {
    pub(crate) const WIDTH: u16 = u64::BITS as u16;

    /// Whether an object may pass, if all that is known of it is `discriminant`.
    pub(crate) fn may_pass(self, discriminant: Option<Discriminant>) -> bool {
        discriminant.is_none_or(|Discriminant { field, value }| {
            field != self.field || self.lists(value) != self.excludes
        })
    }

    /// The listed values, in order.
    pub(crate) fn values(self) -> impl Iterator<Item = u16> {
        (self.first..=self.first + (Test::WIDTH - 1)).filter(move |&value| self.lists(value))
    }

    fn lists(self, value: u16) -> bool {
        let bit = value.wrapping_sub(self.first);
        bit < Test::WIDTH && self.listed >> bit & 1 == 1
    }
}
