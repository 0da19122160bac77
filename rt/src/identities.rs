//! The weak table of identities: the numbers that stand for objects in hashes and orderings.
//!
//! An address would differ with the mode and with the collector's settings. An object gets the next
//! number when it is first asked for one, which depends on the program alone.

use rustc_hash::FxHashMap;

use crate::global::Global;
use crate::layout::Value;

/// The first object's number. An immediate stands for itself, and lies below this.
const FIRST: i64 = 1 << 32;

static TABLE: Global<Option<Identities>> = Global::new(None);

#[derive(Default)]
struct Identities {
    numbers: FxHashMap<Value, i64>,
    given: i64,
    /// The objects numbered since the last collection. No other can die in a young one.
    recent: Vec<Value>,
}

pub(crate) fn of(value: Value) -> i64 {
    if !value.is_object() {
        return value.bits() as i64;
    }
    TABLE.with(|table| {
        let table = table.get_or_insert_default();
        *table.numbers.entry(value).or_insert_with(|| {
            table.recent.push(value);
            table.given += 1;
            FIRST + table.given
        })
    })
}

/// Forgets the objects that marking has not reached.
pub(crate) fn sweep(full: bool, is_marked: impl Fn(Value) -> bool) {
    TABLE.with(|table| {
        let Some(Identities {
            numbers, recent, ..
        }) = table
        else {
            return;
        };
        if full {
            numbers.retain(|&object, _| is_marked(object));
            numbers.shrink_to(2 * numbers.len());
            *recent = Vec::new();
        }
        for object in recent.drain(..).filter(|&object| !is_marked(object)) {
            numbers.remove(&object);
        }
    });
}
