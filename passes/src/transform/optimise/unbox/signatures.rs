//! Unboxes the parameters and results of functions, where no one needs the box.
//!
//! A box is needed if it can reach anything but [`Prim::Unbox`]. Where it cannot, a new box serves
//! as well as the old one, and `simplify` then removes both.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Block, Builder, Func, Function, Inst, Kinds, Module, Op, Prim, Terminator, Type, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::entry_points;
use crate::dataflow::reach;
use crate::manager::Context;

const FLONUM: Type = Type::Tagged(Kinds::FLONUM);

/// A value of a function, or its result.
type Slot = (Func, Option<Value>);

/// Changes the signatures and the calls, and gives the functions that changed.
pub(super) fn unbox_signatures(module: &mut Module, context: &mut Context) -> EntitySet<Func> {
    let boxed = boxed_slots(module);
    let mut signatures = SecondaryMap::<Func, Option<Signature>>::new();
    for (func, function) in &module.functions {
        let is_free = |value, ty| ty == FLONUM && !boxed.contains(&(func, value));
        let params = function.params().iter();
        let signature = Signature {
            params: params
                .map(|&it| is_free(Some(it), function.values[it].ty))
                .collect(),
            result: is_free(None, function.result),
        };
        let count = signature.params.iter().filter(|&&it| it).count();
        context.count("parameters unboxed", count);
        context.count("results unboxed", signature.result.into());
        signatures[func] = (signature.result || count > 0).then_some(signature);
    }
    let mut changed = EntitySet::new();
    for (func, function) in &mut module.functions {
        let is_affected = |op: &Op| matches!(*op, Op::Call(it) if signatures[it].is_some());
        if function.insts().any(|(_, inst)| is_affected(&inst.op)) {
            adapt_calls(function, &signatures);
            changed.insert(func);
        }
        if let Some(signature) = &signatures[func] {
            adapt_body(function, signature);
            changed.insert(func);
        }
    }
    changed
}

/// Which parameters of a function are unboxed, and whether its result is.
#[derive(Clone)]
struct Signature {
    params: Vec<bool>,
    result: bool,
}

/// The slots whose box is needed, or that may hold something else.
fn boxed_slots(module: &Module) -> FxHashSet<Slot> {
    let fixed = entry_points(module);
    let mut sources = FxHashMap::<Slot, Vec<Slot>>::default();
    let mut boxed = Vec::new();
    for (func, function) in &module.functions {
        let slot = |value| (func, Some(value));
        let ty = |(owner, value): Slot| {
            let owner = &module.functions[owner];
            value.map_or(owner.result, |value| owner.values[value].ty)
        };
        let mut needed = Vec::new();
        let mut flows = |from: Slot, to: Slot| match ty(to) {
            _ if ty(from) != FLONUM => {}
            FLONUM => sources.entry(to).or_default().push(from),
            _ => boxed.push(from),
        };
        if fixed.contains(func) {
            needed.extend(function.params().iter().copied().map(slot));
            needed.push((func, None));
        }
        function
            .block_arguments()
            .for_each(|(param, arg)| flows(slot(arg), slot(param)));
        for (_, inst) in function.insts() {
            match (&inst.op, inst.result) {
                (Op::Prim(Prim::Unbox), _) => {}
                (&Op::Call(callee), Some(result)) => {
                    for (&arg, &param) in inst.args.iter().zip(module.functions[callee].params()) {
                        flows(slot(arg), (callee, Some(param)));
                    }
                    flows((callee, None), slot(result));
                }
                _ => needed.extend(inst.args.iter().copied().map(slot)),
            }
        }
        for block in function.blocks.values() {
            match block.terminator {
                Terminator::Return(value) => flows(slot(value), (func, None)),
                ref other => needed.extend(other.operand().map(slot)),
            }
            // A tail call stays one only if both functions return alike.
            match block.insts.last().filter(|_| block.ends_in_tail_call()) {
                Some(&Inst {
                    op: Op::Call(callee),
                    ..
                }) => flows((func, None), (callee, None)),
                Some(_) => needed.push((func, None)),
                None => {}
            }
        }
        boxed.extend(needed.into_iter().filter(|&slot| ty(slot) == FLONUM));
    }
    reach(boxed, |slot, next| {
        next.extend(sources.remove(&slot).unwrap_or_default())
    })
}

fn adapt_calls(function: &mut Function, signatures: &SecondaryMap<Func, Option<Signature>>) {
    for block in function.blocks.keys() {
        Builder::rebuild(function, block, |builder, mut inst| {
            if let Op::Call(callee) = inst.op
                && let Some(signature) = &signatures[callee]
            {
                for (arg, _) in inst
                    .args
                    .iter_mut()
                    .zip(&signature.params)
                    .filter(|it| *it.1)
                {
                    *arg = builder.prim(Prim::Unbox, &[*arg]);
                }
                if signature.result {
                    let double = builder.emit_typed(inst.op, &inst.args, Type::Float);
                    inst = Inst::new(Op::Prim(Prim::Box), &[double], inst.result, inst.site);
                }
            }
            builder.push(inst);
        });
    }
}

fn adapt_body(function: &mut Function, signature: &Signature) {
    for (position, _) in signature.params.iter().enumerate().filter(|it| *it.1) {
        let (double, site) = (function.add_value(Type::Float), function.site);
        let entry = &mut function.blocks[Block::ENTRY];
        let param = std::mem::replace(&mut entry.params[position], double);
        let boxing = Inst::new(Op::Prim(Prim::Box), &[double], Some(param), site);
        entry.insts.insert(0, boxing);
    }
    if signature.result {
        function.result = Type::Float;
        for block in function.blocks.keys() {
            if let Terminator::Return(value) = function.blocks[block].terminator {
                let mut builder = Builder::at(function, block);
                let double = builder.prim(Prim::Unbox, &[value]);
                builder.ret(double);
            }
        }
    }
}
