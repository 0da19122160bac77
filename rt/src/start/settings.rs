//! The `HRAC_*` environment variables.

use std::env;
use std::ffi::OsString;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use hrac_gc::{GIB, KIB, MIB};

use super::memory_limits;

pub(crate) struct Settings {
    /// Where to write the statistics.
    pub(crate) statistics: Option<PathBuf>,
    /// A size that the live heap reaches, if its peak is to be found.
    pub(crate) find_peak: Option<usize>,
    pub(crate) collector: hrac_gc::Settings,
}

impl Settings {
    pub(crate) fn from_environment() -> Result<Settings, String> {
        // The defaults leave room for the side tables, so that a runaway program meets a limit
        // before the system kills it.
        let memory = memory_limits::available_memory();
        Ok(Settings {
            statistics: variable("HRAC_STATS").map(PathBuf::from),
            find_peak: size("HRAC_FIND_PEAK")?,
            collector: hrac_gc::Settings {
                collect_every: size("HRAC_GC_EVERY")?,
                collect_young_every: size("HRAC_YOUNG_GC_EVERY")?,
                max_pause: time("HRAC_MAX_PAUSE")?,
                max_heap: size("HRAC_MAX_HEAP")?.unwrap_or(memory / 8 * 5),
                max_stack: size("HRAC_MAX_STACK")?.unwrap_or((memory / 4).min(4 * GIB)),
            },
        })
    }
}

fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

fn size(name: &str) -> Result<Option<usize>, String> {
    let expected =
        "a size: expected a positive number of bytes with an optional K, M or G, such as 64M";
    parsed(name, parse_size, expected)
}

fn time(name: &str) -> Result<Option<Duration>, String> {
    let expected =
        "a time: expected a positive number with us, ms or s, such as 5ms, of at most a day";
    parsed(name, parse_time, expected)
}

fn parsed<T>(
    name: &str,
    parse: fn(&str) -> Option<T>,
    expected: &str,
) -> Result<Option<T>, String> {
    let Some(value) = variable(name) else {
        return Ok(None);
    };
    let value = value.to_string_lossy();
    let refusal = || format!("{name} is `{value}`, which is not {expected}");
    parse(&value).map(Some).ok_or_else(refusal)
}

fn parse_time(text: &str) -> Option<Duration> {
    const DAY: f64 = 86_400.0;
    let units = [("us", 1e-6), ("ms", 1e-3), ("s", 1.0)];
    let split = |(name, unit)| Some((text.trim().strip_suffix(name)?, unit));
    let (number, unit): (&str, f64) = units.into_iter().find_map(split)?;
    let seconds = number.trim_end().parse::<f64>().ok()? * unit;
    (1e-9..=DAY)
        .contains(&seconds)
        .then(|| Duration::from_secs_f64(seconds))
}

const UNITS: [(char, usize); 3] = [('G', GIB), ('M', MIB), ('K', KIB)];

fn parse_size(text: &str) -> Option<usize> {
    let text = text.trim().to_ascii_uppercase();
    let split = |&(letter, unit)| Some((text.strip_suffix(letter)?, unit));
    let (digits, unit) = UNITS.iter().find_map(split).unwrap_or((&text, 1));
    let bytes = digits.parse::<usize>().ok()?.checked_mul(unit)?;
    (1..=isize::MAX as usize).contains(&bytes).then_some(bytes)
}

/// A number of bytes, shown as one would write it in a variable.
pub(crate) struct Size(pub(crate) usize);

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let suits = |unit: usize| self.0.is_multiple_of(unit) || self.0 / unit >= 100;
        match UNITS.iter().find(|&&(_, unit)| suits(unit)) {
            Some((letter, unit)) => write!(formatter, "{}{letter}", self.0 / unit),
            None => write!(formatter, "{} bytes", self.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_have_binary_units() {
        let sizes = ["16", "64k", " 3M ", "2G"].map(parse_size);
        assert_eq!(sizes, [16, 64 << 10, 3 << 20, 2 << 30].map(Some));
    }

    #[test]
    fn times_have_a_unit() {
        let times = ["250us", "5ms", "0.5ms", "2s"].map(parse_time);
        assert_eq!(
            times,
            [250, 5000, 500, 2_000_000].map(|it| Some(Duration::from_micros(it)))
        );
        for text in ["5", "0ms", "-1ms", "ms", "5min", "infs", "NaNs", "1e99s"] {
            assert_eq!(parse_time(text), None, "{text}");
        }
    }

    #[test]
    fn other_text_is_no_size() {
        for text in ["0", "-1", "K", "1.5G", "12MB", "lots", "99999999999G"] {
            assert_eq!(parse_size(text), None, "{text}");
        }
    }
}
