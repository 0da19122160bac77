//! The functions that wait for a call to return, on the stack and in segments.

use std::iter;
use std::marker::PhantomData;

use hrac_abi::layout::Value;
use hrac_abi::{Root, Variable};

use super::barriers::Barrier;
use super::safepoints::{self, Place};
use super::{Frame, barriers, underflow};
use crate::object::Segment;
use crate::program::program;

/// A function that waits for a call to return.
#[derive(Clone, Copy)]
pub struct Activation<'a> {
    /// Its frame pointer, or where a segment has the copy of that.
    frame: usize,
    return_address: usize,
    memory: PhantomData<&'a Value>,
}

impl Activation<'_> {
    /// Calls `visit` with each value that the function holds, and its state.
    #[inline]
    pub(crate) fn for_each_value(self, mut visit: impl FnMut(Value, u32)) {
        safepoints::for_each_root(self.return_address, |it| visit(self.read(it), it.state));
    }

    /// In a profile build, calls `visit` with each such value, its state and its variable.
    pub fn for_each_variable(self, mut visit: impl FnMut(Value, u32, &Variable)) {
        let program = program();
        safepoints::for_each_root(self.return_address, |root| {
            let index = program.roots.element_offset(root);
            let variable = &program.variables[index.expect("the root is in the table")];
            visit(self.read(root), root.state, variable);
        });
    }

    /// The call that it waits for, unless it is a stub.
    pub fn place(self) -> Option<Place> {
        safepoints::place(self.return_address)
    }

    fn new(frame: usize, return_address: usize) -> Self {
        Activation {
            frame,
            return_address,
            memory: PhantomData,
        }
    }

    #[inline]
    fn read(self, root: &Root) -> Value {
        // SAFETY: the safepoint says that this slot of the frame holds a value.
        unsafe { ((self.frame - root.depth as usize) as *const Value).read() }
    }
}

impl Segment {
    /// Its frames, from the innermost.
    pub fn activations(&self) -> impl Iterator<Item = Activation<'_>> {
        let mut next = [self.header().frame, self.header().return_address];
        iter::from_fn(move || {
            let [frame, return_address] = next;
            let copy = self
                .addresses()
                .contains(&frame)
                .then(|| self.copy_of(frame))?;
            // SAFETY: a frame pointer points at the caller's and the return address.
            next = unsafe { (copy as *const [usize; 2]).read() };
            Some(Activation::new(copy, return_address))
        })
    }

    /// Calls `visit` with each value that the segment holds, and its state.
    pub(crate) fn for_each_value(&self, mut visit: impl FnMut(Value, u32)) {
        for activation in self.activations() {
            activation.for_each_value(&mut visit);
        }
        visit(self.next(), Root::EVERYTHING);
    }
}

/// Each function that waits, from the innermost, with those that a continuation has moved to the heap.
///
/// # Safety
///
/// Generated code must have called the runtime through a stub, and must not run while they are used.
pub unsafe fn activations<'a>() -> impl Iterator<Item = Activation<'a>> {
    // SAFETY: the caller says so.
    let (innermost, in_heap) = unsafe { (Frame::innermost(), underflow::segments()) };
    let on_stack = Walk::new(innermost, barriers::count()).map(|(_, caller)| caller);
    on_stack.chain(in_heap.flat_map(Segment::activations))
}

/// Calls `visit` with the callers of `innermost` that are on the stack, and places barriers among
/// them. Unless `all` are asked for, it leaves out those that have not run since the last scan.
#[inline]
pub(crate) fn scan<'a>(innermost: Frame, all: bool, mut visit: impl FnMut(Activation<'a>)) {
    let old_barriers = barriers::count();
    let mut next_barrier = innermost.address() + barriers::SPACING;
    let mut new_barriers = Vec::new();
    let mut walk = Walk::new(innermost, old_barriers);
    while let Some((callee, caller)) = walk.next() {
        if walk.barriers < old_barriers {
            if !all {
                break;
            }
        } else if callee.address() >= next_barrier && !callee.returns_to_catch() {
            new_barriers.push(callee);
            next_barrier = callee.address() + barriers::SPACING;
        }
        visit(caller);
    }
    new_barriers.into_iter().rev().for_each(barriers::place);
}

/// The function that waits for `first` and its callers, each as a barrier would record it.
pub(super) fn waiting_from<'a>(first: Barrier) -> impl Iterator<Item = (Barrier, Activation<'a>)> {
    let mut walk = Walk::new(first.caller, barriers::count_beyond(first.caller.address()));
    let callers = iter::from_fn(move || {
        let return_address = walk.next()?.1.return_address;
        let caller = walk.frame;
        Some(Barrier {
            caller,
            return_address,
        })
    });
    let all = iter::once(first).chain(callers);
    all.map(|it| (it, Activation::new(it.caller.address(), it.return_address)))
}

/// Gives each frame whose caller is on the stack, with that caller, from the innermost.
struct Walk<'a> {
    frame: Frame,
    /// How many barriers are still ahead.
    barriers: usize,
    stack: PhantomData<Activation<'a>>,
}

impl Walk<'_> {
    fn new(frame: Frame, barriers: usize) -> Self {
        Walk {
            frame,
            barriers,
            stack: PhantomData,
        }
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = (Frame, Activation<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let callee = self.frame;
        self.frame = callee.caller()?;
        let mut return_address = callee.return_address();
        if barriers::is_barrier(return_address) {
            self.barriers -= 1;
            return_address = barriers::get(self.barriers).return_address;
        }
        let caller = Activation::new(self.frame.address(), return_address);
        Some((callee, caller))
    }
}
