//! Typed 32-bit handles into the tables of a module or a function.

use cranelift_entity::entity_impl;

macro_rules! entities {
    ($($(#[$doc:meta])* $name:ident $prefix:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);
        entity_impl!($name, $prefix);
    )*};
}

entities! {
    /// An SSA value of one function: a block parameter or the result of an instruction.
    Value "%";
    /// A basic block of one function.
    Block "^";
    /// A function.
    Func "@";
    /// A top-level variable.
    Global "$";
    /// The layout shared by all pairs, by the records of one type, or by the closures of one
    /// `lambda`.
    Shape "shape";
    /// A field of a shape, or all the elements of a vector: one letter of an access path.
    Label "label";
    /// An object that is part of the program's image.
    Literal "#";
    /// A position in the source, with the name of what was called there.
    Site "site";
    /// A state of the automaton that guides the marker.
    State "q";
}

impl Block {
    /// Where a function starts. Its parameters are the function's, and nothing jumps to it.
    pub const ENTRY: Block = Block(0);
}

impl Shape {
    /// The shape of pairs, which every module has.
    pub const PAIR: Shape = Shape(0);
}

impl Label {
    /// The first field of a pair.
    pub const CAR: Label = Label(0);
    /// The second field of a pair.
    pub const CDR: Label = Label(1);
    /// Every element of every vector.
    pub const ELEMENT: Label = Label(2);
}

impl Site {
    /// No position at all.
    pub const UNKNOWN: Site = Site(0);
    /// The site of the call that entered this function.
    ///
    /// The standard library uses it throughout, so that `(length 5)` fails as `length` at the
    /// user's line whether or not it was inlined. A function that a closure can enter never does.
    pub const CALLER: Site = Site(1);
}

impl State {
    /// Everything reachable from here is live.
    pub const EVERYTHING: State = State(0);
}
