//! Whether each live value is in a register, in its spill slot, or in both.

use hrac_ir::Value;

use crate::emit::Register;

/// Where a value is. It is in at least one of the two.
#[derive(Clone, Copy)]
pub(super) struct Location {
    pub(super) register: Option<Register>,
    pub(super) is_spilled: bool,
}

/// Values, in increasing order, and their locations. Every edge and every call goes through them
/// all, which a plain list does fastest.
#[derive(Default)]
pub(super) struct Locations(pub(super) Vec<(Value, Location)>);

impl Locations {
    pub(super) fn of(&self, value: Value) -> Location {
        self.0[self.position(value).expect("the value is live")].1
    }

    /// The locations of `values`, which are in increasing order.
    pub(super) fn of_all(&self, values: &[Value]) -> Vec<Location> {
        let mut rest = self.0.iter();
        let mut find = |value| rest.find(|entry| entry.0 == value);
        let location = |&value| find(value).expect("the value is live").1;
        values.iter().map(location).collect()
    }

    pub(super) fn set(&mut self, value: Value, location: Location) {
        match self.position(value) {
            Ok(at) => self.0[at].1 = location,
            Err(at) => self.0.insert(at, (value, location)),
        }
    }

    pub(super) fn remove(&mut self, value: Value) {
        if let Ok(at) = self.position(value) {
            self.0.remove(at);
        }
    }

    fn position(&self, value: Value) -> Result<usize, usize> {
        self.0.binary_search_by_key(&value, |entry| entry.0)
    }
}
