//! Strings, bytevectors and symbols: making, copying and comparing them in bulk.

use hrac_abi::layout::Value;

use super::{Outcome, character, characters, count, expected, part};
use crate::atoms;
use crate::utf8::with_utf8;
use crate::view::{View, Viewable};
use crate::weak::symbols;

fallible! {
    fn hrac_make_string(length, fill) {
        Ok(atoms::filled_string(count(length)?, character(fill)))
    }

    fn hrac_make_bytevector(length, fill) {
        let byte = fill.as_fixnum().unwrap_or_default() as u8;
        Ok(atoms::filled_bytevector(count(length)?, byte))
    }

    fn hrac_slice(sequence, start, end) {
        Ok(match sequence.as_bytevector() {
            Some(bytes) => atoms::bytevector_of(part(bytes, start, end)?),
            None => atoms::string_of(&[part(characters(&sequence), start, end)?]),
        })
    }

    fn hrac_copy_slice(to, at, from, start, end) {
        let (mut to, at) = (to, count(at)?);
        // SAFETY: `from` is read only if it is another object.
        unsafe {
            if to == from {
                let range = (count(start)?, count(end)?);
                return match to.as_string_mut() {
                    Some(characters) => copy_within(characters, at, range),
                    None => copy_within(to.as_bytevector_mut().unwrap_or_default(), at, range),
                };
            }
            if let Some(bytes) = from.as_bytevector() {
                let target = to.as_bytevector_mut().unwrap_or_default();
                return copy(target, at, part(bytes, start, end)?);
            }
            let target = to.as_string_mut().unwrap_or_default();
            copy(target, at, part(characters(&from), start, end)?)
        }
    }

    fn hrac_encode_utf8(string, start, end) {
        let characters = part(characters(&string), start, end)?;
        Ok(with_utf8(characters, |text| atoms::bytevector_of(text.as_bytes())))
    }

    fn hrac_decode_utf8(bytevector, start, end) {
        let bytes = part(bytevector.as_bytevector().unwrap_or_default(), start, end)?;
        let text = str::from_utf8(bytes).map_err(|_| expected("UTF-8", bytevector))?;
        Ok(atoms::string(text))
    }
}

const NO_ROOM: &str = "no room for the elements";

fn copy<T: Copy>(to: &mut [T], at: usize, elements: &[T]) -> Outcome {
    let target = to.get_mut(at..at + elements.len()).ok_or(NO_ROOM)?;
    target.copy_from_slice(elements);
    Ok(Value::UNSPECIFIED)
}

fn copy_within<T: Copy>(elements: &mut [T], at: usize, (start, end): (usize, usize)) -> Outcome {
    if start > end || end.max(at + end - start) > elements.len() {
        return Err(NO_ROOM.into());
    }
    elements.copy_within(start..end, at);
    Ok(Value::UNSPECIFIED)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_string_append(front: Value, back: Value) -> Value {
    atoms::string_of(&[characters(&front), characters(&back)])
}

#[unsafe(no_mangle)]
extern "C" fn hrac_string_compare(left: Value, right: Value) -> Value {
    Value::fixnum(characters(&left).cmp(characters(&right)) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_same_contents(left: Value, right: Value) -> Value {
    if let (Some(left), Some(right)) = (left.as_string(), right.as_string()) {
        return Value::boolean(left == right);
    }
    // Zeros of two signs differ, and all NaNs are alike.
    let same = |x: f64, y: f64| x.to_bits() == y.to_bits() || x.is_nan() && y.is_nan();
    Value::boolean(match (left.view(), right.view()) {
        (View::Flonum(left), View::Flonum(right)) => same(left, right),
        (View::InexactComplex([a, b]), View::InexactComplex([c, d])) => same(a, c) && same(b, d),
        (View::Other, _) => false,
        (left, right) => left == right,
    })
}

#[unsafe(no_mangle)]
extern "C" fn hrac_string_to_symbol(name: Value) -> Value {
    with_utf8(characters(&name), |name| {
        symbols::intern(name, atoms::uninterned_symbol)
    })
}

#[unsafe(no_mangle)]
extern "C" fn hrac_symbol_to_string(symbol: Value) -> Value {
    atoms::string(symbol.as_symbol().unwrap_or_default())
}
