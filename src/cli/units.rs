//! Numbers as people read them.

/// What a number counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    Bytes,
    Nanoseconds,
    Count,
}

impl Unit {
    /// The amount to three significant digits, as in `13.7 MiB`. A count is exact.
    pub(crate) fn show(self, amount: u64) -> String {
        match self.multiple(amount as f64) {
            (_, "") => amount.to_string(),
            (1.0, name) => format!("{amount} {name}"),
            (size, name) => format!("{} {name}", three_digits(amount as f64 / size)),
        }
    }

    /// The size and the name of the largest multiple of the unit that `amount` reaches.
    pub(crate) fn multiple(self, amount: f64) -> (f64, &'static str) {
        let (step, names): (f64, &[&str]) = match self {
            Unit::Bytes => (1024.0, &["B", "KiB", "MiB", "GiB", "TiB"]),
            Unit::Nanoseconds => (1000.0, &["ns", "µs", "ms", "s"]),
            Unit::Count => (1.0, &[""]),
        };
        let reached = (1..names.len()).take_while(|&power| amount >= step.powi(power as i32));
        let power = reached.count();
        (step.powi(power as i32), names[power])
    }
}

/// How many times `base` goes into `amount`; none if the base is zero.
pub(crate) fn ratio(amount: u64, base: u64) -> Option<f64> {
    (base > 0).then(|| amount as f64 / base as f64)
}

/// Of the ratios that are not zero, since one zero would hide all the others.
pub(crate) fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = ratios.filter(|&ratio| ratio > 0.0).map(f64::ln).collect();
    let count = logarithms.len() as f64;
    (count > 0.0).then(|| (logarithms.iter().sum::<f64>() / count).exp())
}

/// A ratio such as `0.31×`, with enough digits to tell a small one from zero.
pub(crate) fn show_ratio(ratio: Option<f64>) -> String {
    match ratio {
        None => "-".to_owned(),
        Some(ratio) if ratio > 0.0 && ratio < 0.001 => "<0.001×".to_owned(),
        Some(ratio) if ratio > 0.0 && ratio < 0.01 => format!("{ratio:.3}×"),
        Some(ratio) => format!("{}×", three_digits(ratio)),
    }
}

fn three_digits(number: f64) -> String {
    let decimals = usize::from(number < 99.95) + usize::from(number < 9.995);
    format!("{number:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_have_three_digits() {
        assert_eq!(Unit::Bytes.show(0), "0 B");
        assert_eq!(Unit::Bytes.show(1023), "1023 B");
        assert_eq!(Unit::Bytes.show(1024), "1.00 KiB");
        assert_eq!(Unit::Bytes.show(14_400_064), "13.7 MiB");
        assert_eq!(Unit::Nanoseconds.show(9_999), "10.0 µs");
        assert_eq!(Unit::Nanoseconds.show(1_234_000_000_000), "1234 s");
        assert_eq!(Unit::Count.show(1_234_567), "1234567");
    }

    #[test]
    fn small_ratios_are_not_zero() {
        assert_eq!(show_ratio(ratio(0, 5)), "0.00×");
        assert_eq!(show_ratio(ratio(1, 382)), "0.003×");
        assert_eq!(show_ratio(ratio(1, 5000)), "<0.001×");
        assert_eq!(show_ratio(ratio(382, 1)), "382×");
        assert_eq!(show_ratio(ratio(1, 0)), "-");
    }
}
