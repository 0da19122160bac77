//! Charts in SVG.
//!
//! Everything is placed in percent of the plot, so a chart fits any width while its text and its
//! lines keep their size.

use std::collections::BTreeSet;

use maud::{Markup, html};

use super::axis::Axis;
use crate::cli::units::Unit;

pub(crate) struct Series {
    pub(crate) label: String,
    /// It gives the colour.
    pub(crate) class: &'static str,
    pub(crate) style: Style,
    pub(crate) points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy)]
pub(crate) enum Style {
    Line,
    /// A dashed line, shaded below.
    Area,
    /// A dot for each point, on a stem from the axis.
    Stems,
}

pub(crate) fn chart(series: &[Series], x: &Axis, y: &Axis) -> Markup {
    if series.iter().all(|series| series.points.is_empty()) {
        return html! { p.note { "The program allocates too little to need a collection." } };
    }
    html! {
        figure {
            figcaption {
                span.title { (y.title) }
                span.legend { @for series in series { span.key.(series.class) { (series.label) } } }
            }
            svg.plot role="img" aria-label={ (y.title) " against " (x.title) } {
                @for (tick, label) in &y.ticks {
                    @let at = format!("{:.2}%", 100.0 - y.place(*tick));
                    line.grid x1="0" x2="100%" y1=(at) y2=(at) {}
                    text x="-8" y=(at) dy="0.32em" text-anchor="end" { (label) }
                }
                @for (tick, label) in &x.ticks {
                    @let at = format!("{:.2}%", x.place(*tick));
                    line.grid x1=(at) x2=(at) y1="0" y2="100%" {}
                    text x=(at) y="100%" dy="1.6em" text-anchor="middle" { (label) }
                }
                svg viewBox="0 0 100 100" preserveAspectRatio="none" {
                    @for series in series { g.(series.class) { (marks(series, x, y)) } }
                }
            }
            p.title { (x.title) }
        }
    }
}

/// The x or the y of every point.
pub(crate) fn coordinates(series: &[Series], dimension: usize) -> impl Iterator<Item = f64> {
    let points = series.iter().flat_map(|series| &series.points);
    points.map(move |point| point[dimension])
}

/// Sizes against the bytes that have been allocated.
pub(crate) fn heap_chart(series: &[Series]) -> Markup {
    let x = Axis::linear("Allocated so far", Unit::Bytes, coordinates(series, 0));
    let y = Axis::linear("Live heap", Unit::Bytes, coordinates(series, 1));
    chart(series, &x, &y)
}

fn marks(series: &Series, x: &Axis, y: &Axis) -> Markup {
    let places = series.points.iter();
    let places =
        places.map(|&[across, up]| format!("{:.1},{:.1}", x.place(across), 100.0 - y.place(up)));
    // Points that fall on one place are drawn once, which bounds the page of a long run.
    let mut places: Vec<String> = places.collect();
    places.dedup();
    let Some(first) = places.first() else {
        return html! {};
    };
    let line = format!("M{first}L{}", places.join(" "));
    let each = |stroke: &str| -> String {
        BTreeSet::from_iter(&places)
            .iter()
            .map(|place| format!("M{place}{stroke}"))
            .collect()
    };
    match series.style {
        Style::Line => html! { path.line d=(line) {} },
        Style::Area => {
            let start = x.place(series.points[0][0]);
            html! { path.area d=(format!("{line}V100H{start:.1}Z")) {} path.line.dashed d=(line) {} }
        }
        Style::Stems => html! { path.stems d=(each("V100")) {} path.dots d=(each("h0")) {} },
    }
}
