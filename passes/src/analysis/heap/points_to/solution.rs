//! The nodes and locations of the points-to analysis, and what has reached each node.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use hrac_ir::{Func, Global, Kinds, Label, Module, Shape, Site, Value};
use smallvec::SmallVec;

use crate::analysis::Location;

/// The nodes and locations of a module. This much outlives the solver.
#[derive(Default)]
pub(super) struct Solution {
    pub(super) contents: PrimaryMap<Node, Contents>,
    pub(super) locations: PrimaryMap<Location, LocationData>,
    /// Each function has a node for its result, followed by one for each value.
    pub(super) results: PrimaryMap<Func, Node>,
    pub(super) globals: PrimaryMap<Global, Node>,
    /// Nodes whose objects can be reached in other ways than by SSA values and initial fields.
    pub(super) escape_roots: Vec<Node>,
    /// The edges along which a string may go.
    pub(super) string_edges: Vec<(Node, Node)>,
    /// The location of the lists that calls build for each function's rest parameter.
    pub(super) rest_lists: SecondaryMap<Func, Option<Location>>,
}

impl Solution {
    pub(super) fn result(&self, func: Func) -> Node {
        self.results[func]
    }

    pub(super) fn value(&self, func: Func, value: Value) -> Node {
        Node::new(self.results[func].index() + 1 + value.index())
    }

    /// The locations with objects that no instruction fills in: literals and rest lists.
    pub(super) fn implicit_locations(&self) -> impl Iterator<Item = Location> {
        let implicit = Location::LITERALS
            .iter()
            .chain(self.rest_lists.values().flatten());
        implicit.map(|&location| self.locations[location].representative)
    }

    /// The node of a field, if the objects of `location` have it.
    pub(super) fn field(&self, location: Location, label: Label, module: &Module) -> Option<Node> {
        let data = &self.locations[location];
        let has_it = data.shape == module.labels[label].shape && !location.is_unknown();
        has_it.then(|| Node::new(data.first_field.index() + module.field_index(label)))
    }

    /// The nodes of all the fields of `location`, with their labels.
    pub(super) fn fields(
        &self,
        location: Location,
        module: &Module,
    ) -> impl Iterator<Item = (Label, Node)> + use<> {
        let data = &self.locations[location];
        let (label, count) = match data.shape.map(|shape| &module.shapes[shape]) {
            Some(shape) => (shape.first_label, shape.field_count),
            None => (Label::ELEMENT, usize::from(data.kinds == Kinds::VECTOR)),
        };
        let (label, node) = (label.index(), data.first_field.index());
        (0..count).map(move |index| (Label::new(label + index), Node::new(node + index)))
    }
}

/// Something that holds values: an SSA value, a global, or one field of one location.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Node(u32);
entity_impl!(Node, "node");

pub(super) struct LocationData {
    pub(super) kinds: Kinds,
    /// None for vectors and the unknown locations.
    pub(super) shape: Option<Shape>,
    pub(super) site: Site,
    /// Whether others have been merged into it.
    pub(super) has_members: bool,
    /// The length of its vectors, if that is constant.
    pub(super) length: Option<usize>,
    /// The node of the first field. The others follow in order. A merged location has its summary's.
    pub(super) first_field: Node,
    /// Itself, or the summary that it was merged into.
    pub(super) representative: Location,
    /// Whether an unknown location stands for it. Unknown calls may enter such a closure.
    pub(super) is_unknown: bool,
}

#[derive(Clone, Default)]
pub(super) struct Contents {
    pub(super) kinds: Kinds,
    /// In increasing order.
    pub(super) locations: SmallVec<[Location; 4]>,
}

/// Replaces each location of `set` that has been merged by its summary. The set is then in order,
/// unless it was not and nothing has been merged.
pub(super) fn represent(
    set: &mut SmallVec<[Location; 4]>,
    locations: &PrimaryMap<Location, LocationData>,
) {
    let representative = |location: Location| locations[location].representative;
    if set
        .iter()
        .any(|&location| location != representative(location))
    {
        set.iter_mut()
            .for_each(|location| *location = representative(*location));
        set.sort_unstable();
        set.dedup();
    }
}
