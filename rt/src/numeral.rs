//! The written forms of numbers, for the compiler's reader and `string->number` alike.

use dashu_int::IBig;

use crate::complex::Complex;
use crate::exact::{Fraction, Integer, Ratio};

/// What a numeral stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Numeral {
    /// An integer or a ratio.
    Exact(Ratio),
    /// An inexact number.
    Flonum(f64),
    /// A number that is not real.
    Complex(Complex),
    /// An exact decimal whose exponent is beyond [`MAX_EXACT_EXPONENT`].
    TooLarge,
}

/// The greatest power of ten, up or down, that an exact decimal such as `#e1e30` may ask for.
pub const MAX_EXACT_EXPONENT: u32 = 100_000;

/// Parses all of `text` as an R7RS numeral. `radix`, from 2 to 36, applies unless a prefix names
/// another.
pub fn parse(text: &str, radix: u32) -> Option<Numeral> {
    if !text.is_ascii() || !(2..=36).contains(&radix) {
        return None;
    }
    let text = text.to_ascii_lowercase();
    let (notation, body) = Notation::from_prefixes(&text, radix)?;
    let complex = || notation.polar(body).or_else(|| notation.rectangular(body));
    notation.real(body).or_else(complex)
}

/// The numeral of an exact number, in a radix from 2 to 36.
pub fn spell_exact(number: Fraction, radix: u8) -> String {
    let digits = |part: Integer| part.to_big().in_radix(radix).to_string();
    if number.is_integer() {
        digits(number.numerator)
    } else {
        digits(number.numerator) + "/" + &digits(number.denominator)
    }
}

/// What the prefixes of a numeral say.
#[derive(Clone, Copy)]
struct Notation {
    radix: u32,
    exact: Option<bool>,
}

impl Notation {
    fn from_prefixes(mut text: &str, default_radix: u32) -> Option<(Notation, &str)> {
        let (mut radix, mut exact) = (None, None);
        while let Some(rest) = text.strip_prefix('#') {
            match (rest.bytes().next()?, radix, exact) {
                (b'b', None, _) => radix = Some(2),
                (b'o', None, _) => radix = Some(8),
                (b'd', None, _) => radix = Some(10),
                (b'x', None, _) => radix = Some(16),
                (b'e', _, None) => exact = Some(true),
                (b'i', _, None) => exact = Some(false),
                _ => return None,
            }
            text = &rest[1..];
        }
        let radix = radix.unwrap_or(default_radix);
        Some((Notation { radix, exact }, text))
    }

    fn polar(self, text: &str) -> Option<Numeral> {
        let (magnitude, angle) = text.split_once('@')?;
        let (magnitude, angle) = (self.real(magnitude)?, self.real(angle)?);
        if angle.is_exact_zero() || magnitude.is_exact_zero() {
            return Some(magnitude);
        }
        let Some((magnitude, angle)) = magnitude.nearest_float().zip(angle.nearest_float()) else {
            return Some(Numeral::TooLarge);
        };
        let part = |number: f64| match self.exact {
            Some(true) => Ratio::of_float(number).map(Numeral::Exact),
            _ => Some(Numeral::Flonum(number)),
        };
        Some(from_parts(
            part(magnitude * angle.cos())?,
            part(magnitude * angle.sin())?,
        ))
    }

    fn rectangular(self, text: &str) -> Option<Numeral> {
        let text = text.strip_suffix('i')?;
        // The imaginary part starts at the last sign, or at the one before if it has an exponent.
        let mut signs = text.rmatch_indices(['+', '-']).take(2);
        signs.find_map(|(index, _)| {
            let (real, imaginary) = text.split_at(index);
            let real = self.real(if real.is_empty() { "0" } else { real })?;
            let imaginary = match imaginary {
                "+" => "+1",
                "-" => "-1",
                other => other,
            };
            Some(from_parts(real, self.real(imaginary)?))
        })
    }

    fn real(self, text: &str) -> Option<Numeral> {
        let unsigned = text.strip_prefix(['+', '-']);
        let magnitude = match unsigned {
            Some("inf.0" | "nan.0") if self.exact == Some(true) => return None,
            Some("nan.0") => return Some(Numeral::Flonum(f64::NAN)),
            Some("inf.0") => Numeral::Flonum(f64::INFINITY),
            _ => {
                let unsigned = unsigned.unwrap_or(text);
                self.fraction(unsigned).or_else(|| self.decimal(unsigned))?
            }
        };
        Some(match magnitude {
            _ if !text.starts_with('-') => magnitude,
            Numeral::Exact(number) => Numeral::Exact(-number),
            Numeral::Flonum(number) => Numeral::Flonum(-number),
            other => other,
        })
    }

    fn fraction(self, text: &str) -> Option<Numeral> {
        let number = match text.split_once('/') {
            None => Ratio::from(self.digits(text)?),
            Some((numerator, denominator)) => {
                let denominator = self.digits(denominator).filter(|value| !value.is_zero())?;
                Ratio::reduced(self.digits(numerator)?, denominator)
            }
        };
        Some(match self.exact {
            Some(false) => Numeral::Flonum(number.as_fraction().nearest_float()),
            _ => Numeral::Exact(number),
        })
    }

    fn decimal(self, text: &str) -> Option<Numeral> {
        let exponent_marks = ['e', 's', 'f', 'd', 'l'];
        let (mantissa, exponent) = text.split_once(exponent_marks).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = format!("{whole}{fraction}");
        let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if self.radix != 10 || !self.are_digits(&digits) || !self.are_digits(exponent_digits) {
            return None;
        }
        if self.exact != Some(true) {
            let number = format!("{mantissa}e{exponent}").parse().ok()?;
            return Some(Numeral::Flonum(number));
        }
        let exponent = match exponent.parse::<i32>() {
            Ok(exponent) if exponent.unsigned_abs() <= MAX_EXACT_EXPONENT => exponent,
            _ => return Some(Numeral::TooLarge),
        };
        let scale = exponent.checked_sub(i32::try_from(fraction.len()).ok()?)?;
        let power = IBig::from(10).pow(scale.unsigned_abs() as usize);
        let digits = self.digits(&digits)?;
        Some(Numeral::Exact(match scale {
            0.. => Ratio::from(digits * power),
            _ => Ratio::reduced(digits, power),
        }))
    }

    fn are_digits(self, text: &str) -> bool {
        !text.is_empty() && text.chars().all(|digit| digit.is_digit(self.radix))
    }

    fn digits(self, text: &str) -> Option<IBig> {
        // The bignum parser alone would also take signs and underscores.
        let text = Some(text).filter(|text| self.are_digits(text))?;
        IBig::from_str_radix(text, self.radix).ok()
    }
}

impl Numeral {
    fn is_exact_zero(&self) -> bool {
        matches!(self, Numeral::Exact(number) if *number == IBig::ZERO.into())
    }

    fn nearest_float(&self) -> Option<f64> {
        match self {
            Numeral::Exact(number) => Some(number.as_fraction().nearest_float()),
            Numeral::Flonum(number) => Some(*number),
            Numeral::Complex(_) | Numeral::TooLarge => None,
        }
    }
}

/// The number with two real parts. It is real if the second is an exact zero.
fn from_parts(real: Numeral, imag: Numeral) -> Numeral {
    match (real, imag) {
        (real, imag) if imag.is_exact_zero() => real,
        (Numeral::Exact(real), Numeral::Exact(imag)) => {
            Numeral::Complex(Complex::Exact([real, imag]))
        }
        (real, imag) => match [real, imag].map(|part| part.nearest_float()) {
            [Some(real), Some(imag)] => Numeral::Complex(Complex::Inexact([real, imag])),
            _ => Numeral::TooLarge,
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str) -> String {
        match parse(text, 10) {
            Some(Numeral::Exact(number)) => spell_exact(number.as_fraction(), 10),
            Some(Numeral::Flonum(number)) => format!("{number:?}"),
            Some(Numeral::Complex(Complex::Exact(parts))) => parts
                .map(|part| spell_exact(part.as_fraction(), 10))
                .join(", "),
            Some(Numeral::Complex(Complex::Inexact(parts))) => format!("{parts:?}"),
            other => format!("{other:?}"),
        }
    }

    #[test]
    fn reals() {
        for (text, expected) in [
            ("-17", "-17"),
            ("+6/4", "3/2"),
            ("4/2", "2"),
            ("#xFf", "255"),
            ("#x1e2", "482"),
            ("#e#b-101", "-5"),
            ("#i1/4", "0.25"),
            ("#e1.25", "5/4"),
            ("#e1.5e3", "1500"),
            (".5", "0.5"),
            ("5.", "5.0"),
            ("-0.0", "-0.0"),
            ("1D2", "100.0"),
            ("-INF.0", "-inf"),
            ("+nan.0", "NaN"),
            ("3+0i", "3"),
        ] {
            assert_eq!(shown(text), expected, "{text}");
        }
    }

    #[test]
    fn absurd_exponents() {
        assert_eq!(shown("1e99999999999999999999999"), "inf");
        assert_eq!(shown("1e-99999999999999999999999"), "0.0");
        assert_eq!(shown("#e1e999999999"), "Some(TooLarge)");
    }

    #[test]
    fn complex_numbers() {
        for (text, expected) in [
            ("+i", "0, 1"),
            ("1/2-i", "1/2, -1"),
            ("1.5+2i", "[1.5, 2.0]"),
            ("1e+2-3e-4i", "[100.0, -0.0003]"),
            ("#e1.5-.5i", "3/2, -1/2"),
            ("#i1+0i", "[1.0, 0.0]"),
            ("#x10+ai", "16, 10"),
            ("+inf.0i", "[0.0, inf]"),
            ("2@0", "2"),
            ("2@0.0", "[2.0, 0.0]"),
            ("#e1+1e999999i", "Some(TooLarge)"),
        ] {
            assert_eq!(shown(text), expected, "{text}");
        }
    }

    #[test]
    fn other_text() {
        let texts = "+ - . ... 1+ i 2i 1/0 1/-2 1_0 e5 1e --1 inf.0 #e+inf.0 #x1.5 #x#x1 # #b2 ٣";
        for text in texts.split(' ').chain([""]) {
            assert_eq!(parse(text, 10), None, "{text}");
        }
    }
}
