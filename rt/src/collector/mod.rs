//! A precise, non-moving mark-sweep collector with sticky marks.
//!
//! An object is old once it has been marked. A young collection leaves the marks as they are, so
//! it stops at every old object. A full one clears them first. After either, each link of a marked
//! object is null or leads to a marked one.

mod allocation;
mod automaton;
mod cycle;
mod guided;
mod incremental;
mod measuring;
mod pacer;
mod peak;
mod plain;
mod policy;
pub(crate) mod profiler;
pub(crate) mod remembered;
mod segregation;
#[cfg(test)]
mod tests;
mod verify;
mod worklist;

use std::ops::Range;
use std::time::Instant;

use crate::abi::Program;
use crate::global::Global;
use crate::heap::region::{HEAP, Region};
use crate::heap::{Heap, holes, marks};
use crate::layout::{GRANULE, Value};
use crate::program::CONTEXT;
use crate::settings::{Settings, Size};
use crate::stack::Stack;
use crate::{exit, files, identities, statistics, symbols};
pub(crate) use allocation::{allocate, pretenure_if_huge, unallocate};
use automaton::EVERYTHING;
use cycle::Cycle;
use guided::GuidedMarker;
use pacer::Pacer;
use peak::PeakSearch;
use policy::{Policy, Reason, Snapshot};
use remembered::RememberedSet;
use segregation::Segregation;
use verify::Verifier;

/// A length that no heap has room for, yet whose size in bytes does not overflow. Clamping a length
/// to it turns an absurd request into an exhausted heap.
pub(crate) const MAX_LENGTH: usize = 1 << 48;

static COLLECTOR: Global<Option<Collector>> = Global::new(None);

pub(crate) fn start(
    program: &'static Program,
    settings: &Settings,
    stack: Stack,
) -> Result<(), String> {
    let region = Region::new(HEAP, settings.max_pause.is_some());
    let is_testing = settings.collect_young_every.is_some();
    let pacer = settings
        .max_pause
        .map(|target| Pacer::new(target, is_testing));
    let paced_nursery = pacer.as_ref().map(|pacer| pacer.nursery(None, 0.0));
    region
        .map_literal_marks(program.literals())
        .ok_or("cannot map the marks of the program's literals")?;
    let collector = Collector {
        program,
        heap: Heap::new(region),
        stack,
        remembered: RememberedSet::default(),
        marker: GuidedMarker::new(program),
        policy: Policy::new(settings, program.has(Program::CHECKED), paced_nursery),
        segregation: Segregation::new(program.has(Program::CHECKED)),
        peak_search: settings.find_peak.map(PeakSearch::new),
        pacer,
        cycle: None,
    };
    COLLECTOR.with(|slot| *slot = Some(collector));
    Ok(())
}

pub(crate) fn with<R>(action: impl FnOnce(&mut Collector) -> R) -> R {
    COLLECTOR.with(|collector| action(collector.as_mut().expect("the program has started")))
}

/// Collects although the heap has room, to free what objects hold outside it.
/// Gives the bytes that have survived.
pub(crate) fn collect_now(full: bool) -> usize {
    with(|collector| {
        collector.collect(
            if full {
                Reason::Growth
            } else {
                Reason::Nursery
            },
            0,
            &[],
        );
        collector.heap.usage().live
    })
}

pub(crate) struct Collector {
    program: &'static Program,
    heap: Heap,
    pub(crate) stack: Stack,
    remembered: RememberedSet,
    marker: GuidedMarker<false>,
    policy: Policy,
    segregation: Segregation,
    peak_search: Option<PeakSearch>,
    /// None unless pauses have a target.
    pacer: Option<Pacer>,
    cycle: Option<Cycle>,
}

impl Collector {
    fn exhausted(&mut self, bytes: usize, roots: &[Value]) -> ! {
        self.note_exhaustion(bytes, roots);
        let limit = Size(self.policy.limit());
        exit::fatal(format_args!(
            "heap exhausted: the limit is {limit}; set HRAC_MAX_HEAP to raise it"
        ))
    }

    fn now(&self) -> Snapshot {
        Snapshot {
            allocated: holes::allocated_bytes(),
            stack: self.stack.top() - innermost_frame(),
            usage: self.heap.usage(),
            written: remembered::length(),
        }
    }

    fn collect(&mut self, reason: Reason, bytes: usize, roots: &[Value]) {
        let full = reason != Reason::Nursery;
        let start = statistics::elapsed_ns();
        let (began, old_size) = (
            self.pacer.as_ref().map(|_| Instant::now()),
            self.heap.usage().live,
        );
        if self.cycle.take_if(|_| full).is_some() {
            self.heap.abandon_cycle();
        }
        self.heap.begin_collection(full);
        self.mark(full, roots);
        sweep_weak_tables::<false>(full);
        self.heap.end_collection(observer(self.program));
        self.segregation.collected(self.heap.swept_holes());
        self.policy.collected(reason, self.now(), bytes);
        let promoted = self.heap.usage().live.saturating_sub(old_size);
        let ends_cycle =
            began.is_some_and(|began| !full && self.run_slice(began, promoted, bytes, roots));
        if self.program.has(Program::CHECKED) {
            self.verify(roots);
        }
        self.heap.trim(self.trimmed_size());
        if matches!(reason, Reason::Growth | Reason::Age) {
            self.stack.trim(innermost_frame(), reason == Reason::Age);
        }
        self.stack.release(innermost_frame(), self.max_release());
        self.note_collection(start, full, ends_cycle, bytes);
        if full && self.policy.is_exhausted(self.heap.usage()) {
            self.exhausted(bytes, roots);
        }
    }

    /// Guidance is sound in a young collection too. Every path to a young object starts at a root
    /// that is scanned, or passes a remembered slot, from which every link is followed.
    fn mark(&mut self, full: bool, roots: &[Value]) {
        self.marker.begin(self.heap.addresses().end);
        let mut mark = |root, state| self.marker.mark(root, state);
        let mut cycle = self.cycle.as_mut().filter(|cycle| cycle.is_marking());
        cycle.iter_mut().for_each(|cycle| cycle.note_returns());
        self.remembered.drain(full, |value| {
            mark(value, EVERYTHING);
            if let Some(cycle) = cycle.as_mut().filter(|_| value.is_object()) {
                cycle.stored.push(value);
            }
        });
        for &root in roots {
            mark(root, EVERYTHING);
        }
        for (root, state) in self.program.global_roots() {
            mark(root, state);
        }
        self.stack.scan(innermost_frame(), full, mark);
        while let Some(segment) = self.marker.take_segment() {
            let mark = |root, state| self.marker.mark(root, state);
            self.stack.scan_segment(segment, mark);
        }
        self.marker.finish(|| true);
        cycle.into_iter().for_each(Cycle::visit_stored);
    }

    /// Makes room in the log of the remembered set, which is full.
    pub(crate) fn grow_log(&mut self) {
        let is_marking = self.cycle.as_ref().is_some_and(Cycle::is_marking);
        let is_settled = |object| {
            marks::of(object) != marks::CLEAR
                && (!is_marking || marks::Cycle::of(object) == marks::OLD)
        };
        remembered::make_room(self.young_budget() / GRANULE, is_settled);
    }

    fn verify(&mut self, roots: &[Value]) {
        let mut verifier = Verifier::new(self.program, self.heap.addresses());
        let globals = self.program.global_roots().map(|(root, _)| root);
        let literals = self.remembered.literal_roots();
        for root in roots.iter().copied().chain(globals).chain(literals) {
            verifier.check(root);
        }
        let check = |root, _| verifier.check(root);
        self.stack.scan(innermost_frame(), true, check);
        while let Some(segment) = verifier.segments.pop() {
            let check = |root, _| verifier.check(root);
            self.stack.scan_segment(segment, check);
        }
        verifier.finish();
    }
}

/// Forgets the symbols and identities, and closes the files, that a marker has not reached.
fn sweep_weak_tables<const INCREMENTAL: bool>(full: bool) {
    let is_marked = |object| marks::Table::<INCREMENTAL>::of(object) != marks::CLEAR;
    symbols::sweep(full, is_marked);
    identities::sweep(full, is_marked);
    files::sweep(is_marked);
    crate::watched::sweep(is_marked);
}

/// What a checked build or a profile build does with each run of memory that may have been freed.
fn observer(program: &Program) -> Option<impl FnMut(Range<usize>) + use<>> {
    let (checked, profiled) = (program.has(Program::CHECKED), program.has(Program::PROFILE));
    let observer = move |free: Range<usize>| {
        if profiled {
            measuring::note_free(free.clone());
        }
        if checked {
            verify::poison(free);
        }
    };
    (checked || profiled).then_some(observer)
}

fn innermost_frame() -> usize {
    CONTEXT.with(|context| context.frame)
}
