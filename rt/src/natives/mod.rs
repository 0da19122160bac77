//! What the standard library cannot do in Scheme: the rows of the `Runtime` dialect, and the slow
//! paths of arithmetic.
//!
//! These C functions are called natives. A native reads only atoms, and never follows a link.
//! Generated code has checked the kind of each operand against the native's row in the op table.
//! Ranges are checked here, whatever the library has done.

/// Defines natives that may fail. Each body is an [`Outcome`], of which the C function gives the
/// value or records the failure.
macro_rules! fallible {
    ($($(#[$doc:meta])* fn $name:ident($($operand:ident),*) $body:block)*) => {$(
        $(#[$doc])*
        #[unsafe(no_mangle)]
        extern "C" fn $name($($operand: Value),*) -> Value {
            let outcome = || -> $crate::natives::Outcome { $body };
            outcome().unwrap_or_else($crate::natives::fail)
        }
    )*};
}

mod hashing;
mod interrupts;
mod io;
mod numbers;
mod sequences;
mod spelling;
mod unicode;
mod vectors;

use std::cell::Cell;

use hrac_abi::layout::Value;
use hrac_gc::Global;
pub(crate) use spelling::written;

/// A result, or the text of a failure.
type Outcome<T = Value> = Result<T, String>;

/// Why the latest native to fail did so.
static FAILURE: Global<Cell<String>> = Global(Cell::new(String::new()));

/// Notes why a native has failed, and gives what it must return.
#[cold]
fn fail(text: String) -> Value {
    FAILURE.set(text);
    Value::FAILED
}

pub(crate) fn take_failure() -> String {
    FAILURE.take()
}

/// Serves as `hrac_expand`, which the front end defines. `reply` gets the bytes and the text of
/// the two operands.
pub fn expand(sources: Value, request: Value, reply: impl FnOnce(&[u8], &str) -> String) -> Value {
    let reply = reply(sources.as_bytevector().unwrap_or_default(), &text(request));
    crate::atoms::string(&reply)
}

/// The text of a failure that shows the value at fault.
#[cold]
fn expected(what: &str, culprit: Value) -> String {
    format!("expected {what}, got {}", written(culprit))
}

/// The number of a fixnum that is not negative.
fn count(value: Value) -> Outcome<usize> {
    as_index(value).ok_or_else(|| expected("a count or an index", value))
}

fn as_index(value: Value) -> Option<usize> {
    usize::try_from(value.as_fixnum()?).ok()
}

/// The fixnum of a length or an index, all of which fit.
fn index(index: usize) -> Value {
    Value::fixnum(index as i64)
}

/// The characters of an operand that its row says is a string.
fn characters(string: &Value) -> &[char] {
    string.as_string().unwrap_or_default()
}

/// The UTF-8 of an operand that its row says is a string.
fn text(string: Value) -> String {
    characters(&string).iter().collect()
}

/// The character of an operand that its row says is one.
#[inline]
fn character(value: Value) -> char {
    debug_assert!(value.as_char().is_some());
    let code = (value.bits() >> Value::CHAR_SHIFT) as u32;
    // SAFETY: a character holds a scalar value, as each element of a string does.
    unsafe { char::from_u32_unchecked(code) }
}

/// The elements from `start` up to `end`.
fn part<T>(elements: &[T], start: Value, end: Value) -> Outcome<&[T]> {
    let part = elements.get(count(start)?..count(end)?);
    part.ok_or_else(|| "the range is out of bounds".into())
}
