//! The range, the ticks and the title of an axis.

use crate::cli::units::Unit;

/// The most intervals between ticks that fit a narrow chart.
const MOST_INTERVALS: f64 = 5.0;

pub(crate) struct Axis {
    pub(super) title: String,
    /// Each tick's value and label.
    pub(super) ticks: Vec<(f64, String)>,
    range: [f64; 2],
    scale: fn(f64) -> f64,
}

impl Axis {
    /// From zero to a round number that no value exceeds. The title gains the unit.
    pub(crate) fn linear(title: &str, unit: Unit, values: impl IntoIterator<Item = f64>) -> Axis {
        let largest = values.into_iter().fold(1.0, f64::max);
        // Five of the unit at least, so that every tick is a whole number.
        let (size, name) = unit.multiple(largest / MOST_INTERVALS);
        let least_step = (largest / size / MOST_INTERVALS).max(1.0);
        let power = 10_f64.powf(least_step.log10().floor());
        let steps = [1.0, 2.0, 3.0, 4.0, 5.0].map(|factor| factor * power);
        let step = steps
            .into_iter()
            .find(|&step| step >= least_step)
            .unwrap_or(10.0 * power);
        let intervals = (largest / size / step).ceil();
        let ticks = (0..=intervals as u32).map(|index| f64::from(index) * step);
        Axis {
            title: if name.is_empty() {
                title.to_owned()
            } else {
                format!("{title} ({name})")
            },
            ticks: ticks.map(|tick| (tick * size, tick.to_string())).collect(),
            range: [0.0, intervals * step * size],
            scale: |value| value,
        }
    }

    /// Between two powers of ten. Each tick carries its unit.
    pub(crate) fn logarithmic(title: &str, unit: Unit, values: impl Iterator<Item = f64>) -> Axis {
        let scale = |value: f64| value.max(1.0).log10();
        let powers: Vec<f64> = values.map(scale).collect();
        let first = powers
            .iter()
            .copied()
            .reduce(f64::min)
            .unwrap_or(0.0)
            .floor();
        let last = powers.iter().copied().fold(first + 1.0, f64::max).ceil();
        // Labels with units are wider.
        let stride = ((last - first) / (MOST_INTERVALS - 1.0)).ceil() as usize;
        let ticks = (first as i32..=last as i32).step_by(stride).map(|power| {
            let tick = 10_f64.powi(power);
            let (size, name) = unit.multiple(tick);
            (tick, format!("{} {name}", tick / size))
        });
        Axis {
            title: format!("{title} (logarithmic)"),
            ticks: ticks.collect(),
            range: [first, last],
            scale,
        }
    }

    /// How far along the axis `value` lies, in percent.
    pub(super) fn place(&self, value: f64) -> f64 {
        let [start, end] = self.range;
        100.0 * ((self.scale)(value) - start) / (end - start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> String {
        let ticks: Vec<&str> = axis.ticks.iter().map(|(_, label)| label.as_str()).collect();
        format!("{}: {}", axis.title, ticks.join(", "))
    }

    #[test]
    fn linear_ticks_are_round() {
        let axis = Axis::linear("Heap", Unit::Bytes, [46e6]);
        assert_eq!(labels(&axis), "Heap (MiB): 0, 10, 20, 30, 40, 50");
        assert_eq!(axis.place(25.0 * 1024.0 * 1024.0), 50.0);
        assert_eq!(
            labels(&Axis::linear("Heap", Unit::Bytes, [])),
            "Heap (B): 0, 1"
        );
    }

    #[test]
    fn logarithmic_ticks_have_units() {
        let axis = Axis::logarithmic("Pause", Unit::Nanoseconds, [2e5, 3e6].into_iter());
        assert_eq!(labels(&axis), "Pause (logarithmic): 100 µs, 1 ms, 10 ms");
        assert_eq!(axis.place(1e6), 50.0);
    }
}
