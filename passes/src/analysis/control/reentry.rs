//! The calls that may return more than once, because a continuation is captured while they run.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Func, Function, Module, Op, Prim};

use crate::analysis::direct_callees;
use crate::manager::{Analysis, Context};

/// It is read off the code, and stays true while functions are simplified, inlined and cloned.
pub(crate) struct Reentry {
    /// The functions whose frames no continuation can run again. None if nothing captures one.
    returning_once: Option<EntitySet<Func>>,
}

impl Analysis for Reentry {
    const NAME: &'static str = "reentry";

    fn compute(module: &Module, _: &mut Context) -> Reentry {
        Reentry::new(module)
    }
}

impl Reentry {
    /// A capture takes the frames beneath a catch, which calls a closure. So every function that is
    /// captured is in a chain of direct calls that ends in the call of a closure.
    pub(crate) fn new(module: &Module) -> Reentry {
        let mut insts = module.functions.values().flat_map(Function::insts);
        if !insts.any(|(_, inst)| inst.op == Op::Prim(Prim::Capture)) {
            return Reentry {
                returning_once: None,
            };
        }
        let mut callers = SecondaryMap::<Func, Vec<Func>>::new();
        let mut pending = Vec::new();
        for (func, function) in &module.functions {
            direct_callees(function).for_each(|callee| callers[callee].push(func));
            if function.insts().any(|(_, inst)| calls_closure(&inst.op)) {
                pending.push(func);
            }
        }
        let mut captured = EntitySet::new();
        while let Some(func) = pending.pop() {
            if captured.insert(func) {
                pending.extend(&callers[func]);
            }
        }
        let mut returning_once = EntitySet::new();
        returning_once.extend(module.functions.keys().filter(|&it| !captured.contains(it)));
        Reentry {
            returning_once: Some(returning_once),
        }
    }

    /// Whether `op` is a call that may return more than once.
    pub(crate) fn returns_again(&self, op: &Op) -> bool {
        self.returning_once.as_ref().is_some_and(|once| match *op {
            Op::Call(callee) => !once.contains(callee),
            _ => calls_closure(op),
        })
    }

    /// Whether `function` makes such a call.
    pub(crate) fn reenters(&self, function: &Function) -> bool {
        self.returning_once.is_some() && function.insts().any(|(_, it)| self.returns_again(&it.op))
    }
}

fn calls_closure(op: &Op) -> bool {
    op.is_call() && !matches!(op, Op::Call(_))
}
