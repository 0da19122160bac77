//! What the reports' pages are made of. A page has no script and loads nothing.
//!
//! `maud` escapes whatever is spliced in, so program text and file names stay text.

mod axis;
mod chart;
mod source;

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::table::Table;
pub(crate) use axis::Axis;
pub(crate) use chart::{Series, Style, chart, coordinates, heap_chart};
pub(crate) use source::{Listings, Mark};

/// The whole page of a `command`.
pub(crate) fn page(title: &str, command: &str, contents: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) " · hrac " (command) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body.(command) {
                main { (contents) }
                footer { "Measured by hrac " (env!("CARGO_PKG_VERSION")) " on " (crate::Triple::host()) "." }
            }
        }
    };
    page.into_string()
}

/// A table whose first row and first column are headings.
pub(crate) fn table(table: &Table) -> Markup {
    html! {
        div.scroll {
            table {
                thead { tr { @for cell in &table.rows[0] { th scope="col" { (cell) } } } }
                tbody {
                    @for row in &table.rows[1..] {
                        tr {
                            th scope="row" { (breakable(&row[0])) }
                            @for cell in &row[1..] { td { (cell) } }
                        }
                    }
                }
            }
        }
    }
}

/// Lets a narrow column break a path after a slash, and not within a name.
fn breakable(path: &str) -> Markup {
    html! {
        @for part in path.split_inclusive('/') { (part) @if part.ends_with('/') { wbr; } }
    }
}
