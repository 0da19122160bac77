//! The source, marked with the default mode's nulls and the sites that still hold dead data.

use std::collections::BTreeMap;
use std::path::Path;

use maud::{Markup, html};

use crate::cli::compare::comparison::Comparison;
use crate::cli::units::Unit;

/// Of a file with more lines than this, only those near a mark are shown.
const MOST_LINES: usize = 300;
const CONTEXT_LINES: u32 = 2;

/// A remark on the expression that starts at a column.
struct Mark {
    column: u32,
    class: &'static str,
    text: String,
}

/// The marks of one file, by line.
type Marks = BTreeMap<u32, Vec<Mark>>;

pub(super) fn listings(program: &Comparison) -> Markup {
    let files = marks_by_file(program);
    html! {
        p.note {
            mark.null { "null" } " is where compiled code cuts a dead link or drops a dead value. "
            "After inlining, a link may start at a caller's variable; " code { "_" }
            " is a value without a name. "
            mark.dead { "dead" } " is where objects are made that are held after their last use."
        }
        @for (file, marks) in &files {
            @if files.len() > 1 { h3 { (file) } }
            (listing(Path::new(file), marks))
        }
    }
}

fn marks_by_file(program: &Comparison) -> BTreeMap<&str, Marks> {
    let nulls = program.strongest().nulls.iter().map(|null| {
        let mark = Mark {
            column: null.column,
            class: "null",
            text: format!("null: {}", null.link.as_deref().unwrap_or("a dead value")),
        };
        (null.file.as_str(), null.line, mark)
    });
    let dead_sites = program.dead_sites().iter().map(|dead| {
        let mark = Mark {
            column: dead.site.column,
            class: "dead",
            text: format!("{} dead", Unit::Bytes.show(dead.mean_dead_bytes)),
        };
        (dead.site.file.as_str(), dead.site.line, mark)
    });
    let mut files = BTreeMap::from([(program.file.as_str(), Marks::new())]);
    // A site in the library has no file.
    for (file, line, mark) in nulls.chain(dead_sites).filter(|at| !at.0.is_empty()) {
        let marks = files.entry(file).or_default();
        marks.entry(line).or_default().push(mark);
    }
    files
}

fn listing(file: &Path, marks: &Marks) -> Markup {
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
                    (line(number, text, marks.get(&number).map_or(&[], Vec::as_slice)))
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
        div.row {
            span.number { (number) }
            code { @for piece in code { (piece) } (piece(shown..characters.len())) }
            span.remarks { @for mark in marks { mark.(mark.class) { (mark.text) } } }
        }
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
