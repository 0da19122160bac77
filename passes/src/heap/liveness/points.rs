//! Liveness at each point: the union of the demands of the uses that can still be reached.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, Func, Module, Point, Value};

use super::Liveness;
use crate::heap::body::{Use, end_of, terminator_uses};
use crate::heap::paths::Paths;

/// The live roots at some moment. None has the empty set.
pub(crate) type Roots = BTreeMap<Value, Paths>;

/// The roots from other blocks that are live when each block is entered.
pub(super) type BlockRoots = SecondaryMap<Block, Vec<(Value, Paths)>>;

/// Which roots of an instruction are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Moment {
    /// Those that outlive it, without its result.
    Across,
    /// Those, and what it demands of its operands.
    Before,
}

impl Liveness {
    /// Visits the point before the terminator of `block`, then each instruction from the last.
    pub(crate) fn walk_back(
        &self,
        module: &Module,
        func: Func,
        block: Block,
        visit: impl FnMut(Point, Moment, &Roots),
    ) {
        let entering = self.blocks[func].get_or_init(|| self.solve_blocks(module, func));
        self.transfer(
            module,
            func,
            block,
            leaving(module, func, block, entering),
            visit,
        );
    }

    fn solve_blocks(&self, module: &Module, func: Func) -> BlockRoots {
        let (function, graph) = (&module.functions[func], &self.facts.bodies[func].graph);
        let order = graph.reverse_postorder();
        let mut entering = BlockRoots::new();
        let mut pending: BTreeSet<(Option<u32>, Block)> = order
            .iter()
            .map(|&block| (graph.rank(block), block))
            .collect();
        while let Some((_, block)) = pending.pop_last().filter(|_| order.len() > 1) {
            let leaving = leaving(module, func, block, &entering);
            let mut roots = self.transfer(module, func, block, leaving, |_, _, _| {});
            function.blocks[block]
                .params
                .iter()
                .for_each(|param| _ = roots.remove(param));
            // Adding to what was there keeps the iteration finite even where a union is widened.
            (entering[block].iter()).for_each(|(root, paths)| add(&mut roots, *root, paths));
            let roots = Vec::from_iter(roots);
            if roots != entering[block] {
                entering[block] = roots;
                pending.extend(
                    graph
                        .predecessors(block)
                        .iter()
                        .map(|&from| (graph.rank(from), from)),
                );
            }
        }
        entering
    }

    /// Takes the roots that the successors of `block` need back to its start.
    fn transfer(
        &self,
        module: &Module,
        func: Func,
        block: Block,
        mut roots: Roots,
        mut visit: impl FnMut(Point, Moment, &Roots),
    ) -> Roots {
        let function = &module.functions[func];
        let note = |roots: &mut Roots, value: Value, usage: Use| {
            let is_settled = roots.get(&value).is_some_and(Paths::is_everything);
            if function.values[value].ty.is_traced() && !is_settled {
                add(roots, value, &self.demand(module, func, usage));
            }
        };
        terminator_uses(function, block).for_each(|(value, usage)| note(&mut roots, value, usage));
        visit(end_of(function, block), Moment::Before, &roots);
        for (index, inst) in function.blocks[block].insts.iter().enumerate().rev() {
            let point = Point { block, index };
            inst.result
                .iter()
                .for_each(|result| _ = roots.remove(result));
            visit(point, Moment::Across, &roots);
            for (index, &arg) in inst.args.iter().enumerate() {
                note(&mut roots, arg, Use::Operand(point, index));
            }
            visit(point, Moment::Before, &roots);
        }
        roots
    }
}

fn leaving(module: &Module, func: Func, block: Block, entering: &BlockRoots) -> Roots {
    let mut edges = module.functions[func].blocks[block]
        .terminator
        .edges()
        .iter();
    let first = edges
        .next()
        .map(|edge| entering[edge.block].iter().cloned());
    let mut roots = Roots::from_iter(first.into_iter().flatten());
    for (root, paths) in edges.flat_map(|edge| &entering[edge.block]) {
        add(&mut roots, *root, paths);
    }
    roots
}

fn add(roots: &mut Roots, root: Value, paths: &Paths) {
    if !paths.is_empty() {
        let known = roots.entry(root).or_default();
        *known = known.or(paths);
    }
}
