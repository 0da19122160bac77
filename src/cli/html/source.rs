//! Source files, with marks on some of their expressions.

use std::collections::BTreeMap;
use std::path::Path;

use maud::{Markup, Render, html};

/// Of a file with more lines than this, only those near a mark are shown.
const MOST_LINES: usize = 300;
const CONTEXT_LINES: u32 = 2;

/// A remark on the expression that starts at a column.
pub(crate) struct Mark {
    pub(crate) column: u32,
    pub(crate) class: &'static str,
    pub(crate) text: String,
}

/// The marks of one file, by line.
type Marks = BTreeMap<u32, Vec<Mark>>;

/// The program's file, and any other that has a mark.
pub(crate) struct Listings<'a> {
    files: BTreeMap<&'a str, Marks>,
    /// Whether the marked lines can be linked to. Only one such listing may be on a page.
    has_anchors: bool,
}

impl<'a> Listings<'a> {
    pub(crate) fn new(program: &'a str) -> Listings<'a> {
        Listings {
            files: BTreeMap::from([(program, Marks::new())]),
            has_anchors: false,
        }
    }

    pub(crate) fn with_anchors(self) -> Listings<'a> {
        Listings {
            has_anchors: true,
            ..self
        }
    }

    /// A place in the library has no file, and gets no mark.
    pub(crate) fn mark(&mut self, file: &'a str, line: u32, mark: Mark) {
        if !file.is_empty() {
            self.files
                .entry(file)
                .or_default()
                .entry(line)
                .or_default()
                .push(mark);
        }
    }

    /// The `id` of a line, once all the marks are made.
    pub(crate) fn anchor(&self, file: &str, line: u32) -> String {
        format!("line-{}-{line}", self.files.range(..file).count())
    }
}

impl Render for Listings<'_> {
    fn render(&self) -> Markup {
        html! {
            @for (file, marks) in &self.files {
                @if self.files.len() > 1 { h3 { (file) } }
                (listing(Path::new(file), marks, |line| self.has_anchors.then(|| self.anchor(file, line))))
            }
        }
    }
}

fn listing(file: &Path, marks: &Marks, anchor: impl Fn(u32) -> Option<String>) -> Markup {
    let Some(text) = crate::cli::reread(file) else {
        return html! { p.note { "This file cannot be read again." } };
    };
    let is_short = text.lines().count() <= MOST_LINES;
    let is_shown = |number: u32| {
        let mut near = marks.range(number.saturating_sub(CONTEXT_LINES)..=number + CONTEXT_LINES);
        is_short || near.next().is_some()
    };
    html! {
        div.source {
            @for (text, number) in text.lines().zip(1..) {
                @if is_shown(number) {
                    @let marks = marks.get(&number).map_or(&[][..], Vec::as_slice);
                    div.row id=[anchor(number).filter(|_| !marks.is_empty())] { (line(number, text, marks)) }
                } @else if number == 1 || is_shown(number - 1) {
                    div.row { span.number { "⋮" } }
                }
            }
        }
    }
}

fn line(number: u32, text: &str, marks: &[Mark]) -> Markup {
    let mut marks: Vec<&Mark> = marks.iter().collect();
    marks.sort_by_key(|mark| mark.column);
    let characters: Vec<char> = text.chars().collect();
    let piece = |range: std::ops::Range<usize>| String::from_iter(&characters[range]);
    let mut shown = 0;
    let mut code = Vec::new();
    for marks in marks.chunk_by(|first, second| first.column == second.column) {
        let start = (marks[0].column as usize)
            .saturating_sub(1)
            .clamp(shown, characters.len());
        let end = start + token_length(&characters[start..]);
        let classes: Vec<&str> = marks.iter().map(|mark| mark.class).collect();
        let texts: Vec<&str> = marks.iter().map(|mark| mark.text.as_str()).collect();
        code.push(html! {
            (piece(shown..start)) mark class=(classes.join(" ")) title=(texts.join("\n")) { (piece(start..end)) }
        });
        shown = end;
    }
    html! {
        span.number { (number) }
        code { @for piece in code { (piece) } (piece(shown..characters.len())) }
        span.remarks { @for mark in marks { mark.(mark.class) { (mark.text) } } }
    }
}

/// The length of an atom, or of an opening bracket and the operator after it.
fn token_length(text: &[char]) -> usize {
    let is_delimiter =
        |character: &&char| character.is_whitespace() || "()[]".contains(**character);
    let rest = text
        .iter()
        .skip(1)
        .take_while(|character| !is_delimiter(character));
    text.len().min(1 + rest.count())
}
