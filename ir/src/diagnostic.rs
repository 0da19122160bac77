//! An error in a program, with enough of its source to show it.

use crate::Position;

/// Why a Scheme or IR file was refused, or a warning about it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is wrong.
    pub excerpt: Option<Box<Excerpt>>,
    /// What might put it right.
    pub help: Option<String>,
    /// What else the user may want to know.
    pub note: Option<String>,
    /// Whether the program compiles all the same.
    pub is_warning: bool,
    /// The other errors and the warnings of the same program, if this is its first error.
    pub others: Vec<Diagnostic>,
}

/// A stretch of one line of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    /// Where the stretch starts.
    pub position: Position,
    /// Its length in characters.
    pub length: usize,
    /// The whole line, without its ending.
    pub line: String,
}

impl Diagnostic {
    /// An error with neither a position nor advice.
    pub fn new(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            message: message.into(),
            excerpt: None,
            help: None,
            note: None,
            is_warning: false,
            others: Vec::new(),
        }
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(excerpt) = &self.excerpt {
            write!(formatter, "{}: ", excerpt.position)?;
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}
