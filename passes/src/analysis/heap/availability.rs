//! Availability: the paths that are sure to lead to a cell of a known shape.
//!
//! It is a forward must-analysis, answered on demand. Only an allocation or a passed type check
//! makes a path available, and only fields that no store writes carry that on. Nulls are left to
//! the caller, who must follow live links alone.

use std::cell::OnceCell;
use std::rc::Rc;

use cranelift_entity::PrimaryMap;
use hrac_ir::{Behaviour, Block, Class, Dominators, Func, Label, Module, Point, ShapeData, Value};
use rustc_hash::FxHashMap;

use crate::Budgets;
use crate::analysis::{Code, DefUse, Definition, Path, PointsTo};
use crate::automata::Paths;
use crate::manager::{Analysis, Context, Cutoff, Cutoffs};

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
    cutoffs: Cutoffs,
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
            cutoffs: context.cutoffs(),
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
        let code = self.def_use.of(module, func);
        AvailablePaths {
            code,
            analysis: self,
        }
    }
}

/// The available paths of one function.
pub(crate) struct AvailablePaths<'a> {
    code: Code<'a>,
    analysis: &'a Availability,
}

impl AvailablePaths<'_> {
    fn checks(&self) -> &Checks {
        self.analysis.checks[self.code.func].get_or_init(|| self.find_checks())
    }

    fn find_checks(&self) -> Checks {
        let code = self.code;
        let mut passed = FxHashMap::<_, Vec<Point>>::default();
        let mut note = |value, class, point| {
            let access = self.canonical((value, Path::new()));
            passed.entry((access, class)).or_default().push(point);
        };
        for (point, inst) in code.insts() {
            let class = match (
                inst.op.behaviour(),
                code.field_read(inst).or(code.field_written(inst)),
            ) {
                (Behaviour::Checks(class), _) => class,
                // An earlier check, perhaps since removed, has made the access safe.
                (_, Some(label)) if label != Label::ELEMENT => code.module.class_with(label),
                _ => continue,
            };
            note(inst.args[0], class, point.next());
        }
        for block in code.blocks() {
            if let Some(test) = code
                .condition_of(block)
                .and_then(|it| code.defining_inst(it))
                && let Behaviour::Tests(class) = test.op.behaviour()
                && let [yes, no] = code.function.blocks[block].terminator.edges()
                && code.graph().predecessors(yes.block) == [block]
                && yes.block != no.block
            {
                note(test.args[0], class, Point::start(yes.block));
            }
        }
        let dominators = Dominators::new(code.graph());
        Checks { dominators, passed }
    }

    /// Whether a field keeps the value that it was made with.
    fn is_stable(&self, label: Label) -> bool {
        !self.analysis.points_to.is_written(label)
    }

    /// Whether at `point` each step of `path` from `root` is sure to start from a cell that has it.
    pub(crate) fn can_follow(&self, point: Point, root: Value, path: &[Label]) -> bool {
        path.iter().enumerate().all(|(steps, &label)| {
            let (to_cell, class) = (&path[..steps], self.code.module.class_with(label));
            to_cell.iter().all(|&label| self.is_stable(label))
                && self.leads_to(point, (root, to_cell.into()), class, &mut Vec::new())
        })
    }

    /// The short paths from `root` that are sure to lead to a cell at `point`.
    pub(crate) fn cells(&self, point: Point, root: Value) -> Paths {
        self.cells_after(point, root, &[])
    }

    fn cells_after(&self, point: Point, root: Value, path: &[Label]) -> Paths {
        let further = |label| [path, &[label]].concat();
        let is_there = |shape: &&ShapeData| {
            shape.field_count > 0 && self.can_follow(point, root, &further(shape.first_label))
        };
        let Some(shape) = self.code.module.shapes.values().find(is_there) else {
            return Paths::none();
        };
        let mut cells = Paths::along(path);
        if path.len() < MAX_LISTED_STEPS {
            for label in shape.labels() {
                cells = cells.or(&self.cells_after(point, root, &further(label)));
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
        let code = self.code;
        for _ in 0..self.analysis.budgets.max_availability_loads() {
            let Some(inst) = code.defining_inst(root) else {
                break;
            };
            match (code.field_read(inst), inst.op.behaviour(), path.first()) {
                (Some(label), ..) if label != Label::ELEMENT && self.is_stable(label) => {
                    root = inst.args[0];
                    path.insert(0, label);
                }
                (_, Behaviour::Allocates(shape), Some(&label))
                    if code.module.labels[label].shape == Some(shape) && self.is_stable(label) =>
                {
                    root = inst.args[code.module.field_index(path.remove(0))];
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
        let code = self.code;
        match code.definition(root) {
            Some(Definition::Result(point)) => match code.inst(point).op.behaviour() {
                Behaviour::Allocates(shape) => {
                    path.is_empty() && code.module.class_of(shape) == class
                }
                _ => false,
            },
            Some(Definition::Param(block, index)) if block != Block::ENTRY => {
                if assumed.contains(&(root, path.clone())) {
                    return true;
                }
                assumed.push((root, path.clone()));
                let mut edges = code.graph().incoming(code.function, block);
                let is_affordable =
                    assumed.len() <= self.analysis.budgets.max_availability_merges();
                self.analysis
                    .cutoffs
                    .allow(is_affordable, Cutoff::Availability)
                    && edges.all(|(from, edge)| {
                        let passed = (edge.args[index], path.clone());
                        self.leads_to(code.function.end_of(from), passed, class, assumed)
                    })
            }
            _ => false,
        }
    }
}
