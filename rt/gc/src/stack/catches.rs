//! The catches that have yet to return: a list that runs through the frames of `hrac_catch`.
//!
//! The list ends with the stack. Each segment in the heap has a list of its own.

use std::cell::Cell;
use std::{iter, ptr};

use hrac_abi::layout::Value;

use super::{barriers, underflow};
use crate::embedder::{Fault, fail};
use crate::global::Global;

/// What `hrac_catch` keeps at its stack pointer.
#[repr(C)]
pub(crate) struct Catch {
    outer: *mut Catch,
    token: Value,
}

impl Catch {
    /// Ends a list at `catch`, and gives the rest.
    ///
    /// # Safety
    ///
    /// The catch must be on the stack.
    pub(crate) unsafe fn detach_outer(catch: *mut Catch) -> *mut Catch {
        // SAFETY: the caller says so.
        std::mem::take(unsafe { &mut (*catch).outer })
    }

    /// Takes the catches below `address` off `list`, and gives them as a list of their own.
    ///
    /// # Safety
    ///
    /// All of the list must be on the stack.
    pub(crate) unsafe fn split_off(list: &mut *mut Catch, address: usize) -> *mut Catch {
        let is_below = |catch: &*mut Catch| !catch.is_null() && (*catch as usize) < address;
        // SAFETY: the caller says so.
        let outer = |catch: &*mut Catch| Some(unsafe { (**catch).outer }).filter(is_below);
        match iter::successors(Some(*list).filter(is_below), outer).last() {
            // SAFETY: likewise.
            Some(last) => std::mem::replace(list, unsafe { Catch::detach_outer(last) }),
            None => ptr::null_mut(),
        }
    }
}

#[repr(C)]
pub(crate) struct Catches {
    pub(crate) innermost: Cell<*mut Catch>,
    /// Tokens only grow, so none is ever taken for that of an earlier catch.
    pub(crate) last_token: Cell<Value>,
}

pub(crate) static CATCHES: Global<Catches> = Global(Catches {
    innermost: Cell::new(ptr::null_mut()),
    last_token: Cell::new(Value::fixnum(0)),
});

#[unsafe(no_mangle)]
extern "C" fn hrac_escapable(token: Value) -> Value {
    Value::boolean(find(token).is_some())
}

/// Where an escape goes. Both targets return it in two registers.
#[repr(C)]
pub(crate) struct Destination {
    /// The stack address of the catch.
    catch: usize,
    /// The segment that must be restored first, or `#f`.
    segment: Value,
}

/// Drops what the runtime knows of the frames that an escape leaves.
pub(crate) extern "C" fn unwind(token: Value) -> Destination {
    let Some(destination) = find(token) else {
        fail(Fault::Other(format_args!(
            "escape to a catch that has returned"
        )));
    };
    if destination.segment == Value::FALSE {
        barriers::unwind_to(destination.catch);
    }
    destination
}

/// Where the catch with `token` is.
fn find(token: Value) -> Option<Destination> {
    let at = |segment| move |catch| Destination { catch, segment };
    let on_stack = search(token, CATCHES.innermost.get() as usize, |address| address);
    on_stack.map(at(Value::FALSE)).or_else(|| {
        // SAFETY: no segment is used after this search.
        unsafe { underflow::segments() }.find_map(|segment| {
            let found = search(token, segment.header().catch, |it| segment.copy_of(it));
            found.map(at(segment.value()))
        })
    })
}

/// Searches the list from the stack address `catch`. `locate` says where each catch is now.
fn search(token: Value, mut catch: usize, locate: impl Fn(usize) -> usize) -> Option<usize> {
    while catch != 0 {
        // SAFETY: a catch leaves the list before its frame leaves the stack or the segment.
        let found = unsafe { &*(locate(catch) as *const Catch) };
        if found.token == token {
            return Some(catch);
        }
        catch = found.outer as usize;
    }
    None
}
