//! Makes each constant afresh beside its uses, so that it is never live for long.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Dialect, Function, Inst, Kinds, Op, Site, Type, Value};

use super::editor::{Editor, is_constant};

impl Editor<'_> {
    /// Defines each constant before its first use in each block, and again after each call.
    pub(crate) fn place_constants(&mut self) {
        let Function { blocks, values, .. } = self.function;
        // The latest copy of each constant, with the number of the stretch of code that has it.
        let mut copies = SecondaryMap::<Value, Option<(usize, Value)>>::new();
        let mut stretch = 0;
        for block in blocks.values_mut() {
            let mut placed = Vec::with_capacity(block.insts.len() + 2);
            let mut place = |used: &mut Value, placed: &mut Vec<Inst>, stretch: usize| {
                let definition = self.definitions[*used].as_ref();
                let Some((op, _)) = definition.filter(|(op, _)| is_constant(op)) else {
                    return;
                };
                let at_hand = copies[*used].filter(|&(made_in, _)| made_in == stretch);
                let (_, copy) = *copies[*used].insert(at_hand.unwrap_or_else(|| {
                    let copy = values.push(values[*used].clone());
                    placed.push(Inst::new(op.clone(), &[], Some(copy), Site::UNKNOWN));
                    (stretch, copy)
                }));
                *used = copy;
            };
            // A test stays next to its branch.
            let condition = block.terminator.operand();
            let is_test = |inst: &mut Inst| inst.result == condition && is_comparison(&inst.op);
            let mut test = block.insts.pop_if(is_test);
            for mut inst in block.insts.drain(..) {
                for arg in &mut inst.args {
                    place(arg, &mut placed, stretch);
                }
                stretch += usize::from(inst.op.is_call());
                placed.push(inst);
            }
            let tested = test.iter_mut().flat_map(|test| &mut test.args);
            for used in block.terminator.uses_mut().chain(tested) {
                place(used, &mut placed, stretch);
            }
            placed.extend(test);
            block.insts = placed;
            stretch += 1;
        }
    }
}

/// Whether the op gives a boolean that depends on its operands alone.
pub(crate) fn is_comparison(op: &Op) -> bool {
    let boolean = Some(Type::Tagged(Kinds::BOOLEAN));
    match op {
        Op::Is(_) => true,
        Op::Prim(prim) => {
            let row = prim.row();
            row.dialect != Dialect::Runtime && row.effects.is_empty() && row.result == boolean
        }
        _ => false,
    }
}
