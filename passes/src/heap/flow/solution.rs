//! The nodes and origins of the flow analysis, and what has reached each node.

use cranelift_entity::{EntityRef, PrimaryMap, entity_impl};
use hrac_ir::{Func, Kinds, Label, Module, Shape, Value};
use smallvec::SmallVec;

/// The nodes and origins of a module. This much outlives the solver.
#[derive(Default)]
pub(super) struct Solution {
    pub(super) contents: PrimaryMap<Node, Contents>,
    pub(super) origins: PrimaryMap<Origin, OriginData>,
    /// Each function has a node for its result, followed by one for each value.
    pub(super) results: PrimaryMap<Func, Node>,
}

impl Solution {
    pub(super) fn result(&self, func: Func) -> Node {
        self.results[func]
    }

    pub(super) fn value(&self, func: Func, value: Value) -> Node {
        Node::new(self.results[func].index() + 1 + value.index())
    }

    /// The node of a field, if the objects of `origin` have it.
    pub(super) fn field(&self, origin: Origin, label: Label, module: &Module) -> Option<Node> {
        let data = &self.origins[origin];
        let has_it = data.shape == module.labels[label].shape && !origin.is_unknown();
        has_it.then(|| Node::new(data.first_field.index() + module.field_index(label)))
    }

    /// The nodes of all the fields of `origin`, with their labels.
    pub(super) fn fields(
        &self,
        origin: Origin,
        module: &Module,
    ) -> impl Iterator<Item = (Label, Node)> + use<> {
        let data = &self.origins[origin];
        let (label, count) = match data.shape.map(|shape| &module.shapes[shape]) {
            Some(shape) => (shape.first_label, shape.field_count),
            None => (Label::ELEMENT, usize::from(data.kinds == Kinds::VECTOR)),
        };
        let (label, node) = (label.index(), data.first_field.index());
        (0..count).map(move |index| (Label::new(label + index), Node::new(node + index)))
    }
}

/// A place that holds values: an SSA value, a global, or one field of one origin.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Node(u32);
entity_impl!(Node, "node");

/// Stands for all the objects that one instruction allocates, or for a summary of several.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Origin(u32);
entity_impl!(Origin, "origin");

impl Origin {
    /// Any closure that has escaped the analysis.
    pub(crate) const UNKNOWN_PROCEDURE: Origin = Origin(0);
    /// Any record that has. As with closures, all the records of its shape then have one origin.
    pub(crate) const UNKNOWN_RECORD: Origin = Origin(1);

    /// Whether it stands for objects of several shapes, and so lists no fields.
    pub(crate) fn is_unknown(self) -> bool {
        self <= Origin::UNKNOWN_RECORD
    }
}

pub(super) struct OriginData {
    pub(super) kinds: Kinds,
    /// None for vectors and the unknown origins.
    pub(super) shape: Option<Shape>,
    /// The node of the first field. The others follow in order.
    pub(super) first_field: Node,
    /// Itself, or the summary that it was merged into.
    pub(super) representative: Origin,
    /// Whether an unknown origin stands for it. Unknown calls may enter such a closure.
    pub(super) escaped: bool,
}

#[derive(Clone, Default)]
pub(super) struct Contents {
    pub(super) kinds: Kinds,
    /// In increasing order.
    pub(super) origins: SmallVec<[Origin; 4]>,
}

/// Replaces each origin of `set` that has been merged by its summary. The set is then in order,
/// unless it was not and nothing has been merged.
pub(super) fn represent(set: &mut SmallVec<[Origin; 4]>, origins: &PrimaryMap<Origin, OriginData>) {
    let representative = |origin: Origin| origins[origin].representative;
    if set.iter().any(|&origin| origin != representative(origin)) {
        (set.iter_mut()).for_each(|origin| *origin = representative(*origin));
        set.sort_unstable();
        set.dedup();
    }
}
