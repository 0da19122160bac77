//! A collection from start to end.
//!
//! An object is old once it has been marked. A young collection leaves the marks as they are, so
//! it stops at every old object. A full one clears them first. After either, each link of a marked
//! object is null or leads to a marked one.

mod allocation;
mod cycle;
mod incremental;
pub mod observer;
pub(crate) mod remembered;
mod roots;

use std::cell::{RefCell, RefMut};
use std::ops::Range;
use std::time::Instant;

use hrac_abi::Program;
use hrac_abi::layout::Value;

use crate::embedder::{Fault, Settings, fail};
use crate::global::Global;
use crate::heap::marks::LASTING;
use crate::heap::region::{self, Region};
use crate::heap::{Heap, holes};
use crate::marking::automaton::EVERYTHING;
use crate::marking::ephemerons::{self, Generation};
use crate::marking::{self, GuidedMarker, Verifier};
use crate::object::Object;
use crate::policy::{BYTES_PER_WRITE, Pacer, Policy, Reason, Segregation, Snapshot};
use crate::stack::{Frame, Stack, barriers};
use crate::weak_tables;
pub(crate) use allocation::refill;
pub use allocation::{MAX_LENGTH, allocate, pretenure_if_huge, unallocate};
use cycle::Cycle;
use observer::{Collection, Inspection, Sizes};
use remembered::{RememberedSet, Slot};
pub use roots::{Extent, Root, Roots};

static COLLECTOR: Global<RefCell<Option<Collector>>> = Global(RefCell::new(None));

struct Collector {
    heap: Heap,
    stack: Stack,
    remembered: RememberedSet,
    marker: GuidedMarker<false>,
    policy: Policy,
    segregation: Segregation,
    /// None unless pauses have a target.
    pacer: Option<Pacer>,
    cycle: Option<Cycle>,
    /// Whether to poison free memory, and verify the rest.
    is_checked: bool,
}

/// The program, stopped in a call of the runtime.
#[derive(Clone, Copy)]
struct Mutator<'a> {
    innermost: Frame,
    /// What the runtime holds.
    operands: &'a [Value],
    /// The bytes that it is about to allocate.
    request: usize,
}

impl Mutator<'_> {
    /// # Safety
    ///
    /// As for [`allocate`].
    unsafe fn stopped(request: usize, operands: &[Value]) -> Mutator<'_> {
        Mutator {
            // SAFETY: the caller says that there is a stub.
            innermost: unsafe { Frame::innermost() },
            operands,
            request,
        }
    }
}

pub(crate) fn start(program: &'static Program, settings: &Settings, stack: Stack) {
    let is_checked = program.has(Program::CHECKED);
    let is_testing = settings.collect_young_every.is_some();
    let pacer = settings.max_pause.map(|it| Pacer::new(it, is_testing));
    let Some(region) = Region::new(program.literals(), pacer.is_some()) else {
        fail(Fault::Other(format_args!(
            "cannot map the marks of the program's literals"
        )));
    };
    *COLLECTOR.borrow_mut() = Some(Collector {
        heap: Heap::new(region),
        stack,
        remembered: RememberedSet::default(),
        marker: GuidedMarker::new(program, LASTING),
        policy: Policy::new(settings, is_checked, pacer.as_ref()),
        segregation: Segregation::new(is_checked),
        pacer,
        cycle: None,
        is_checked,
    });
}

/// Collects although the heap has room, to free what objects hold outside it. Gives the bytes that
/// have survived.
///
/// # Safety
///
/// As for [`allocate`].
pub unsafe fn collect(full: bool) -> usize {
    let reason = if full {
        Reason::Growth
    } else {
        Reason::Nursery
    };
    let mut collector = collector();
    // SAFETY: the caller says so.
    collector.collect(reason, unsafe { Mutator::stopped(0, &[]) });
    collector.heap.usage().live
}

/// Whether a cycle has found `value` dead, and has yet to sweep it from the weak tables.
pub fn is_condemned(value: Value) -> bool {
    let collector = collector();
    let cycle = collector.cycle.as_ref();
    cycle.is_some_and(|cycle| cycle.condemns(value, &collector.heap))
}

/// Overwrites the word at an `offset` in `object`, with the write barrier.
///
/// # Safety
///
/// The object must have a link there, and no other reference to it may be in use.
pub unsafe fn store(object: Value, offset: usize, link: Value) {
    let address = object.address() + offset;
    // SAFETY: the caller says so.
    let slot = unsafe {
        (address as *mut Value).write(link);
        Slot::at(address)
    };
    if slot.is_armed() {
        if remembered::is_full() {
            grow_log();
        }
        remembered::add(slot);
    }
}

/// Makes room in the log of the remembered set, which is full.
pub(crate) fn grow_log() {
    let mut collector = collector();
    let long = collector.young_budget() / BYTES_PER_WRITE;
    let mut marking = collector.cycle.as_mut().filter(|it| it.is_marking());
    remembered::make_room(long, |object| {
        object.is_old() && marking.as_mut().is_none_or(|it| it.try_visit(object))
    });
}

fn collector() -> RefMut<'static, Collector> {
    RefMut::map(COLLECTOR.borrow_mut(), |it| {
        it.as_mut().expect("the program has started")
    })
}

impl Collector {
    fn collect(&mut self, reason: Reason, mutator: Mutator) {
        observer::notify(|it| it.collecting());
        let began = self.pacer.as_ref().map(|_| Instant::now());
        let (full, old_size) = (reason != Reason::Nursery, self.heap.usage().live);
        if full && let Some(cycle) = self.cycle.take() {
            cycle.abandon(&mut self.heap);
        }
        self.heap.begin_collection(full);
        self.mark(full, mutator);
        sweep_weak_tables(full);
        self.heap.end_collection(on_free(self.is_checked));
        self.segregation.collected(self.heap.swept_holes());
        self.policy
            .collected(reason, self.now(mutator), mutator.request);

        let promoted = self.heap.usage().live.saturating_sub(old_size);
        let collection = match began {
            _ if full => Collection::Full,
            Some(began) => self.run_slice(began, promoted, mutator),
            None => Collection::Young,
        };
        if self.is_checked {
            self.verify(mutator);
        }
        self.give_back_memory(reason, mutator);
        observer::notify(|it| it.collected(collection, self.sizes(), mutator.request));
        if full && self.policy.target.is_exhausted(self.heap.usage()) {
            self.exhausted(mutator);
        }
    }

    /// Guidance is sound in a young collection too. Every path to a young object starts at a root
    /// that is scanned, or passes a remembered slot, from which every link is followed.
    fn mark(&mut self, full: bool, mutator: Mutator) {
        self.stack.note_use(mutator.innermost);
        let (generation, extent) = if full {
            (Generation::Both, Extent::All)
        } else {
            (Generation::Young, Extent::Recent)
        };
        let max_depth = self.max_scanned_stack().filter(|_| !full);
        let mut cycle = self.cycle.as_mut().filter(|cycle| cycle.is_marking());
        if let Some(cycle) = &mut cycle {
            cycle.note_returns();
        }
        if max_depth.is_some_and(|depth| barriers::place_beyond(mutator.innermost, depth)) {
            // There is no time to learn which young objects the frames beyond that barrier hold.
            self.heap.promote_all();
        }
        self.marker.begin(generation, self.heap.addresses().end);
        while self.marker.prepare() {}
        self.remembered.drain(full, |value| {
            self.marker.mark(value, EVERYTHING);
            if let Some(cycle) = &mut cycle {
                cycle.note_store(value);
            }
        });
        let roots = Roots {
            mutator,
            remembered: &self.remembered,
        };
        roots.for_each_value(extent, |value, state| self.marker.mark(value, state));
        while self.marker.mark_deferred() {}
        self.marker.finish(|_| true);
        if let Some(cycle) = cycle {
            cycle.visit_stored();
        }
    }

    fn verify(&self, mutator: Mutator) {
        let mut verifier = Verifier::new(self.heap.addresses());
        self.roots(mutator)
            .for_each_value(Extent::All, |value, _| verifier.check(value));
        verifier.finish();
    }

    fn give_back_memory(&mut self, reason: Reason, mutator: Mutator) {
        self.heap.trim(self.trimmed_size());
        if matches!(reason, Reason::Growth | Reason::Age) {
            self.stack.trim(mutator.innermost, reason == Reason::Age);
        }
        self.stack.release(mutator.innermost, self.max_release());
    }

    fn exhausted(&self, mutator: Mutator) -> ! {
        observer::notify(|it| it.exhausted(self.inspection(mutator)));
        fail(Fault::HeapExhausted(self.policy.target.cap))
    }

    fn roots<'a>(&'a self, mutator: Mutator<'a>) -> Roots<'a> {
        let remembered = &self.remembered;
        Roots {
            mutator,
            remembered,
        }
    }

    fn now(&self, mutator: Mutator) -> Snapshot {
        Snapshot {
            allocated: holes::allocated_bytes(),
            stack: self.stack.top() - mutator.innermost.address(),
            usage: self.heap.usage(),
            written: remembered::length(),
            broken: ephemerons::broken_count(),
        }
    }

    fn sizes(&self) -> Sizes {
        let (allocated, usage) = (holes::allocated_bytes(), self.heap.usage());
        Sizes {
            allocated,
            marked: usage.live,
            live_bound: self.policy.live_bound(allocated),
            resident: usage.resident,
            granules: region::granule(self.heap.addresses().end),
        }
    }

    fn inspection<'a>(&'a self, mutator: Mutator<'a>) -> Inspection<'a> {
        Inspection {
            sizes: self.sizes(),
            roots: self.roots(mutator),
            stack: self.now(mutator).stack,
            request: mutator.request,
        }
    }
}

fn sweep_weak_tables(full: bool) {
    let survives = |value| Object::of(value).is_none_or(Object::is_old);
    weak_tables::sweep_recent(&survives);
    if full {
        let mut sweep = weak_tables::Sweep::default();
        while sweep.step(&survives) {}
    }
}

/// What the heap must do with each hole that a collection leaves, if anything.
fn on_free(is_checked: bool) -> Option<impl FnMut(Range<usize>) + use<>> {
    let on_free = move |hole: Range<usize>| {
        let granules = region::granule(hole.start)..region::granule(hole.end);
        observer::notify(|it| it.freed(granules.clone()));
        if is_checked {
            // SAFETY: the heap gives only holes.
            unsafe { marking::poison(hole) };
        }
    };
    let is_observed = observer::ask(|it| it.follows_objects()).any(|it| it);
    (is_checked || is_observed).then_some(on_free)
}
