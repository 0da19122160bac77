//! The classes and the cases of characters.

use hrac_abi::layout::Value;
use hrac_abi::unicode::{digit_value, downcase, fold_case, fold_character, upcase};

use super::{character, characters, text};
use crate::atoms;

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
    hrac_char_foldcase: fold_character => Value::char;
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
    let characters = characters(&string);
    if characters.iter().all(char::is_ascii) {
        let folded = characters.iter().map(char::to_ascii_lowercase);
        return atoms::string_from(folded);
    }
    atoms::string(&String::from_iter(fold_case(characters.iter().copied())))
}

/// Folds no further than the first difference.
#[unsafe(no_mangle)]
extern "C" fn hrac_string_compare_folded(left: Value, right: Value) -> Value {
    let (left, right) = (characters(&left), characters(&right));
    // Folding looks at one character at a time, so a common start can be passed over.
    let pairs = left.iter().zip(right);
    let common = pairs
        .take_while(|(left, right)| left.eq_ignore_ascii_case(right))
        .count();
    let order = match (&left[common..], &right[common..]) {
        ([left, ..], [right, ..]) if left.is_ascii() && right.is_ascii() => {
            left.to_ascii_lowercase().cmp(&right.to_ascii_lowercase())
        }
        (left, right) => fold_case(left.iter().copied()).cmp(fold_case(right.iter().copied())),
    };
    Value::fixnum(order as i64)
}

#[unsafe(no_mangle)]
extern "C" fn hrac_digit_value(value: Value) -> Value {
    digit_value(character(value)).map_or(Value::FALSE, |digit| Value::fixnum(digit.into()))
}
