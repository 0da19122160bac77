//! Reads the tokens of one line, and makes errors that point into it.

use std::str::FromStr;

use crate::text::words::{is_name_character, is_number};
use crate::{Diagnostic, Excerpt, Name, Position};

pub(super) type Result<T> = std::result::Result<T, Diagnostic>;

/// A position in a line. Between tokens it rests on the start of the next one.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    file: &'a str,
    number: u32,
    line: &'a str,
    rest: &'a str,
}

/// A name as it is written, with its sigil and its suffix.
pub(super) struct Identifier<'a> {
    /// All of it, which is what tells one entity from another.
    pub(super) text: &'a str,
    /// The name in the source.
    pub(super) name: Name,
    pub(super) start: Cursor<'a>,
}

impl Identifier<'_> {
    /// An error that says that the name `is` something.
    pub(super) fn error(&self, is: &str) -> Diagnostic {
        let message = format!("`{}` {is}", self.text);
        self.start.error_over(self.text, message)
    }
}

impl<'a> Cursor<'a> {
    pub(super) fn new(file: &'a str, number: u32, line: &'a str) -> Cursor<'a> {
        Cursor {
            file,
            number,
            line,
            rest: line.trim_start(),
        }
    }

    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    /// Whether at most a comment is left.
    pub(super) fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.sees(";")
    }

    pub(super) fn end(&self) -> Result<()> {
        if !self.is_at_end() {
            return Err(self.expected("the end of the line"));
        }
        Ok(())
    }

    pub(super) fn sees(&self, start: &str) -> bool {
        self.rest.starts_with(start)
    }

    /// Takes the punctuation `mark` if it is next.
    pub(super) fn eat(&mut self, mark: &str) -> bool {
        let seen = self.sees(mark);
        if seen {
            self.take(mark.len());
        }
        seen
    }

    pub(super) fn expect(&mut self, mark: &str) -> Result<()> {
        if !self.eat(mark) {
            return Err(self.expected(&format!("`{mark}`")));
        }
        Ok(())
    }

    /// The keyword or the integer that is next; empty if there is none.
    pub(super) fn word(&self) -> &'a str {
        self.run(|character| character.is_alphanumeric() || character == '-')
    }

    /// As [`Cursor::word`], for the name of an op or a double.
    pub(super) fn dotted_word(&self) -> &'a str {
        self.run(|character| is_name_character(character) || character == '.')
    }

    /// Takes the keyword `word` if it is next.
    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.word() == word && self.eat(word)
    }

    /// Takes the next word and gives its `meaning`. If it has none, `what` was expected.
    pub(super) fn choose<T>(
        &mut self,
        what: &str,
        meaning: impl Fn(&str) -> Option<T>,
    ) -> Result<T> {
        let word = self.word();
        let chosen = meaning(word).ok_or_else(|| self.expected(what))?;
        self.take(word.len());
        Ok(chosen)
    }

    pub(super) fn integer<T: FromStr>(&mut self, what: &str) -> Result<T> {
        self.choose(what, |word| word.parse().ok())
    }

    /// A double, by its bits.
    pub(super) fn float(&mut self) -> Result<u64> {
        let word = self.dotted_word();
        let bits = match word.strip_prefix("0x") {
            Some(digits) => u64::from_str_radix(digits, 16).ok(),
            None => word.parse().map(f64::to_bits).ok(),
        };
        let bits = bits.ok_or_else(|| self.expected("a floating-point number"))?;
        self.take(word.len());
        Ok(bits)
    }

    pub(super) fn string(&mut self) -> Result<String> {
        let text = self.quoted()?;
        self.take(0);
        Ok(text)
    }

    /// A name after `sigil`, bare or in quotes, and perhaps a suffix such as `.1`.
    pub(super) fn identifier(&mut self, sigil: &str, what: &str) -> Result<Identifier<'a>> {
        let start = *self;
        let after_sigil = self.rest.strip_prefix(sigil);
        self.rest = after_sigil.ok_or_else(|| start.expected(what))?;
        let name = match self.run(is_name_character) {
            "" if self.sees("\"") => self.quoted()?.into(),
            "" => return Err(start.expected(what)),
            bare => {
                self.rest = &self.rest[bare.len()..];
                bare.into()
            }
        };
        if let Some(suffix) = self.rest.strip_prefix('.') {
            let after = suffix.trim_start_matches(|digit: char| digit.is_ascii_digit());
            if after.len() < suffix.len() {
                self.rest = after;
            }
        }
        let text = &start.rest[..start.rest.len() - self.rest.len()];
        self.take(0);
        Ok(Identifier { text, name, start })
    }

    /// Items with commas between them, in a pair of `brackets`.
    pub(super) fn list<T>(
        &mut self,
        brackets: &str,
        mut item: impl FnMut(&mut Cursor<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        let (open, close) = brackets.split_at(1);
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// As [`Cursor::list`] in parentheses, which an empty list may leave out.
    pub(super) fn optional_list<T>(
        &mut self,
        item: impl FnMut(&mut Cursor<'a>) -> Result<T>,
    ) -> Result<Vec<T>> {
        if self.sees("(") {
            self.list("()", item)
        } else {
            Ok(Vec::new())
        }
    }

    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        if self.is_at_end() {
            return self.error_over("", format!("expected {what}, but the line ends"));
        }
        let found = match self.dotted_word() {
            "" => &self.rest[..self.rest.ceil_char_boundary(1)],
            word => word,
        };
        let message = format!("expected {what}, found `{}`", found.escape_debug());
        self.error_over(found, message)
    }

    /// An error about the rest of the line.
    pub(super) fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.error_over(self.rest.trim_end(), message)
    }

    /// An error about `text`, which starts here.
    pub(super) fn error_over(&self, text: &str, message: impl Into<String>) -> Diagnostic {
        let before = self.line[..self.line.len() - self.rest.len()].chars();
        let excerpt = Excerpt {
            position: Position {
                file: self.file.into(),
                line: self.number,
                column: u32::try_from(before.count() + 1).unwrap_or(u32::MAX),
            },
            length: text.chars().count(),
            line: self.line.to_owned(),
        };
        Diagnostic {
            excerpt: Some(Box::new(excerpt)),
            ..Diagnostic::new(message)
        }
    }

    pub(super) fn sees_digit(&self) -> bool {
        !self.word().is_empty() && is_number(self.word())
    }

    /// A string, without the space after it.
    fn quoted(&mut self) -> Result<String> {
        let start = *self;
        let after_quote = self.rest.strip_prefix('"');
        self.rest = after_quote.ok_or_else(|| start.expected("a string"))?;
        let mut text = String::new();
        loop {
            let plain = self.run(|character| !matches!(character, '"' | '\\'));
            text.push_str(plain);
            self.rest = &self.rest[plain.len()..];
            if let Some(rest) = self.rest.strip_prefix('"') {
                self.rest = rest;
                return Ok(text);
            }
            let escape = self.rest.strip_prefix('\\');
            let escape = escape.ok_or_else(|| start.error("this string is never closed"))?;
            let unknown = r#"unknown escape: there are \", \\, \n and \u{HEX}"#;
            let (character, rest) =
                unescape(escape).ok_or_else(|| self.error_over("\\", unknown))?;
            text.push(character);
            self.rest = rest;
        }
    }

    fn run(&self, belongs: impl Fn(char) -> bool) -> &'a str {
        let after = self.rest.trim_start_matches(belongs);
        &self.rest[..self.rest.len() - after.len()]
    }

    fn take(&mut self, bytes: usize) {
        self.rest = self.rest[bytes..].trim_start();
    }
}

/// The character that the text after a backslash stands for, and what follows it.
fn unescape(text: &str) -> Option<(char, &str)> {
    match text.split_at_checked(1)? {
        ("\"", rest) => Some(('"', rest)),
        ("\\", rest) => Some(('\\', rest)),
        ("n", rest) => Some(('\n', rest)),
        ("u", rest) => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        }
        _ => None,
    }
}
