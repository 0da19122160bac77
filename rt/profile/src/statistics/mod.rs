//! Gathers the figures of a run, and writes them where `HRAC_STATS` says.

mod pauses;
mod peak;

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use hrac_abi::Program;
use hrac_gc::observer::{self, Collection, Inspection, Sizes};
use hrac_gc::{Global, Observer, allocated_bytes, program, seize};

use crate::json::Json;
use crate::process;
use pauses::{Pause, Pauses};
use peak::PeakSearch;

const FORMAT_VERSION: usize = 1;

/// None unless they were asked for, and are yet to be written.
static STATISTICS: Global<Cell<Option<&RefCell<Statistics>>>> = Global(Cell::new(None));

/// What gives the key `profile`, if anything does.
pub(crate) static PROFILE: Global<Cell<Option<&dyn Report>>> = Global(Cell::new(None));

/// A part of the file that another observer writes.
pub(crate) trait Report {
    /// # Safety
    ///
    /// As for [`finish`].
    unsafe fn finish(&self) -> Json;
}

struct Statistics {
    path: PathBuf,
    file: File,
    start: Instant,
    /// When the latest collection started.
    pause_start_ns: usize,
    pauses: Pauses,
    /// The target of `HRAC_MAX_PAUSE`, and how many pauses have passed it.
    pause_target: Option<(usize, usize)>,
    full_collections: usize,
    peak_live_bytes: usize,
    /// The least and the most that the peak of the live heap can have been.
    live_floor: usize,
    live_ceiling: usize,
    search: Option<PeakSearch>,
    /// The bytes that had been freed when the last collection ended.
    freed: usize,
    peak_heap_bytes: usize,
    is_exhausted: bool,
}

/// Opens the file at once, so that a bad path does not cost a whole run. If the peak of the live heap
/// is to be found, `find_peak` is a size that it reaches. The error is a whole message.
pub fn start(
    path: PathBuf,
    max_pause: Option<Duration>,
    find_peak: Option<usize>,
) -> Result<(), String> {
    STATISTICS.set(Some(observer::add(Statistics {
        file: File::create(&path).map_err(|cause| cannot_write(&path, cause))?,
        path,
        start: Instant::now(),
        pause_start_ns: 0,
        pauses: Pauses::default(),
        pause_target: max_pause.map(|target| (target.as_nanos() as usize, 0)),
        full_collections: 0,
        peak_live_bytes: 0,
        live_floor: 0,
        live_ceiling: 0,
        search: find_peak.map(PeakSearch::new),
        freed: 0,
        peak_heap_bytes: 0,
        is_exhausted: false,
    })));
    Ok(())
}

/// Writes the file. Only the first call does, since a failure on the way leads here again.
///
/// # Safety
///
/// The process must end without going back to the collector.
pub unsafe fn finish() -> Result<(), String> {
    let Some(statistics) = STATISTICS.take() else {
        return Ok(());
    };
    // SAFETY: the caller says so.
    unsafe { seize(statistics).write(PROFILE.get().map(|it| it.finish())) }
}

impl Observer for Statistics {
    fn supplied(&mut self, sizes: Sizes) {
        self.peak_heap_bytes = self.peak_heap_bytes.max(sizes.resident);
    }

    fn collecting(&mut self) {
        self.pause_start_ns = self.elapsed();
    }

    fn collected(&mut self, collection: Collection, sizes: Sizes, request: usize) {
        let pause_ns = self.elapsed() - self.pause_start_ns;
        if let Some((target, misses)) = &mut self.pause_target {
            *misses += usize::from(pause_ns > *target);
        }
        self.pauses.add(Pause {
            start_ns: self.pause_start_ns,
            pause_ns,
            allocated_bytes: sizes.allocated,
            live_bytes: sizes.marked,
            heap_bytes: sizes.resident,
            full: collection != Collection::Young,
        });
        self.live_ceiling = self.ceiling();
        self.freed = sizes.allocated.saturating_sub(sizes.marked);
        if collection != Collection::Young {
            self.full_collections += 1;
            self.peak_live_bytes = self.peak_live_bytes.max(sizes.marked);
        }
        if collection == Collection::Full {
            self.live_floor = self.live_floor.max(sizes.marked);
        }
        if let Some(search) = &mut self.search {
            search.collected(collection == Collection::Full, sizes.marked + request);
            self.live_floor = self.live_floor.max(search.floor());
        }
    }

    fn exhausted(&mut self, _: Inspection) {
        self.is_exhausted = true;
    }

    fn allowance(&self, sizes: Sizes) -> Option<usize> {
        Some(self.search.as_ref()?.allowance(sizes.live_bound))
    }

    fn wants_full_collection(&self, sizes: Sizes, request: usize) -> bool {
        let search = self.search.as_ref();
        search.is_some_and(|it| it.needs_full_collection(sizes.live_bound + request))
    }
}

impl Statistics {
    fn elapsed(&self) -> usize {
        self.start.elapsed().as_nanos() as usize
    }

    fn ceiling(&self) -> usize {
        self.live_ceiling
            .max(allocated_bytes().saturating_sub(self.freed))
    }

    fn write(&mut self, profile: Option<Json>) -> Result<(), String> {
        let figures = [
            ("format_version", FORMAT_VERSION),
            ("run_ns", self.elapsed()),
            ("allocated_bytes", allocated_bytes()),
            ("collections", self.pauses.count),
            ("full_collections", self.full_collections),
            ("peak_live_bytes", self.peak_live_bytes),
            ("peak_live_at_least_bytes", self.live_floor),
            ("peak_live_at_most_bytes", self.ceiling()),
            ("peak_heap_bytes", self.peak_heap_bytes),
            (
                "peak_rss_bytes",
                process::peak_resident_bytes().unwrap_or(0),
            ),
            ("gc_total_ns", self.pauses.total_ns),
            ("pause_median_ns", self.pauses.percentile(50)),
            ("pause_p99_ns", self.pauses.percentile(99)),
            ("pause_max_ns", self.pauses.longest_ns),
        ];
        let mut members = Vec::from(figures.map(|(key, figure)| (key, figure.into())));
        if let Some((target, misses)) = self.pause_target {
            members.push(("pause_target_ns", target.into()));
            members.push(("pauses_over_target", misses.into()));
        }
        members.push(("heap_exhausted", Json::Boolean(self.is_exhausted)));
        if program().has(Program::CHECKED) {
            let nulls = hrac_gc::nulls_executed();
            members.push(("nulls_executed", Json::Number(nulls.into())));
        }
        members.push(("history", self.pauses.history()));
        members.extend(profile.map(|it| ("profile", it)));
        let text = format!("{}\n", Json::Object(members));
        let written = self.file.write_all(text.as_bytes());
        written.map_err(|cause| cannot_write(&self.path, cause))
    }
}

fn cannot_write(path: &Path, cause: io::Error) -> String {
    let path = path.display();
    format!("cannot write `{path}`, which HRAC_STATS names: {cause}")
}
