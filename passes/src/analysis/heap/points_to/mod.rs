//! Points-to analysis: which allocations each value and each field may refer to.
//!
//! It is subset-based and context-insensitive, as Andersen's analysis and 0CFA are. The other
//! analyses take from it the targets of calls, the fields that a store may write, and the objects
//! that escape.

mod clients;
mod constraints;
mod graph;
mod search;
mod solution;
mod strings;

use std::rc::Rc;

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};
use hrac_ir::{Func, Global, Kinds, Label, Module, Shape, Site, Value};

use crate::analysis::Location;
use crate::dataflow::reach;
use crate::manager::{Analysis, Context, Cutoff};
use solution::{Contents, Node, Solution, represent};

pub(crate) use search::Visit;
pub(crate) use strings::ChangedStrings;

/// The [`Location`]s that each value, field and global of a module may refer to.
pub struct PointsTo {
    sets: Rc<PointsToSolution>,
    written: EntitySet<Label>,
}

/// The costly part of [`PointsTo`]. It stays true while passes only add nulls and remove code.
pub(super) struct PointsToSolution {
    solution: Solution,
    escaping: EntitySet<Location>,
    unknown: EntitySet<Shape>,

    /// How many values each function had. Any that was added since is a null.
    value_counts: PrimaryMap<Func, usize>,
}

/// What a value, a field or a global may hold.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct PointsToSet<'a> {
    /// Its kinds, atoms included.
    pub kinds: Kinds,
    /// Where its pairs, vectors, records and closures may be from, in increasing order.
    pub locations: &'a [Location],
}

impl Analysis for PointsTo {
    const NAME: &'static str = "points-to";

    fn compute(module: &Module, context: &mut Context) -> PointsTo {
        PointsTo {
            sets: context.analysis(module),
            written: module.written_labels(),
        }
    }
}

impl Analysis for PointsToSolution {
    const NAME: &'static str = PointsTo::NAME;

    fn compute(module: &Module, context: &mut Context) -> PointsToSolution {
        let mut solution = constraints::solve(module, context.budgets());
        for set in solution.contents.values_mut() {
            represent(&mut set.locations, &solution.locations);
        }
        let mut unknown = EntitySet::new();
        for (location, data) in &solution.locations {
            if data.is_unknown {
                context.cutoffs().add(Cutoff::UnknownLocation, 1);
                unknown.extend(data.shape);
            } else if data.representative != location {
                context.cutoffs().add(Cutoff::MergedLocation, 1);
            }
        }
        let value_counts = module.functions.values().map(|it| it.values.len());
        PointsToSolution {
            unknown,
            value_counts: value_counts.collect(),
            escaping: escaping_locations(&solution, module),
            solution,
        }
    }
}

impl PointsTo {
    /// Whether any instruction overwrites a field with this label.
    pub(crate) fn is_written(&self, label: Label) -> bool {
        self.written.contains(label)
    }

    /// What `value` may be.
    pub fn of_value(&self, func: Func, value: Value) -> PointsToSet<'_> {
        if self.has_node(func, value) {
            self.set_of(self.sets.solution.value(func, value))
        } else {
            PointsToSet::default()
        }
    }

    /// What `func` may return.
    pub(crate) fn of_result(&self, func: Func) -> PointsToSet<'_> {
        self.set_of(self.sets.solution.result(func))
    }

    /// The known shapes of what `value` may be, each once.
    pub(crate) fn shapes_of(&self, func: Func, value: Value) -> Vec<Shape> {
        let locations = self.of_value(func, value).locations.iter();
        let mut shapes = Vec::from_iter(locations.filter_map(|&it| self.shape(it)));
        shapes.sort_unstable();
        shapes.dedup();
        shapes
    }

    /// Whether `value` is an object of `shape`, if that is always so or never.
    pub(crate) fn has_shape(&self, func: Func, value: Value, shape: Shape) -> Option<bool> {
        let PointsToSet { kinds, locations } = self.of_value(func, value);
        let has_it = |&location: &Location| self.shape(location) == Some(shape);
        let may_be_unknown =
            self.unknown_shapes().contains(shape) && locations.iter().any(|it| it.is_unknown());
        if !may_be_unknown && !locations.iter().any(has_it) {
            return Some(false);
        }
        (Kinds::COMPOUND.contains(kinds) && locations.iter().all(has_it)).then_some(true)
    }

    /// Whether `location` stands for others, since a budget has been spent.
    pub(crate) fn is_merged(&self, location: Location) -> bool {
        location.is_unknown() || self.sets.solution.locations[location].has_members
    }

    /// What `global` may hold.
    pub fn of_global(&self, global: Global) -> PointsToSet<'_> {
        self.set_of(self.sets.solution.globals[global])
    }

    /// What a field may hold, if the objects of `location` have it.
    pub fn of_field(
        &self,
        location: Location,
        label: Label,
        module: &Module,
    ) -> Option<PointsToSet<'_>> {
        Some(self.set_of(self.sets.solution.field(location, label, module)?))
    }

    /// What each field of the objects of `location` may hold.
    pub(crate) fn fields<'a>(
        &'a self,
        location: Location,
        module: &Module,
    ) -> impl Iterator<Item = (Label, PointsToSet<'a>)> + use<'a> {
        let fields = self.sets.solution.fields(location, module);
        fields.map(|(label, node)| (label, self.set_of(node)))
    }

    /// Where the objects in the field `label` of those of `holders` may be from, in increasing order.
    pub(crate) fn follow(
        &self,
        holders: &[Location],
        label: Label,
        module: &Module,
    ) -> Vec<Location> {
        let fields = holders
            .iter()
            .filter_map(|&it| self.of_field(it, label, module));
        let mut held = Vec::from_iter(fields.flat_map(|field| field.locations).copied());
        held.sort_unstable();
        held.dedup();
        held
    }

    pub(crate) fn locations(&self) -> impl Iterator<Item = Location> + use<> {
        self.sets.solution.locations.keys()
    }

    /// The shape of the objects of `location`; none for vectors and the unknown locations.
    pub fn shape(&self, location: Location) -> Option<Shape> {
        self.sets.solution.locations[location].shape
    }

    /// Where the objects of `location` are allocated; [`Site::UNKNOWN`] if that is not one place.
    pub fn site(&self, location: Location) -> Site {
        self.sets.solution.locations[location].site
    }

    /// The length of the vectors of `location`, if that is constant.
    pub(crate) fn length(&self, location: Location) -> Option<usize> {
        self.sets.solution.locations[location].length
    }

    /// The shapes of the closures and records that an unknown location stands for.
    pub(crate) fn unknown_shapes(&self) -> &EntitySet<Shape> {
        &self.sets.unknown
    }

    /// Whether an object of `location` escapes: whether it may be reached through a written
    /// field, a global, a literal, a thrown value, a weak pair or an unknown call. It then counts as shared with
    /// everything.
    pub fn escapes(&self, location: Location) -> bool {
        self.sets.escaping.contains(location)
    }

    /// Whether letting go of what `set` holds may free more than a number.
    pub(crate) fn is_worth_freeing(&self, set: PointsToSet, module: &Module) -> bool {
        let is_allocated = |&location: &Location| {
            let is_empty = |shape| module.shapes[shape].field_count == 0;
            !Location::LITERALS.contains(&location) && !self.shape(location).is_some_and(is_empty)
        };
        set.kinds
            .intersects(Kinds::STRING | Kinds::BYTEVECTOR | Kinds::NUMERIC_VECTOR)
            || set.locations.iter().any(is_allocated)
    }

    /// A guess at how much `set` may hold: the fields worth freeing that it soon leads to.
    pub(crate) fn weight(&self, set: PointsToSet, module: &Module) -> usize {
        const GREATEST: usize = 64;
        let mut weight = 0;
        self.search(module, set.locations.iter().map(|&it| (it, ())), |visit| {
            visit.cross(|_, field| {
                weight += usize::from(self.is_worth_freeing(field, module));
                Some(())
            });
            weight >= GREATEST
        });
        weight.min(GREATEST)
    }

    fn has_node(&self, func: Func, value: Value) -> bool {
        value.index() < self.sets.value_counts[func]
    }

    fn set_of(&self, node: Node) -> PointsToSet<'_> {
        let Contents { kinds, locations } = &self.sets.solution.contents[node];
        PointsToSet {
            kinds: *kinds,
            locations,
        }
    }
}

fn escaping_locations(solution: &Solution, module: &Module) -> EntitySet<Location> {
    let held = |node: Node| solution.contents[node].locations.iter().copied();
    let unknown = solution
        .locations
        .iter()
        .filter(|(location, data)| data.is_unknown || location.is_unknown());
    let roots = solution
        .escape_roots
        .iter()
        .flat_map(|&node| held(node))
        .chain(solution.implicit_locations())
        .chain(unknown.map(|(_, data)| data.representative));
    reach(roots, |location, next| {
        next.extend(
            solution
                .fields(location, module)
                .flat_map(|(_, field)| held(field)),
        );
    })
}
