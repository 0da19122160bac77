//! Takes the [censuses](hrac_abi::census) of the heap, and notes what is used after the largest.

mod classifier;
mod schedule;
mod walk;

use std::fs::File;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{Ordering, compiler_fence};

use hrac_abi::Program;
use hrac_abi::census::{Census, Link, Log, Sample, TOP};
use hrac_gc::automaton::{Automaton, CLEAR};
use hrac_gc::observer::{self, Collection, Inspection, Sizes};
use hrac_gc::{BLOCK, Object, Observer};

use crate::process::processor_time;
use schedule::Schedule;
use walk::Walk;

/// The site of a granule at which no object starts.
const NO_OBJECT: u32 = u32::MAX;

/// Keeps the censuses in the file at `path`.
pub(crate) fn start(program: &'static Program, path: &Path) -> Result<(), String> {
    let file = File::options()
        .read(true)
        .write(true)
        .truncate(true)
        .open(path);
    // SAFETY: the file is empty, and whoever named it only reads it.
    let log = file.and_then(|file| unsafe { Log::map(&file) });
    let refusal = |cause| format!("cannot keep a census in `{}`: {cause}", path.display());
    observer::add(Profiler {
        log: log.map_err(refusal)?,
        program,
        automaton: Automaton::new(program),
        schedule: Schedule::new(),
        has_allocated: vec![false; program.sites.len()],
        sites: Vec::new(),
        groups: Default::default(),
        marks: Vec::new(),
        peak_score: 0,
        awaited: None,
    });
    Ok(())
}

/// Its tables have an entry for each granule, which is used if an object starts there.
struct Profiler {
    program: &'static Program,
    log: &'static mut Log,
    automaton: Automaton,
    schedule: Schedule,
    /// For each site, whether it has made an object.
    has_allocated: Vec<bool>,
    /// Where each object was allocated.
    sites: Vec<u32>,
    /// Its group in each of the log's censuses. In the largest, that is [`TOP`] once it is used.
    groups: [Vec<u16>; 2],
    /// The states in which a census has visited it.
    marks: Vec<u8>,
    /// The [`Walk::score`] that a census must beat to count as the largest.
    peak_score: u64,
    /// The group of the largest census that the next new object belongs to.
    awaited: Option<u16>,
}

impl Observer for Profiler {
    fn supplied(&mut self, sizes: Sizes) {
        self.sites.resize(sizes.granules, NO_OBJECT);
        for groups in &mut self.groups {
            groups.resize(sizes.granules, TOP);
        }
        self.log.progress.allocated_bytes = sizes.allocated as u64;
        // The program may fill the block that it has, and end without asking for another.
        let live = self.schedule.live(sizes) + BLOCK;
        self.log.peak_at_most_bytes = self.log.peak_at_most_bytes.max(live as u64);
    }

    fn collected(&mut self, collection: Collection, _: Sizes, _: usize) {
        if collection != Collection::Young {
            self.schedule.note_full_collection();
        }
    }

    fn exhausted(&mut self, heap: Inspection) {
        self.log.is_exhausted = true;
        self.take_census(heap);
    }

    fn allowance(&self, sizes: Sizes) -> Option<usize> {
        Some(self.schedule.allowance(sizes))
    }

    fn inspect(&mut self, heap: Inspection) {
        if self.schedule.is_due(heap.sizes, heap.request) {
            self.take_census(heap);
        }
    }

    fn follows_objects(&self) -> bool {
        true
    }

    fn born(&mut self, object: Object, site: u32) -> bool {
        let Some(granule) = object.granule().filter(|&it| self.sites[it] == NO_OBJECT) else {
            return false;
        };
        self.sites[granule] = site;
        if !std::mem::replace(&mut self.has_allocated[site as usize], true)
            && self.schedule.note_new_site()
        {
            observer::withdraw_allowance();
        }
        self.groups[self.log.peak][granule] = self.awaited.take().unwrap_or(TOP);
        true
    }

    fn used(&mut self, object: Object) {
        if let (Some(granule), Some(groups)) = (object.granule(), self.groups.get(self.log.peak))
            && groups.get(granule).is_some_and(|&group| group != TOP)
        {
            self.note_first_use(object, granule);
        }
    }

    fn freed(&mut self, granules: Range<usize>) {
        self.sites[granules].fill(NO_OBJECT);
    }
}

impl Profiler {
    #[inline(never)]
    fn note_first_use(&mut self, object: Object, granule: usize) {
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

    fn take_census(&mut self, heap: Inspection) {
        let begun = processor_time();
        let spare = 1 - self.log.peak;
        let census = &mut self.log.censuses[spare];
        census.allocated_bytes = heap.sizes.allocated as u64;
        self.marks.clear();
        self.marks.resize(self.sites.len(), CLEAR);
        let tables = (
            &self.sites[..],
            &mut self.groups[spare][..],
            &mut self.marks[..],
        );
        let mut walk = Walk::new(&mut self.automaton, tables, census);
        let (awaited, score) = (walk.run(heap), walk.score());

        let sample = summarise(census);
        let total = sample.live_bytes as usize;
        let requested = awaited.map_or(0, |_| heap.request);
        self.schedule.finish(begun, total - requested, heap);
        self.add_sample(sample);
        if score > self.peak_score {
            (self.peak_score, self.awaited) = (score, awaited);
            self.log.coverage.truncate(0);
            for &has_run in self.program.coverage.iter() {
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
