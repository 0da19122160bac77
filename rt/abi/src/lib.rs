//! Every layout, symbol, table and protocol that the compiler and the runtime must agree on.
//!
//! ```
//! use hrac_abi::layout::Value;
//!
//! assert_eq!(Value::fixnum(21).as_fixnum(), Some(21));
//! assert_eq!(Value::FALSE.as_fixnum(), None);
//! ```
//!
//! The object file defines `main`, which passes its arguments and a [`Program`] to
//! [`symbols::MAIN`]. Scheme functions use Cranelift's `tail` convention and keep frame pointers.
//!
//! # Allocation
//!
//! The pinned register (`r15`, `x21`) points into a run of free memory that ends at
//! [`Context::limit`]. Objects of all sizes come from it, so a group of them needs one check: if
//! `pinned + bytes > limit`, call [`symbols::REFILL`], after which there is room. Memory is not
//! zeroed. Objects must be initialised before the next collection, and that takes no barrier.
//! Room that a group does not use need not be initialised.
//!
//! The check of a group with an [`AllocationSite`] takes `bytes` from [`Context::group_sizes`]. So
//! the collector can make it fail, and choose where the group goes.
//!
//! # The write barrier
//!
//! Each granule, in the heap or in [`Program::statics`], has a mark: the byte whose address is the
//! granule's, shifted right by [`MARK_SHIFT`]. A store to `slot` of what may be an object goes with
//! `if *(slot >> MARK_SHIFT) == OLD { REMEMBER(slot) }`. What is no object needs no barrier, and nor
//! do globals.
//!
//! # Calls that may collect
//!
//! The caller spills its roots, the operands among them, to the slots that the [`Safepoint`] of the
//! call lists. Nothing moves and no root is rewritten, so nothing needs reloading. A call of a Scheme
//! function preserves no register but the pinned one, since a continuation may return from it.
//!
//! A C function that *collects* is called through a stub with a frame of its own. The stub stores
//! its frame pointer in [`Context::frame`] and the pinned register in [`Context::bump`], calls, and
//! loads the pinned register from there again. `hrac_print_backtrace` needs the stub too. Other
//! functions can be called directly.
//!
//! # Natives and failure
//!
//! A primitive of the `Runtime` dialect is the C function `hrac_NAME`, which takes and gives a
//! [`Value`] for each tagged word and an `f64` for each float. One that may fail has a tagged
//! result; it gives [`Value::FAILED`], and the caller goes on to fail with [`Failure::Native`].
//!
//! `make-vector` and the primitives of the `Generic` dialect have such functions too. The generic
//! ones check their own operands, except `hrac_to_float`, whose caller must.
//!
//! To fail, code calls [`symbols::FAIL`], and then the module's `on_failure` with the message that
//! it gives and the site as a fixnum.
//!
//! # Closures
//!
//! [`Shape::entry`] takes the closure, a word with the number of arguments in its low half and the
//! site of the call in its high half, and [`REGISTER_ARGUMENTS`] arguments, of which the missing
//! ones are arbitrary. Any later argument `i` is at index `i` of [`Context::arguments`]; the entry
//! must fetch it before the next call or collection.

mod automaton;
pub mod census;
mod characters;
mod context;
pub mod elements;
mod foreign;
pub mod layout;
mod program;
mod read;
pub mod symbols;
mod table;
pub mod terminal;
pub mod unicode;

pub use automaton::{Case, LiveSlots, State, Transition};
pub use characters::{Characters, CharactersMut};
pub use context::{AllocationSite, Context};
pub use foreign::{CCall, Callee};
#[cfg(doc)]
use layout::Value;
pub use program::{Call, Function, Program, Root, Safepoint, Shape, Site, Variable, VariableKind};
pub use table::{Span, Table, Text};

/// How far an address is shifted right to give the address of its mark.
pub const MARK_SHIFT: u32 = 4;
/// The mark of a granule for which the write barrier takes its slow path.
pub const OLD: u8 = 1;
/// During a marking, this and the marks above it are those of what weak pairs wait for, and of the pairs.
pub const FIRST_WEAK_MARK: u8 = u8::MAX - 3;
/// How many arguments a closure takes in registers.
pub const REGISTER_ARGUMENTS: usize = 4;
/// The exit status after a run-time error.
pub const FAILURE_STATUS: i32 = 70;

/// What went wrong, and so what the culprit and the detail of [`symbols::FAIL`] are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Failure {
    /// The culprit is not what the detail names: the address of a [`Text`] such as `a pair`.
    Expected,
    /// The culprit is not an index below the detail, a fixnum.
    Index,
    /// The detail is a string, which is followed by the culprit unless that is unspecified.
    Message,
    /// The culprit was called, and is no procedure.
    NotProcedure,
    /// The culprit, a closure, does not take as many arguments as the detail, a plain integer.
    Arity,
    /// A global is not set yet. The detail is the address of a [`Text`], its name.
    Unbound,
    /// A native gave [`Value::FAILED`]. The runtime knows why, and ignores culprit and detail.
    Native,
    /// The culprit is a null, and a checked build was about to use it.
    Poison,
}
