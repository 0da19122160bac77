//! Type inference: the kinds of each value, its range if an integer, and its shape if an object.
//!
//! A [`Fact`] is a set of values. [`Fact::of_result`] says what an op gives, and a [`BranchFact`]
//! what a check or a branch reveals. `simplify` applies them once on its way through a function,
//! and [`infer_types`] solves them for the whole program.

mod branch_facts;
mod constraints;
mod fact;
mod fields;
mod infer;
mod transfer;

pub(crate) use branch_facts::{BranchFact, facts_after_inst, facts_on_branch};
pub(crate) use fact::{Fact, Facts};
pub(crate) use fields::Objects;
pub(crate) use infer::{infer_ranges, infer_types};
pub(crate) use transfer::{has_complex_numbers, makes_complex};
