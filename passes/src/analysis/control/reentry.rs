//! What a continuation may run again. No other code reasons about that: it asks here, or asks the
//! finer [`Resumptions`](super::Resumptions).
//!
//! A call *may return again* if a continuation can be captured while it runs. All that follows
//! such a call may then run a second time, with the values that were live across it.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Behaviour, FlowGraph, Func, Function, Inst, LiveValues, Module, Value};
use rustc_hash::FxHashSet;

use crate::analysis::direct_callees;
use crate::dataflow::reach;
use crate::manager::{Analysis, Context};

/// It is read off the code, and stays true while functions are simplified, inlined and cloned.
#[derive(Clone)]
pub(crate) struct Reentry {
    /// The functions whose frames no continuation can run again. None if nothing captures one.
    returning_once: Option<EntitySet<Func>>,
}

impl Analysis for Reentry {
    const NAME: &'static str = "reentry";

    /// A capture takes the frames beneath a catch, which calls a closure. So every function that is
    /// captured is in a chain of direct calls that ends in the call of a closure.
    fn compute(module: &Module, _: &mut Context) -> Reentry {
        let mut insts = module.functions.values().flat_map(Function::insts);
        if !insts.any(|(_, inst)| inst.op.behaviour() == Behaviour::CapturesFrames) {
            return Reentry {
                returning_once: None,
            };
        }
        let mut callers = SecondaryMap::<Func, Vec<Func>>::new();
        let mut innermost = Vec::new();
        for (func, function) in &module.functions {
            direct_callees(function).for_each(|callee| callers[callee].push(func));
            if function.insts().any(|(_, inst)| calls_closure(inst)) {
                innermost.push(func);
            }
        }
        let captured: EntitySet<Func> = reach(innermost, |func, next| next.extend(&callers[func]));
        let mut returning_once = EntitySet::new();
        returning_once.extend(module.functions.keys().filter(|&it| !captured.contains(it)));
        Reentry {
            returning_once: Some(returning_once),
        }
    }
}

impl Reentry {
    /// Whether `inst` is a call that may return again.
    fn returns_again(&self, inst: &Inst) -> bool {
        self.returning_once
            .as_ref()
            .is_some_and(|once| match inst.op.behaviour() {
                Behaviour::Calls(callee) => !once.contains(callee),
                _ => calls_closure(inst),
            })
    }

    /// Whether a continuation may run any of `function` again.
    pub(crate) fn reenters(&self, function: &Function) -> bool {
        self.returning_once.is_some() && function.insts().any(|(_, it)| self.returns_again(it))
    }

    /// Those of `values` that a continuation may use again.
    pub(crate) fn captured(
        &self,
        function: &Function,
        values: &EntitySet<Value>,
    ) -> EntitySet<Value> {
        let mut captured = EntitySet::new();
        if values.is_empty() || !self.reenters(function) {
            return captured;
        }
        let graph = FlowGraph::new(function);
        let live_values = LiveValues::new(function, &graph, |value| values.contains(value));
        for block in function.blocks.values() {
            let edges = block.terminator.edges().iter();
            let leaving = edges.flat_map(|edge| live_values.live_in(edge.block));
            let mut live: FxHashSet<Value> = leaving.copied().collect();
            live.extend(block.terminator.uses().filter(|&it| values.contains(it)));
            for inst in block.insts.iter().rev() {
                if let Some(result) = inst.result {
                    live.remove(&result);
                }
                if self.returns_again(inst) {
                    captured.extend(live.drain());
                }
                live.extend(inst.args.iter().filter(|&&arg| values.contains(arg)));
            }
        }
        captured
    }
}

fn calls_closure(inst: &Inst) -> bool {
    inst.op.is_call() && !matches!(inst.op.behaviour(), Behaviour::Calls(_))
}
