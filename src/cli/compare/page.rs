//! The report as one page.

use maud::{Markup, html};

use super::comparison::{Comparison, Measurement, summary};
use crate::cli::html::{self, Axis, Listings, Mark, Series, Style, chart, coordinates, table};
use crate::cli::statistics::{Metric, Sample};
use crate::cli::units::{Unit, ratio};

pub(super) fn page(programs: &[Comparison]) -> String {
    let title = match programs {
        [program] => program.file.clone(),
        _ => format!("{} programs", programs.len()),
    };
    let contents = html! {
        @if programs.len() > 1 { (overview(&title, programs)) }
        @for (index, program) in programs.iter().enumerate() {
            article id={ "program-" (index) } { (article(program)) }
        }
    };
    html::page(&title, "compare", contents)
}

fn overview(title: &str, programs: &[Comparison]) -> Markup {
    html! {
        article.summary {
            h1 { (title) }
            p.lede { "With heap reference analysis, over the same without it. Lower is better." }
            (table(&summary(programs)))
            nav {
                @for (index, program) in programs.iter().enumerate() {
                    a href={ "#program-" (index) } { (program.file) } " "
                }
            }
        }
    }
}

fn article(program: &Comparison) -> Markup {
    html! {
        h1 { (program.file) }
        p.lede {
            "Without heap reference analysis (" b { "off" } "), with compiled nulls (" b { "nulls" }
            "), and with guided marking too (" b { "guided" } "). Here " (program.agreement()) "."
            @if program.status != 0 { " Each ends with status " (program.status) "." }
            @for remark in program.remarks() { " " (remark) }
        }
        div.headline {
            @for metric in [Metric::PeakHeap, Metric::PeakLive, Metric::PauseMax] {
                (tile(program, metric))
            }
        }
        h2 { "Live heap" }
        (heap_chart(program))
        div.pair {
            section { h2 { "Pauses over time" } (pause_chart(program)) }
            section { h2 { "Distribution of pauses" } (distribution_chart(program)) }
        }
        h2 { "All figures" }
        (table(&program.table()))
        p.note { (program.method().join(" ")) }
        h2 { "Dead data that guided still holds" }
        @if program.dead_sites().is_empty() {
            p.note { "None to speak of: objects go at the first full collection after their last use." }
        } @else {
            (table(&program.dead_site_table(usize::MAX)))
        }
        h2 { "Source" }
        (source(program))
    }
}

/// The source, marked with the default mode's nulls and the sites that still hold dead data.
fn source(program: &Comparison) -> Markup {
    let mut listings = Listings::new(&program.file);
    for null in &program.strongest().nulls {
        let text = format!("null: {}", null.link.as_deref().unwrap_or("a dead value"));
        listings.mark(
            &null.file,
            null.line,
            Mark {
                column: null.column,
                class: "null",
                text,
            },
        );
    }
    for dead in program.dead_sites() {
        let (site, text) = (
            &dead.site,
            format!("{} dead", Unit::Bytes.show(dead.mean_dead_bytes)),
        );
        listings.mark(
            &site.file,
            site.line,
            Mark {
                column: site.column,
                class: "dead",
                text,
            },
        );
    }
    html! {
        p.note {
            mark.null { "null" } " is where compiled code cuts a dead link or drops a dead value. "
            "After inlining, a link may start at a caller's variable; " code { "_" }
            " is a value without a name. "
            mark.dead { "dead" } " is where objects are made that are held after their last use."
        }
        (listings)
    }
}

/// One metric with and without the analysis, and a bar for each mode.
fn tile(program: &Comparison, metric: Metric) -> Markup {
    let amount = |mode: &Measurement| mode.figures[&metric];
    let largest = program.modes.iter().map(amount).max().unwrap_or(0);
    let percent = |mode| 100.0 * ratio(amount(mode), largest).unwrap_or(0.0);
    html! {
        section.tile {
            h2 { (metric.label()) }
            p.change {
                @if program.baseline().heap_exhausted || program.strongest().heap_exhausted { "out of heap" }
                @else { (change(amount(program.baseline()), amount(program.strongest()))) }
            }
            div.bars {
                @for mode in &program.modes {
                    span { (mode.name) }
                    span.bar.(mode.name) style=(format!("width: {:.1}%", percent(mode))) {}
                    span.amount { (mode.show(metric)) }
                }
            }
        }
    }
}

fn change(before: u64, after: u64) -> String {
    let direction = if after < before { "less" } else { "more" };
    match ratio(before.max(after), before.min(after)) {
        None if before == after => "none".to_owned(),
        None if after == 0 => "none left".to_owned(),
        None => "up from none".to_owned(),
        Some(..1.05) => "about the same".to_owned(),
        Some(factor @ ..9.95) => format!("{factor:.1}× {direction}"),
        Some(factor) => format!("{factor:.0}× {direction}"),
    }
}

fn heap_chart(program: &Comparison) -> Markup {
    let points = |curve: &[Sample]| {
        curve
            .iter()
            .map(|sample| [sample.allocated_bytes as f64, sample.live_bytes as f64])
            .collect()
    };
    let mut series = each_mode(program, Style::Line, |mode| points(&mode.curve));
    series.push(Series {
        label: "limit".into(),
        class: "limit",
        style: Style::Area,
        points: points(&program.limit_curve),
    });
    html::heap_chart(&series)
}

fn pause_chart(program: &Comparison) -> Markup {
    let series = each_mode(program, Style::Stems, |mode| {
        let pauses = mode.history.iter();
        pauses
            .map(|pause| [pause.start_ns as f64, pause.pause_ns as f64])
            .collect()
    });
    let x = Axis::linear(
        "Time since the start",
        Unit::Nanoseconds,
        coordinates(&series, 0),
    );
    let y = Axis::linear("Pause", Unit::Nanoseconds, coordinates(&series, 1));
    chart(&series, &x, &y)
}

fn distribution_chart(program: &Comparison) -> Markup {
    let series = each_mode(program, Style::Line, |mode| {
        let mut pauses: Vec<u64> = mode.history.iter().map(|pause| pause.pause_ns).collect();
        pauses.sort_unstable();
        let percent = |rank: usize| 100.0 * rank as f64 / pauses.len() as f64;
        let steps = pauses.iter().enumerate();
        steps
            .flat_map(|(rank, &pause)| [rank, rank + 1].map(|rank| [pause as f64, percent(rank)]))
            .collect()
    });
    let x = Axis::logarithmic("Pause", Unit::Nanoseconds, coordinates(&series, 0));
    let y = Axis::linear("Pauses this short or shorter (%)", Unit::Count, [100.0]);
    chart(&series, &x, &y)
}

fn each_mode(
    program: &Comparison,
    style: Style,
    points: impl Fn(&Measurement) -> Vec<[f64; 2]>,
) -> Vec<Series> {
    let modes = program.modes.iter();
    modes
        .map(|mode| Series {
            label: mode.name.into(),
            class: mode.name,
            style,
            points: points(mode),
        })
        .collect()
}
