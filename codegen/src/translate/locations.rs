//! Whether each live value is in a register, in its spill slot, or in both.

use hrac_ir::Value;

use crate::emit::Register;

/// Where a value is. It is in at least one of the two.
#[derive(Clone, Copy)]
pub(super) struct Location {
    pub(super) register: Option<Register>,
    pub(super) is_spilled: bool,
}

impl Location {
    pub(super) const SLOT: Location = Location {
        register: None,
        is_spilled: true,
    };
}

/// The live values that are in registers, in increasing order. Any other is in its slot alone, and
/// so costs an edge or a call nothing.
#[derive(Clone, Default)]
pub(super) struct Locations(Vec<(Value, Location)>);

impl Locations {
    pub(super) fn of(&self, value: Value) -> Location {
        self.position(value)
            .map_or(Location::SLOT, |at| self.0[at].1)
    }

    pub(super) fn in_registers(&self) -> impl Iterator<Item = (Value, Location)> {
        self.0.iter().copied()
    }

    pub(super) fn set(&mut self, value: Value, location: Location) {
        match (self.position(value), location.register) {
            (Ok(at), Some(_)) => self.0[at].1 = location,
            (Err(at), Some(_)) => self.0.insert(at, (value, location)),
            (Ok(at), None) => _ = self.0.remove(at),
            (Err(_), None) => {}
        }
    }

    /// Lets `keep` change each location that has a register, or drop it.
    pub(super) fn retain(&mut self, mut keep: impl FnMut(Value, &mut Location) -> bool) {
        self.0
            .retain_mut(|(value, location)| keep(*value, location));
    }

    fn position(&self, value: Value) -> Result<usize, usize> {
        self.0.binary_search_by_key(&value, |entry| entry.0)
    }
}
