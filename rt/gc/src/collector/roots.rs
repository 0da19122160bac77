//! The one list of the roots.

use hrac_abi::layout::Value;

use super::Mutator;
use super::remembered::RememberedSet;
use crate::marking::automaton::EVERYTHING;
use crate::program::program;
use crate::stack::underflow::NEXT_SEGMENT;
use crate::stack::{self, Activation};

/// All that refers to the heap from outside it, while the program is stopped.
#[derive(Clone, Copy)]
pub struct Roots<'a> {
    pub(super) mutator: Mutator<'a>,
    pub(super) remembered: &'a RememberedSet,
}

/// One of the [`Roots`].
pub enum Root<'a> {
    /// What the program has stored in a literal.
    Literal(Value),
    /// What the runtime holds while it allocates.
    Operand(Value),
    /// A global variable.
    Global {
        /// Its index among those that may hold objects.
        number: u32,
        /// What it holds.
        value: Value,
        /// How much of that is live.
        state: u32,
    },
    /// A function that waits on the stack. They come from the innermost.
    Frame(Activation<'a>),
    /// The segment that the stack returns to, or `#f`.
    Continuation(Value),
}

/// Which roots to visit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Every one.
    All,
    /// Those that may have changed since the last collection, without a barrier telling of it.
    Recent,
}

impl<'a> Roots<'a> {
    /// Calls `visit` with each root of this `extent`.
    #[inline]
    pub fn for_each(self, extent: Extent, mut visit: impl FnMut(Root<'a>)) {
        let (program, all) = (program(), extent == Extent::All);
        if all {
            self.remembered
                .literals()
                .for_each(|it| visit(Root::Literal(it)));
        }
        for &operand in self.mutator.operands {
            visit(Root::Operand(operand));
        }
        let globals = program.globals.iter().zip(&*program.global_states);
        for ((&value, &state), number) in globals.zip(0..) {
            visit(Root::Global {
                number,
                value,
                state,
            });
        }
        stack::scan(self.mutator.innermost, all, |it| visit(Root::Frame(it)));
        visit(Root::Continuation(NEXT_SEGMENT.get()));
    }

    /// Calls `visit` with each value of those roots, and its state.
    #[inline]
    pub(super) fn for_each_value(self, extent: Extent, mut visit: impl FnMut(Value, u32)) {
        self.for_each(
            extent,
            #[inline(always)]
            |root| match root {
                Root::Literal(value) | Root::Operand(value) | Root::Continuation(value) => {
                    visit(value, EVERYTHING);
                }
                Root::Global { value, state, .. } => visit(value, state),
                Root::Frame(activation) => activation.for_each_value(&mut visit),
            },
        );
    }
}
