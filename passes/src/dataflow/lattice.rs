//! What the solver needs of a fact.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

/// Facts that only grow. What is joined to one is usually a fact of the same type.
pub trait Lattice<Other = Self> {
    /// Makes this fact include `other`, and says whether that has changed it. If facts could grow
    /// for ever, this is the place to widen them.
    fn join(&mut self, other: &Other) -> bool;
}

impl Lattice for bool {
    fn join(&mut self, other: &bool) -> bool {
        let grows = *other && !*self;
        *self |= other;
        grows
    }
}

impl<T: Clone + Ord> Lattice for BTreeSet<T> {
    fn join(&mut self, other: &Self) -> bool {
        let before = self.len();
        self.extend(other.iter().cloned());
        self.len() > before
    }
}

impl Lattice for FixedBitSet {
    fn join(&mut self, other: &Self) -> bool {
        let grows = !other.is_subset(self);
        self.union_with(other);
        grows
    }
}

/// `None` is below every fact. It stands for code that has not been reached.
impl<Fact: Lattice + Clone> Lattice for Option<Fact> {
    fn join(&mut self, other: &Self) -> bool {
        match (self.as_mut(), other) {
            (_, None) => false,
            (Some(fact), Some(other)) => fact.join(other),
            (None, Some(_)) => {
                self.clone_from(other);
                true
            }
        }
    }
}
