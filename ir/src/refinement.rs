//! What a state of the marker's automaton can say beyond a list of live links.

use crate::{Label, Literal, State};

/// Narrows a [`State`]. The state's own links include all that its refinement keeps, so it is always
/// safe to ignore one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refinement {
    /// Only these slots of a vector are live, each with the state of what it leads to. They are in
    /// order, and do not overlap.
    Slots(Vec<(SlotRange, State)>),
    /// An object takes the state that the constant in one of its fields chooses. It keeps this state if
    /// it lacks the field, or has a null there.
    Switch {
        /// The field.
        label: Label,
        /// Which slot it is, if the label is [`Label::ELEMENT`].
        index: u32,
        /// Each is a symbol, a string, or a vector that lists fixnums, characters and booleans. A
        /// string stands for all those with the same characters.
        cases: Vec<(Literal, State)>,
        /// The state for any other value.
        otherwise: State,
    },
}

/// Adjacent slots of a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlotRange {
    /// The index of the first.
    pub first: u32,
    /// The index of the last; none for the end of the vector.
    pub last: Option<u32>,
}

impl Refinement {
    /// The states that it leads to.
    pub(crate) fn targets(&self) -> Vec<State> {
        match self {
            Refinement::Slots(slots) => slots.iter().map(|&(_, state)| state).collect(),
            Refinement::Switch {
                cases, otherwise, ..
            } => cases
                .iter()
                .map(|&(_, state)| state)
                .chain([*otherwise])
                .collect(),
        }
    }
}
