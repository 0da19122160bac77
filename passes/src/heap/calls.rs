//! The call graph, with the calls of closures resolved by the flow analysis.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Clause, Dialect, Effects, Func, Inst, Module, Op, Point, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::body::Bodies;
use super::flow::{Flow, Origin};
use crate::{Analysis, Context};

pub(crate) struct Calls {
    callees: FxHashMap<(Func, Point), Callees>,
    callers: SecondaryMap<Func, Vec<Caller>>,
    escaped: EntitySet<Func>,
    allocating: EntitySet<Func>,
}

/// What one call may enter.
#[derive(Default)]
pub(crate) struct Callees {
    pub(crate) known: SmallVec<[Callee; 1]>,
    /// Whether it may also enter any function that has escaped.
    pub(crate) unknown: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Callee {
    pub(crate) func: Func,
    /// How many of the call's operands become parameters. The others go into a rest list or are
    /// spread, and are lost sight of.
    bound: usize,
}

/// A call that may enter some function.
#[derive(Clone, Copy)]
pub(crate) struct Caller {
    pub(crate) func: Func,
    pub(crate) point: Point,
    bound: usize,
}

impl Analysis for Calls {
    const NAME: &'static str = "calls";

    fn compute(module: &Module, context: &mut Context) -> Calls {
        let (flow, bodies) = (
            context.analysis::<Flow>(module),
            context.analysis::<Bodies>(module),
        );
        let escaped = flow
            .escaped_shapes()
            .iter()
            .flat_map(|shape| module.shapes[shape].clauses());
        let mut calls = Calls {
            callees: FxHashMap::default(),
            callers: SecondaryMap::new(),
            escaped: EntitySet::new(),
            allocating: EntitySet::new(),
        };
        calls.escaped.extend(escaped.map(|clause| clause.function));
        let mut allocating = Vec::new();
        for (func, function) in &module.functions {
            for (point, inst) in bodies[func].insts(function) {
                if inst.op.is_call() {
                    calls.add(func, point, resolve(module, &flow, func, inst));
                }
                if calls.allocates(func, point, inst) {
                    allocating.push(func);
                }
            }
        }
        while let Some(func) = allocating.pop() {
            if calls.allocating.insert(func) {
                allocating.extend(calls.callers[func].iter().map(|caller| caller.func));
            }
        }
        calls
    }
}

impl Calls {
    /// What the call after `point` may enter.
    pub(crate) fn callees(&self, func: Func, point: Point) -> &Callees {
        &self.callees[&(func, point)]
    }

    /// The calls that are known to enter `func`.
    pub(crate) fn callers(&self, func: Func) -> &[Caller] {
        &self.callers[func]
    }

    /// Whether unknown calls may enter `func` too.
    pub(crate) fn has_escaped(&self, func: Func) -> bool {
        self.escaped.contains(func)
    }

    /// Whether `inst`, which is after `point`, or what it calls, may make an object. The rare big
    /// number of generic arithmetic does not count: the answer decides profit, never safety.
    pub(crate) fn allocates(&self, func: Func, point: Point, inst: &Inst) -> bool {
        if !inst.op.is_call() {
            return inst.op.effects().contains(Effects::COLLECTS)
                && inst.op.dialect() != Dialect::Generic;
        }
        let Callees { known, unknown } = self.callees(func, point);
        *unknown
            || known
                .iter()
                .any(|callee| self.allocating.contains(callee.func))
    }

    fn add(&mut self, func: Func, point: Point, callees: Callees) {
        for &Callee {
            func: callee,
            bound,
        } in &callees.known
        {
            self.callers[callee].push(Caller { func, point, bound });
        }
        self.callees.insert((func, point), callees);
    }
}

impl Callee {
    /// The parameter that the call's operand at `index` becomes.
    pub(crate) fn param(self, index: usize, module: &Module) -> Option<Value> {
        (index < self.bound).then(|| module.functions[self.func].params()[index])
    }
}

impl Caller {
    pub(crate) fn inst(self, module: &Module) -> &Inst {
        &module.functions[self.func].blocks[self.point.block].insts[self.point.index]
    }

    /// The operand that becomes the callee's parameter at `index`.
    pub(crate) fn argument(self, index: usize, module: &Module) -> Option<Value> {
        (index < self.bound).then(|| self.inst(module).args[index])
    }
}

fn resolve(module: &Module, flow: &Flow, func: Func, inst: &Inst) -> Callees {
    let mut callees = Callees::default();
    if let Op::Call(func) = inst.op {
        let bound = inst.args.len();
        callees.known.push(Callee { func, bound });
        return callees;
    }
    for &origin in flow.value(func, inst.args[0]).origins {
        callees.unknown |= origin == Origin::UNKNOWN_PROCEDURE;
        let Some(shape) = flow.shape(origin).map(|shape| &module.shapes[shape]) else {
            continue;
        };
        let entered = |clause: Clause| Callee {
            func: clause.function,
            bound: match inst.op {
                Op::Apply => 0,
                _ => inst.args.len().min(1 + clause.required),
            },
        };
        match inst.op {
            Op::Apply => callees
                .known
                .extend(shape.clauses().iter().copied().map(entered)),
            Op::Catch => callees.known.extend(shape.clause_for(1).map(entered)),
            _ => (callees.known).extend(shape.clause_for(inst.args.len() - 1).map(entered)),
        }
    }
    callees
}
