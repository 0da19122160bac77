//! Gathers the figures of a run, and writes them where `HRAC_STATS` says.

mod curve;
mod json;
mod pauses;
pub(crate) mod profile;

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use crate::abi::Program;
use crate::heap::{Usage, holes};
use crate::machine::CONTEXT;
use crate::system;
use json::Json;
use pauses::{Collection, Pauses};

const FORMAT_VERSION: usize = 1;

pub(crate) struct Statistics {
    path: PathBuf,
    file: File,
    start: Instant,
    pauses: Pauses,
    full_collections: usize,
    peak_live_bytes: usize,
    peak_heap_bytes: usize,
}

impl Statistics {
    /// Opens the file at once, so that a bad path does not cost a whole run.
    pub(crate) fn start(path: &Path) -> Result<Statistics, String> {
        Ok(Statistics {
            path: path.to_owned(),
            file: File::create(path).map_err(|cause| cannot_write(path, cause))?,
            start: Instant::now(),
            pauses: Pauses::default(),
            full_collections: 0,
            peak_live_bytes: 0,
            peak_heap_bytes: 0,
        })
    }

    /// The nanoseconds since the program started.
    pub(crate) fn elapsed(&self) -> usize {
        self.start.elapsed().as_nanos() as usize
    }

    pub(crate) fn note_heap(&mut self, usage: Usage) {
        self.peak_heap_bytes = self.peak_heap_bytes.max(usage.resident);
    }

    /// Records a collection that ends now.
    pub(crate) fn note_collection(&mut self, start_ns: usize, full: bool, usage: Usage) {
        self.pauses.add(Collection {
            start_ns,
            pause_ns: self.elapsed() - start_ns,
            allocated_bytes: holes::allocated_bytes(),
            live_bytes: usage.live,
            heap_bytes: usage.resident,
            full,
        });
        if full {
            self.full_collections += 1;
            self.peak_live_bytes = self.peak_live_bytes.max(usage.live);
        }
    }

    pub(crate) fn write(mut self, program: &'static Program) -> Result<(), String> {
        let figures = [
            ("format_version", FORMAT_VERSION),
            ("run_ns", self.elapsed()),
            ("allocated_bytes", holes::allocated_bytes()),
            ("collections", self.pauses.count),
            ("full_collections", self.full_collections),
            ("peak_live_bytes", self.peak_live_bytes),
            ("peak_heap_bytes", self.peak_heap_bytes),
            ("peak_rss_bytes", system::peak_resident_bytes().unwrap_or(0)),
            ("gc_total_ns", self.pauses.total_ns),
            ("pause_median_ns", self.pauses.percentile(50)),
            ("pause_p99_ns", self.pauses.percentile(99)),
            ("pause_max_ns", self.pauses.longest_ns),
        ];
        let mut members = Vec::from(figures.map(|(key, figure)| (key, figure.into())));
        if program.has(Program::CHECKED) {
            let nulls = CONTEXT.with(|context| context.nulls_executed);
            members.push(("nulls_executed", Json::Number(nulls.into())));
        }
        members.push(("history", self.pauses.history()));
        if program.has(Program::PROFILE) {
            members.push(("profile", profile::report(program)));
        }
        let text = format!("{}\n", Json::Object(members));
        (self.file.write_all(text.as_bytes())).map_err(|cause| cannot_write(&self.path, cause))
    }
}

fn cannot_write(path: &Path, cause: io::Error) -> String {
    let path = path.display();
    format!("cannot write `{path}`, which HRAC_STATS names: {cause}")
}
