//! The weak table of identities: the numbers that stand for objects in hashes and orderings.
//!
//! An address would differ with the mode and with the collector's settings. An object gets the next
//! number when it is first asked for one, which depends on the program alone.

use hrac_abi::layout::Value;
use hrac_gc::WeakTable;
use rustc_hash::FxHashMap;

/// The first object's number. An immediate stands for itself, and lies below this.
const FIRST: i64 = 1 << 32;

static TABLE: super::Weak<Identities> = super::table();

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
    let table = &mut *TABLE.borrow_mut();
    *table.numbers.entry(value).or_insert_with(|| {
        table.recent.push(value);
        table.given += 1;
        FIRST + table.given
    })
}

impl WeakTable for Identities {
    fn sweep(&mut self, full: bool, survives: &dyn Fn(Value) -> bool) {
        if full {
            self.numbers.retain(|&object, _| survives(object));
            self.numbers.shrink_to(2 * self.numbers.len());
            self.recent = Vec::new();
        }
        for object in self.recent.drain(..).filter(|&object| !survives(object)) {
            self.numbers.remove(&object);
        }
    }
}
