//! Problems over the blocks of one function. Only the blocks that its entry reaches count.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, FlowGraph, Function};

use super::{Lattice, Solver};

/// The fact at the start of each block, given that at the `entry` of the function. `transfer`
/// takes a fact from the start of a block to its end.
pub fn forward<Fact: Lattice + Clone>(
    function: &Function,
    graph: &FlowGraph,
    bottom: Fact,
    entry: &Fact,
    mut transfer: impl FnMut(Block, &mut Fact),
) -> SecondaryMap<Block, Fact> {
    let mut solver = over_all_blocks(graph, bottom, |rank| u32::MAX - rank);
    solver.join(Block::ENTRY, entry);
    solver.solve(|block, solver| {
        let mut fact = solver[block].clone();
        transfer(block, &mut fact);
        for edge in function.blocks[block].terminator.edges() {
            solver.join(edge.block, &fact);
        }
    })
}

/// The fact at the end of each block, which is `bottom` if the block has no successor. `transfer`
/// takes a fact from the end of a block to its start.
pub fn backward<Fact: Lattice + Clone>(
    function: &Function,
    graph: &FlowGraph,
    bottom: Fact,
    mut transfer: impl FnMut(Block, &mut Fact),
) -> SecondaryMap<Block, Fact> {
    let mut at_end = SecondaryMap::with_default(bottom.clone());
    over_all_blocks(graph, bottom, |rank| rank).solve(|block, at_start| {
        if let [first, others @ ..] = function.blocks[block].terminator.edges() {
            at_end[block] = at_start[first.block].clone();
            for edge in others {
                at_end[block].join(&at_start[edge.block]);
            }
        }
        let mut fact = at_end[block].clone();
        transfer(block, &mut fact);
        if at_start.facts[block].join(&fact) {
            for &predecessor in graph.predecessors(block) {
                at_start.pending.push(predecessor);
            }
        }
    });
    at_end
}

/// A solver in which every block waits, by the `priority` of its rank in reverse postorder.
fn over_all_blocks<Fact: Clone>(
    graph: &FlowGraph,
    bottom: Fact,
    priority: fn(u32) -> u32,
) -> Solver<'_, Block, Fact> {
    let mut solver = Solver::with_priority(bottom, move |it| graph.rank(it).map_or(0, priority));
    for &block in graph.reverse_postorder() {
        solver.pending.push(block);
    }
    solver
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// Block 1 is a loop with the body 2, and leaves for 3.
    const LOOP: &str = "hir 1\nstage scm\nmain @f\nfunc @f() {
        %0 = core.const 0
        jump ^1
    ^1:
        branch %0, ^2, ^3
    ^2:
        jump ^1
    ^3:
        return %0
    }";

    #[test]
    fn facts_go_round_a_loop_in_both_directions() {
        let module = hrac_ir::parse("loop.hir", LOOP).unwrap();
        let function = &module.functions[module.main];
        let graph = FlowGraph::new(function);
        let note = |block: Block, passed: &mut BTreeSet<u32>| _ = passed.insert(block.as_u32());
        let listed = |facts: SecondaryMap<Block, BTreeSet<u32>>| {
            [0, 1, 2, 3].map(|it| Vec::from_iter(facts[Block::from_u32(it)].clone()))
        };
        let earlier = forward(function, &graph, BTreeSet::new(), &[9].into(), note);
        assert_eq!(
            listed(earlier),
            [&[9][..], &[0, 1, 2, 9], &[0, 1, 2, 9], &[0, 1, 2, 9]]
        );
        let later = backward(function, &graph, BTreeSet::new(), note);
        assert_eq!(listed(later), [&[1, 2, 3][..], &[1, 2, 3], &[1, 2, 3], &[]]);
    }
}
