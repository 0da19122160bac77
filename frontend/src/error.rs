//! Why a program is refused. [`Sources`](crate::source::Sources) turns it into a diagnostic.

use crate::span::Span;

pub(crate) type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub(crate) struct Error {
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) help: Option<String>,
    /// Whether more text at the end of the file could mend it.
    pub(crate) is_unfinished: bool,
}

impl Error {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Error {
        Error {
            span,
            message: message.into(),
            help: None,
            is_unfinished: false,
        }
    }

    /// The file has ended before what starts at `span` has.
    pub(crate) fn unfinished(span: Span, message: impl Into<String>) -> Error {
        Error {
            is_unfinished: true,
            ..Error::new(span, message)
        }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Error {
        Error {
            help: Some(help.into()),
            ..self
        }
    }
}
