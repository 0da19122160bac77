//! The written forms of numbers, for the compiler's reader and `string->number` alike.

mod spell;
mod syntax;

use dashu_int::IBig;

use crate::complex::Complex;
use crate::exact::Ratio;
pub use spell::{
    spell_decimal, spell_exact, spell_exact_complex, spell_float, spell_inexact_complex,
    with_points,
};
use syntax::{Magnitude, Notation, Real, Syntax};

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
    let text = text.to_ascii_lowercase();
    let (notation, syntax) = syntax::scan(&text, radix)?;
    let real = |real| value(real, notation);
    match syntax {
        Syntax::Real(number) => real(number),
        Syntax::Polar(magnitude, angle) => from_polar(real(magnitude)?, real(angle)?, notation),
        Syntax::Rectangular(x, y) => Some(from_parts(real(x)?, real(y)?)),
    }
}

/// Whether `text` has the form of a decimal numeral. It does no arithmetic.
pub fn is_numeral(text: &str) -> bool {
    syntax::scan(&text.to_ascii_lowercase(), 10).is_some()
}

fn value(real: Real, Notation { radix, exact }: Notation) -> Option<Numeral> {
    let integer = |digits: &str| IBig::from_str_radix(digits, radix).ok();
    let magnitude = match real.magnitude {
        Magnitude::Infinity | Magnitude::NotANumber if exact == Some(true) => return None,
        Magnitude::NotANumber => return Some(Numeral::Flonum(f64::NAN)),
        Magnitude::Infinity => Numeral::Flonum(f64::INFINITY),
        Magnitude::Fraction(numerator, denominator) => {
            let number = match denominator {
                None => Ratio::from(integer(numerator)?),
                Some(denominator) => Ratio::reduced(integer(numerator)?, integer(denominator)?),
            };
            match exact {
                Some(false) => Numeral::Flonum(number.as_fraction().nearest_float()),
                _ => Numeral::Exact(number),
            }
        }
        Magnitude::Decimal(whole, fraction, exponent) if exact == Some(true) => {
            let digits = integer(&format!("{whole}{fraction}"))?;
            exact_decimal(digits, fraction.len(), exponent)?
        }
        Magnitude::Decimal(whole, fraction, exponent) => {
            Numeral::Flonum(format!("{whole}.{fraction}e{exponent}").parse().ok()?)
        }
    };
    Some(match magnitude {
        Numeral::Exact(number) if real.is_negative => Numeral::Exact(-number),
        Numeral::Flonum(number) if real.is_negative => Numeral::Flonum(-number),
        other => other,
    })
}

/// The decimal with these `digits`, of which so many `places` follow the point.
fn exact_decimal(digits: IBig, places: usize, exponent: &str) -> Option<Numeral> {
    let exponent = match exponent.parse::<i32>() {
        Ok(exponent) if exponent.unsigned_abs() <= MAX_EXACT_EXPONENT => exponent,
        _ => return Some(Numeral::TooLarge),
    };
    let scale = exponent.checked_sub(i32::try_from(places).ok()?)?;
    let power = IBig::from(10).pow(scale.unsigned_abs() as usize);
    Some(Numeral::Exact(match scale {
        0.. => Ratio::from(digits * power),
        _ => Ratio::reduced(digits, power),
    }))
}

fn from_polar(magnitude: Numeral, angle: Numeral, notation: Notation) -> Option<Numeral> {
    if angle.is_exact_zero() || magnitude.is_exact_zero() {
        return Some(magnitude);
    }
    let Some((magnitude, angle)) = magnitude.nearest_float().zip(angle.nearest_float()) else {
        return Some(Numeral::TooLarge);
    };
    let part = |number: f64| match notation.exact {
        Some(true) => Ratio::of_float(number).map(Numeral::Exact),
        _ => Some(Numeral::Flonum(number)),
    };
    Some(from_parts(
        part(magnitude * angle.cos())?,
        part(magnitude * angle.sin())?,
    ))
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
