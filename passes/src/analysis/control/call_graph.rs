//! The call graph. The points-to analysis resolves the calls of closures, and so builds it.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Behaviour, Clause, Dialect, Effects, Func, Inst, Label, Module, Point, Shape, ShapeData, Value,
};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::analysis::{Code, DefUse};
use crate::automata::Paths;
use crate::dataflow::reach;

pub(crate) struct CallGraph {
    callees: FxHashMap<(Func, Point), Callees>,
    callers: SecondaryMap<Func, Vec<Caller>>,
    escaped: EntitySet<Func>,
    allocating: EntitySet<Func>,
}

/// What one call may enter.
#[derive(Default)]
pub(crate) struct Callees {
    pub(crate) known: SmallVec<[Callee; 1]>,
    /// Whether it may also enter any closure that has become unknown.
    pub(crate) unknown: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Callee {
    pub(crate) func: Func,
    /// How many of the call's operands become parameters. The others go into a rest list or are
    /// spread, and so escape. It is zero only for `apply`.
    bound: usize,
    /// Whether its last parameter is a rest list.
    has_rest: bool,
}

/// A call that may enter some function.
#[derive(Clone, Copy)]
pub(crate) struct Caller {
    pub(crate) func: Func,
    pub(crate) point: Point,
    bound: usize,
}

impl CallGraph {
    /// `resolve` gives what a call of a closure may enter. Unknown calls may enter the `unknown` shapes.
    pub(crate) fn new(
        module: &Module,
        def_use: &DefUse,
        unknown: &EntitySet<Shape>,
        resolve: impl Fn(Func, &Inst) -> Callees,
    ) -> CallGraph {
        let escaped = unknown
            .iter()
            .flat_map(|shape| module.shapes[shape].clauses());
        let mut call_graph = CallGraph {
            callees: FxHashMap::default(),
            callers: SecondaryMap::new(),
            escaped: EntitySet::new(),
            allocating: EntitySet::new(),
        };
        call_graph
            .escaped
            .extend(escaped.map(|clause| clause.function));
        let mut allocating = Vec::new();
        for (Code { func, .. }, point, inst) in def_use.insts(module) {
            if let Behaviour::Calls(callee) = inst.op.behaviour() {
                call_graph.add(func, point, Callees::only(callee, inst.args.len()));
            } else if inst.op.is_call() {
                call_graph.add(func, point, resolve(func, inst));
            }
            if call_graph.allocates(func, point, inst) {
                allocating.push(func);
            }
        }
        call_graph.allocating = reach(allocating, |func, next| {
            next.extend(call_graph.callers(func).iter().map(|caller| caller.func));
        });
        call_graph
    }

    /// What the call after `point` may enter.
    pub(crate) fn callees(&self, func: Func, point: Point) -> &Callees {
        &self.callees[&(func, point)]
    }

    /// The calls that are known to enter `func`.
    pub(crate) fn callers(&self, func: Func) -> &[Caller] {
        &self.callers[func]
    }

    /// Whether unknown calls may enter `func` too.
    pub(crate) fn has_unknown_callers(&self, func: Func) -> bool {
        self.escaped.contains(func)
    }

    /// Whether nothing calls `func`, so that it runs once if it is `main`.
    pub(crate) fn has_no_callers(&self, func: Func) -> bool {
        self.callers(func).is_empty() && !self.has_unknown_callers(func)
    }

    /// Those of `insts` that are a goal, or are a call during which one may run.
    pub(crate) fn leading_to<'a>(
        &self,
        insts: impl Iterator<Item = (Code<'a>, Point, &'a Inst)>,
        is_goal: impl Fn(&Inst) -> bool,
    ) -> FxHashSet<(Func, Point)> {
        let goals = insts
            .filter(|it| is_goal(it.2))
            .map(|(code, point, _)| (code.func, point));
        let mut unknown = Vec::from_iter(
            self.callees
                .iter()
                .filter(|it| it.1.unknown)
                .map(|it| *it.0),
        );
        let mut entered = EntitySet::new();
        reach(goals, |(func, _), next| {
            if entered.insert(func) {
                next.extend(self.callers(func).iter().map(|it| (it.func, it.point)));
            }
            if self.has_unknown_callers(func) {
                next.append(&mut unknown);
            }
        })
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
        for callee in &callees.known {
            let bound = callee.bound;
            self.callers[callee.func].push(Caller { func, point, bound });
        }
        self.callees.insert((func, point), callees);
    }
}

impl Callee {
    /// The parameter that the call's operand at `index` becomes.
    pub(crate) fn param(self, index: usize, module: &Module) -> Option<Value> {
        self.binds(index)
            .then(|| module.functions[self.func].params()[index])
    }

    /// Whether that operand becomes a parameter.
    pub(crate) fn binds(self, index: usize) -> bool {
        index < self.bound
    }

    /// The parameters that the operand at `index` of the call may lead into, each with the
    /// bipaths from the operand to it.
    pub(crate) fn flows(self, index: usize, module: &Module) -> SmallVec<[(Paths, Value); 1]> {
        let params = module.functions[self.func].params();
        let to_list = || Paths::backward(Label::CAR).then(&Paths::backward(Label::CDR).repeated());
        if self.binds(index) || index == 0 {
            return smallvec![(Paths::here(), params[index])];
        } else if self.bound > 0 {
            return smallvec![(to_list(), params[self.bound])];
        }
        let elements = Paths::forward(Label::CDR)
            .repeated()
            .then(&Paths::forward(Label::CAR));
        let mut flows = SmallVec::from_iter(params[1..].iter().map(|&it| (elements.clone(), it)));
        if let Some((bipaths, _)) = flows.last_mut().filter(|_| self.has_rest) {
            *bipaths = elements.then(&to_list());
        }
        flows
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

impl Callees {
    /// Those of a direct call with so many operands.
    fn only(func: Func, bound: usize) -> Callees {
        let has_rest = false;
        let known = smallvec![Callee {
            func,
            bound,
            has_rest
        }];
        Callees {
            known,
            unknown: false,
        }
    }
}

/// How a call of a closure passes its arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Arguments {
    /// As so many operands after the closure.
    Listed(usize),
    /// As the elements of a list.
    Spread,
    /// A catch passes its token, which is no operand.
    Token,
}

impl Arguments {
    pub(crate) fn of(call: &Inst) -> Arguments {
        match call.op.behaviour() {
            Behaviour::Applies => Arguments::Spread,
            Behaviour::Catches => Arguments::Token,
            _ => Arguments::Listed(call.args.len() - 1),
        }
    }

    /// The clauses of `shape` that such a call may enter.
    pub(crate) fn entering(self, shape: &ShapeData) -> SmallVec<[Callee; 1]> {
        let callee = |clause: Clause, bound| Callee {
            func: clause.function,
            bound,
            has_rest: clause.rest,
        };
        match self {
            Arguments::Listed(count) => SmallVec::from_iter(
                shape
                    .clause_for(count)
                    .map(|it| callee(it, 1 + it.required)),
            ),
            Arguments::Spread => shape.clauses().iter().map(|&it| callee(it, 0)).collect(),
            Arguments::Token => SmallVec::from_iter(shape.clause_for(1).map(|it| callee(it, 1))),
        }
    }
}
