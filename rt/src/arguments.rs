//! The buffer for arguments beyond the registers, and its conversions from and to lists.

use std::slice;

use crate::abi::{Program, REGISTER_ARGUMENTS};
use crate::collector;
use crate::global::Global;
use crate::layout::{GRANULE, Tag, Value};
use crate::profiling;
use crate::program::{self, CONTEXT};

static BUFFER: Global<Vec<Value>> = Global::new(Vec::new());

/// Makes room for `count` arguments, and for the closure that a rest list puts after them.
pub(crate) fn reserve(count: usize) -> *mut Value {
    let length = count.max(REGISTER_ARGUMENTS) + 1;
    BUFFER.with(|buffer| {
        if buffer.len() < length {
            buffer.resize(length, Value::UNSPECIFIED);
        }
        CONTEXT.with(|context| context.arguments = buffer.as_mut_ptr());
        buffer.as_mut_ptr()
    })
}

/// Gives back the room that `apply` took for a long list. No argument may be waiting.
pub(crate) fn shrink() {
    /// Room for this many arguments is not worth giving back.
    const MAX_SPARE: usize = 4096;
    let needed = program::current().max_arguments;
    if BUFFER.with(|buffer| buffer.len()) > needed + MAX_SPARE {
        BUFFER.with(|buffer| *buffer = Vec::new());
        reserve(needed);
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_spread(list: Value) -> isize {
    let Some(count) = proper_length(list) else {
        return -1;
    };
    // SAFETY: the buffer has just been made this long.
    let arguments = unsafe { slice::from_raw_parts_mut(reserve(count), count) };
    let profiled = program::current().has(Program::PROFILE);
    for (argument, pair) in arguments.iter_mut().zip(list.spine()) {
        *argument = pair.links()[0];
        if profiled {
            profiling::hrac_profile_use(pair);
        }
    }
    count as isize
}

#[unsafe(no_mangle)]
extern "C" fn hrac_accepts(procedure: Value, count: Value) -> Value {
    let arities = procedure.shape().map_or(0, |shape| shape.small_arities);
    Value::boolean(arities.unbounded_shr(count.as_fixnum().unwrap_or_default() as u32) & 1 == 1)
}

/// None for an improper or a circular list. It finds cycles by Brent's method.
fn proper_length(list: Value) -> Option<usize> {
    let (mut rest, mut checkpoint, mut length) = (list, list, 0_usize);
    while let Some([_, cdr]) = rest.as_pair() {
        rest = cdr;
        length += 1;
        if rest == checkpoint {
            return None;
        }
        if length.is_power_of_two() {
            checkpoint = rest;
        }
    }
    (rest == Value::EMPTY).then_some(length)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_rest_list(closure: Value, required: usize, count: usize) -> Value {
    if count <= required {
        return Value::EMPTY;
    }
    let buffer = CONTEXT.with(|context| context.arguments);
    // SAFETY: the caller filled `count` places, and `reserve` keeps one more.
    let roots = unsafe { slice::from_raw_parts_mut(buffer, count + 1) };
    roots[count] = closure;
    let rest = &roots[required..count];
    let start = collector::allocate(rest.len() * GRANULE, roots);
    let mut list = Value::EMPTY;
    for (index, &element) in rest.iter().enumerate().rev() {
        let pair = Value::object(start + index * GRANULE, Tag::Pair);
        // SAFETY: the granule is one of the new ones.
        unsafe { pair.words().cast::<[Value; 2]>().write([element, list]) };
        list = pair;
    }
    list
}
