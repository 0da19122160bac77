//! Just enough JSON for the statistics. A crate for it would be linked into every program.

use std::fmt::{self, Display, Formatter, Write};

pub(crate) enum Json {
    Boolean(bool),
    Number(u128),
    String(&'static str),
    Array(Vec<Json>),
    Object(Vec<(&'static str, Json)>),
}

impl From<usize> for Json {
    fn from(number: usize) -> Json {
        Json::Number(number as u128)
    }
}

impl Display for Json {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { "," };
        match self {
            Json::Boolean(truth) => write!(out, "{truth}"),
            Json::Number(number) => write!(out, "{number}"),
            Json::String(text) => {
                out.write_char('"')?;
                for character in text.chars() {
                    match character {
                        '"' | '\\' | ..' ' => write!(out, "\\u{:04x}", u32::from(character))?,
                        _ => out.write_char(character)?,
                    }
                }
                out.write_char('"')
            }
            Json::Array(elements) => {
                out.write_char('[')?;
                for (index, element) in elements.iter().enumerate() {
                    write!(out, "{}\n{element}", comma(index))?;
                }
                out.write_char(']')
            }
            Json::Object(members) => {
                out.write_char('{')?;
                for (index, (key, value)) in members.iter().enumerate() {
                    write!(out, "{}\"{key}\":{value}", comma(index))?;
                }
                out.write_char('}')
            }
        }
    }
}
