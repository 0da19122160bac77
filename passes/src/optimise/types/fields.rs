//! The nodes that stand for the fields of objects.
//!
//! A field of a record or a closure is one node. Pairs and vectors serve too many ends for that,
//! so they have a node for each origin that the flow analysis tells apart.

use hrac_ir::{Func, Label, Module, Value};
use rustc_hash::FxHashMap;

use super::solver::{Network, Node};
use crate::heap::{Flow, Origin};
use crate::optimise::facts::Fact;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Access {
    Read,
    Write,
}

pub(super) struct Fields<'a> {
    flow: Option<&'a Flow>,
    cells: FxHashMap<(Option<Origin>, Label), Node>,
    /// A node for all the cells that one access may touch, shared by all accesses alike.
    hubs: FxHashMap<(&'a [Origin], Label, Access), Node>,
}

const BUILT_IN: [Label; 3] = [Label::CAR, Label::CDR, Label::ELEMENT];

impl<'a> Fields<'a> {
    pub(super) fn new(module: &Module, flow: Option<&'a Flow>, network: &mut Network) -> Self {
        let mut fields = Fields {
            flow,
            cells: FxHashMap::default(),
            hubs: FxHashMap::default(),
        };
        for label in BUILT_IN {
            let unknown = fields.cell(network, None, label);
            network.include(unknown, Fact::ANY);
        }
        if let Some(flow) = flow {
            for &origin in flow.implicit_origins() {
                for (label, held) in flow.fields(origin, module) {
                    let cell = fields.cell(network, Some(origin), label);
                    network.include(cell, Fact::of_kinds(held.kinds));
                }
            }
        }
        fields
    }

    /// The node that an access to a field of `object` reads from, or writes to.
    pub(super) fn node(
        &mut self,
        network: &mut Network,
        (func, object): (Func, Value),
        label: Label,
        access: Access,
    ) -> Node {
        let Some(flow) = self.flow.filter(|_| BUILT_IN.contains(&label)) else {
            return self.cell(network, None, label);
        };
        let origins = flow.value(func, object).origins;
        if let Some(&hub) = self.hubs.get(&(origins, label, access)) {
            return hub;
        }
        let hub = network.add(Fact::ANY);
        for &origin in origins {
            let cell = self.cell(network, Some(origin), label);
            match access {
                Access::Read => network.feed(cell, hub),
                Access::Write => network.feed(hub, cell),
            }
        }
        self.hubs.insert((origins, label, access), hub);
        hub
    }

    fn cell(&mut self, network: &mut Network, origin: Option<Origin>, label: Label) -> Node {
        let cell = self.cells.entry((origin, label));
        *cell.or_insert_with(|| network.add(Fact::ANY))
    }
}
