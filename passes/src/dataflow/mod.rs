//! The fixpoint solver. A client gives it a [`Lattice`] of facts, and transfer functions.
//!
//! | Where the facts flow | Use |
//! | --- | --- |
//! | Through the blocks of a function | [`forward`] or [`backward`] |
//! | Unchanged, along the edges of any graph | [`propagate`] |
//! | In any other way | [`Solver`], on which those are built |
//!
//! Each finds the least solution. It ends if a fact can grow only so many times.
//!
//! ```
//! use std::collections::BTreeSet;
//!
//! use hrac_ir::{Block, FlowGraph};
//! use hrac_passes::dataflow;
//!
//! let text = "hir 1\nstage scm\nmain @f\nfunc @f() {\n  jump ^a\n^a:\n  jump ^a\n}\n";
//! let module = hrac_ir::parse("f.hir", text)?;
//! let main = &module.functions[module.main];
//!
//! // The blocks that may run after each one.
//! let graph = FlowGraph::new(main);
//! let later = dataflow::backward(main, &graph, BTreeSet::new(), |block, later| {
//!     later.insert(block);
//! });
//! assert_eq!(later[Block::ENTRY], BTreeSet::from([Block::from_u32(1)]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Sets of paths can grow for ever, so they have a solver of [their own](crate::equations).

mod blocks;
mod lattice;
mod reach;
mod solver;
mod worklist;

pub use blocks::{backward, forward};
pub use lattice::Lattice;
pub(crate) use reach::reach;
pub use solver::{Solver, propagate};
pub(crate) use worklist::Worklist;
