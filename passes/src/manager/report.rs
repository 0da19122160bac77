//! What a run measured, and the tables that show it.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use hrac_ir::Name;

use super::Cutoff;
use super::context::{AnalysisRun, Context, ReplacedField, Work};

/// The times and the counters of one run of a pipeline.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Each pass in order, followed by a row for each name among the analyses that it had computed.
    rows: Vec<Row>,
    verifier: Duration,
    spent: BTreeSet<Cutoff>,
    replaced: BTreeMap<Name, ReplacedField>,
}

#[derive(Clone, Debug)]
struct Row {
    name: &'static str,
    is_analysis: bool,
    /// Without the time of any other row.
    time: Duration,
    counters: BTreeMap<&'static str, usize>,
}

impl Report {
    /// That of the analyses that `context` has computed outside any pass.
    pub(crate) fn of_analyses(context: &mut Context) -> Report {
        let mut report = Report::default();
        report.add_pass("", Duration::ZERO, context.take_work());
        report
    }

    /// The sum of all that passes and analyses [counted](crate::Context::count) as `what`.
    pub fn counter(&self, what: &str) -> usize {
        let counts = self.rows.iter().filter_map(|row| row.counters.get(what));
        counts.sum()
    }

    /// What the passes and analyses gave up for want of a budget: each [counter](Report::counter)
    /// of that kind which is not zero.
    pub fn cutoffs(&self) -> BTreeMap<&'static str, usize> {
        let names = self.spent.iter().map(|cutoff| cutoff.name());
        names.map(|name| (name, self.counter(name))).collect()
    }

    /// What the values called `name` stand for, if a pass has made them for a field.
    pub(crate) fn replaced_field(&self, name: &str) -> Option<&ReplacedField> {
        self.replaced.get(name)
    }

    pub(super) fn add_pass(&mut self, name: &'static str, elapsed: Duration, work: Work) {
        self.rows.push(Row {
            name,
            is_analysis: false,
            time: elapsed.saturating_sub(work.in_analyses),
            counters: work.counters,
        });
        self.spent.extend(work.spent);
        self.replaced.extend(work.replaced);
        let first = self.rows.len();
        for analysis in work.analyses {
            let mut rows = self.rows[first..].iter_mut();
            match rows.find(|row| row.name == analysis.name) {
                Some(row) => row.add(analysis),
                None => self.rows.push(Row {
                    name: analysis.name,
                    is_analysis: true,
                    time: analysis.time,
                    counters: analysis.counters,
                }),
            }
        }
    }

    pub(super) fn time_verifier<T>(&mut self, verify: impl FnOnce() -> T) -> T {
        let start = Instant::now();
        let verdict = verify();
        self.verifier += start.elapsed();
        verdict
    }

    pub(super) fn timing(&self) -> String {
        let total = self.verifier + self.rows.iter().map(|row| row.time).sum::<Duration>();
        let rows = self.rows.iter().map(|row| (row.title(), row.time));
        let ending = [("verifier".into(), self.verifier), ("total".into(), total)];
        let lines = rows.chain(ending).map(|(title, time)| {
            let milliseconds = time.as_secs_f64() * 1000.0;
            let share = 100.0 * time.div_duration_f64(total.max(Duration::from_nanos(1)));
            format!("{milliseconds:10.2} ms {share:5.1}%  {title}\n")
        });
        "===== Timing =====\n".to_owned() + &lines.collect::<String>()
    }

    pub(super) fn statistics(&self) -> String {
        let mut text = "===== Pass statistics =====\n".to_owned();
        for pass in self.rows.chunk_by(|_, next| next.is_analysis) {
            let is_shown = |row: &&Row| !row.is_analysis || !row.counters.is_empty();
            if pass.iter().all(|row| row.counters.is_empty()) {
                continue;
            }
            for row in pass.iter().filter(is_shown) {
                text += &(row.title() + "\n");
                for (what, count) in &row.counters {
                    text += &format!("{count:10}  {what}\n");
                }
            }
        }
        text
    }
}

impl Row {
    fn add(&mut self, analysis: AnalysisRun) {
        self.time += analysis.time;
        for (what, count) in analysis.counters {
            *self.counters.entry(what).or_default() += count;
        }
    }

    fn title(&self) -> String {
        if self.is_analysis {
            format!("  (analysis) {}", self.name)
        } else {
            self.name.to_owned()
        }
    }
}
