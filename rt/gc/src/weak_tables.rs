//! The tables that the collector sweeps after each marking.

use std::cell::RefCell;

use hrac_abi::layout::Value;

use crate::global::Global;

/// A table outside the heap that refers to objects, and keeps none of them alive.
///
/// To *sweep* is to forget the objects that have not survived. They can still be read then. A table
/// that gives objects back to the program must ask whether they are [condemned](crate::is_condemned).
pub trait WeakTable {
    /// Sweeps at least the objects that have been added since the last collection.
    fn sweep_recent(&mut self, survives: &dyn Fn(Value) -> bool);

    /// Takes one short step in a sweep of the whole table. That starts at `position` zero, and the
    /// program may run between two steps. Gives the next position, if there is one.
    fn sweep_from(&mut self, _position: usize, survives: &dyn Fn(Value) -> bool) -> Option<usize> {
        self.sweep_recent(survives);
        None
    }
}

static TABLES: Global<RefCell<Vec<&RefCell<dyn WeakTable>>>> = Global(RefCell::new(Vec::new()));

/// Has `table` swept after each marking. It must not be borrowed across an allocation.
pub fn add_weak_table<T: WeakTable>(table: T) -> &'static RefCell<T> {
    let table = Box::leak(Box::new(RefCell::new(table)));
    TABLES.borrow_mut().push(table);
    table
}

pub(crate) fn sweep_recent(survives: &dyn Fn(Value) -> bool) {
    for table in TABLES.borrow().iter() {
        table.borrow_mut().sweep_recent(survives);
    }
}

/// How far a sweep of all the tables has come.
#[derive(Default)]
pub(crate) struct Sweep {
    table: usize,
    position: usize,
}

impl Sweep {
    /// Takes one step, and gives whether there was one to take.
    pub(crate) fn step(&mut self, survives: &dyn Fn(Value) -> bool) -> bool {
        let Some(&table) = TABLES.borrow().get(self.table) else {
            return false;
        };
        match table.borrow_mut().sweep_from(self.position, survives) {
            Some(next) => self.position = next,
            None => (self.table, self.position) = (self.table + 1, 0),
        }
        true
    }
}
