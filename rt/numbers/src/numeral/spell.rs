//! Writes numerals, in a radix from 2 to 36.

use crate::exact::{Fraction, Integer, Ratio};

/// The numeral of an exact number.
pub fn spell_exact(number: Fraction, radix: u8) -> String {
    let digits = |part: Integer| part.to_big().in_radix(radix).to_string();
    if number.is_integer() {
        digits(number.numerator)
    } else {
        digits(number.numerator) + "/" + &digits(number.denominator)
    }
}

/// The numeral of a number with these real and imaginary parts.
pub fn spell_exact_complex(parts: [Fraction; 2], radix: u8) -> String {
    let [real, imag] = parts.map(|part| spell_exact(part, radix));
    let real = if real == "0" { "" } else { &real };
    let imag = match &*imag {
        "1" => "",
        "-1" => "-",
        imag => imag,
    };
    rectangular(real, imag)
}

/// The fewest decimal digits that read back as `number`.
pub fn spell_decimal(number: f64) -> String {
    if number.is_nan() {
        "+nan.0".into()
    } else if number.is_infinite() {
        format!("{number:+}.0")
    } else if number != 0.0 && !(1e-6..1e21).contains(&number.abs()) {
        format!("{number:e}")
    } else if number.fract() == 0.0 {
        format!("{number}.0")
    } else {
        number.to_string()
    }
}

/// The numeral of a double.
pub fn spell_float(number: f64, radix: u8) -> String {
    if !number.is_finite() {
        return spell_decimal(number);
    }
    inexact_prefix(radix) + &unprefixed(number, radix)
}

/// The numeral of a number with these real and imaginary parts.
pub fn spell_inexact_complex(parts: [f64; 2], radix: u8) -> String {
    let [real, imag] = parts.map(|part| unprefixed(part, radix));
    inexact_prefix(radix) + &rectangular(&real, &imag)
}

/// Turns each `1e21` into `1.0e21`. The report asks that of `number->string`, though not of `write`.
pub fn with_points(mut numeral: String) -> String {
    let exponents = Vec::from_iter(numeral.rmatch_indices('e').map(|(index, _)| index));
    for index in exponents {
        let before_digits = numeral[..index].trim_end_matches(|it: char| it.is_ascii_digit());
        if !before_digits.ends_with('.') {
            numeral.insert_str(index, ".0");
        }
    }
    numeral
}

/// Only decimals have a point, so in another radix a double is a ratio, after `#i`.
fn inexact_prefix(radix: u8) -> String {
    if radix == 10 { "" } else { "#i" }.into()
}

fn unprefixed(number: f64, radix: u8) -> String {
    if radix != 10
        && let Some(magnitude) = Ratio::of_float(number.abs())
    {
        let sign = if number.is_sign_negative() { "-" } else { "" };
        return sign.to_owned() + &spell_exact(magnitude.as_fraction(), radix);
    }
    spell_decimal(number)
}

fn rectangular(real: &str, imag: &str) -> String {
    let has_sign = imag.starts_with(['+', '-']);
    let sign = if has_sign { "" } else { "+" };
    format!("{real}{sign}{imag}i")
}
