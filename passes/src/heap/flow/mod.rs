//! Whole-program flow analysis: which allocation sites each value and each field may come from.
//!
//! It is subset-based and context-insensitive (0CFA). The other analyses take from it the targets
//! of calls, the fields that a store may write, and the objects whose sharing they cannot follow.

mod constraints;
mod graph;
mod solution;

use std::rc::Rc;

use cranelift_entity::{EntityRef, EntitySet, PrimaryMap};
use hrac_ir::{Func, Global, Kinds, Label, Module, Shape, Value};

pub(crate) use solution::Origin;
use solution::{Contents, Node, Solution, represent};

use crate::{Analysis, Context};

/// Where the values of a module come from.
pub(crate) struct Flow {
    sets: Rc<FlowSets>,
    written: EntitySet<Label>,
}

/// The costly part of [`Flow`]. It stays true while passes only add nulls and remove code.
pub(super) struct FlowSets {
    solution: Solution,
    exposed: EntitySet<Origin>,
    escaped: EntitySet<Shape>,
    literals: [Origin; 2],
    implicit: Vec<Origin>,
    globals: PrimaryMap<Global, Node>,
    /// How many values each function had. Any that was added since is a null.
    value_counts: PrimaryMap<Func, usize>,
}

/// What a value or a field may hold.
#[derive(Clone, Copy, Default)]
pub(crate) struct Holding<'a> {
    pub(crate) kinds: Kinds,
    /// In increasing order.
    pub(crate) origins: &'a [Origin],
}

impl Analysis for Flow {
    const NAME: &'static str = "flow";

    fn compute(module: &Module, context: &mut Context) -> Flow {
        Flow {
            sets: context.analysis(module),
            written: module.written_labels(),
        }
    }
}

impl Analysis for FlowSets {
    const NAME: &'static str = Flow::NAME;

    fn compute(module: &Module, context: &mut Context) -> FlowSets {
        let mut solved = constraints::solve(module, context.budgets());
        let Solution {
            contents, origins, ..
        } = &mut solved.solution;
        (contents.values_mut()).for_each(|held| represent(&mut held.origins, origins));
        for (origin, data) in origins.iter() {
            if data.escaped {
                context.count("origins made unknown", 1);
            } else if data.representative != origin {
                context.count("origins merged", 1);
            }
        }
        let implicit = solved.literals.iter().chain(&solved.rest_lists);
        let mut escaped = EntitySet::new();
        escaped.extend(
            origins
                .values()
                .filter_map(|data| data.shape.filter(|_| data.escaped)),
        );
        FlowSets {
            escaped,
            value_counts: module
                .functions
                .values()
                .map(|function| function.values.len())
                .collect(),
            implicit: implicit.map(|&it| origins[it].representative).collect(),
            exposed: exposed_origins(&solved, module),
            solution: solved.solution,
            literals: solved.literals,
            globals: solved.globals,
        }
    }
}

impl Flow {
    /// Whether any instruction overwrites a field with this label.
    pub(crate) fn is_written(&self, label: Label) -> bool {
        self.written.contains(label)
    }

    pub(crate) fn value(&self, func: Func, value: Value) -> Holding<'_> {
        match value.index() < self.sets.value_counts[func] {
            true => self.holding(self.sets.solution.value(func, value)),
            false => Holding::default(),
        }
    }

    pub(crate) fn global(&self, global: Global) -> Holding<'_> {
        self.holding(self.sets.globals[global])
    }

    /// What a field may hold, if the objects of `origin` have it.
    pub(crate) fn field(
        &self,
        origin: Origin,
        label: Label,
        module: &Module,
    ) -> Option<Holding<'_>> {
        Some(self.holding(self.sets.solution.field(origin, label, module)?))
    }

    /// What each field of the objects of `origin` may hold.
    pub(crate) fn fields<'a>(
        &'a self,
        origin: Origin,
        module: &Module,
    ) -> impl Iterator<Item = (Label, Holding<'a>)> + use<'a> {
        let fields = self.sets.solution.fields(origin, module);
        fields.map(|(label, node)| (label, self.holding(node)))
    }

    pub(crate) fn origins(&self) -> impl Iterator<Item = Origin> + use<> {
        self.sets.solution.origins.keys()
    }

    /// The origins with objects that no instruction fills in: literals and rest lists.
    pub(crate) fn implicit_origins(&self) -> &[Origin] {
        &self.sets.implicit
    }

    /// The shape of the objects of `origin`; none for vectors and the unknown origins.
    pub(crate) fn shape(&self, origin: Origin) -> Option<Shape> {
        self.sets.solution.origins[origin].shape
    }

    /// The shapes of the closures and records that an unknown origin stands for.
    pub(crate) fn escaped_shapes(&self) -> &EntitySet<Shape> {
        &self.sets.escaped
    }

    /// Whether an object of `origin` may be reached through a written field, a global, a literal,
    /// a thrown value or an unknown origin. Such an object counts as shared with everything.
    pub(crate) fn is_exposed(&self, origin: Origin) -> bool {
        self.sets.exposed.contains(origin)
    }

    /// Whether letting go of what is held may free more than a number.
    pub(crate) fn is_worth_freeing(&self, held: Holding, module: &Module) -> bool {
        let is_allocated = |&origin: &Origin| {
            let is_empty = |shape| module.shapes[shape].field_count == 0;
            !self.sets.literals.contains(&origin) && !self.shape(origin).is_some_and(is_empty)
        };
        held.kinds.intersects(Kinds::STRING | Kinds::BYTEVECTOR)
            || held.origins.iter().any(is_allocated)
    }

    fn holding(&self, node: Node) -> Holding<'_> {
        let Contents { kinds, origins } = &self.sets.solution.contents[node];
        Holding {
            kinds: *kinds,
            origins,
        }
    }
}

fn exposed_origins(solved: &constraints::Solved, module: &Module) -> EntitySet<Origin> {
    let solution = &solved.solution;
    let escaped = solution.origins.iter().filter(|(_, data)| data.escaped);
    let leaked = (solved.leaks.iter()).flat_map(|&node| &solution.contents[node].origins);
    let mut pending: Vec<Origin> = (leaked.chain(&solved.literals).chain(&solved.rest_lists))
        .copied()
        .chain(escaped.map(|(origin, _)| origin))
        .chain([Origin::UNKNOWN_PROCEDURE, Origin::UNKNOWN_RECORD])
        .collect();
    let mut exposed = EntitySet::new();
    while let Some(origin) = pending.pop() {
        let origin = solution.origins[origin].representative;
        if exposed.insert(origin) {
            for (_, field) in solution.fields(origin, module) {
                pending.extend(&solution.contents[field].origins);
            }
        }
    }
    exposed
}
