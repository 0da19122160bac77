//! The buffer for arguments beyond the registers, and its conversions from and to lists.

use std::cell::RefCell;

use hrac_abi::REGISTER_ARGUMENTS;
use hrac_abi::layout::{GRANULE, Tag, Value};
use hrac_gc::{Global, observer};

/// Room for this many arguments is not worth giving back.
const MAX_SPARE: usize = 4096;

static BUFFER: Global<RefCell<Vec<Value>>> = Global(RefCell::new(Vec::new()));

/// Makes room for `count` arguments, and for the closure that a rest list puts after them.
pub(crate) fn reserve(count: usize) {
    let mut buffer = BUFFER.borrow_mut();
    let length = buffer.len().max(count.max(REGISTER_ARGUMENTS) + 1);
    buffer.resize(length, Value::UNSPECIFIED);
    // SAFETY: the first call makes room for the program's arguments, and so does each that shrinks.
    unsafe { hrac_gc::set_arguments(buffer.as_mut_ptr()) };
}

/// Gives back the room that `apply` took for a long list. No argument may be waiting.
pub(crate) fn shrink() {
    let needed = hrac_gc::program().max_arguments;
    if BUFFER.borrow().len() > needed + MAX_SPARE {
        BUFFER.take();
        reserve(needed);
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_spread(list: Value) -> isize {
    let count = try_spread(list).or_else(|| {
        reserve(proper_length(list)?);
        try_spread(list)
    });
    count.map_or(-1, |count| count as isize)
}

/// Copies the elements to the buffer, and gives their number if the list is proper and has fitted.
#[inline]
fn try_spread(mut list: Value) -> Option<usize> {
    for (count, argument) in BUFFER.borrow_mut().iter_mut().enumerate() {
        let Some([car, cdr]) = list.as_pair() else {
            return (list == Value::EMPTY).then_some(count);
        };
        observer::note_use(list);
        (*argument, list) = (car, cdr);
    }
    None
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

/// # Safety
///
/// Generated code must call it through a stub, once it has put `count` arguments in the buffer.
#[unsafe(no_mangle)]
unsafe extern "C" fn hrac_rest_list(closure: Value, required: usize, count: usize) -> Value {
    if count <= required {
        return Value::EMPTY;
    }
    let operands = &mut BUFFER.borrow_mut()[..=count];
    operands[count] = closure;
    let rest = &operands[required..count];
    // SAFETY: there is a stub, and all that is read afterwards is among the operands.
    let start = unsafe { hrac_gc::allocate(rest.len() * GRANULE, operands) };
    let mut list = Value::EMPTY;
    for (index, &element) in rest.iter().enumerate().rev() {
        let address = start + index * GRANULE;
        // SAFETY: the granule is one of the new ones.
        unsafe {
            (address as *mut [Value; 2]).write([element, list]);
            list = Value::object(address, Tag::Pair);
        }
    }
    list
}
