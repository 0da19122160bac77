//! The catches that have yet to return: a list that runs through the frames of `hrac_catch`.
//!
//! The list ends with the stack. Each segment in the heap has a list of its own.

use std::{iter, ptr};

use super::{barriers, underflow};
use crate::exit;
use crate::global::Global;
use crate::layout::Value;
use crate::segment::Segment;

unsafe extern "C" {
    /// Where in `hrac_catch` its callee returns to. Only its address is used.
    fn hrac_catch_return();
}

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
    pub(crate) innermost: *mut Catch,
    /// Tokens only grow, so none is ever taken for that of an earlier catch.
    pub(crate) last_token: Value,
}

pub(crate) static CATCHES: Global<Catches> = Global::new(Catches {
    innermost: ptr::null_mut(),
    last_token: Value::fixnum(0),
});

/// Whether a call returns to `hrac_catch`. The stub recognises a tail call by this address, so no
/// barrier may replace it.
pub(crate) fn returns_to(address: usize) -> bool {
    address == hrac_catch_return as *const () as usize
}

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
    let Some((catch, segment)) = find(token) else {
        exit::fatal("escape to a catch that has returned");
    };
    if segment.is_none() {
        barriers::unwind_to(catch);
    }
    Destination {
        catch,
        segment: segment.map_or(Value::FALSE, Segment::value),
    }
}

/// The stack address of the catch with `token`, and its segment if it is in the heap.
fn find<'a>(token: Value) -> Option<(usize, Option<&'a Segment>)> {
    let innermost = CATCHES.with(|catches| catches.innermost) as usize;
    if let Some(catch) = search(token, innermost, |address| address) {
        return Some((catch, None));
    }
    underflow::next_segment().segments().find_map(|segment| {
        let catch = search(token, segment.catch, |address| segment.copy_of(address))?;
        Some((catch, Some(segment)))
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
