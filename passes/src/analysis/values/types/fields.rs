//! The nodes that stand for the fields of objects.
//!
//! A field of a record or a closure is one node. Pairs and vectors serve too many ends for that,
//! so they have a node for each location that the points-to analysis tells apart.

use hrac_ir::{Func, Kinds, Label, Module, Value};
use rustc_hash::FxHashMap;

use super::constraints::{ConstraintGraph, Node};
use super::fact::Fact;
use crate::analysis::Location;

/// What a points-to analysis can tell type inference.
pub(crate) trait Objects {
    /// All that `value` may be.
    fn bound(&self, func: Func, value: Value) -> Fact;

    /// Where its objects may be from.
    fn locations_of(&self, func: Func, value: Value) -> &[Location];

    /// The fields of literals and rest lists, which no instruction fills in, with what they hold.
    fn implicit_fields(&self, module: &Module) -> Vec<(Location, Label, Kinds)>;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Read,
    Write,
}

pub(super) struct Fields<'a> {
    points_to: Option<&'a dyn Objects>,
    cells: FxHashMap<(Option<Location>, Label), Node>,
    /// A node for all the cells that one access may touch, shared by all accesses alike.
    proxies: FxHashMap<(&'a [Location], Label, Direction), Node>,
}

const BUILT_IN: [Label; 3] = [Label::CAR, Label::CDR, Label::ELEMENT];

impl<'a> Fields<'a> {
    pub(super) fn new(
        module: &Module,
        points_to: Option<&'a dyn Objects>,
        constraints: &mut ConstraintGraph,
    ) -> Self {
        let mut fields = Fields {
            points_to,
            cells: FxHashMap::default(),
            proxies: FxHashMap::default(),
        };
        for label in BUILT_IN {
            let unknown = fields.cell(constraints, None, label);
            constraints.include(unknown, Fact::ANY);
        }
        for (location, label, kinds) in points_to.iter().flat_map(|it| it.implicit_fields(module)) {
            let cell = fields.cell(constraints, Some(location), label);
            constraints.include(cell, Fact::of_kinds(kinds));
        }
        fields
    }

    /// The node that an access to a field of `object` reads from, or writes to.
    pub(super) fn node(
        &mut self,
        constraints: &mut ConstraintGraph,
        (func, object): (Func, Value),
        label: Label,
        direction: Direction,
    ) -> Node {
        let Some(points_to) = self.points_to.filter(|_| BUILT_IN.contains(&label)) else {
            return self.cell(constraints, None, label);
        };
        let locations = points_to.locations_of(func, object);
        if let Some(&proxy) = self.proxies.get(&(locations, label, direction)) {
            return proxy;
        }
        let proxy = constraints.add(Fact::ANY);
        for &location in locations {
            let cell = self.cell(constraints, Some(location), label);
            match direction {
                Direction::Read => constraints.feed(cell, proxy),
                Direction::Write => constraints.feed(proxy, cell),
            }
        }
        self.proxies.insert((locations, label, direction), proxy);
        proxy
    }

    fn cell(
        &mut self,
        constraints: &mut ConstraintGraph,
        location: Option<Location>,
        label: Label,
    ) -> Node {
        let cell = self.cells.entry((location, label));
        *cell.or_insert_with(|| constraints.add(Fact::ANY))
    }
}
