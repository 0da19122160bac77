//! Vectors whose length is known only at run time.

use std::mem::MaybeUninit;
use std::slice;

use super::fail;
use crate::collector;
use crate::layout::{Tag, Value, WORD, compound_size};

#[unsafe(no_mangle)]
extern "C" fn hrac_make_vector(length: Value, fill: Value) -> Value {
    let number = length.as_fixnum().unwrap_or(-1);
    let Ok(count) = usize::try_from(number) else {
        return fail(format!("expected a length, got {number}"));
    };
    let size = compound_size(count.min(collector::MAX_LENGTH));
    let vector = Value::object(collector::allocate(size, &[fill]), Tag::Vector);
    // SAFETY: the object is new, and this long.
    let words: &mut [MaybeUninit<Value>] =
        unsafe { slice::from_raw_parts_mut(vector.words().cast(), size / WORD) };
    words[size / WORD - 1].write(Value::fixnum(0));
    words[0].write(length);
    words[1..=count].fill(MaybeUninit::new(fill));
    collector::pretenure_if_huge(vector, size);
    vector
}
