//! Weak pairs, which are marked as Hayes's ephemerons are.
//!
//! A *weak pair* is a pair whose car, cdr or both are weak. It keeps nothing alive until each of its
//! weak fields is live by another path. If one is not, the collector *breaks* the pair: it empties both
//! fields.
//!
//! A weak pair is laid out as any other. A marking starts by giving each a special mark, which stops
//! the marker. The object that a pair then waits for gets another, so the marker finds the waiting
//! pairs when it gets there, and a chain of them takes linear time.
//!
//! An incremental marker breaks pairs over several slices. They must all seem to break at once, or a
//! key that one gave back could be missing from another. So meanwhile the program looks at their
//! marks too: see [`Context::breaking_marks`](hrac_abi::Context::breaking_marks).

use std::cell::{Cell, LazyCell, RefCell};
use std::collections::BTreeMap;
use std::ops::Range;

use hrac_abi::layout::{TAG_MASK, Tag, Value};

use crate::global::Global;
use crate::heap::marks::{CLEAR, FIRST_WEAK_MARK, Marks, OLD};
use crate::object::Object;
use crate::program::CONTEXT;
use crate::system::shrink_some;
use crate::weak_tables::{WeakTable, add_weak_table};

/// The mark of an object that is not known to be live, and that a weak pair waits for. The three marks
/// above it are those of weak pairs: it plus their [`Weakness`].
const AWAITED: u8 = FIRST_WEAK_MARK;

/// How many pairs a marker keeps room for between collections: as many as the least nursery has.
const MAX_IDLE_CAPACITY: usize = 16 << 10;

/// A bit for each weak field of a pair, with the car's lowest.
type Weakness = u8;

/// How many pairs one step of a sweep looks at.
const SWEPT_PER_STEP: usize = 512;

static REGISTRY: Global<LazyCell<&RefCell<Registry>>> =
    Global(LazyCell::new(|| add_weak_table(Registry::default())));

static BROKEN_COUNT: Global<Cell<usize>> = Global(Cell::new(0));

/// Every weak pair that is whole, with the old ones first.
#[derive(Default)]
struct Registry {
    pairs: Vec<WeakPair>,
    old_count: usize,
}

/// The address of a pair, with its weakness in place of its tag.
#[derive(Clone, Copy)]
struct WeakPair(usize);

impl WeakPair {
    fn object(self) -> Object {
        // SAFETY: the registry forgets each pair before it is freed.
        let value = unsafe { Value::object(self.0 & !(TAG_MASK as usize), Tag::Pair) };
        Object::of(value).expect("a pair is an object")
    }

    fn weakness(self) -> Weakness {
        (self.0 & TAG_MASK as usize) as Weakness
    }

    /// Whether it is dead or broken.
    fn is_gone(self, survives: &dyn Fn(Value) -> bool) -> bool {
        let pair = self.object();
        if !survives(pair.value()) || pair.links()[0] == Value::BROKEN {
            return true;
        }
        // A marking that took it for an ordinary pair has found a weak field dead, and cut it.
        let null = weak_fields(&pair, self.weakness()).find(|it| it.is_null());
        null.map(|null| break_pair(pair, null)).is_some()
    }
}

impl WeakTable for Registry {
    fn sweep_recent(&mut self, survives: &dyn Fn(Value) -> bool) {
        let young = self.old_count..;
        let gone = self.pairs.extract_if(young, |it| it.is_gone(survives));
        gone.for_each(drop);
        self.old_count = self.pairs.len();
    }

    /// It follows a sweep of the recent pairs, so all are old.
    fn sweep_from(&mut self, mut next: usize, survives: &dyn Fn(Value) -> bool) -> Option<usize> {
        for _ in 0..SWEPT_PER_STEP {
            let Some(pair) = self.pairs.get(next) else {
                return shrink_some(&mut self.pairs, 2 * self.old_count).then_some(next);
            };
            if pair.is_gone(survives) {
                self.pairs.swap_remove(next);
                self.old_count -= 1;
            } else {
                next += 1;
            }
        }
        Some(next)
    }
}

/// Makes the chosen `fields` of a pair weak: the car, the cdr, or both. It must not be weak already.
pub fn weaken(pair: Value, fields: [bool; 2]) {
    let weakness = usize::from(fields[0]) | usize::from(fields[1]) << 1;
    if pair.is(Tag::Pair) && weakness != 0 {
        let pairs = &mut REGISTRY.borrow_mut().pairs;
        pairs.push(WeakPair(pair.address() | weakness));
    }
}

/// About how many weak pairs have been broken so far. It rises whenever any seems to break.
pub fn broken_count() -> usize {
    BROKEN_COUNT.get()
}

fn weak_fields(pair: &Object, weakness: Weakness) -> impl Iterator<Item = Value> {
    let fields = pair.links().iter().enumerate();
    fields.filter_map(move |(index, &field)| (weakness >> index & 1 == 1).then_some(field))
}

fn break_pair(pair: Object, null: Value) {
    // SAFETY: a pair is two values, and the program is stopped.
    unsafe { (pair.address() as *mut [Value; 2]).write([Value::BROKEN, null]) };
    BROKEN_COUNT.update(|count| count + 1);
}

/// The weak pairs that a marking decides on. It treats the others as ordinary pairs.
#[derive(Clone, Copy)]
pub(crate) enum Generation {
    Young,
    Old,
    Both,
}

/// What one marking knows of the weak pairs.
pub(super) struct Ephemerons<const INCREMENTAL: bool> {
    marks: Marks<INCREMENTAL>,
    /// What a broken pair has in its cdr.
    null: Value,
    /// Where in the registry the pairs with a special mark are, and those that have yet to get one.
    stopped: Range<usize>,
    unstopped: Range<usize>,
    /// Whether the fate of the pairs is decided, and some still have their special marks.
    is_breaking: bool,
    /// The pairs that the marker has reached, each with its state, whose fields are to be looked at.
    reached: Vec<(Object, u32)>,
    /// The pairs that wait, in linked lists, and the head of the list for each awaited object.
    waiters: Vec<Waiter>,
    heads: BTreeMap<Object, u32>,
}

#[derive(Clone, Copy)]
struct Waiter {
    pair: Object,
    state: u32,
    /// The index of the one before, or its own if it is the first.
    previous: u32,
}

impl<const INCREMENTAL: bool> Ephemerons<INCREMENTAL> {
    pub(super) fn new(marks: Marks<INCREMENTAL>, null: Value) -> Self {
        Ephemerons {
            marks,
            null,
            stopped: 0..0,
            unstopped: 0..0,
            is_breaking: false,
            reached: Vec::new(),
            waiters: Vec::new(),
            heads: BTreeMap::new(),
        }
    }

    /// Starts to decide on the pairs of a `generation`.
    pub(super) fn begin(&mut self, generation: Generation) {
        let Some(registry) = LazyCell::get(&REGISTRY) else {
            return;
        };
        let Registry { pairs, old_count } = &*registry.borrow();
        self.unstopped = match generation {
            Generation::Young => *old_count..pairs.len(),
            Generation::Old => 0..*old_count,
            Generation::Both => 0..pairs.len(),
        };
        self.stopped = self.unstopped.start..self.unstopped.start;
    }

    /// Gives one more pair its special mark, unless it is marked already. Gives whether there was one.
    pub(super) fn stop_next(&mut self) -> bool {
        let Some(index) = self.unstopped.next() else {
            return false;
        };
        let pair = REGISTRY.borrow().pairs[index];
        let mark = self.marks.of(pair.object());
        if mark.get() == CLEAR {
            mark.set(AWAITED + pair.weakness());
        }
        self.stopped.end += 1;
        true
    }

    /// Takes note of an object with a special mark, which the marker has reached in `state`. Gives
    /// whether the marker is to go on with it. Its mark is clear then.
    #[cold]
    pub(super) fn admit(&mut self, object: Object, state: u32) -> bool {
        let mark = self.marks.of(object);
        if mark.get() == AWAITED {
            self.wake(object);
        } else if self.is_breaking {
            self.break_if_stopped(object);
            return false;
        } else if self.awaited_by(object).is_some() {
            self.reached.push((object, state));
            return false;
        }
        mark.set(CLEAR);
        true
    }

    /// Whether [`Ephemerons::next_live`] has work to do.
    pub(super) fn has_reached(&self) -> bool {
        !self.reached.is_empty()
    }

    /// Looks at one pair that has been reached. Gives it if it is to be marked now, or else has it wait.
    pub(super) fn next_live(&mut self) -> Option<(Object, u32)> {
        let (pair, state) = self.reached.pop()?;
        let Some(awaited) = self.awaited_by(pair) else {
            return Some((pair, state));
        };
        self.marks.of(awaited).set(AWAITED);
        let index = self.waiters.len() as u32;
        let previous = self.heads.insert(awaited, index).unwrap_or(index);
        self.waiters.push(Waiter {
            pair,
            state,
            previous,
        });
        None
    }

    pub(super) fn is_breaking(&self) -> bool {
        self.is_breaking
    }

    /// Breaks the pairs that still wait, and takes away all special marks, one at a time while
    /// `may_go_on` allows. Gives whether it is done.
    pub(super) fn finish(&mut self, mut may_go_on: impl FnMut() -> bool) -> bool {
        if !self.is_breaking && !self.heads.is_empty() {
            self.set_breaking(true);
            BROKEN_COUNT.update(|count| count + 1);
        }
        while self.finish_next() {
            if !may_go_on() {
                return false;
            }
        }
        self.set_breaking(false);
        true
    }

    /// Gives back some of its spare room, if it has much.
    pub(super) fn shrink_some(&mut self) -> bool {
        shrink_some(&mut self.reached, MAX_IDLE_CAPACITY)
            || shrink_some(&mut self.waiters, MAX_IDLE_CAPACITY)
    }

    /// Gives whether there was anything left to do.
    fn finish_next(&mut self) -> bool {
        let unmarked = if let Some((awaited, _)) = self.heads.pop_last() {
            awaited
        } else if let Some(Waiter { pair, .. }) = self.waiters.pop() {
            self.break_if_stopped(pair);
            return true;
        } else if let Some(index) = self.stopped.next() {
            REGISTRY.borrow().pairs[index].object()
        } else {
            return false;
        };
        let mark = self.marks.of(unmarked);
        if mark.get() >= AWAITED {
            mark.set(CLEAR);
        }
        true
    }

    fn set_breaking(&mut self, is_breaking: bool) {
        self.is_breaking = is_breaking;
        if INCREMENTAL {
            let marks = Marks::<INCREMENTAL>::address(0);
            CONTEXT
                .breaking_marks
                .set(if is_breaking { marks } else { 0 });
        }
    }

    fn break_if_stopped(&self, pair: Object) {
        if self.marks.of(pair).get() > AWAITED {
            break_pair(pair, self.null);
            self.marks.of(pair).set(OLD);
        }
    }

    /// A weak field of `pair` that is not known to be live. One that holds a weak pair counts as live.
    fn awaited_by(&self, pair: Object) -> Option<Object> {
        let weakness: Weakness = self.marks.of(pair).get().saturating_sub(AWAITED);
        weak_fields(&pair, weakness)
            .filter_map(Object::of)
            .find(|&it| matches!(self.marks.of(it).get(), CLEAR | AWAITED))
    }

    fn wake(&mut self, awaited: Object) {
        let mut next = self.heads.remove(&awaited);
        while let Some(index) = next.filter(|_| !self.is_breaking) {
            let waiter = self.waiters[index as usize];
            self.reached.push((waiter.pair, waiter.state));
            next = (waiter.previous != index).then_some(waiter.previous);
        }
    }
}
