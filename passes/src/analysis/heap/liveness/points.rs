//! Liveness at each point: the union of the demands of the uses that can still be reached.
//!
//! Only so many roots are followed from point to point. Where there are more, the earliest become
//! *untracked* in the whole function: no point lists them, and their links are pinned instead.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Block, Func, Function, Module, Point, Value};

use super::Liveness;
use crate::Budgets;
use crate::analysis::{Use, terminator_uses};
use crate::automata::Paths;

/// The live roots at some moment, with their refined paths. None has the empty set.
pub(crate) type Roots = BTreeMap<Value, Paths>;

/// The blocks of one function, solved when they are first asked about.
#[derive(Default)]
pub(super) struct LazyBlocks {
    within_budget: OnceCell<Blocks>,
    /// With every root tracked, which only a user's pass or an explanation asks for.
    complete: OnceCell<Blocks>,
}

#[derive(Default)]
struct Blocks {
    budgets: Budgets,
    /// In order: the index of each instruction with an operand in the heap, that, and its demand.
    demands: SecondaryMap<Block, Vec<(usize, Value, Paths)>>,
    /// The roots from other blocks that are live when the block is entered.
    entering: SecondaryMap<Block, Vec<(Value, Paths)>>,
    untracked: EntitySet<Value>,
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
    /// The roots of `func` that [`Liveness::walk_back`] leaves out.
    pub(crate) fn untracked(&self, module: &Module, func: Func) -> impl Iterator<Item = Value> {
        let function = &module.functions[func];
        let is_large = function.values.len() > self.max_roots(function);
        let blocks = is_large.then(|| self.blocks(module, func));
        blocks
            .into_iter()
            .flat_map(|blocks| blocks.untracked.iter())
    }

    /// Visits the point before the terminator of `block`, then each instruction from the last.
    pub(crate) fn walk_back(
        &self,
        module: &Module,
        func: Func,
        block: Block,
        mut visit: impl FnMut(Point, Moment, &Roots),
    ) {
        let (blocks, function) = (self.blocks(module, func), &module.functions[func]);
        blocks.walk_back(function, block, |point, moment, roots| {
            visit(point, moment, roots)
        });
    }

    pub(super) fn walk_back_with_all_roots(
        &self,
        module: &Module,
        func: Func,
        block: Block,
        mut visit: impl FnMut(Point, Moment, &Roots),
    ) {
        let solve = || self.solve_blocks(module, func, usize::MAX);
        let blocks = self.blocks[func].complete.get_or_init(solve);
        blocks.walk_back(&module.functions[func], block, |point, moment, roots| {
            visit(point, moment, roots)
        });
    }

    fn blocks(&self, module: &Module, func: Func) -> &Blocks {
        let solve = || self.solve_blocks(module, func, self.max_roots(&module.functions[func]));
        self.blocks[func].within_budget.get_or_init(solve)
    }

    fn max_roots(&self, function: &Function) -> usize {
        self.budgets
            .max_roots_at_point(function.blocks.len(), function.size())
    }

    fn solve_blocks(&self, module: &Module, func: Func, max_roots: usize) -> Blocks {
        let (function, graph) = (&module.functions[func], &self.inputs.def_use[func].graph);
        let order = graph.reverse_postorder();
        let mut blocks = Blocks {
            budgets: self.budgets,
            ..Blocks::default()
        };
        for &block in order {
            blocks.demands[block] = self.demands(module, func, block);
        }
        let ranked = |&block: &Block| (graph.rank(block), block);
        let mut pending: BTreeSet<(Option<u32>, Block)> = order.iter().map(ranked).collect();
        while let Some((_, block)) = pending.pop_last() {
            let mut excess = Vec::new();
            let mut roots = blocks.walk_back(function, block, |_, _, roots| {
                while roots.len() > max_roots {
                    excess.extend(roots.pop_first().map(|(root, _)| root));
                }
            });
            blocks.untracked.extend(excess);
            for param in &function.blocks[block].params {
                roots.remove(param);
            }
            // Adding to what was there keeps the iteration finite even where a union is widened.
            for (root, paths) in &blocks.entering[block] {
                blocks.add(&mut roots, *root, paths);
            }
            let roots = Vec::from_iter(roots);
            if roots != blocks.entering[block] {
                blocks.entering[block] = roots;
                pending.extend(graph.predecessors(block).iter().map(ranked));
            }
        }
        blocks
    }

    fn demands(&self, module: &Module, func: Func, block: Block) -> Vec<(usize, Value, Paths)> {
        let function = &module.functions[func];
        let insts = function.blocks[block].insts.iter().enumerate();
        let operands = insts.flat_map(|(index, inst)| {
            let (point, args) = (Point { block, index }, inst.args.iter().enumerate());
            args.map(move |(operand, &arg)| (index, arg, Use::Operand(point, operand)))
        });
        let end = function.end_of(block).index;
        let last = terminator_uses(function, block).map(|(value, usage)| (end, value, usage));
        operands
            .chain(last)
            .filter(|&(_, value, _)| function.values[value].ty.is_traced())
            .map(|(index, value, usage)| (index, value, self.demand(module, func, value, usage)))
            .collect()
    }
}

impl Blocks {
    /// Takes the roots that the successors of `block` need back to its start.
    fn walk_back(
        &self,
        function: &Function,
        block: Block,
        mut visit: impl FnMut(Point, Moment, &mut Roots),
    ) -> Roots {
        let mut roots = self.leaving(function, block);
        let mut demands = self.demands[block].iter().rev().peekable();
        for index in (0..=function.end_of(block).index).rev() {
            let point = Point { block, index };
            if let Some(inst) = function.inst(point) {
                inst.result
                    .iter()
                    .for_each(|result| _ = roots.remove(result));
                visit(point, Moment::Across, &mut roots);
            }
            while let Some((_, value, paths)) = demands.next_if(|demand| demand.0 == index) {
                self.add(&mut roots, *value, paths);
            }
            visit(point, Moment::Before, &mut roots);
        }
        roots
    }

    fn leaving(&self, function: &Function, block: Block) -> Roots {
        let edges = function.blocks[block].terminator.edges().iter();
        let mut needs = edges.map(|edge| &self.entering[edge.block]);
        let first = needs.next().into_iter().flatten();
        let tracked = first.filter(|&&(root, _)| !self.untracked.contains(root));
        let mut roots = Roots::from_iter(tracked.cloned());
        for (root, paths) in needs.flatten() {
            self.add(&mut roots, *root, paths);
        }
        roots
    }

    fn add(&self, roots: &mut Roots, root: Value, paths: &Paths) {
        if !paths.is_empty() && !self.untracked.contains(root) {
            let known = roots.entry(root).or_default();
            let union = known.or(paths).within(self.budgets);
            // Once widened, a set stays plain. Otherwise it could be refined and widened for ever.
            *known = if union.is_widened() {
                union.plain().within(self.budgets)
            } else {
                union
            };
        }
    }
}
