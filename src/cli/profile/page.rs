//! The report as one page: the roots over time, the holders, the dominator tree and the source.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use hrac_abi::census::Log;
use maud::{Markup, html};

use super::links;
use super::report::{Holder, NEGLIGIBLE_DIVISOR, Place, Report};
use super::tree::{Branch, Tree};
use crate::cli::html::{self, Listings, Mark, Series, Style};
use crate::cli::units::{Unit, ratio};
use crate::passes::heap::vocabulary::{Root, Vocabulary};

const COLOURS: [&str; 5] = ["first", "second", "third", "fourth", "fifth"];
/// A root gets no line if the peak is always more than this many times its size.
const FLAT_DIVISOR: u64 = 100;

pub(super) fn page(report: &Report, tree: &Tree, log: &Log, vocabulary: &Vocabulary) -> String {
    let (peak, listings) = (report.peak_live_bytes, listings(report));
    let trunks = tree
        .trunks
        .iter()
        .map(|(owners, trunk)| (owners.list(Root::to_string), trunk));
    let contents = html! {
        h1 { (report.file) }
        p.lede { (report.headline()) }
        h2 { "Holders over time" }
        (html::heap_chart(&series(log, vocabulary)))
        div.beside {
            div {
                h2 { "Holders at the peak" }
                @for (each, number) in report.holders.iter().zip(1..) { (holder(each, number, peak, &listings)) }
                h2 { "All that is retained" }
                p.note { "Open a line to see what is beneath it. Its bar is its share of the peak, and the orange part is never used again." }
                div.tree { (branches(trunks.collect(), peak)) }
                p.note { (report.caveats().join(" ")) }
            }
            aside { h2 { "Source" } (listings) }
        }
    };
    html::page(&report.file, "profile", contents)
}

/// A line for each of the roots that were ever largest, and one for the whole heap.
fn series(log: &Log, vocabulary: &Vocabulary) -> Vec<Series> {
    let (mut names, mut curves) = (HashMap::new(), BTreeMap::<String, Vec<u64>>::new());
    for (index, sample) in log.samples.iter().enumerate() {
        for &(link, bytes) in sample.roots.iter().filter(|&&(_, bytes)| bytes > 0) {
            let name: &String = names
                .entry(link)
                .or_insert_with(|| links::root(link, vocabulary).to_string());
            curves
                .entry(name.clone())
                .or_insert_with(|| vec![0; log.samples.len()])[index] += bytes;
        }
    }
    let mut curves = Vec::from_iter(curves);
    curves.sort_by_key(|(_, curve)| Reverse(curve.iter().copied().max()));
    curves.retain(|(_, curve)| {
        curve
            .iter()
            .any(|&it| it > log.progress.peak_bytes / FLAT_DIVISOR)
    });
    let points = |curve: Vec<u64>| {
        let samples = log.samples.iter().zip(curve);
        samples
            .map(|(sample, bytes)| [sample.allocated_bytes as f64, bytes as f64])
            .collect()
    };
    let lines = curves
        .into_iter()
        .zip(COLOURS)
        .map(|((label, curve), class)| Series {
            label,
            class,
            style: Style::Line,
            points: points(curve),
        });
    let whole = Series {
        label: "the whole heap".into(),
        class: "limit",
        style: Style::Area,
        points: points(log.samples.iter().map(|sample| sample.live_bytes).collect()),
    };
    lines.chain([whole]).collect()
}

fn listings(report: &Report) -> Listings<'_> {
    let mut listings = Listings::new(&report.file).with_anchors();
    for (holder, number) in report.holders.iter().zip(1..) {
        let sites = holder.sites.iter();
        let made = sites.map(|it| {
            (
                &it.place,
                "made",
                format!("{} of #{number}", Unit::Bytes.show(it.bytes)),
            )
        });
        let kept = holder.kept_by.iter().map(|it| {
            (
                it.culprit().unwrap_or(&it.place),
                "kept",
                format!("keeps #{number}"),
            )
        });
        for (place, class, text) in made.chain(kept) {
            listings.mark(
                &place.file,
                place.line,
                Mark {
                    column: place.column,
                    class,
                    text,
                },
            );
        }
    }
    listings
}

fn holder(holder: &Holder, number: usize, peak: u64, listings: &Listings) -> Markup {
    let link = |place: &Place, text: &str| {
        html! {
            @if place.file.is_empty() { (text) } @else { a href={ "#" (listings.anchor(&place.file, place.line)) } { (text) } }
        }
    };
    html! {
        section.tile.holder {
            h3 { "#" (number) " " (holder.title) }
            dl {
                dt { "retains" }
                dd { (holder.amounts(peak)) }
                dt { "allocated" }
                @for site in &holder.sites {
                    dd { (Unit::Bytes.show(site.bytes)) " at " (link(&site.place, &site.place.to_string())) " " (site.who) }
                }
                @if let Some(keeper) = &holder.kept_by {
                    dt { "kept since" }
                    dd { (link(&keeper.place, &keeper.reason)) }
                    @if let Some(place) = keeper.culprit() {
                        dt { "fetched at" }
                        dd { (link(place, &place.to_string())) }
                    }
                }
            }
        }
    }
}

/// Those that hold most of the heap are open from the start.
fn branches(all: Vec<(String, &Branch)>, peak: u64) -> Markup {
    let is_shown = |branch: &Branch| branch.retained.bytes > peak / NEGLIGIBLE_DIVISOR;
    let width = |part, whole| format!("width: {:.1}%", 100.0 * ratio(part, whole).unwrap_or(0.0));
    html! {
        ul {
            @for (name, branch) in all.into_iter().filter(|(_, branch)| is_shown(branch)) {
                @let size = branch.retained;
                @let line = html! {
                    b { (name) } " " (Unit::Bytes.show(size.bytes)) ", " (Unit::Bytes.show(size.dead)) " never used again"
                    span.share style=(width(size.bytes, peak)) { span style=(width(size.dead, size.bytes)) {} }
                };
                @let children = Vec::from_iter(branch.children().into_iter().map(|(word, it)| (word.text.clone(), it)));
                li {
                    @if children.iter().any(|(_, child)| is_shown(child)) {
                        details open[size.bytes > peak / 2] { summary { (line) } (branches(children, peak)) }
                    } @else {
                        div.leaf { (line) }
                    }
                }
            }
        }
    }
}
