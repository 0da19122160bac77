//! Which values may be a string that some instruction changes.
//!
//! Strings have no locations. But the one that an instruction changes has got there along the edges
//! of the graph, so it has come from a node that leads there, and is only in the nodes that one leads to.

use std::rc::Rc;

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Func, Value};

use super::solution::Node;
use super::{PointsTo, PointsToSolution};
use crate::dataflow::reach;

pub(crate) struct ChangedStrings {
    sets: Rc<PointsToSolution>,
    nodes: EntitySet<Node>,
}

impl PointsTo {
    /// The values that may be the same string as one of `changed`.
    pub(crate) fn changed_strings(&self, changed: Vec<(Func, Value)>) -> ChangedStrings {
        let solution = &self.sets.solution;
        let [mut sources, mut targets] = [(); 2].map(|()| SecondaryMap::<Node, Vec<Node>>::new());
        for &(from, to) in &solution.string_edges {
            sources[to].push(from);
            targets[from].push(to);
        }
        let changed = changed
            .into_iter()
            .filter(|&(func, it)| self.has_node(func, it));
        let changed = changed.map(|(func, value)| solution.value(func, value));
        let origins: EntitySet<Node> = reach(changed, |node, next| next.extend(&sources[node]));
        ChangedStrings {
            sets: self.sets.clone(),
            nodes: reach(origins.iter(), |node, next| next.extend(&targets[node])),
        }
    }
}

impl ChangedStrings {
    pub(crate) fn contains(&self, func: Func, value: Value) -> bool {
        self.nodes.contains(self.sets.solution.value(func, value))
    }
}
