//! Atoms as the text that the evaluator reads.

use std::fmt::Write;

use hrac_frontend::session::Datum;
use hrac_ir::{Constant, LiteralData};

pub(crate) fn atom(datum: &Datum) -> String {
    match datum {
        Datum::Immediate(Constant::Fixnum(number)) => number.to_string(),
        Datum::Immediate(Constant::Boolean(truth)) => if *truth { "#t" } else { "#f" }.to_owned(),
        Datum::Immediate(Constant::Char(character)) => format!("#\\x{:x}", u32::from(*character)),
        Datum::Immediate(Constant::Empty) => "()".to_owned(),
        Datum::Immediate(Constant::Eof) => "(#f eof)".to_owned(),
        Datum::Complex(parts) => {
            let [real, imaginary] = parts.each_ref().map(atom);
            let sign = if imaginary.starts_with(['+', '-']) {
                ""
            } else {
                "+"
            };
            format!("{real}{sign}{imaginary}i")
        }
        Datum::Object(object) => literal(object),
        _ => "(#f)".to_owned(),
    }
}

fn literal(data: &LiteralData) -> String {
    match data {
        LiteralData::Symbol(name) => quoted(name, '|'),
        LiteralData::String(text) => quoted(text, '"'),
        LiteralData::Bignum(number) => number.to_string(),
        LiteralData::Ratio(number) => number.to_string(),
        LiteralData::Flonum(bits) => match f64::from_bits(*bits) {
            f64::INFINITY => "+inf.0".to_owned(),
            f64::NEG_INFINITY => "-inf.0".to_owned(),
            number if number.is_nan() => "+nan.0".to_owned(),
            number => format!("{number:e}"),
        },
        LiteralData::Bytevector(bytes) => {
            let bytes = bytes.iter().map(|byte| format!("{byte} "));
            format!("#u8({})", String::from_iter(bytes))
        }
        LiteralData::Pair(_) | LiteralData::Vector(_) => unreachable!("a datum has its own"),
    }
}

/// A string or a symbol, between two of `mark`.
pub(crate) fn quoted(text: &str, mark: char) -> String {
    let mut written = String::from(mark);
    for character in text.chars() {
        if character == mark || character == '\\' || character.is_control() {
            write!(written, "\\x{:x};", u32::from(character)).expect("a string takes text");
        } else {
            written.push(character);
        }
    }
    written.push(mark);
    written
}
