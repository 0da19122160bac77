//! The dominator tree agrees with the definition, on random graphs.

use std::collections::HashSet;

use hrac_ir::{Block, Dominators, Edge, FlowGraph, Function, Site, Terminator, Value};

fn random_function(random: &mut fastrand::Rng) -> Function {
    let mut function = Function::new("f".into(), Site::UNKNOWN);
    let targets: Vec<Block> = (0..random.usize(1..16))
        .map(|_| function.add_block())
        .collect();
    for block in function.blocks.values_mut() {
        let edges = [(); 2].map(|()| Edge::new(targets[random.usize(..targets.len())], &[]));
        block.terminator = if random.bool() {
            Terminator::Branch(Value::from_u32(0), edges)
        } else {
            Terminator::Jump(edges[0].clone())
        };
    }
    function
}

fn reachable_without(function: &Function, removed: Block) -> HashSet<Block> {
    let (mut reached, mut pending) = (HashSet::new(), vec![Block::ENTRY]);
    while let Some(block) = pending.pop() {
        if block != removed && reached.insert(block) {
            let edges = function.blocks[block].terminator.edges();
            pending.extend(edges.iter().map(|edge| edge.block));
        }
    }
    reached
}

#[test]
fn a_block_dominates_what_its_removal_cuts_off() {
    for seed in 0..5000 {
        let function = random_function(&mut fastrand::Rng::with_seed(seed));
        let graph = FlowGraph::new(&function);
        let dominators = Dominators::new(&graph);
        for &above in graph.reverse_postorder() {
            let spared = reachable_without(&function, above);
            for &below in graph.reverse_postorder() {
                let is_cut_off = !spared.contains(&below);
                assert_eq!(dominators.dominates(above, below), is_cut_off, "{seed}");
            }
        }
    }
}
