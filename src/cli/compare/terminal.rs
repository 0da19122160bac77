//! The report as text.

use hrac_abi::terminal::printable;

use super::comparison::{Comparison, summary};
use crate::cli::statistics::{Metric, Sample};
use crate::cli::units::Unit;

const PLOT_COLUMNS: usize = 58;
const PLOT_ROWS: usize = 2;
/// A character filled to each eighth of its height.
const BARS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];
const DEAD_SITES: usize = 3;

pub(super) fn report(programs: &[Comparison]) -> String {
    let mut paragraphs: Vec<String> = programs.iter().flat_map(paragraphs).collect();
    if programs.len() > 1 {
        paragraphs.push(summary(programs).to_string());
    }
    paragraphs.join("\n")
}

fn paragraphs(program: &Comparison) -> Vec<String> {
    let mut paragraphs = vec![
        format!("{}: {}\n", printable(&program.file), program.agreement()),
        program.table().to_string(),
    ];
    paragraphs.extend(program.remarks().iter().map(|remark| format!("{remark}\n")));
    paragraphs.extend(plot(program));
    if !program.dead_sites().is_empty() {
        let table = program.dead_site_table(DEAD_SITES);
        paragraphs.push(format!(
            "Dead data that {} still holds:\n{table}",
            program.strongest().name
        ));
    }
    paragraphs.push(program.method().join("\n") + "\n");
    paragraphs
}

/// A strip for each mode and one for the limit, all to one scale; none if nothing was ever live.
fn plot(program: &Comparison) -> Option<String> {
    let modes = program.modes.iter();
    let modes = modes.map(|mode| (mode.name, &mode.curve, mode.figures[&Metric::PeakLive]));
    let strips: Vec<_> = modes
        .chain([("limit", &program.limit_curve, program.limit_bytes)])
        .collect();
    let top = strips
        .iter()
        .map(|&(_, _, peak)| peak)
        .max()
        .filter(|&top| top > 0)?;
    let allocated = program
        .modes
        .iter()
        .map(|mode| mode.figures[&Metric::Allocated])
        .max()?;
    let mut plot = format!(
        "Live heap while {} is allocated:\n",
        Unit::Bytes.show(allocated)
    );
    for (name, curve, peak) in strips {
        let heights =
            columns(curve, allocated).map(|bytes| (bytes * 8 * PLOT_ROWS as u64).div_ceil(top));
        for row in (0..PLOT_ROWS).rev() {
            let bars =
                heights.map(|eighths| BARS[(eighths as usize).saturating_sub(8 * row).min(8)]);
            let bars = String::from_iter(bars);
            let line = match row {
                0 => format!("{name:<6} {bars} {:>9}", Unit::Bytes.show(peak)),
                _ => format!("{:6} {bars}", ""),
            };
            plot += line.trim_end();
            plot += "\n";
        }
    }
    Some(plot)
}

/// The highest sample in each column. A gap between two samples repeats the first.
fn columns(curve: &[Sample], allocated: u64) -> [u64; PLOT_COLUMNS] {
    let mut samples = curve.iter().peekable();
    let mut latest = 0;
    std::array::from_fn(|column| {
        let end = allocated * (column as u64 + 1) / PLOT_COLUMNS as u64;
        if samples.peek().is_none() {
            return 0;
        }
        let mut highest = None;
        while let Some(sample) = samples.next_if(|sample| sample.allocated_bytes <= end) {
            latest = sample.live_bytes;
            highest = highest.max(Some(latest));
        }
        highest.unwrap_or(latest)
    })
}
