//! Liveness at each point: the union of the demands of the uses that can still be reached.
//!
//! Only so many roots are followed from point to point. Where there are more, the earliest become
//! *untracked* in the whole function: no point lists them, and they are implicit roots instead.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Block, Func, Function, Inst, Module, Point, Value};

use super::Liveness;
use crate::Budgets;
use crate::analysis::{Code, block_uses};
use crate::automata::Paths;
use crate::dataflow::{self, Lattice};

/// The live roots at some moment, with their refined paths. None has the empty set.
pub(crate) type Roots = BTreeMap<Value, Paths>;

/// The blocks of one function, solved when they are first asked about.
#[derive(Default)]
pub(super) struct LazyBlocks {
    within_budget: OnceCell<Blocks>,
    /// With every root tracked, which only a user's pass or an explanation asks for.
    complete: OnceCell<Blocks>,
}

struct Blocks {
    /// In order: the index of each instruction with an operand in the heap, that, and its demand.
    demands: SecondaryMap<Block, Vec<Demand>>,
    /// The roots that are live at the end of each block.
    leaving: SecondaryMap<Block, LiveRoots>,
    untracked: EntitySet<Value>,
}

type Demand = (usize, Value, Paths);

/// The lattice: roots whose paths are held to a budget.
#[derive(Clone)]
struct LiveRoots {
    roots: Roots,
    budgets: Budgets,
}

/// Which roots of an instruction are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Moment {
    /// Those that outlive it, without its result.
    Across,
    /// Those, and what it demands of its operands.
    Before,
}

impl Liveness {
    /// The roots that are live at `point`, in increasing order, each with its live paths.
    pub fn at(&self, module: &Module, func: Func, point: Point) -> Vec<(Value, Paths)> {
        let code = self.inputs.def_use.of(module, func);
        let solve = || self.solve_blocks(code, usize::MAX);
        let blocks = self.blocks[func].complete.get_or_init(solve);
        let mut found = Vec::new();
        blocks.walk_back(code.function, point.block, |here, moment, roots| {
            if here == point && moment == Moment::Before {
                found.extend(roots.iter().map(|(&root, paths)| (root, paths.plain())));
            }
        });
        found
    }

    /// The roots that the walks below leave out.
    pub(crate) fn untracked(&self, code: Code) -> impl Iterator<Item = Value> {
        let is_large = code.function.values.len() > self.max_roots(code.function);
        let untracked = is_large.then(|| self.blocks(code).untracked.iter());
        untracked.into_iter().flatten()
    }

    /// Visits the point before the terminator of `block`, then each instruction from the last.
    pub(crate) fn walk_back(
        &self,
        code: Code,
        block: Block,
        visit: impl FnMut(Point, Moment, &Roots),
    ) {
        self.blocks(code).walk_back(code.function, block, visit);
    }

    /// Visits each instruction that is `wanted`, with the roots that outlive it.
    pub(crate) fn across(
        &self,
        code: Code,
        wanted: impl Fn(Point, &Inst) -> bool,
        mut visit: impl FnMut(Point, &Roots),
    ) {
        for block in code.blocks() {
            self.walk_back(code, block, |point, moment, roots| {
                if moment == Moment::Across && wanted(point, code.inst(point)) {
                    visit(point, roots);
                }
            });
        }
    }

    fn blocks(&self, code: Code) -> &Blocks {
        let solve = || self.solve_blocks(code, self.max_roots(code.function));
        self.blocks[code.func].within_budget.get_or_init(solve)
    }

    fn max_roots(&self, function: &Function) -> usize {
        self.budgets
            .max_roots_at_point(function.blocks.len(), function.size())
    }

    fn solve_blocks(&self, code: Code, max_roots: usize) -> Blocks {
        let function = code.function;
        let mut demands = SecondaryMap::<Block, Vec<Demand>>::new();
        for block in code.blocks() {
            let uses = block_uses(function, block).filter(|&(_, value, _)| code.is_traced(value));
            let demand = |(index, value, usage)| (index, value, self.demand(code, value, usage));
            demands[block] = uses.map(demand).collect();
        }
        let mut untracked = EntitySet::new();
        let bottom = LiveRoots {
            roots: Roots::new(),
            budgets: self.budgets,
        };
        let leaving = dataflow::backward(function, code.graph(), bottom, |block, live| {
            let mut excess = Vec::new();
            live.transfer(
                function,
                block,
                &demands[block],
                &untracked,
                |_, _, roots| {
                    while roots.len() > max_roots {
                        excess.extend(roots.pop_first().map(|(root, _)| root));
                    }
                },
            );
            untracked.extend(excess);
        });
        Blocks {
            demands,
            leaving,
            untracked,
        }
    }
}

impl Blocks {
    fn walk_back(
        &self,
        function: &Function,
        block: Block,
        mut visit: impl FnMut(Point, Moment, &Roots),
    ) {
        let visit = |point, moment, roots: &mut Roots| visit(point, moment, roots);
        let mut live = self.leaving[block].clone();
        live.transfer(
            function,
            block,
            &self.demands[block],
            &self.untracked,
            visit,
        );
    }
}

impl LiveRoots {
    /// Takes the roots from the end of `block` to its start.
    fn transfer(
        &mut self,
        function: &Function,
        block: Block,
        demands: &[Demand],
        untracked: &EntitySet<Value>,
        mut visit: impl FnMut(Point, Moment, &mut Roots),
    ) {
        if !untracked.is_empty() {
            self.roots.retain(|&root, _| !untracked.contains(root));
        }
        let tracked = demands.iter().filter(|it| !untracked.contains(it.1));
        let mut demands = tracked.rev().peekable();
        for index in (0..=function.end_of(block).index).rev() {
            let point = Point { block, index };
            if let Some(inst) = function.inst(point) {
                if let Some(result) = inst.result {
                    self.roots.remove(&result);
                }
                visit(point, Moment::Across, &mut self.roots);
            }
            while let Some((_, value, paths)) = demands.next_if(|demand| demand.0 == index) {
                self.add(*value, paths);
            }
            visit(point, Moment::Before, &mut self.roots);
        }
        for param in &function.blocks[block].params {
            self.roots.remove(param);
        }
    }

    /// Says whether that has changed anything.
    fn add(&mut self, root: Value, paths: &Paths) -> bool {
        if paths.is_empty() {
            return false;
        }
        let known = self.roots.entry(root).or_default();
        let mut union = known.or(paths).within(self.budgets);
        // Once widened, a set stays plain. Otherwise it could be refined and widened for ever.
        if union.is_widened() {
            union = union.plain().within(self.budgets);
        }
        let grows = union != *known;
        *known = union;
        grows
    }
}

impl Lattice for LiveRoots {
    fn join(&mut self, other: &LiveRoots) -> bool {
        if self.roots.is_empty() {
            self.roots.clone_from(&other.roots);
            return !self.roots.is_empty();
        }
        // Most roots come round again as they were. Walking both maps in step finds the others.
        let mut known = self.roots.iter().peekable();
        let is_new = |&(root, paths): &(&Value, &Paths)| {
            while known.next_if(|it| it.0 < root).is_some() {}
            known.peek() != Some(&(root, paths))
        };
        let mut grows = false;
        for (&root, paths) in Vec::from_iter(other.roots.iter().filter(is_new)) {
            grows |= self.add(root, paths);
        }
        grows
    }
}
