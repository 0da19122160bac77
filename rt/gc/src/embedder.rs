//! What the collector needs from the rest of the runtime.

use std::cell::OnceCell;
use std::fmt::Arguments;
use std::time::Duration;

use crate::global::Global;

/// The functions that the collector calls.
pub struct Embedder {
    /// Ends the program with a status.
    pub exit: fn(i32) -> !,
    /// Ends the program with an error.
    pub fail: fn(Fault) -> !,
    /// Runs when generated code needs room. No argument of a call is waiting then.
    pub before_refill: fn(),
}

/// Why the program cannot go on.
pub enum Fault<'a> {
    /// The heap is full, at a cap of so many bytes.
    HeapExhausted(usize),
    /// The stack is full, at so many bytes.
    StackOverflow(usize),
    /// The system has no more memory.
    OutOfMemory,
    /// Anything else.
    Other(Arguments<'a>),
}

/// What a user can ask of the collector. Sizes are in bytes.
pub struct Settings {
    /// How much may be allocated between two full collections.
    pub collect_every: Option<usize>,
    /// How much may be allocated between any two collections.
    pub collect_young_every: Option<usize>,
    /// How long a pause should take at most.
    pub max_pause: Option<Duration>,
    /// The cap of the heap.
    pub max_heap: usize,
    /// The cap of the stack.
    pub max_stack: usize,
}

pub(crate) static EMBEDDER: Global<OnceCell<&Embedder>> = Global(OnceCell::new());

pub(crate) fn embedder() -> &'static Embedder {
    EMBEDDER.get().expect("the program has started")
}

#[cold]
pub(crate) fn fail(fault: Fault) -> ! {
    (embedder().fail)(fault)
}
