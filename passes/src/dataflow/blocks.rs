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
