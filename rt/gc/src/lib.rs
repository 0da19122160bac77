//! A precise, non-moving mark-sweep collector with sticky marks, and the stack that it scans.
//!
//! It knows no number, file or profile. Its [`Embedder`] ends the program and keeps the weak tables,
//! and each [`Observer`] measures it from outside.
//!
//! Each module imports only those before it:
//!
//! | Module | Job |
//! | --- | --- |
//! | `global`, `system`, `program`, `embedder`, `weak_tables` | The process, the program, and the rest of the runtime |
//! | `object` | The one description of each kind of object |
//! | `heap` | Blocks, marks and free memory |
//! | `stack` | Frames, on the stack and in segments |
//! | `marking` | The markers, and the verifier that checks them |
//! | `policy` | When to collect, and how large the heap may be |
//! | `collector` | Allocation, the roots, and a collection from start to end |
//! | `stubs` | What generated code calls |
//!
//! # Safety
//!
//! An object stays where it is until a collection finds it dead, and only [`allocate`] and
//! [`collect`] start one. So they are `unsafe`, and their callers promise to read no value afterwards
//! that was not a root. Under that promise, every other function may read any value that it is given.

mod collector;
mod embedder;
mod global;
mod heap;
mod marking;
mod object;
mod policy;
mod program;
mod stack;
mod stubs;
mod system;
mod weak_tables;

pub use collector::observer::{self, Observer};
pub use collector::{
    Extent, MAX_LENGTH, Root, Roots, allocate, collect, is_condemned, pretenure_if_huge, store,
    unallocate,
};
pub use embedder::{Embedder, Fault, Settings};
pub use global::{Global, seize};
pub use heap::block::BLOCK;
pub use heap::holes::allocated_bytes;
pub use marking::automaton;
pub use marking::ephemerons::{broken_count, weaken};
pub use object::{Contents, Object, Segment};
pub use program::{nulls_executed, program, set_arguments};
pub use stack::{Activation, Place, activations, is_stack_low, stack_size};
pub use stubs::run;
pub use system::{GIB, KIB, MIB};
pub use weak_tables::{WeakTable, add_weak_table};
