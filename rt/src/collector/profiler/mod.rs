//! Takes the [censuses](crate::census) of the heap, and notes what is used after the largest.

mod classifier;
mod schedule;
mod walk;

use std::env;
use std::fs::File;
use std::ops::Range;
use std::sync::atomic::{Ordering, compiler_fence};

use super::automaton::Automaton;
use crate::abi::Program;
use crate::census::{self, Census, Link, Log, Sample, TOP};
use crate::exit;
use crate::global::Global;
use crate::heap::holes;
use crate::layout::Value;
use crate::stack::Stack;
use crate::system::processor_time;
use schedule::Schedule;
use walk::Walk;

/// None unless censuses were asked for.
static PROFILER: Global<Option<Profiler>> = Global::new(None);

/// The site of a granule at which no object starts.
const NO_OBJECT: u32 = u32::MAX;

/// Only a profile build calls this, so the linker leaves the censuses out of any other.
#[unsafe(no_mangle)]
extern "C" fn hrac_start_profiler(program: &'static Program) {
    let Some(path) = env::var_os(census::VARIABLE) else {
        return;
    };
    let file = File::options()
        .read(true)
        .write(true)
        .truncate(true)
        .open(&path);
    // SAFETY: the file is empty, and whoever named it only reads it.
    let log = file.and_then(|file| unsafe { Log::map(&file) });
    let refuse = |cause| {
        exit::fatal(format_args!(
            "cannot keep a census in `{}`: {cause}",
            path.display()
        ))
    };
    let profiler = Profiler {
        log: log.unwrap_or_else(refuse),
        take_census: Profiler::take_census,
        program,
        automaton: Automaton::new(program),
        schedule: Schedule::new(),
        has_allocated: vec![false; program.sites.length],
        sites: Vec::new(),
        groups: Default::default(),
        marks: Vec::new(),
        peak_merit: 0,
        awaited: None,
    };
    PROFILER.with(|slot| *slot = Some(profiler));
}

#[inline]
pub(crate) fn with<R>(action: impl FnOnce(&mut Profiler) -> R) -> Option<R> {
    PROFILER.with(|profiler| profiler.as_mut().map(action))
}

/// Its tables have an entry for each granule, which is used if an object starts there.
pub(crate) struct Profiler {
    program: &'static Program,
    log: &'static mut Log,
    automaton: Automaton,
    pub(super) schedule: Schedule,
    /// The collector calls it through here, and so does not refer to its code.
    pub(super) take_census: fn(&mut Profiler, Moment),
    /// For each site, whether it has made an object.
    has_allocated: Vec<bool>,
    /// Where each object was allocated.
    sites: Vec<u32>,
    /// Its group in each of the log's censuses. In the largest, that is [`TOP`] once it is used.
    groups: [Vec<u16>; 2],
    /// The states in which a census has visited it.
    marks: Vec<u8>,
    /// The [`Walk::merit`] that a census must beat to count as the largest.
    peak_merit: u64,
    /// The group of the largest census that the next new object belongs to.
    awaited: Option<u16>,
}

/// The moment of a census.
pub(super) struct Moment<'a> {
    pub(super) stack: &'a mut Stack,
    pub(super) innermost: usize,
    /// The roots that are neither on the stack nor globals.
    pub(super) others: Vec<(Link, Value)>,
    /// The size of the object that is being allocated.
    pub(super) request: usize,
    pub(super) allocated: usize,
    /// What the collector takes to be live.
    pub(super) marked: usize,
}

impl Profiler {
    /// Records the object that starts at `granule`, and gives whether it is new.
    #[inline]
    pub(crate) fn note_birth(&mut self, granule: usize, site: u32) -> bool {
        if self.sites[granule] != NO_OBJECT {
            return false;
        }
        self.sites[granule] = site;
        if !std::mem::replace(&mut self.has_allocated[site as usize], true)
            && self.schedule.note_new_site()
        {
            holes::withdraw();
        }
        self.groups[self.log.peak][granule] = self.awaited.take().unwrap_or(TOP);
        true
    }

    #[inline]
    pub(crate) fn note_use(&mut self, object: Value, granule: usize) {
        if self
            .groups
            .get(self.log.peak)
            .and_then(|it| it.get(granule))
            .is_some_and(|&group| group != TOP)
        {
            self.note_first_use(object, granule);
        }
    }

    #[inline(never)]
    fn note_first_use(&mut self, object: Value, granule: usize) {
        let group = usize::from(std::mem::replace(
            &mut self.groups[self.log.peak][granule],
            TOP,
        ));
        // A symbol that the census did not reach may come back, with the group of an earlier one.
        if let Some(group) = self.log.censuses[self.log.peak].groups.get_mut(group) {
            group.used.objects += 1;
            group.used.bytes += object.size() as u64;
        }
    }

    pub(super) fn note_free(&mut self, granules: Range<usize>) {
        self.sites[granules].fill(NO_OBJECT);
    }

    /// Records that the heap has so many granules, and that at most `live` bytes are live.
    pub(super) fn note_heap(&mut self, granules: usize, allocated: usize, live: usize) {
        self.sites.resize(granules, NO_OBJECT);
        self.groups
            .iter_mut()
            .for_each(|it| it.resize(granules, TOP));
        self.log.progress.allocated_bytes = allocated as u64;
        self.log.peak_at_most_bytes = self.log.peak_at_most_bytes.max(live as u64);
    }

    pub(super) fn note_exhaustion(&mut self) {
        self.log.is_exhausted = true;
    }

    fn take_census(&mut self, mut moment: Moment) {
        let begun = processor_time();
        let spare = 1 - self.log.peak;
        let census = &mut self.log.censuses[spare];
        census.allocated_bytes = moment.allocated as u64;
        self.marks.clear();
        self.marks.resize(self.sites.len(), 0);
        let tables = (
            &self.sites[..],
            &mut self.groups[spare][..],
            &mut self.marks[..],
        );
        let mut walk = Walk::new(self.program, &mut self.automaton, tables, census);
        let (awaited, merit) = (walk.run(&mut moment), walk.merit());

        let sample = summarise(census);
        let total = sample.live_bytes as usize;
        let requested = awaited.map_or(0, |_| moment.request);
        self.schedule.finish(begun, total - requested, &moment);
        self.add_sample(sample);
        if merit > self.peak_merit {
            (self.peak_merit, self.awaited) = (merit, awaited);
            self.log.coverage.truncate(0);
            for &has_run in self.program.coverage.all() {
                self.log.coverage.push(has_run);
            }
            self.log.progress.peak_bytes = sample.live_bytes;
            // The program may be killed at any moment, so the census must be whole before this.
            compiler_fence(Ordering::SeqCst);
            self.log.peak = spare;
        }
    }

    /// When there is no more room, it keeps the larger of each two samples.
    fn add_sample(&mut self, sample: Sample) {
        let samples = &mut self.log.samples;
        if samples.is_full() {
            let half = samples.len() / 2;
            for index in 0..half {
                let (first, second) = (samples[2 * index], samples[2 * index + 1]);
                samples[index] = std::cmp::max_by_key(first, second, |it| it.live_bytes);
            }
            samples.truncate(half);
        }
        samples.push(sample);
    }
}

fn summarise(census: &Census) -> Sample {
    let mut roots = Vec::from_iter(census.nodes.iter().map(|node| (node.link, 0)));
    for group in census.groups.iter() {
        roots[usize::from(census.root(group.holding.node))].1 += group.held.bytes;
    }
    Sample {
        allocated_bytes: census.allocated_bytes,
        live_bytes: census.live_bytes(),
        roots: std::array::from_fn(|_| {
            let largest = roots.iter_mut().max_by_key(|root| root.1);
            largest.map_or((Link::Other, 0), |root| {
                (root.0, std::mem::take(&mut root.1))
            })
        }),
    }
}
