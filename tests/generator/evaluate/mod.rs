//! A plain interpreter that says what a program must do. It shares no code with the compiler.
//!
//! It never frees anything. It rejects a program that is malformed, runs for long, or does something
//! whose result R7RS leaves open, so neither the generator nor the shrinker has to avoid those.
//! The exception is a change to a literal, which hrac allows.

mod continuation;
mod expand;
mod machine;
mod numbers;
mod primitives;

use std::collections::BTreeSet;

use crate::batch::Kind;
use crate::datum::Datum;
use expand::Expander;
use machine::{Machine, Unwind};

/// The least size of a large object.
pub(crate) const LARGE_BYTES: usize = 4096;

/// What a program does.
#[derive(Clone, Debug)]
pub(crate) struct Behaviour {
    pub(crate) output: String,
    /// If the program ends in an error, a part of the message.
    pub(crate) error: Option<String>,
    pub(crate) trace: Trace,
}

/// What a program does on the way, which its output does not show.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    /// Whether it stores an object in one that was made earlier.
    pub(crate) stored_in_older: bool,
    /// The most parameters of a procedure that it calls.
    pub(crate) max_parameters: usize,
    /// The most frames that one escape leaves.
    pub(crate) longest_escape: usize,
    /// Whether it calls a continuation that it has left.
    pub(crate) reentered: bool,
    /// The size of all the large objects that it makes.
    pub(crate) large_bytes: usize,
    /// The names of some other things that it does. The library adds to them with `%note`.
    pub(crate) notes: BTreeSet<String>,
}

/// The interpreter, with its library loaded.
pub(crate) struct Evaluator {
    expander: Expander,
    machine: Machine,
}

impl Evaluator {
    pub(crate) fn new() -> Evaluator {
        let library = concat!(
            include_str!("library.scm"),
            include_str!("sequences.scm"),
            include_str!("srfis.scm"),
            include_str!("../show.scm")
        );
        let mut expander = Expander::new();
        let definitions = expander.library(&Datum::read_all(library));
        let machine = Machine::new(&definitions.expect("the library is well formed"));
        Evaluator { expander, machine }
    }

    /// What a list of top-level forms does, unless it is rejected.
    pub(crate) fn run(&mut self, forms: &Datum, kind: Kind) -> Option<Behaviour> {
        let program = self.expander.program(forms.items(), kind)?;
        let mut machine = self.machine.clone();
        let error = match machine.run(&program) {
            Ok(_) => None,
            Err(Unwind::Error(message)) => Some(message),
            Err(Unwind::Rejected | Unwind::Call(_)) => return None,
        };
        let Machine { output, trace, .. } = machine;
        Some(Behaviour {
            output,
            error,
            trace,
        })
    }
}
