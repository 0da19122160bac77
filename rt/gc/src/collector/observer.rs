//! How the collector is measured. It tells each observer what happens, and knows nothing else of it.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use hrac_abi::layout::Value;

use super::roots::Roots;
use crate::global::Global;
use crate::heap::holes;
use crate::object::Object;

/// Hears of the events in the heap. It must not allocate there.
#[expect(unused_variables, reason = "the names are documentation")]
pub trait Observer {
    /// The program has been given more memory.
    fn supplied(&mut self, sizes: Sizes) {}

    /// A collection starts.
    fn collecting(&mut self) {}

    /// It has ended, before a `request` of so many bytes.
    fn collected(&mut self, collection: Collection, sizes: Sizes, request: usize) {}

    /// There is no room for the request, and the program is about to end.
    fn exhausted(&mut self, heap: Inspection) {}

    /// How much may be allocated before the observer must look at the heap. Then there is a young
    /// collection, a full one if it is [wanted](Self::wants_full_collection), and an [inspection](Self::inspect).
    fn allowance(&self, sizes: Sizes) -> Option<usize> {
        None
    }

    /// Whether that young collection has told too little, before a `request` of so many bytes.
    fn wants_full_collection(&self, sizes: Sizes, request: usize) -> bool {
        false
    }

    /// Some observer's allowance is spent.
    fn inspect(&mut self, heap: Inspection) {}

    /// Whether to call [`Self::freed`], which takes another pass over the marks.
    fn follows_objects(&self) -> bool {
        false
    }

    /// Instrumented code has got an `object` at a `site`. Gives whether the observer had not seen it.
    fn born(&mut self, object: Object, site: u32) -> bool {
        false
    }

    /// Instrumented code has used an `object`.
    fn used(&mut self, object: Object) {}

    /// No object is in these granules any more.
    fn freed(&mut self, granules: Range<usize>) {}
}

/// What a pause has done.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Collection {
    /// It has freed only young objects.
    Young,
    /// It has kept only what is live.
    Full,
    /// It has ended a cycle, whose survivors may never have been live at one time.
    EndOfCycle,
}

/// Sizes at one moment, in bytes.
#[derive(Clone, Copy)]
pub struct Sizes {
    /// All the objects since the program started.
    pub allocated: usize,
    /// What was marked when the last collection ended.
    pub marked: usize,
    /// The most that can be live: that, and what has been allocated since.
    pub live_bound: usize,
    /// The memory that the heap holds.
    pub resident: usize,
    /// No object has a [granule](Object::granule) of this number or above.
    pub granules: usize,
}

/// The heap, just after a collection.
#[derive(Clone, Copy)]
pub struct Inspection<'a> {
    /// Its sizes.
    pub sizes: Sizes,
    /// The way to its objects.
    pub roots: Roots<'a>,
    /// The bytes of the stack that are in use.
    pub stack: usize,
    /// The bytes that the program is about to allocate.
    pub request: usize,
}

static OBSERVERS: Global<Cell<&[&RefCell<dyn Observer>]>> = Global(Cell::new(&[]));

/// Adds an observer for the rest of the run.
pub fn add<T: Observer>(observer: T) -> &'static RefCell<T> {
    let observer: &RefCell<T> = Box::leak(Box::new(RefCell::new(observer)));
    OBSERVERS.set([all(), &[observer]].concat().leak());
    observer
}

/// Has the next allocation ask for the [allowances](Observer::allowance) again.
pub fn withdraw_allowance() {
    holes::withdraw();
}

/// Tells of the result of an op at a `site`. Gives whether it is an object that had not been seen.
#[inline]
pub fn note_birth(value: Value, site: u32) -> bool {
    let mut is_new = false;
    if let Some(object) = Object::of(value) {
        notify(|observer| is_new |= observer.born(object, site));
    }
    is_new
}

/// Tells of the use of a value.
#[inline]
pub fn note_use(value: Value) {
    if let Some(object) = Object::of(value) {
        notify(|observer| observer.used(object));
    }
}

#[inline]
pub(super) fn notify(mut event: impl FnMut(&mut dyn Observer)) {
    for observer in all() {
        event(&mut *observer.borrow_mut());
    }
}

/// What each observer answers to a `question`.
pub(super) fn ask<T>(question: impl Fn(&dyn Observer) -> T) -> impl Iterator<Item = T> {
    all()
        .iter()
        .map(move |observer| question(&*observer.borrow()))
}

#[inline]
fn all() -> &'static [&'static RefCell<dyn Observer>] {
    OBSERVERS.get()
}
