//! *Containers*: the objects in which the program stores others, after it has made them.
//!
//! What is live of a stored value is what any load from the same location uses. So two containers
//! must have locations of their own, and stores and loads of their own.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Behaviour, Block, Func, Inst, Label, Module, Role, Value};
use rustc_hash::FxHashSet;

use crate::analysis::{
    CallGraph, Code, DefUse, Definition, Location, PointsTo, call_counts, recursive_groups,
};
use crate::dataflow::reach;

/// How many links may lie between an object and a container that counts as its own.
const MAX_DEPTH: usize = 2;

pub(super) struct Containers<'a> {
    module: &'a Module,
    def_use: &'a DefUse,
    call_graph: &'a CallGraph,
    pub(super) points_to: &'a PointsTo,
    fields: FxHashSet<(Location, Label)>,
}

impl<'a> Containers<'a> {
    /// None if the program has none.
    pub(super) fn find(
        module: &'a Module,
        def_use: &'a DefUse,
        call_graph: &'a CallGraph,
        points_to: &'a PointsTo,
    ) -> Option<Containers<'a>> {
        let (mut fields, calls) = (FxHashSet::default(), call_counts(module));
        // A closure of the library gets no clone, so all its objects would share its stores anyway.
        let is_separable = |code: Code| !code.function.library || calls[code.func] > 0;
        for (code, _, inst) in def_use.insts(module) {
            if let Some(label) = code.field_written(inst)
                && is_separable(code)
                && !code.is_made_here(inst.args[0])
                && stores_data(code, inst, points_to)
            {
                let objects = points_to.of_value(code.func, inst.args[0]).locations.iter();
                let has_field = |&&it: &&Location| points_to.of_field(it, label, module).is_some();
                let distinct = objects
                    .filter(has_field)
                    .filter(|&&it| !points_to.is_merged(it));
                fields.extend(distinct.map(|&location| (location, label)));
            }
        }
        (!fields.is_empty()).then_some(Containers {
            module,
            def_use,
            call_graph,
            points_to,
            fields,
        })
    }

    /// The functions that make a container, themselves or by direct calls, and give it to their caller.
    ///
    /// A mutual recursion of the library is none. To clone `read` for each call would slow most builds.
    pub(super) fn constructors(&self) -> EntitySet<Func> {
        let (module, points_to) = (self.module, self.points_to);
        let containers = FxHashSet::from_iter(self.fields.iter().map(|it| it.0));
        let made = self.def_use.insts(module).filter_map(|(code, _, inst)| {
            let result = inst.result.filter(|&it| code.is_made_here(it))?;
            let location = *points_to.of_value(code.func, result).locations.first()?;
            containers
                .contains(&location)
                .then_some((code.func, location))
        });
        let groups = recursive_groups(module);
        let is_library_recursion = |func: Func| {
            let mut others = self
                .call_graph
                .callers(func)
                .iter()
                .filter(|it| it.func != func);
            module.functions[func].library && others.any(|it| groups[it.func] == groups[func])
        };
        let mut given = SecondaryMap::<Func, Option<FxHashSet<Location>>>::new();
        let mut constructors = EntitySet::new();
        let _: FxHashSet<_> = reach(made, |(func, container), next| {
            let given =
                given[func].get_or_insert_with(|| self.owned(points_to.of_result(func).locations));
            if given.contains(&container) && !is_library_recursion(func) {
                constructors.insert(func);
                let callers = self.call_graph.callers(func).iter();
                let direct =
                    callers.filter(|it| it.inst(module).op.behaviour() == Behaviour::Calls(func));
                next.extend(direct.map(|caller| (caller.func, container)));
            }
        });
        constructors
    }

    /// The positions of the parameters through which each function gets at the contents of a container.
    pub(super) fn receivers(&self) -> SecondaryMap<Func, Vec<usize>> {
        let module = self.module;
        let accessed = self.def_use.insts(module).filter_map(|(code, _, inst)| {
            let label = code.field_written(inst).or(code.field_read(inst))?;
            let mut objects = self
                .points_to
                .of_value(code.func, inst.args[0])
                .locations
                .iter();
            let is_container = objects.any(|&it| self.fields.contains(&(it, label)));
            is_container.then_some((code.func, inst.args[0]))
        });
        let mut receivers = SecondaryMap::<Func, Vec<usize>>::new();
        let _: FxHashSet<_> = reach(accessed, |(func, value), next| {
            let code = self.def_use.of(module, func);
            if let Some(Definition::Param(Block::ENTRY, position)) = code.definition(value) {
                receivers[func].push(position);
                let callers = self.call_graph.callers(func).iter();
                next.extend(
                    callers.filter_map(|it| Some((it.func, it.argument(position, module)?))),
                );
            }
            next.extend(sources(code, value).into_iter().map(|it| (func, it)));
        });
        receivers
    }

    /// Whether the objects of `location` may have a container of their own, or be one.
    pub(super) fn owns_one(&self, location: Location) -> bool {
        self.owned(&[location]).into_iter().any(|owned| {
            let mut fields = self.points_to.fields(owned, self.module);
            fields.any(|(label, _)| self.fields.contains(&(owned, label)))
        })
    }

    /// These locations, and those that are only a few links away.
    fn owned(&self, locations: &[Location]) -> FxHashSet<Location> {
        let (mut owned, mut newest) = (
            FxHashSet::from_iter(locations.iter().copied()),
            locations.to_vec(),
        );
        for _ in 0..MAX_DEPTH {
            let fields = newest
                .iter()
                .flat_map(|&it| self.points_to.fields(it, self.module));
            let held = fields.flat_map(|(_, field)| field.locations).copied();
            newest = held.filter(|&it| owned.insert(it)).collect();
        }
        owned
    }
}

/// Whether `store` may store an object with links, other than a new one that holds only atoms.
fn stores_data(code: Code, store: &Inst, points_to: &PointsTo) -> bool {
    let stored = store.args[store.args.len() - 1];
    let mut locations = points_to.of_value(code.func, stored).locations.iter();
    locations.any(|&location| {
        let mut fields = points_to.fields(location, code.module);
        !code.is_made_here(stored) || fields.any(|it| points_to.is_worth_freeing(it.1, code.module))
    })
}

/// The values of its own function from which `value` is loaded, built or passed.
fn sources(code: Code, value: Value) -> Vec<Value> {
    match code.definition(value) {
        Some(Definition::Param(block, position)) => {
            let edges = code.graph().incoming(code.function, block);
            edges.map(|(_, edge)| edge.args[position]).collect()
        }
        Some(Definition::Result(point)) => {
            let inst = code.inst(point);
            let leads_on = |&index: &usize| {
                matches!(
                    inst.op.role(index, code.module),
                    Role::Read(_) | Role::Held(_)
                )
            };
            (0..inst.args.len())
                .filter(leads_on)
                .map(|index| inst.args[index])
                .collect()
        }
        None => Vec::new(),
    }
}
