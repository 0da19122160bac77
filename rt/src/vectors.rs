//! Vectors whose length is known only at run time.

use std::mem::MaybeUninit;
use std::slice;

use crate::layout::{Tag, Value, WORD, compound_size};
use crate::{failure, machine};

#[unsafe(no_mangle)]
extern "C" fn hrac_make_vector(length: Value, fill: Value) -> Value {
    let number = length.as_fixnum().unwrap_or(-1);
    let Ok(count) = usize::try_from(number) else {
        return failure::native(format_args!("expected a length, got {number}"));
    };
    let size = compound_size(count.min(machine::IMPOSSIBLE_LENGTH));
    let vector = Value::object(machine::allocate(size, &[fill]), Tag::Vector);
    // SAFETY: the object is new, and this long.
    let words: &mut [MaybeUninit<Value>] =
        unsafe { slice::from_raw_parts_mut(vector.words().cast(), size / WORD) };
    words[size / WORD - 1].write(Value::fixnum(0));
    words[0].write(length);
    words[1..=count].fill(MaybeUninit::new(fill));
    vector
}
