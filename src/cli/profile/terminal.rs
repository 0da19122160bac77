//! The report as text.

use std::path::Path;

use hrac_abi::terminal::printable;

use super::report::{Holder, Place, Report};
use crate::cli::units::Unit;

const MAX_HOLDERS: usize = 5;
const MAX_SITES: usize = 3;
const MAX_EXCERPT_LENGTH: usize = 100;

pub(super) fn report(report: &Report) -> String {
    let mut lines = vec![String::new(), report.headline()];
    for (holder, number) in report.holders.iter().take(MAX_HOLDERS).zip(1..) {
        lines.extend([String::new(), format!("{number}. {}", holder.title)]);
        let rows = rows(holder, report.peak_live_bytes).into_iter();
        lines.extend(rows.map(|(label, text)| format!("   {label:<10} {text}")));
    }
    lines.push(String::new());
    lines.extend(report.caveats());
    lines.iter().map(|line| printable(line) + "\n").collect()
}

fn rows(holder: &Holder, peak: u64) -> Vec<(&'static str, String)> {
    let mut rows = vec![("retains", holder.amounts(peak))];
    for (site, label) in holder
        .sites
        .iter()
        .take(MAX_SITES)
        .zip(["allocated", "", ""])
    {
        let text = format!(
            "{} at {} {}",
            Unit::Bytes.show(site.bytes),
            site.place,
            site.who
        );
        rows.push((label, text.trim_end().into()));
    }
    if let Some(keeper) = &holder.kept_by {
        rows.push(("kept since", keeper.reason.clone()));
        if let Some(place) = keeper.culprit() {
            rows.push(("fetched at", place.to_string()));
            rows.extend(excerpt(place).map(|line| ("", line)));
        }
    }
    rows
}

fn excerpt(place: &Place) -> Option<String> {
    let text = crate::cli::reread(Path::new(&place.file))?;
    let line = text.lines().nth((place.line as usize).checked_sub(1)?)?;
    let line = String::from_iter(
        line.trim()
            .replace('\t', " ")
            .chars()
            .take(MAX_EXCERPT_LENGTH),
    );
    Some(format!("{} | {line}", place.line))
}
