//! Availability: the paths that are sure to lead to a cell of a known shape.
//!
//! It is a forward must-analysis, answered on demand. Only an allocation or a passed type check
//! makes a path available, and only fields that no store writes carry that on. Nulls are left to
//! the caller, who must follow live links alone.

use std::cell::OnceCell;
use std::rc::Rc;

use cranelift_entity::PrimaryMap;
use hrac_ir::{
    Block, Class, Dominators, Func, Function, Label, Module, Op, Point, Terminator, Value,
};
use rustc_hash::FxHashMap;

use crate::Budgets;
use crate::analysis::{Chains, DefUse, Definition, Path, PointsTo};
use crate::automata::Paths;
use crate::manager::{Analysis, Context};

/// The length of the longest path that [`Availability::paths`] lists.
const MAX_LISTED_STEPS: usize = 5;

/// A path from a value.
pub(crate) type Access = (Value, Path);

/// The paths that are sure to exist, on every run that reaches a point.
///
/// A `heap.nullify` is not taken into account, so the answers hold of live paths only.
pub struct Availability {
    def_use: Rc<DefUse>,
    points_to: Rc<PointsTo>,
    budgets: Budgets,
    /// Each function's are found when it is first asked about.
    checks: PrimaryMap<Func, OnceCell<Checks>>,
}

/// What the checks of one function prove.
struct Checks {
    dominators: Dominators,
    /// The points from which on a canonical path is known to lead to an object of a class.
    passed: FxHashMap<(Access, Class), Vec<Point>>,
}

impl Analysis for Availability {
    const NAME: &'static str = "availability";

    fn compute(module: &Module, context: &mut Context) -> Availability {
        Availability {
            def_use: context.analysis(module),
            points_to: context.analysis(module),
            budgets: context.budgets(),
            checks: module.functions.keys().map(|_| OnceCell::new()).collect(),
        }
    }
}

impl Availability {
    /// Whether `path` can be followed from `root` at `point` without a test: whether each of its
    /// steps is sure to start from an object that has the field.
    pub fn can_follow(
        &self,
        module: &Module,
        func: Func,
        point: Point,
        root: Value,
        path: &[Label],
    ) -> bool {
        self.of(module, func).can_follow(point, root, path)
    }

    /// The paths of up to five steps from `root` that are sure to lead to a pair, a record or a
    /// closure at `point`.
    pub fn paths(&self, module: &Module, func: Func, point: Point, root: Value) -> Paths {
        self.of(module, func).cells(point, root)
    }

    pub(crate) fn of<'a>(&'a self, module: &'a Module, func: Func) -> AvailablePaths<'a> {
        AvailablePaths {
            module,
            function: &module.functions[func],
            chains: &self.def_use[func],
            points_to: &self.points_to,
            budgets: self.budgets,
            checks: &self.checks[func],
        }
    }
}

/// The available paths of one function.
pub(crate) struct AvailablePaths<'a> {
    module: &'a Module,
    function: &'a Function,
    chains: &'a Chains,
    points_to: &'a PointsTo,
    budgets: Budgets,
    checks: &'a OnceCell<Checks>,
}

impl AvailablePaths<'_> {
    fn checks(&self) -> &Checks {
        self.checks.get_or_init(|| self.find_checks())
    }

    fn find_checks(&self) -> Checks {
        let AvailablePaths {
            module,
            function,
            chains,
            ..
        } = *self;
        let mut passed = FxHashMap::<_, Vec<Point>>::default();
        let mut note = |value, class, point| {
            let access = self.canonical((value, Path::new()));
            passed.entry((access, class)).or_default().push(point);
        };
        for (point, inst) in chains.insts(function) {
            let class = match inst.op {
                Op::Check(class) => class,
                // An earlier check, perhaps since removed, has made the access safe.
                Op::Load(label) | Op::Store(label) => module.class_with(label),
                _ => continue,
            };
            note(inst.args[0], class, point.next());
        }
        for &block in chains.graph.reverse_postorder() {
            if let Terminator::Branch(test, [yes, no]) = &function.blocks[block].terminator
                && let Some(test) = chains.defining_inst(function, *test)
                && let Op::Is(class) = test.op
                && chains.graph.predecessors(yes.block) == [block]
                && yes.block != no.block
            {
                note(test.args[0], class, Point::start(yes.block));
            }
        }
        let dominators = Dominators::new(&chains.graph);
        Checks { dominators, passed }
    }

    /// Whether at `point` each step of `path` from `root` is sure to start from a cell that has it.
    pub(crate) fn can_follow(&self, point: Point, root: Value, path: &[Label]) -> bool {
        path.iter().enumerate().all(|(steps, &label)| {
            let is_stable = path[..steps]
                .iter()
                .all(|&label| !self.points_to.is_written(label));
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
                        .filter(|_| path.len() < MAX_LISTED_STEPS)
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
            let Some(inst) = self.chains.defining_inst(self.function, root) else {
                break;
            };
            match (&inst.op, path.first()) {
                (&Op::Load(label), _) if !self.points_to.is_written(label) => {
                    root = inst.args[0];
                    path.insert(0, label);
                }
                (&Op::Alloc(shape), Some(&label))
                    if self.module.labels[label].shape == Some(shape)
                        && !self.points_to.is_written(label) =>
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
        if earlier.block == later.block {
            earlier.index <= later.index
        } else {
            self.checks()
                .dominators
                .dominates(earlier.block, later.block)
        }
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
        let checks = self.checks().passed.get(&((root, path.clone()), class));
        if checks.is_some_and(|checks| checks.iter().any(|&check| self.precedes(check, point))) {
            return true;
        }
        match self.chains.definition(root) {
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
                        .chains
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
