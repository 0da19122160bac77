//! Drops the parameters that a function does not read, such as those that were always one constant.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Block, BlockData, Func, Module, Op};

use crate::analysis::entry_points;
use crate::manager::Context;

pub(super) fn drop_unused_params(module: &mut Module, context: &mut Context) {
    let fixed = entry_points(module);
    let mut masks = SecondaryMap::<Func, Vec<bool>>::new();
    for (func, function) in &mut module.functions {
        let mut used = EntitySet::new();
        used.extend(function.blocks.values().flat_map(BlockData::uses));
        let params = &mut function.blocks[Block::ENTRY].params;
        let mask: Vec<bool> = params.iter().map(|&param| used.contains(param)).collect();
        if !fixed.contains(func) && mask.contains(&false) {
            params.retain(|&param| used.contains(param));
            context.count("parameters dropped", mask.len() - params.len());
            masks[func] = mask;
        }
    }
    for function in module.functions.values_mut() {
        let mut changed = false;
        for inst in function.insts_mut() {
            if let Op::Call(callee) = inst.op
                && !masks[callee].is_empty()
            {
                let mut mask = masks[callee].iter();
                inst.args.retain(|_| mask.next() == Some(&true));
                changed = true;
            }
        }
        if changed {
            function.remove_dead_code();
        }
    }
}
