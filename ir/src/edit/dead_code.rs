//! Removes the instructions and block parameters whose values nothing needs.

use cranelift_entity::{EntitySet, SecondaryMap};

use crate::{Effects, Function, Inst, Kinds, Op, Operands, Value};

impl Function {
    /// Removes what is unused and can neither fail nor write, and gives the number of instructions
    /// and block parameters that went. Blocks and values keep their numbers, and the function
    /// keeps its own parameters.
    pub fn remove_dead_code(&mut self) -> usize {
        let needed = needed_values(self);
        let is_needed = |inst: &Inst| inst.result.is_none_or(|result| needed.contains(result));
        let mut removed = self.retain_params(|param| needed.contains(param));
        for block in self.blocks.values_mut() {
            let before = block.insts.len();
            block.insts.retain(is_needed);
            removed += before - block.insts.len();
        }
        if removed > 0 {
            self.notes.clear();
        }
        removed
    }
}

impl Inst {
    /// What the instruction may do, given the `kinds` of its operands. Generic arithmetic has no
    /// operand to refuse if all are of the kinds in its row.
    pub fn effects(&self, kinds: impl Fn(Value) -> Kinds) -> Effects {
        let Op::Prim(prim) = self.op else {
            return self.op.effects();
        };
        let fits = |(index, &arg)| prim.row().operand(index).0.kinds().contains(kinds(arg));
        if self.args.iter().enumerate().all(fits) {
            prim.row().effects
        } else {
            self.op.effects()
        }
    }
}

fn needed_values(function: &Function) -> EntitySet<Value> {
    let mut inputs = SecondaryMap::<Value, Operands>::new();
    inputs.resize(function.values.len());
    let mut pending = Vec::new();
    for block in function.blocks.values() {
        for inst in &block.insts {
            match inst.result {
                Some(result) if is_removable(inst, function) => inputs[result] = inst.args.clone(),
                result => pending.extend(inst.args.iter().copied().chain(result)),
            }
        }
        pending.extend(block.terminator.operand());
    }
    for (param, arg) in function.block_arguments() {
        inputs[param].push(arg);
    }
    let mut needed = EntitySet::with_capacity(function.values.len());
    while let Some(value) = pending.pop() {
        if needed.insert(value) {
            pending.extend_from_slice(&inputs[value]);
        }
    }
    needed
}

/// Whether the instruction does nothing but give its result.
fn is_removable(inst: &Inst, function: &Function) -> bool {
    let effects = inst.effects(|arg| function.values[arg].ty.kinds());
    !effects.intersects(Effects::WRITES | Effects::FAILS)
}
