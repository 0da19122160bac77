//! Vectors whose length is known only at run time.

use std::mem::MaybeUninit;
use std::slice;

use hrac_abi::layout::{Tag, Value, WORD, compound_size};

use super::fail;

/// # Safety
///
/// Generated code must call it through a stub.
#[unsafe(no_mangle)]
unsafe extern "C" fn hrac_make_vector(length: Value, fill: Value) -> Value {
    let number = length.as_fixnum().unwrap_or(-1);
    let Ok(count) = usize::try_from(number) else {
        return fail(format!("expected a length, got {number}"));
    };
    let size = compound_size(count.min(hrac_gc::MAX_LENGTH));
    // SAFETY: there is a stub, and only `fill` is read afterwards. The memory is new, and this long.
    unsafe {
        let address = hrac_gc::allocate(size, &[fill]);
        let words = slice::from_raw_parts_mut(address as *mut MaybeUninit<Value>, size / WORD);
        words[size / WORD - 1].write(Value::fixnum(0));
        words[0].write(length);
        words[1..=count].fill(MaybeUninit::new(fill));
        let vector = Value::object(address, Tag::Vector);
        hrac_gc::pretenure_if_huge(vector, size);
        vector
    }
}
