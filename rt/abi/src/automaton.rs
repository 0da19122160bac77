//! The tables of the automaton that guides marking.

use crate::Span;
use crate::layout::Value;

/// What is live of an object.
#[derive(Debug, Default)]
#[repr(C)]
pub struct State {
    /// Its part of `Program::transitions`. They include all that its slots and its cases keep.
    pub transitions: Span,
    /// Its part of `Program::slots`. If that is empty, all the elements of a vector are alike.
    pub slots: Span,
    /// Its part of `Program::cases`. If there are any, an object with a tag takes another state.
    pub cases: Span,
    /// The label of the field that holds the tag.
    pub tag_label: u32,
    /// The index of the tag, if it is in a vector.
    pub tag_index: u32,
    /// The state for a tag that has no case, and is not null.
    pub otherwise: u32,
    /// The label of the link to the object that has the tag, or [`State::DIRECT`].
    pub via: u32,
}

impl State {
    /// The object has its tag itself.
    pub const DIRECT: u32 = u32::MAX;
}

/// Adjacent slots of a vector that are live.
#[derive(Debug)]
#[repr(C)]
pub struct LiveSlots {
    /// The index of the first.
    pub first: u32,
    /// The index of the last, or [`u32::MAX`] for the end of the vector.
    pub last: u32,
    /// How much of what they lead to is live.
    pub state: u32,
}

/// The state of the objects with one tag.
#[derive(Debug)]
#[repr(C)]
pub struct Case {
    /// The tag. A string stands for all those with the same characters.
    pub tag: Value,
    /// The state.
    pub state: u32,
}

/// A live link.
#[derive(Debug)]
#[repr(C)]
pub struct Transition {
    /// [`Transition::CAR`], [`Transition::CDR`], [`Transition::ELEMENT`] or the label of a field.
    pub label: u32,
    /// How much of what it leads to is live.
    pub state: u32,
}

impl Transition {
    /// The label of a pair's first field.
    pub const CAR: u32 = 0;
    /// The label of a pair's second field.
    pub const CDR: u32 = 1;
    /// The label of every element of a vector.
    pub const ELEMENT: u32 = 2;
}
