//! Drops the parameters that a function does not read, such as those that were always one constant.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, Func, Module, Op};

use crate::Context;
use crate::optimise::edit::{entry_points, retain_at, use_counts};

pub(super) fn drop_unused_params(module: &mut Module, context: &mut Context) {
    let fixed = entry_points(module);
    let mut masks = SecondaryMap::<Func, Vec<bool>>::new();
    for (func, function) in &mut module.functions {
        let counts = use_counts(function);
        let params = &mut function.blocks[Block::ENTRY].params;
        let used: Vec<bool> = params.iter().map(|&param| counts[param] > 0).collect();
        if !fixed.contains(func) && used.contains(&false) {
            retain_at(params, &used);
            context.count("parameters dropped", used.len() - params.len());
            masks[func] = used;
        }
    }
    for function in module.functions.values_mut() {
        let mut changed = false;
        for inst in (function.blocks.values_mut()).flat_map(|block| &mut block.insts) {
            if let Op::Call(callee) = inst.op
                && !masks[callee].is_empty()
            {
                retain_at(&mut inst.args, &masks[callee]);
                changed = true;
            }
        }
        if changed {
            function.remove_dead_code();
        }
    }
}
