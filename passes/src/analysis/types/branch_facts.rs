//! What passing a check, or taking an edge of a branch, reveals of the values involved.

use hrac_ir::{Class, Kinds, Module, Op, Prim, Value};
use smallvec::{SmallVec, smallvec};

use super::fact::Fact;
use crate::analysis::ranges::Range;

/// Something learnt of one value, perhaps by comparison with another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BranchFact {
    pub(crate) subject: Value,
    pub(crate) claim: Claim,
    /// What the subject was compared with; the subject itself if there was no comparison.
    pub(crate) other: Value,
}

/// How the subject of a [`BranchFact`] stands to a class, or to the other value.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Is(Class, bool),
    Natural,
    /// Whether they are the same object.
    Same(bool),
    /// Whether they are equal as numbers.
    Equal(bool),
    /// If both are exact integers, it is less by at least this much.
    Below(u8),
    /// If both are exact integers, it is greater by at least this much.
    Above(u8),
}

type BranchFacts = SmallVec<[BranchFact; 3]>;

impl Claim {
    /// The part of `subject` of which the claim can be true.
    pub(crate) fn refine(self, subject: Fact, other: Fact, module: &Module) -> Fact {
        let within = |range| Fact::new(subject.kinds, subject.range.meet(range), subject.shape);
        let excluded = match other.kinds & Kinds::NUMBER {
            Kinds::FIXNUM => other.range.single(),
            _ => None,
        };
        match self {
            _ if other.is_nothing() => Fact::NOTHING,
            Claim::Is(class, true) => subject.meet(Fact::of_class(class, module)),
            Claim::Is(class, false) => subject.without(class),
            Claim::Natural => within(Range::NATURAL),
            Claim::Same(true) => subject.meet(other),
            Claim::Same(false) if other.immediate().is_none() => subject,
            Claim::Same(false) if excluded.is_none() => subject.only(!other.kinds),
            Claim::Same(false) | Claim::Equal(false) => {
                excluded.map_or(subject, |number| within(subject.range.without(number)))
            }
            _ if other.kinds.intersects(Kinds::RATIO | Kinds::FLONUM) => subject,
            _ if other.range.is_empty() => Fact::NOTHING,
            Claim::Equal(true) => within(other.range),
            Claim::Below(gap) => within(other.range.below(gap.into())),
            Claim::Above(gap) => within(other.range.above(gap.into())),
        }
    }

    fn about(self, subject: Value) -> BranchFact {
        self.between(subject, subject)
    }

    fn between(self, subject: Value, other: Value) -> BranchFact {
        BranchFact {
            subject,
            claim: self,
            other,
        }
    }
}

/// What holds once an instruction has run without failing.
pub(crate) fn facts_after_inst(op: &Op, args: &[Value]) -> BranchFacts {
    match *op {
        Op::Check(class) => smallvec![Claim::Is(class, true).about(args[0])],
        Op::Prim(Prim::CheckIndex) => smallvec![
            Claim::Natural.about(args[0]),
            Claim::Below(1).between(args[0], args[1]),
            Claim::Above(1).between(args[1], args[0]),
        ],
        Op::Prim(Prim::MakeVector) => smallvec![Claim::Natural.about(args[0])],
        Op::Prim(prim) if prim.row().checks_itself() => {
            let claim = Claim::Is(Class::Kinds(Kinds::NUMBER), true);
            args.iter().map(|&arg| claim.about(arg)).collect()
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
        smallvec![Claim::Is(Class::Kinds(Kinds::FALSE), !taken).about(condition)];
    match definition {
        Some((&Op::Is(class), &[tested])) => {
            branch_facts.push(Claim::Is(class, taken).about(tested))
        }
        Some((&Op::Prim(prim), &[left, right])) => {
            if let Some([forward, backward]) = claims_of_comparison(prim, taken) {
                branch_facts.extend([forward.between(left, right), backward.between(right, left)]);
            }
        }
        _ => {}
    }
    branch_facts
}

/// How the left operand stands to the right, and the right to the left, given the outcome.
pub(super) fn claims_of_comparison(prim: Prim, outcome: bool) -> Option<[Claim; 2]> {
    let gap = match prim {
        Prim::Eq => return Some([Claim::Same(outcome); 2]),
        Prim::Equal => return Some([Claim::Equal(outcome); 2]),
        Prim::Less | Prim::FxLess => 1,
        Prim::LessEqual | Prim::FxLessEqual => 0,
        _ => return None,
    };
    Some(if outcome {
        [Claim::Below(gap), Claim::Above(gap)]
    } else {
        [Claim::Above(1 - gap), Claim::Below(1 - gap)]
    })
}
