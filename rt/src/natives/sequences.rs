//! Strings, bytevectors and symbols: making, copying and comparing them in bulk.

use hrac_abi::layout::Value;
use hrac_abi::{Characters, CharactersMut};

use super::{Outcome, as_index, bytes_between, character, characters, characters_between};
use super::{count, expected, fail, text};
use crate::atoms;
use crate::utf8::utf8;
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

    fn hrac_copy_slice(to, at, from, start, end) {
        if to == from {
            move_within(to, count(at)?, count(start)?, count(end)?)?;
        } else if from.as_bytevector().is_some() {
            copy_bytes(to, count(at)?, bytes_between(&from, start, end)?)?;
        } else {
            copy_characters(to, count(at)?, characters_between(&from, start, end)?)?;
        }
        Ok(Value::UNSPECIFIED)
    }

    fn hrac_encode_utf8(string, start, end) {
        let text = utf8(characters_between(&string, start, end)?);
        Ok(atoms::bytevector_of(text.as_bytes()))
    }

    fn hrac_decode_utf8(bytevector, start, end) {
        let bytes = bytes_between(&bytevector, start, end)?;
        let text = str::from_utf8(bytes).map_err(|_| expected("UTF-8", bytevector))?;
        Ok(atoms::string(text))
    }
}

/// Programs cut whole files into words this way, so the common case is apart from all that can fail.
#[unsafe(no_mangle)]
extern "C" fn hrac_slice(sequence: Value, start: Value, end: Value) -> Value {
    if let (Some(Characters::Narrow(codes)), Some(start), Some(end)) =
        (sequence.as_string(), as_index(start), as_index(end))
        && let Some(codes) = codes.get(start..end)
    {
        return atoms::string_of(&[Characters::Narrow(codes)]);
    }
    any_slice(sequence, start, end)
}

#[inline(never)]
fn any_slice(sequence: Value, start: Value, end: Value) -> Value {
    let slice = match sequence.as_bytevector() {
        Some(_) => bytes_between(&sequence, start, end).map(atoms::bytevector_of),
        None => characters_between(&sequence, start, end).map(|it| atoms::string_of(&[it])),
    };
    slice.unwrap_or_else(fail)
}

const NO_ROOM: &str = "no room for the elements";

/// `bytes` are those of another object.
fn copy_bytes(mut to: Value, at: usize, bytes: &[u8]) -> Outcome<()> {
    // SAFETY: only another object is read meanwhile.
    let target = unsafe { to.as_bytevector_mut() }.unwrap_or_default();
    let target = target.get_mut(at..at + bytes.len()).ok_or(NO_ROOM)?;
    target.copy_from_slice(bytes);
    Ok(())
}

/// `source` are those of another object.
fn copy_characters(mut to: Value, at: usize, source: Characters) -> Outcome<()> {
    if at + source.count() > characters(&to).count() {
        return Err(NO_ROOM.into());
    } else if !source.are_latin1() {
        atoms::widen(to);
    }
    // SAFETY: only another object is read meanwhile.
    if let Some(mut target) = unsafe { to.as_string_mut() } {
        target.copy_from(at, source);
    }
    Ok(())
}

fn move_within(mut sequence: Value, at: usize, start: usize, end: usize) -> Outcome<()> {
    fn within<T: Copy>(elements: &mut [T], at: usize, start: usize, end: usize) -> Outcome<()> {
        if start > end || end.max(at + end - start) > elements.len() {
            return Err(NO_ROOM.into());
        }
        elements.copy_within(start..end, at);
        Ok(())
    }
    // SAFETY: nothing else is read meanwhile.
    unsafe {
        match sequence.as_string_mut() {
            Some(CharactersMut::Narrow(codes)) => within(codes, at, start, end),
            Some(CharactersMut::Wide(characters)) => within(characters, at, start, end),
            None => within(
                sequence.as_bytevector_mut().unwrap_or_default(),
                at,
                start,
                end,
            ),
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_widen(string: Value) {
    atoms::widen(string);
}

#[unsafe(no_mangle)]
extern "C" fn hrac_string_append(front: Value, back: Value) -> Value {
    atoms::string_of(&[characters(&front), characters(&back)])
}

#[unsafe(no_mangle)]
extern "C" fn hrac_string_compare(left: Value, right: Value) -> Value {
    Value::fixnum(characters(&left).cmp(&characters(&right)) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_same_contents(left: Value, right: Value) -> Value {
    if let (Some(left), Some(right)) = (left.as_string(), right.as_string()) {
        return Value::boolean(left == right);
    } else if let (Some(left), Some(right)) = (left.as_exact(), right.as_exact()) {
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
    symbols::intern(&text(&name), atoms::uninterned_symbol)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_symbol_to_string(symbol: Value) -> Value {
    atoms::string(symbol.as_symbol().unwrap_or_default())
}
