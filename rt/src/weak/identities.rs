//! The weak table of identities: the numbers that stand for objects in hashes and orderings.
//!
//! An address would differ with the mode and with the collector's settings. An object gets the next
//! number when it is first asked for one, which depends on the program alone.

use std::mem::take;

use hrac_abi::layout::Value;
use hrac_gc::WeakTable;

use super::sharded::{Keyed, Sharded};

/// The first object's number. An immediate stands for itself, and lies below this.
const FIRST: i64 = 1 << 32;

static TABLE: super::Weak<Identities> = super::table();

#[derive(Default)]
struct Identities {
    numbers: Sharded<(Value, i64)>,
    given: i64,
    /// The objects numbered since the last collection. No other can die in a young one.
    recent: Vec<Value>,
}

pub(crate) fn of(value: Value) -> i64 {
    if !value.is_object() {
        return value.bits() as i64;
    }
    let table = &mut *TABLE.borrow_mut();
    if let Some(&(_, number)) = table.numbers.get(&value) {
        return number;
    }
    table.given += 1;
    table.numbers.insert((value, FIRST + table.given));
    table.recent.push(value);
    FIRST + table.given
}

impl Keyed for (Value, i64) {
    type Key = Value;

    fn key(&self) -> &Value {
        &self.0
    }
}

impl WeakTable for Identities {
    fn sweep_recent(&mut self, survives: &dyn Fn(Value) -> bool) {
        for object in take(&mut self.recent) {
            if !survives(object) {
                self.numbers.remove(&object);
            }
        }
    }

    fn sweep_from(&mut self, shard: usize, survives: &dyn Fn(Value) -> bool) -> Option<usize> {
        self.numbers.retain_in(shard, |entry| survives(entry.0))
    }
}
