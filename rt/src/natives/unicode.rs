//! The classes and the cases of characters.

use super::{character, characters, text};
use crate::atoms;
use crate::layout::Value;

/// Defines natives that give some function of one character.
macro_rules! of_character {
    ($($name:ident: $function:expr => $wrap:expr;)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name(value: Value) -> Value {
            $wrap($function(character(value)))
        }
    )*};
}

of_character! {
    hrac_char_is_alphabetic: char::is_alphabetic => Value::boolean;
    hrac_char_is_whitespace: char::is_whitespace => Value::boolean;
    hrac_char_is_upper_case: char::is_uppercase => Value::boolean;
    hrac_char_is_lower_case: char::is_lowercase => Value::boolean;
    hrac_char_upcase: upcase => Value::char;
    hrac_char_downcase: downcase => Value::char;
    hrac_char_foldcase: foldcase => Value::char;
}

// The Turkish letters whose other case is a plain `I` or `i`, though they do not fold to it.
const DOTTED_I: char = '\u{130}';
const DOTLESS_I: char = '\u{131}';

fn upcase(character: char) -> char {
    // In a string, a Greek vowel with an iota below becomes two letters. Alone, it has a capital.
    let distance = match u32::from(character) {
        0x1f80..=0x1f87 | 0x1f90..=0x1f97 | 0x1fa0..=0x1fa7 => 8,
        0x1fb3 | 0x1fc3 | 0x1ff3 => 9,
        _ => return single(character.to_uppercase()).unwrap_or(character),
    };
    char::from_u32(u32::from(character) + distance).unwrap_or(character)
}

fn downcase(character: char) -> char {
    match character {
        DOTTED_I => 'i',
        _ => single(character.to_lowercase()).unwrap_or(character),
    }
}

fn foldcase(character: char) -> char {
    match character {
        DOTTED_I | DOTLESS_I => character,
        _ => downcase(upcase(character)),
    }
}

fn single(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.len() == 0)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_string_upcase(string: Value) -> Value {
    atoms::string(&text(string).to_uppercase())
}

#[unsafe(no_mangle)]
extern "C" fn hrac_string_downcase(string: Value) -> Value {
    atoms::string(&text(string).to_lowercase())
}

#[unsafe(no_mangle)]
extern "C" fn hrac_string_foldcase(string: Value) -> Value {
    let mut folded = String::new();
    for character in characters(&string)
        .iter()
        .flat_map(|each| each.to_lowercase())
    {
        match character {
            '\0'..='\x7f' | DOTLESS_I => folded.push(character),
            _ => folded.extend(character.to_uppercase().flat_map(char::to_lowercase)),
        }
    }
    atoms::string(&folded)
}

/// The zero of each script's decimal digits, in Unicode 14. The other nine follow it.
#[rustfmt::skip]
const ZEROS: [u32; 66] = [
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6,
    0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90, 0x1b50,
    0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10, 0x104a0,
    0x10d30, 0x11066, 0x110f0, 0x11136, 0x111d0, 0x112f0, 0x11450, 0x114d0, 0x11650, 0x116c0,
    0x11730, 0x118e0, 0x11950, 0x11c50, 0x11d50, 0x11da0, 0x16a60, 0x16ac0, 0x16b50, 0x1d7ce,
    0x1d7d8, 0x1d7e2, 0x1d7ec, 0x1d7f6, 0x1e140, 0x1e2f0, 0x1e950, 0x1fbf0,
];

#[unsafe(no_mangle)]
extern "C" fn hrac_digit_value(value: Value) -> Value {
    let code = u32::from(character(value));
    let zero = ZEROS.iter().take_while(|&&zero| zero <= code).last();
    let digit = zero.map(|zero| code - zero).filter(|&digit| digit < 10);
    digit.map_or(Value::FALSE, |digit| Value::fixnum(digit.into()))
}
