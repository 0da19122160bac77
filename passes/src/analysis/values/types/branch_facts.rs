//! What passing a check, or taking an edge of a branch, reveals of the values involved.

use hrac_ir::{Class, Kinds, Module, Op, Prim, Value};
use smallvec::{SmallVec, smallvec};

use super::fact::Fact;
use crate::analysis::{Range, Signs};

/// Something learnt of one value, perhaps by comparison with another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BranchFact {
    pub(crate) subject: Value,
    pub(crate) predicate: Predicate,
    /// What the subject was compared with; the subject itself if there was no comparison.
    pub(crate) other: Value,
}

/// How the subject of a [`BranchFact`] stands to a class, or to the other value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Predicate {
    /// Nothing, but that the other value exists.
    Reached,
    Is(Class, bool),
    Natural,
    /// Whether they are the same object.
    Same(bool),
    /// Whether they are equal as numbers.
    Equal(bool),
    /// It is no greater, unless one is a NaN. With a gap of one it is less.
    Below(u8),
    /// It is no less, unless one is a NaN. With a gap of one it is greater.
    Above(u8),
}

type BranchFacts = SmallVec<[BranchFact; 3]>;

impl Predicate {
    /// The part of `subject` of which the predicate can be true.
    pub(crate) fn refine(self, subject: Fact, other: Fact, module: &Module) -> Fact {
        let subject = subject.with_signs(self.signs(other));
        let within = |range| {
            Fact::new(subject.kinds, subject.range.meet(range), subject.shape)
                .with_signs(subject.signs)
        };
        let excluded = match other.kinds & Kinds::NUMBER {
            Kinds::FIXNUM => other.range.single(),
            _ => None,
        };
        match self {
            _ if other.is_nothing() => Fact::NOTHING,
            Predicate::Reached => subject,
            Predicate::Is(class, true) => subject.meet(Fact::of_class(class, module)),
            Predicate::Is(class, false) => subject.without(class),
            Predicate::Natural => within(Range::NATURAL),
            Predicate::Same(true) => subject.meet(other),
            Predicate::Same(false) if other.immediate().is_none() => subject,
            Predicate::Same(false) if excluded.is_none() => subject.only(!other.kinds),
            Predicate::Same(false) | Predicate::Equal(false) => {
                excluded.map_or(subject, |number| within(subject.range.without(number)))
            }
            _ if other.kinds.intersects(Kinds::NUMBER - Kinds::INTEGER) => subject,
            _ if other.range.is_empty() => Fact::NOTHING,
            Predicate::Equal(true) => within(other.range),
            Predicate::Below(gap) => within(other.range.below(gap.into())),
            Predicate::Above(gap) => within(other.range.above(gap.into())),
        }
    }

    /// The signs that the predicate allows its subject. A comparison with a NaN is false, and so a
    /// false one shows nothing if the other value may be a NaN.
    fn signs(self, other: Fact) -> Signs {
        let other = || Some(other.all_signs()).filter(|signs| !signs.contains(Signs::NAN));
        let ordered = match self {
            Predicate::Below(gap) => other().map(|other| other.below(gap == 0)),
            Predicate::Above(gap) => other().map(|other| other.negated().below(gap == 0).negated()),
            _ => None,
        };
        ordered.map_or(Signs::all(), |signs| signs | Signs::NAN)
    }

    fn about(self, subject: Value) -> BranchFact {
        self.between(subject, subject)
    }

    fn between(self, subject: Value, other: Value) -> BranchFact {
        BranchFact {
            subject,
            predicate: self,
            other,
        }
    }
}

/// What holds once an instruction has run without failing.
pub(crate) fn facts_after_inst(op: &Op, args: &[Value]) -> BranchFacts {
    match *op {
        Op::Check(class) => smallvec![Predicate::Is(class, true).about(args[0])],
        Op::Prim(Prim::CheckIndex) => smallvec![
            Predicate::Natural.about(args[0]),
            Predicate::Below(1).between(args[0], args[1]),
            Predicate::Above(1).between(args[1], args[0]),
        ],
        Op::Prim(Prim::MakeVector) => smallvec![Predicate::Natural.about(args[0])],
        Op::Prim(prim) if prim.row().checks_itself() => {
            let predicate = Predicate::Is(Class::Kinds(prim.row().operand(0).0.kinds()), true);
            args.iter().map(|&arg| predicate.about(arg)).collect()
        }
        _ => BranchFacts::new(),
    }
}

/// What holds on one edge of a branch on `condition`, given the op and operands that define it.
pub(crate) fn facts_on_branch(
    condition: Value,
    definition: Option<(&Op, &[Value])>,
    taken: bool,
) -> BranchFacts {
    let mut branch_facts =
        smallvec![Predicate::Is(Class::Kinds(Kinds::FALSE), !taken).about(condition)];
    match definition {
        Some((&Op::Is(class), &[tested])) => {
            branch_facts.push(Predicate::Is(class, taken).about(tested))
        }
        Some((&Op::Prim(prim), &[left, right])) => {
            if let Some([forward, backward]) = predicates_of_comparison(prim, taken) {
                branch_facts.extend([forward.between(left, right), backward.between(right, left)]);
            }
        }
        _ => {}
    }
    branch_facts
}

/// How the left operand stands to the right, and the right to the left, given the outcome.
pub(super) fn predicates_of_comparison(prim: Prim, outcome: bool) -> Option<[Predicate; 2]> {
    let gap = match prim {
        Prim::Eq => return Some([Predicate::Same(outcome); 2]),
        Prim::Equal => return Some([Predicate::Equal(outcome); 2]),
        Prim::Less | Prim::FxLess | Prim::FlLess => 1,
        Prim::LessEqual | Prim::FxLessEqual | Prim::FlLessEqual => 0,
        _ => return None,
    };
    Some(if outcome {
        [Predicate::Below(gap), Predicate::Above(gap)]
    } else {
        [Predicate::Above(1 - gap), Predicate::Below(1 - gap)]
    })
}
