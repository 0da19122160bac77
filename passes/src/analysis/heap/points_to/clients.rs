//! What points-to sets give to the layers below: the targets of calls, and bounds on types.

use hrac_ir::{Func, Kinds, Label, Module, Shape, Value};

use super::PointsTo;
use crate::analysis::{Arguments, CallGraph, Callees, DefUse, Fact, Location, Objects, Range};
use crate::manager::{Analysis, Context};

impl Analysis for CallGraph {
    const NAME: &'static str = "call-graph";

    fn compute(module: &Module, context: &mut Context) -> CallGraph {
        let points_to = context.analysis::<PointsTo>(module);
        let def_use = context.analysis::<DefUse>(module);
        CallGraph::new(
            module,
            &def_use,
            points_to.unknown_shapes(),
            |func, call| {
                let locations = points_to.of_value(func, call.args[0]).locations;
                let shapes = points_to.shapes_of(func, call.args[0]).into_iter();
                let known =
                    shapes.flat_map(|shape| Arguments::of(call).entering(&module.shapes[shape]));
                Callees {
                    known: known.collect(),
                    unknown: locations.contains(&Location::UNKNOWN_PROCEDURE),
                }
            },
        )
    }
}

impl Objects for PointsTo {
    fn bound(&self, func: Func, value: Value) -> Fact {
        let set = self.of_value(func, value);
        let shapes = set.locations.iter().map(|&location| self.shape(location));
        let mut others = shapes.filter(|&shape| shape != Some(Shape::PAIR));
        let first = others.next().flatten();
        let shape = first.filter(|_| others.all(|other| other == first));
        Fact::new(set.kinds, Range::ALL, shape)
    }

    fn locations_of(&self, func: Func, value: Value) -> &[Location] {
        self.of_value(func, value).locations
    }

    fn implicit_fields(&self, module: &Module) -> Vec<(Location, Label, Kinds)> {
        let fields = self
            .sets
            .solution
            .implicit_locations()
            .flat_map(|location| {
                let fields = self.fields(location, module);
                fields.map(move |(label, set)| (location, label, set.kinds))
            });
        fields.collect()
    }
}
