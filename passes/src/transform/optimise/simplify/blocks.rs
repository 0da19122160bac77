//! Tidies the control-flow graph: skips empty blocks and merges straight lines.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Block, Function, Terminator, Value};

use crate::manager::Context;

/// Skipping a block takes time in the square of its parameters.
const MAX_SKIPPED_PARAMS: usize = 32;

/// Tidies a compact function and leaves it compact. Says whether that may have exposed more work.
pub(super) fn tidy(function: &mut Function, context: &mut Context) -> bool {
    let mut exposed = prune_params(function, context);
    let skipped = skip_empty_blocks(function);
    if skipped > 0 {
        function.compact();
        exposed |= prune_params(function, context);
    }
    exposed |= drop_idle_branches(function);
    context.count("blocks removed", skipped + merge_blocks(function));
    function.compact();
    exposed
}

/// Removes redundant parameters, and says whether there were any.
fn prune_params(function: &mut Function, context: &mut Context) -> bool {
    let removed = function.remove_redundant_params();
    context.count("redundant parameters", removed);
    removed > 0
}

/// Redirects edges past blocks that only jump, and returns at once instead of jumping to a return.
fn skip_empty_blocks(function: &mut Function) -> usize {
    let exporting = blocks_with_params_used_elsewhere(function);
    let mut skipped = 0;
    // Later blocks come first, so a chain of empty blocks is skipped in one step.
    for block in function.blocks.keys().rev() {
        let mut terminator = std::mem::take(&mut function.blocks[block].terminator);
        for index in 0..terminator.edges().len() {
            let edge = &terminator.edges()[index];
            let target = &function.blocks[edge.block];
            let wide = target.params.len() > MAX_SKIPPED_PARAMS;
            if !target.insts.is_empty() || exporting.contains(edge.block) || wide {
                continue;
            }
            let mut beyond = target.terminator.clone();
            for used in beyond.uses_mut() {
                let position = target.params.iter().position(|param| param == used);
                *used = position.map_or(*used, |position| edge.args[position]);
            }
            match (beyond, &terminator) {
                (Terminator::Jump(beyond), _) if beyond.block != edge.block => {
                    terminator.edges_mut()[index] = beyond;
                }
                (beyond @ Terminator::Return(_), Terminator::Jump(_)) => terminator = beyond,
                _ => continue,
            }
            skipped += 1;
        }
        function.blocks[block].terminator = terminator;
    }
    skipped
}

fn blocks_with_params_used_elsewhere(function: &Function) -> EntitySet<Block> {
    let mut defined_in = SecondaryMap::<Value, Option<Block>>::new();
    let mut exporting = EntitySet::new();
    for (block, data) in &function.blocks {
        exporting.extend(data.uses().filter_map(|value| defined_in[value]));
        data.params
            .iter()
            .for_each(|&param| defined_in[param] = Some(block));
    }
    exporting
}

/// Turns a branch whose edges are alike into a jump.
fn drop_idle_branches(function: &mut Function) -> bool {
    let mut dropped = false;
    for block in function.blocks.values_mut() {
        if let Terminator::Branch(_, [first, second]) = &block.terminator
            && first == second
        {
            block.terminator = Terminator::Jump(first.clone());
            dropped = true;
        }
    }
    dropped
}

/// Appends each block that one jump alone leads to to the block of that jump.
fn merge_blocks(function: &mut Function) -> usize {
    let mut incoming = SecondaryMap::<Block, u32>::new();
    for edge in function
        .blocks
        .values()
        .flat_map(|it| it.terminator.edges())
    {
        incoming[edge.block] += 1;
    }
    let mut merged = 0;
    for block in function.blocks.keys() {
        while let Terminator::Jump(edge) = &function.blocks[block].terminator
            && let next = edge.block
            && incoming[next] == 1
            && edge.args.is_empty()
            && next != block
        {
            let mut next = std::mem::take(&mut function.blocks[next]);
            function.blocks[block].insts.append(&mut next.insts);
            function.blocks[block].terminator = next.terminator;
            merged += 1;
        }
    }
    merged
}
