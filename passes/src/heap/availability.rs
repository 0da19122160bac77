//! Availability: the paths that are sure to lead to a cell of a known shape.
//!
//! It is a forward must-analysis, answered on demand. Only an allocation or a passed type check
//! makes a path available, and only fields that no store writes carry that on. Nulls are left to
//! the caller, who must follow live links alone.

use hrac_ir::{Block, Class, Dominators, Function, Label, Module, Op, Point, Terminator, Value};
use rustc_hash::FxHashMap;

use super::body::{Body, Definition};
use super::flow::Flow;
use super::links::Path;
use super::paths::Paths;
use crate::Budgets;

/// How long the paths are that [`Availability::cells`] lists.
const LONGEST_SHOWN: usize = 5;

/// A path from a value.
pub(crate) type Access = (Value, Path);

/// The available paths of one function.
pub(crate) struct Availability<'a> {
    module: &'a Module,
    function: &'a Function,
    body: &'a Body,
    flow: &'a Flow,
    budgets: Budgets,
    dominators: Dominators,
    /// The points from which on a canonical path is known to lead to an object of a class.
    checks: FxHashMap<(Access, Class), Vec<Point>>,
}

impl<'a> Availability<'a> {
    pub(crate) fn new(
        module: &'a Module,
        function: &'a Function,
        body: &'a Body,
        flow: &'a Flow,
        budgets: Budgets,
    ) -> Self {
        let mut availability = Availability {
            dominators: Dominators::new(&body.graph),
            checks: FxHashMap::default(),
            module,
            function,
            body,
            flow,
            budgets,
        };
        for (point, inst) in body.insts(function) {
            let class = match inst.op {
                Op::Check(class) => class,
                // An earlier check, perhaps since removed, has made the access safe.
                Op::Load(label) | Op::Store(label) => module.class_with(label),
                _ => continue,
            };
            availability.note(inst.args[0], class, point.next());
        }
        for &block in body.graph.reverse_postorder() {
            if let Terminator::Branch(test, [passed, failed]) = &function.blocks[block].terminator
                && let Some(test) = body.maker(function, *test)
                && let Op::Is(class) = test.op
                && body.graph.predecessors(passed.block) == [block]
                && passed.block != failed.block
            {
                availability.note(test.args[0], class, Point::start(passed.block));
            }
        }
        availability
    }

    /// Whether at `point` each step of `path` from `root` is sure to start from a cell that has it.
    pub(crate) fn can_follow(&self, point: Point, root: Value, path: &[Label]) -> bool {
        path.iter().enumerate().all(|(steps, &label)| {
            let is_stable = path[..steps]
                .iter()
                .all(|&label| !self.flow.is_written(label));
            let access = (root, path[..steps].into());
            is_stable
                && self.leads_to(
                    point,
                    access,
                    self.module.class_with(label),
                    &mut Vec::new(),
                )
        })
    }

    /// The short paths from `root` that are sure to lead to a cell at `point`.
    pub(crate) fn cells(&self, point: Point, root: Value) -> Paths {
        let mut cells = Paths::none();
        let mut pending = vec![Path::new()];
        while let Some(path) = pending.pop() {
            let further = |label| path.iter().copied().chain([label]).collect::<Path>();
            let shapes = self
                .module
                .shapes
                .values()
                .filter(|shape| shape.field_count > 0);
            let mut shapes =
                shapes.filter(|shape| self.can_follow(point, root, &further(shape.first_label)));
            if let Some(shape) = shapes.next() {
                cells = cells.or(&Paths::along(&path));
                pending.extend(
                    shape
                        .labels()
                        .filter(|_| path.len() < LONGEST_SHOWN)
                        .map(further),
                );
            }
        }
        cells
    }

    /// The last link of `path` from `root`, in a form that its must-aliases have too.
    pub(crate) fn link(&self, root: Value, path: &[Label]) -> Access {
        let (to_cell, last) = path.split_at(path.len() - 1);
        let (root, mut path) = self.canonical((root, to_cell.into()));
        path.extend_from_slice(last);
        (root, path)
    }

    /// The same path from the earliest value that it must pass through, or from the operand of an
    /// allocation that it must enter.
    fn canonical(&self, (mut root, mut path): Access) -> Access {
        for _ in 0..self.budgets.max_availability_loads() {
            let Some(inst) = self.body.maker(self.function, root) else {
                break;
            };
            match (&inst.op, path.first()) {
                (&Op::Load(label), _) if !self.flow.is_written(label) => {
                    root = inst.args[0];
                    path.insert(0, label);
                }
                (&Op::Alloc(shape), Some(&label))
                    if self.module.labels[label].shape == Some(shape)
                        && !self.flow.is_written(label) =>
                {
                    root = inst.args[self.module.field_index(path.remove(0))];
                }
                _ => break,
            }
        }
        (root, path)
    }

    /// Whether every run that reaches `later` has passed `earlier`.
    pub(crate) fn precedes(&self, earlier: Point, later: Point) -> bool {
        match earlier.block == later.block {
            true => earlier.index <= later.index,
            false => self.dominators.dominates(earlier.block, later.block),
        }
    }

    fn note(&mut self, value: Value, class: Class, point: Point) {
        let access = self.canonical((value, Path::new()));
        self.checks.entry((access, class)).or_default().push(point);
    }

    /// `assumed` holds the parameters that are being asked about: a loop may rely on its own head.
    fn leads_to(
        &self,
        point: Point,
        access: Access,
        class: Class,
        assumed: &mut Vec<Access>,
    ) -> bool {
        let (root, path) = self.canonical(access);
        let checks = self.checks.get(&((root, path.clone()), class));
        if checks.is_some_and(|checks| checks.iter().any(|&check| self.precedes(check, point))) {
            return true;
        }
        match self.body.definition(root) {
            Some(Definition::Result(point)) => self.function.inst(point).is_some_and(|inst| {
                let has_class = |shape| self.module.class_of(shape) == class;
                path.is_empty() && matches!(inst.op, Op::Alloc(shape) if has_class(shape))
            }),
            Some(Definition::Param(block, index)) if block != Block::ENTRY => {
                if assumed.contains(&(root, path.clone())) {
                    return true;
                }
                assumed.push((root, path.clone()));
                assumed.len() <= self.budgets.max_availability_merges()
                    && self
                        .body
                        .graph
                        .incoming(self.function, block)
                        .all(|(from, edge)| {
                            let passed = (edge.args[index], path.clone());
                            self.leads_to(self.function.end_of(from), passed, class, assumed)
                        })
            }
            _ => false,
        }
    }
}
