//! Whether each live value is in a register, in its slot, or in both.

use hrac_ir::Value;

use crate::emit::Register;

/// Where a value can be had. It is in at least one of the two places.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) register: Option<Register>,
    pub(super) is_stored: bool,
}

/// Values and their places, in increasing order. Every edge and every call goes through them all,
/// which a plain list does fastest.
#[derive(Default)]
pub(super) struct Places(Vec<(Value, Place)>);

impl Places {
    /// Pairs `values`, which are in increasing order, with their places.
    pub(super) fn new(values: &[Value], places: impl IntoIterator<Item = Place>) -> Places {
        Places(values.iter().copied().zip(places).collect())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn of(&self, value: Value) -> Place {
        self.0[self.position(value).expect("the value is live")].1
    }

    /// The places of `values`, which are in increasing order.
    pub(super) fn of_all(&self, values: &[Value]) -> Vec<Place> {
        let mut rest = self.0.iter();
        let mut find = |value| rest.find(|entry| entry.0 == value);
        let place = |&value| find(value).expect("the value is live").1;
        values.iter().map(place).collect()
    }

    pub(super) fn get_mut(&mut self, value: Value) -> Option<&mut Place> {
        self.position(value).ok().map(|at| &mut self.0[at].1)
    }

    pub(super) fn insert(&mut self, value: Value, place: Place) {
        match self.position(value) {
            Ok(at) => self.0[at].1 = place,
            Err(at) => self.0.insert(at, (value, place)),
        }
    }

    pub(super) fn remove(&mut self, value: Value) {
        if let Ok(at) = self.position(value) {
            self.0.remove(at);
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Value, Place)> + '_ {
        self.0.iter().copied()
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = (Value, &mut Place)> {
        self.0.iter_mut().map(|(value, place)| (*value, place))
    }

    fn position(&self, value: Value) -> Result<usize, usize> {
        self.0.binary_search_by_key(&value, |entry| entry.0)
    }
}
