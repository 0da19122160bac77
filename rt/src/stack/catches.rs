//! The catches that have yet to return: a list that runs through the frames of `hrac_catch`.

use std::{iter, ptr};

use super::barriers;
use crate::exit;
use crate::global::Global;
use crate::layout::Value;

unsafe extern "C" {
    /// Where in `hrac_catch` its callee returns to. Only its address is used.
    fn hrac_catch_return();
}

/// What `hrac_catch` keeps at its stack pointer.
#[repr(C)]
pub(crate) struct Catch {
    outer: *const Catch,
    token: Value,
}

#[repr(C)]
pub(crate) struct Catches {
    pub(crate) innermost: *const Catch,
    /// Tokens only grow, so none is ever taken for that of an earlier catch.
    pub(crate) last_token: Value,
}

pub(crate) static CATCHES: Global<Catches> = Global::new(Catches {
    innermost: ptr::null(),
    last_token: Value::fixnum(0),
});

/// Whether a call returns to `hrac_catch`. The stub recognises a tail call by this address, so no
/// barrier may replace it.
pub(super) fn returns_to(address: usize) -> bool {
    address == hrac_catch_return as *const () as usize
}

#[unsafe(no_mangle)]
extern "C" fn hrac_escapable(token: Value) -> Value {
    Value::boolean(find(token).is_some())
}

/// Drops what the runtime knows of the frames that an escape leaves, and gives its catch.
pub(crate) extern "C" fn unwind(token: Value) -> *const Catch {
    let catch = find(token).unwrap_or_else(|| exit::fatal("escape to a catch that has returned"));
    barriers::unwind_to(ptr::from_ref(catch) as usize);
    catch
}

fn find<'a>(token: Value) -> Option<&'a Catch> {
    // SAFETY: a catch leaves the list before its frame leaves the stack.
    let follow = |catch: *const Catch| unsafe { catch.as_ref() };
    let innermost = follow(CATCHES.with(|catches| catches.innermost));
    iter::successors(innermost, |catch| follow(catch.outer))
        .find(|catch| catch.token.bits() <= token.bits())
        .filter(|catch| catch.token == token)
}
