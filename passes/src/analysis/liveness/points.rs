//! Liveness at each point: the union of the demands of the uses that can still be reached.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, Func, Function, Module, Point, Value};

use super::Liveness;
use crate::Budgets;
use crate::analysis::def_use::{Use, terminator_uses};
use crate::automata::Paths;

/// The live roots at some moment. None has the empty set.
pub(crate) type Roots = BTreeMap<Value, Paths>;

/// The blocks of one function, solved when they are first asked about.
#[derive(Default)]
pub(super) struct LazyBlocks {
    affordable: OnceCell<Option<Blocks>>,
    /// Those of a function over its budget, which only a dump or an explanation asks for.
    costly: OnceCell<Blocks>,
}

#[derive(Default)]
struct Blocks {
    budgets: Budgets,
    /// In order: the index of each instruction with an operand in the heap, that, and its demand.
    demands: SecondaryMap<Block, Vec<(usize, Value, Paths)>>,
    /// The roots from other blocks that are live when the block is entered.
    entering: SecondaryMap<Block, Vec<(Value, Paths)>>,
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
    /// Whether so many roots are live in so many blocks that the passes should not walk `func`.
    pub(crate) fn is_over_budget(&self, module: &Module, func: Func) -> bool {
        self.affordable_blocks(module, func).is_none()
    }

    /// Visits the point before the terminator of `block`, then each instruction from the last.
    pub(crate) fn walk_back(
        &self,
        module: &Module,
        func: Func,
        block: Block,
        visit: impl FnMut(Point, Moment, &Roots),
    ) {
        let costly = || {
            let solve = || self.solve_blocks(module, func, usize::MAX);
            self.blocks[func]
                .costly
                .get_or_init(|| solve().expect("there is no budget"))
        };
        let blocks = self.affordable_blocks(module, func).unwrap_or_else(costly);
        blocks.walk_back(&module.functions[func], block, visit);
    }

    fn affordable_blocks(&self, module: &Module, func: Func) -> Option<&Blocks> {
        let solve = || {
            let size = module.functions[func].size();
            self.solve_blocks(module, func, self.budgets.max_roots_in_function(size))
        };
        self.blocks[func].affordable.get_or_init(solve).as_ref()
    }

    /// Gives none once the blocks that it has visited have more roots than `budget`.
    fn solve_blocks(&self, module: &Module, func: Func, mut budget: usize) -> Option<Blocks> {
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
        while let Some((_, block)) = pending.pop_last().filter(|_| order.len() > 1) {
            let mut roots = blocks.walk_back(function, block, |_, _, _| {});
            for param in &function.blocks[block].params {
                roots.remove(param);
            }
            // Adding to what was there keeps the iteration finite even where a union is widened.
            for (root, paths) in &blocks.entering[block] {
                blocks.add(&mut roots, *root, paths);
            }
            budget = budget.checked_sub(roots.len())?;
            let roots = Vec::from_iter(roots);
            if roots != blocks.entering[block] {
                blocks.entering[block] = roots;
                pending.extend(graph.predecessors(block).iter().map(ranked));
            }
        }
        Some(blocks)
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
            .map(|(index, value, usage)| (index, value, self.demand(module, func, usage)))
            .collect()
    }
}

impl Blocks {
    /// Takes the roots that the successors of `block` need back to its start.
    fn walk_back(
        &self,
        function: &Function,
        block: Block,
        mut visit: impl FnMut(Point, Moment, &Roots),
    ) -> Roots {
        let mut roots = self.leaving(function, block);
        let mut demands = self.demands[block].iter().rev().peekable();
        for index in (0..=function.end_of(block).index).rev() {
            let point = Point { block, index };
            if let Some(inst) = function.inst(point) {
                inst.result
                    .iter()
                    .for_each(|result| _ = roots.remove(result));
                visit(point, Moment::Across, &roots);
            }
            while let Some((_, value, paths)) = demands.next_if(|demand| demand.0 == index) {
                self.add(&mut roots, *value, paths);
            }
            visit(point, Moment::Before, &roots);
        }
        roots
    }

    fn leaving(&self, function: &Function, block: Block) -> Roots {
        let edges = function.blocks[block].terminator.edges().iter();
        let mut needs = edges.map(|edge| &self.entering[edge.block]);
        let mut roots = Roots::from_iter(needs.next().into_iter().flatten().cloned());
        for (root, paths) in needs.flatten() {
            self.add(&mut roots, *root, paths);
        }
        roots
    }

    fn add(&self, roots: &mut Roots, root: Value, paths: &Paths) {
        if !paths.is_empty() {
            let known = roots.entry(root).or_default();
            *known = known.or(paths).within(self.budgets);
        }
    }
}
