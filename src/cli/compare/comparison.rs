//! The results for one program. `--json` prints these structures as they are.

use std::collections::BTreeMap;

use serde::{Serialize, Serializer};

use super::nulls::Null;
use crate::cli::statistics::{Collection, Metric, Sample, Site};
use crate::cli::table::Table;
use crate::cli::units::{Unit, geometric_mean, ratio, show_ratio};

/// A peak under this many times the limit has no dead data to speak of.
const NEAR_THE_LIMIT: f64 = 1.05;
/// A mode is worth profiling if it holds this many times the limit, and so many bytes more.
const FAR_FROM_THE_LIMIT: f64 = 1.5;
const MIN_EXCESS_BYTES: u64 = 64 << 10;
/// How closely the runtime finds a peak, unless that takes too long.
const PEAK_PRECISION: f64 = 0.02;
/// A run time says little if it is this many times the CPU time, and so much longer.
const MUCH_WAITING: f64 = 1.2;
const MIN_WAITING_NS: u64 = 10_000_000;

/// One program in every mode.
#[derive(Serialize)]
pub(super) struct Comparison {
    pub(super) file: String,
    /// The exit status of every run.
    pub(super) status: u8,
    /// How many runs each median is taken over.
    pub(super) runs: u32,
    /// How many intervals a sampled run is divided into.
    pub(super) samples: u32,
    /// The peak of the data that is yet to be used.
    pub(super) limit_bytes: u64,
    /// The same of the frames that continuations hold, which the limit leaves out.
    pub(super) frames_bytes: u64,
    pub(super) limit_curve: Vec<Sample>,
    /// The baseline first, and the default last.
    #[serde(serialize_with = "by_name")]
    pub(super) modes: [Measurement; 3],
}

/// One program in one mode.
#[derive(Serialize)]
pub(super) struct Measurement {
    #[serde(skip)]
    pub(super) name: &'static str,
    /// The most that the peak live heap can be, and the medians of the other metrics.
    #[serde(flatten)]
    pub(super) figures: BTreeMap<Metric, u64>,
    /// How far the run time and the CPU time range over the timed runs.
    pub(super) spread: BTreeMap<Metric, Spread>,
    /// The command that profiles the same run.
    #[serde(skip)]
    pub(super) how_to_profile: String,
    /// Whether it ran out of heap. Its figures are then those of a part of a run, and have no ratios.
    pub(super) heap_exhausted: bool,
    /// The value of `HRAC_MAX_PAUSE`, and how many pauses of the run of `history` were longer.
    pub(super) pause_target_ns: Option<u64>,
    pub(super) pauses_over_target: u64,
    pub(super) ratio_to_off: BTreeMap<Metric, Option<f64>>,
    /// The peak live heap over the limit.
    pub(super) ratio_to_limit: Option<f64>,
    /// The stores of null in dead links.
    pub(super) nulls_inserted: usize,
    /// The dead operands and globals that null stands in for.
    pub(super) values_nullified: usize,
    pub(super) nulls: Vec<Null>,
    /// The least that the peak live heap can be.
    pub(super) peak_live_at_least_bytes: u64,
    /// The `HRAC_GC_EVERY` of the sampled and the profiled runs.
    pub(super) gc_every_bytes: u64,
    /// The live heap in the sampled run.
    pub(super) curve: Vec<Sample>,
    /// The collections of the run whose longest pause is the median one.
    pub(super) history: Vec<Collection>,
    /// The sites that hold the most dead data for longest, the worst first. Only the default mode
    /// is profiled for these.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) dead_sites: Option<Vec<DeadSite>>,
}

/// The least and the most of one metric.
#[derive(Serialize)]
pub(super) struct Spread {
    pub(super) min: u64,
    pub(super) max: u64,
}

/// An allocation site whose objects outlive their last use.
#[derive(Serialize)]
pub(super) struct DeadSite {
    #[serde(flatten)]
    pub(super) site: Site,
    /// How much dead data it holds, on average over the whole run.
    pub(super) mean_dead_bytes: u64,
}

impl Comparison {
    pub(super) fn baseline(&self) -> &Measurement {
        &self.modes[0]
    }

    pub(super) fn strongest(&self) -> &Measurement {
        &self.modes[2]
    }

    /// A column for each mode's figures, and one for the ratios of each but the baseline.
    pub(super) fn table(&self) -> Table {
        let mut table = Table::default();
        let mut push = |label: &str, cells: &dyn Fn(&Measurement) -> [String; 2]| {
            let [baseline, _] = cells(self.baseline());
            let others = self.modes[1..].iter().flat_map(cells);
            table.push(label, [baseline].into_iter().chain(others));
        };
        push("", &|mode| [mode.name.to_owned(), "÷ off".to_owned()]);
        for metric in Metric::ALL {
            push(metric.label(), &|mode| {
                [mode.show(metric), mode.show_ratio(metric)]
            });
            if metric == Metric::PeakLive {
                let label = format!("  ÷ limit of {}", Unit::Bytes.show(self.limit_bytes));
                push(&label, &|mode| {
                    [show_ratio(mode.ratio_to_limit), String::new()]
                });
            }
            if self.runs > 1 && self.baseline().spread.contains_key(&metric) {
                push("  spread", &|mode| {
                    [mode.show_spread(metric), String::new()]
                });
            }
            if let (Metric::PauseMax, Some(target)) = (metric, self.baseline().pause_target_ns) {
                let label = format!("pauses over {}", Unit::Nanoseconds.show(target));
                push(&label, &|mode| {
                    [mode.pauses_over_target.to_string(), String::new()]
                });
            }
        }
        push("nulls inserted", &|mode| {
            [mode.nulls_inserted.to_string(), String::new()]
        });
        push("values nullified", &|mode| {
            [mode.values_nullified.to_string(), String::new()]
        });
        table
    }

    /// How the modes' outputs compare.
    pub(super) fn agreement(&self) -> String {
        let exhausted = self.modes.iter().filter(|mode| mode.heap_exhausted);
        match &Vec::from_iter(exhausted.map(|mode| mode.name))[..] {
            [] => "the output is the same in every mode".into(),
            [one] => {
                format!("{one} runs out of heap, and the output is the same in the other modes")
            }
            [one, other] => format!("{one} and {other} run out of heap"),
            _ => "every mode runs out of heap".into(),
        }
    }

    /// What to make of the peaks and the times, and what to do next.
    pub(super) fn remarks(&self) -> Vec<String> {
        let is_near = self
            .baseline()
            .ratio_to_limit
            .is_some_and(|it| it < NEAR_THE_LIMIT);
        let needed = self.limit_bytes + self.frames_bytes;
        let is_far = |mode: &&Measurement| {
            let peak = mode.figures[&Metric::PeakLive];
            mode.heap_exhausted
                || peak > needed + MIN_EXCESS_BYTES
                    && ratio(peak, needed).is_some_and(|it| it > FAR_FROM_THE_LIMIT)
        };
        let frames = (self.frames_bytes > MIN_EXCESS_BYTES).then(|| {
            let size = Unit::Bytes.show(self.frames_bytes);
            format!("Continuations also need about {size} of frames, which the limit leaves out.")
        });
        let advice = self.modes.iter().rfind(is_far).map(|mode| {
            let (name, command) = (mode.name, &mode.how_to_profile);
            let finding = match mode.ratio_to_limit {
                None => "runs out of heap".into(),
                ratio => format!("holds {} the limit", show_ratio(ratio)),
            };
            format!("Mode {name} {finding}. To see what holds the data, run {command}.")
        });
        let at_limit = "The peak is at the limit even without the pass, so no mode can lower it.";
        let waiting = "The runs had to wait, for a busy machine or for input or output. \
                       Go by CPU time: run time and pauses include the waits.";
        let has_waited = self.modes.iter().any(Measurement::has_waited);
        let remarks = [
            is_near.then(|| at_limit.into()),
            frames,
            advice,
            has_waited.then(|| waiting.into()),
        ];
        remarks.into_iter().flatten().collect()
    }

    /// Where the default mode still holds dead data.
    pub(super) fn dead_sites(&self) -> &[DeadSite] {
        self.strongest().dead_sites.as_deref().unwrap_or_default()
    }

    /// The first `count` of [`Comparison::dead_sites`].
    pub(super) fn dead_site_table(&self, count: usize) -> Table {
        let mut table = Table::default();
        table.push(
            "allocated at",
            ["dead on average", "allocated"].map(String::from),
        );
        for DeadSite {
            site,
            mean_dead_bytes,
        } in self.dead_sites().iter().take(count)
        {
            let place = match site.file.as_str() {
                "" => "the library".to_owned(),
                file => format!("{file}:{}:{}", site.line, site.column),
            };
            let amounts =
                [*mean_dead_bytes, site.allocated_bytes].map(|bytes| Unit::Bytes.show(bytes));
            table.push(format!("{place} {}", site.who).trim_end(), amounts);
        }
        table
    }

    /// How the figures were got, a sentence at a time.
    pub(super) fn method(&self) -> Vec<String> {
        let precision = self
            .modes
            .iter()
            .map(Measurement::peak_error)
            .fold(PEAK_PRECISION, f64::max);
        let percent = (100.0 * precision).ceil();
        let runs = match self.runs {
            1 => "from one run".to_owned(),
            runs => format!("medians of {runs} runs"),
        };
        let mut sentences = vec![
            format!(
                "Each peak live heap is at most {percent}% too high; other figures are {runs}."
            ),
            "The limit is the peak of the data that the program goes on to use.".to_owned(),
        ];
        if self.runs > 1 {
            sentences.push("A spread is the slowest run less the fastest, over the median.".into());
        }
        sentences
    }
}

impl Measurement {
    /// By what share the peak live heap may be too high. Less than a kibibyte counts as nothing.
    fn peak_error(&self) -> f64 {
        let least = self.peak_live_at_least_bytes;
        match self.figures[&Metric::PeakLive].saturating_sub(least) {
            ..=1024 => 0.0,
            excess => excess as f64 / least.max(1) as f64,
        }
    }

    fn has_waited(&self) -> bool {
        let [run, cpu] = [Metric::Run, Metric::Cpu].map(|metric| self.figures[&metric]);
        run > cpu + MIN_WAITING_NS && run as f64 > MUCH_WAITING * cpu as f64
    }

    fn show_spread(&self, metric: Metric) -> String {
        let Spread { min, max } = self.spread[&metric];
        let share = ratio(max - min, self.figures[&metric]).unwrap_or(0.0);
        format!("{:.0}%", 100.0 * share)
    }

    pub(super) fn show(&self, metric: Metric) -> String {
        match metric {
            Metric::PeakLive if self.heap_exhausted => "out of heap".into(),
            _ => metric.unit().show(self.figures[&metric]),
        }
    }

    pub(super) fn show_ratio(&self, metric: Metric) -> String {
        show_ratio(self.ratio_to_off[&metric])
    }
}

/// A row for each program, with the default mode's ratios to the baseline, and their means.
pub(super) fn summary(programs: &[Comparison]) -> Table {
    const METRICS: [Metric; 6] = [
        Metric::PeakLive,
        Metric::PeakRss,
        Metric::PauseMax,
        Metric::GcTotal,
        Metric::Run,
        Metric::Cpu,
    ];
    let mut table = Table::default();
    table.push(
        "guided ÷ off",
        METRICS.map(|metric| metric.label().to_owned()),
    );
    for program in programs {
        table.push(
            &program.file,
            METRICS.map(|metric| program.strongest().show_ratio(metric)),
        );
    }
    let mean = |metric| {
        let ratios = programs
            .iter()
            .filter_map(|program| program.strongest().ratio_to_off[&metric]);
        show_ratio(geometric_mean(ratios))
    };
    table.push("geometric mean", METRICS.map(mean));
    table
}

/// Each of `figures` over the same of `baseline`, if there is one.
pub(super) fn ratios(
    figures: &BTreeMap<Metric, u64>,
    baseline: Option<&BTreeMap<Metric, u64>>,
) -> BTreeMap<Metric, Option<f64>> {
    Metric::ALL
        .map(|metric| {
            (
                metric,
                baseline.and_then(|it| ratio(figures[&metric], it[&metric])),
            )
        })
        .into()
}

fn by_name<S: Serializer>(modes: &[Measurement; 3], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(modes.iter().map(|mode| (mode.name, mode)))
}
