//! Constants. While a function is rewritten, each is one value that no block defines. Afterwards it
//! is made afresh beside its uses, so that it is never live for long.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Constant, Function, Inst, LiteralData, Op, Operands, Site, Value};

use super::memory::is_comparison;
use super::rewrite::{Definition, Rewriter};
use crate::optimise::facts::{self, Fact};

impl Rewriter<'_> {
    pub(super) fn constant(&mut self, constant: Constant) -> Value {
        self.intern(Op::Const(constant))
    }

    /// The one value of an [`Op::Const`] or an [`Op::Float`].
    pub(super) fn intern(&mut self, op: Op) -> Value {
        if let Some(&value) = self.constants.get(&op) {
            return value;
        }
        let ty = op.result(self.module).expect("a constant has a result");
        let value = self.function.add_value(ty);
        self.facts[value] = facts::result(&op, |_| Fact::ANY, self.module);
        self.constants.insert(op.clone(), value);
        let (args, time) = (Operands::new(), 0);
        self.definitions[value] = Some(Definition { op, args, time });
        value
    }

    pub(super) fn constant_of(&self, value: Value) -> Option<Constant> {
        match self.definition(value)? {
            (&Op::Const(constant), _) => Some(constant),
            _ => None,
        }
    }

    pub(super) fn literal_of(&self, value: Value) -> Option<&LiteralData> {
        match self.constant_of(value)? {
            Constant::Literal(literal) => Some(&self.module.literals[literal]),
            _ => None,
        }
    }

    /// Defines each constant before its first use in each block, and again after each call.
    pub(super) fn place_constants(&mut self) {
        let Function { blocks, values, .. } = self.function;
        let mut copies = SecondaryMap::<Value, Option<(usize, Value)>>::new();
        let mut stretch = 0;
        for block in blocks.values_mut() {
            let mut placed = Vec::with_capacity(block.insts.len() + 2);
            let mut place = |used: &mut Value, placed: &mut Vec<Inst>, stretch: usize| {
                let definition = self.definitions[*used].as_ref();
                let Some(Definition { op, .. }) = definition.filter(|it| is_constant(it)) else {
                    return;
                };
                let held = copies[*used].filter(|&(made_in, _)| made_in == stretch);
                let (_, copy) = *copies[*used].insert(held.unwrap_or_else(|| {
                    let copy = values.push(values[*used].clone());
                    placed.push(Inst::new(op.clone(), &[], Some(copy), Site::UNKNOWN));
                    (stretch, copy)
                }));
                *used = copy;
            };
            // A test stays next to its branch.
            let condition = block.terminator.operand();
            let test = (block.insts).pop_if(|it| it.result == condition && is_comparison(&it.op));
            for mut inst in block.insts.drain(..) {
                (inst.args.iter_mut()).for_each(|arg| place(arg, &mut placed, stretch));
                stretch += usize::from(inst.op.is_call());
                placed.push(inst);
            }
            (block.terminator.uses_mut()).for_each(|used| place(used, &mut placed, stretch));
            if let Some(mut test) = test {
                (test.args.iter_mut()).for_each(|arg| place(arg, &mut placed, stretch));
                placed.push(test);
            }
            block.insts = placed;
            stretch += 1;
        }
    }
}

pub(super) fn is_constant(definition: &Definition) -> bool {
    matches!(definition.op, Op::Const(_) | Op::Float(_))
}
