//! Takes a numeral apart, without working out its value.

/// What the prefixes of a numeral say.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    pub(super) radix: u32,
    pub(super) exact: Option<bool>,
}

pub(super) enum Syntax<'a> {
    Real(Real<'a>),
    Polar(Real<'a>, Real<'a>),
    Rectangular(Real<'a>, Real<'a>),
}

pub(super) struct Real<'a> {
    pub(super) is_negative: bool,
    pub(super) magnitude: Magnitude<'a>,
}

pub(super) enum Magnitude<'a> {
    Infinity,
    NotANumber,
    /// The digits of the numerator, and those of any denominator, which is not zero.
    Fraction(&'a str, Option<&'a str>),
    /// The digits before the point and after it, and the exponent with its sign.
    Decimal(&'a str, &'a str, &'a str),
}

/// The parts of `text`, which is in lower case. `radix` applies unless a prefix names another.
pub(super) fn scan(text: &str, radix: u32) -> Option<(Notation, Syntax<'_>)> {
    if !text.is_ascii() || !(2..=36).contains(&radix) {
        return None;
    }
    let (notation, body) = Notation::from_prefixes(text, radix)?;
    let complex = || notation.polar(body).or_else(|| notation.rectangular(body));
    let syntax = notation.real(body).map(Syntax::Real).or_else(complex)?;
    Some((notation, syntax))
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

    fn polar(self, text: &str) -> Option<Syntax<'_>> {
        let (magnitude, angle) = text.split_once('@')?;
        Some(Syntax::Polar(self.real(magnitude)?, self.real(angle)?))
    }

    fn rectangular(self, text: &str) -> Option<Syntax<'_>> {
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
            Some(Syntax::Rectangular(real, self.real(imaginary)?))
        })
    }

    fn real(self, text: &str) -> Option<Real<'_>> {
        let magnitude = match text.strip_prefix(['+', '-']) {
            Some("inf.0") => Magnitude::Infinity,
            Some("nan.0") => Magnitude::NotANumber,
            unsigned => {
                let unsigned = unsigned.unwrap_or(text);
                self.fraction(unsigned).or_else(|| self.decimal(unsigned))?
            }
        };
        Some(Real {
            is_negative: text.starts_with('-'),
            magnitude,
        })
    }

    fn fraction(self, text: &str) -> Option<Magnitude<'_>> {
        let (numerator, denominator) = match text.split_once('/') {
            Some((numerator, denominator)) => (numerator, Some(denominator)),
            None => (text, None),
        };
        let is_divisor = |digits: &str| self.are_digits(digits.trim_start_matches('0'));
        (self.are_digits(numerator) && denominator.is_none_or(is_divisor))
            .then_some(Magnitude::Fraction(numerator, denominator))
    }

    fn decimal(self, text: &str) -> Option<Magnitude<'_>> {
        let exponent_marks = ['e', 's', 'f', 'd', 'l'];
        let (mantissa, exponent) = text.split_once(exponent_marks).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        let has_digits =
            self.are_digits(&format!("{whole}{fraction}")) && self.are_digits(exponent_digits);
        (self.radix == 10 && has_digits).then_some(Magnitude::Decimal(whole, fraction, exponent))
    }

    fn are_digits(self, text: &str) -> bool {
        !text.is_empty() && text.chars().all(|digit| digit.is_digit(self.radix))
    }
}
