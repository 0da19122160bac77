//! The liveness equations. With the summaries `D` solved first, they are right-linear.

use std::cell::RefCell;
use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use hrac_ir::{Func, Global, Module, Op, Point, Role, Value};
use smallvec::smallvec;

use super::written::{Group, Reader, WrittenFields};
use crate::analysis::call_graph::CallGraph;
use crate::analysis::def_use::{DefUse, Use};
use crate::analysis::points_to::PointsTo;
use crate::analysis::summaries::{Summaries, through};
use crate::automata::{Equations, Form, Paths, Production, Solver, Symbol};
use crate::manager::{Analysis, Context};

/// A set of live paths.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Live {
    /// Of a value, where it is defined.
    Value(Func, Value, Scope),
    /// The paper's `σ`: of a function's result, over all its calls.
    Result(Func),
    Global(Global),
    /// Of whatever is stored in a group of fields.
    Stored(Group),
    /// Of whatever an escape throws.
    Thrown,
}

/// Whose uses count.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Scope {
    /// The paper's `I`: all but those that callers make of the function's result.
    Own,
    /// All of them: `I ∪ D·σ`.
    Whole,
}

/// The sets found so far. They stay safe while passes only add nulls and remove code.
pub(crate) struct SolvedLiveness {
    pub(super) solver: RefCell<Solver<Live>>,
    /// The groups that the sets of stored values are known by.
    written: WrittenFields,
}

impl Analysis for SolvedLiveness {
    const NAME: &'static str = super::Liveness::NAME;

    fn compute(module: &Module, context: &mut Context) -> SolvedLiveness {
        let def_use = context.analysis(module);
        let points_to = context.analysis(module);
        SolvedLiveness {
            solver: RefCell::new(Solver::new(usize::MAX, context.budgets())),
            written: WrittenFields::new(module, &def_use, &points_to),
        }
    }
}

/// What the equations are written from.
pub(super) struct Inputs {
    pub(super) points_to: Rc<PointsTo>,
    pub(super) def_use: Rc<DefUse>,
    pub(super) summaries: Rc<Summaries>,
    call_graph: Rc<CallGraph>,
    pub(super) solved: Rc<SolvedLiveness>,
    /// The results of the reads of each global, and of the catches.
    reads: SecondaryMap<Global, Vec<(Func, Value)>>,
    catches: Vec<(Func, Value)>,
}

impl Inputs {
    pub(super) fn new(module: &Module, context: &mut Context) -> Inputs {
        let points_to = context.analysis::<PointsTo>(module);
        let def_use = context.analysis::<DefUse>(module);
        let (mut reads, mut catches) = (SecondaryMap::<Global, Vec<_>>::new(), Vec::new());
        for (func, function) in &module.functions {
            for (_, inst) in def_use[func].insts(function) {
                let result = inst.result.map(|result| (func, result));
                match inst.op {
                    Op::GlobalGet(global) | Op::GlobalGetChecked(global) => {
                        reads[global].extend(result)
                    }
                    Op::Catch => catches.extend(result),
                    _ => {}
                }
            }
        }
        Inputs {
            summaries: context.analysis(module),
            call_graph: context.analysis(module),
            solved: context.analysis(module),
            points_to,
            def_use,
            reads,
            catches,
        }
    }
}

pub(super) struct Grammar<'a> {
    pub(super) module: &'a Module,
    pub(super) inputs: &'a Inputs,
}

impl Equations for Grammar<'_> {
    type Unknown = Live;
    const FORM: Form = Form::Forward;

    fn partition(live: Live) -> usize {
        match live {
            Live::Value(func, ..) | Live::Result(func) => func.as_u32() as usize,
            Live::Global(_) | Live::Stored(_) | Live::Thrown => 0,
        }
    }

    fn dense_index(live: Live) -> Option<usize> {
        match live {
            Live::Result(_) => Some(0),
            Live::Value(_, value, scope) => Some(1 + 2 * value.as_u32() as usize + scope as usize),
            Live::Global(_) | Live::Stored(_) | Live::Thrown => None,
        }
    }

    fn productions(&self, live: Live) -> Vec<Production<Live>> {
        let Grammar { module, inputs } = *self;
        let whole =
            |&(func, value): &(Func, Value)| smallvec![self.live(func, value, Scope::Whole)];
        match live {
            Live::Value(func, value, scope) => inputs.def_use[func]
                .uses(value)
                .iter()
                .flat_map(|&usage| self.demand(func, usage, scope))
                .collect(),
            Live::Result(func) if inputs.call_graph.has_unknown_callers(func) => {
                vec![known(Paths::everything())]
            }
            Live::Result(func) => inputs
                .call_graph
                .callers(func)
                .iter()
                .filter_map(|caller| Some(whole(&(caller.func, caller.inst(module).result?))))
                .collect(),
            Live::Global(global) => inputs.reads[global].iter().map(whole).collect(),
            Live::Thrown => inputs.catches.iter().map(whole).collect(),
            Live::Stored(group) => inputs
                .solved
                .written
                .readers(group)
                .iter()
                .map(|reader| match *reader {
                    Reader::Load(func, result) => whole(&(func, result)),
                    Reader::Apply => known(Paths::everything()),
                })
                .collect(),
        }
    }
}

impl Grammar<'_> {
    /// The liveness of a value. One that is never in the heap is not worth an equation.
    pub(super) fn live(&self, func: Func, value: Value, scope: Scope) -> Symbol<Live> {
        if self.module.functions[func].values[value].ty.is_traced() {
            Symbol::Unknown(Live::Value(func, value, scope))
        } else {
            Symbol::Known(Paths::here())
        }
    }

    /// What one use demands of its value.
    pub(super) fn demand(&self, func: Func, usage: Use, scope: Scope) -> Vec<Production<Live>> {
        match (usage, scope) {
            (Use::Tested, _) => vec![known(Paths::here())],
            (Use::Returned, Scope::Own) => Vec::new(),
            (Use::Returned, Scope::Whole) => vec![unknown(Live::Result(func))],
            (Use::Passed(param), _) => vec![smallvec![self.live(func, param, scope)]],
            (Use::Operand(point, index), _) => self.operand_demand(func, point, index, scope),
        }
    }

    fn operand_demand(
        &self,
        func: Func,
        point: Point,
        index: usize,
        scope: Scope,
    ) -> Vec<Production<Live>> {
        let Grammar { module, inputs } = *self;
        let inst = &module.functions[func].blocks[point.block].insts[point.index];
        let then_result = |bipaths: Paths| match inst.result {
            Some(result) => smallvec![Symbol::Known(bipaths), self.live(func, result, scope)],
            None => known(Paths::none()),
        };
        let used = known(Paths::here());
        match (&inst.op, inst.op.role(index, module)) {
            // A guard tolerates a null anywhere on the path, and a plain null trusts the path.
            (Op::Nullify(link), _) if link.guarded => Vec::new(),
            (Op::Nullify(link), _) => vec![known(Paths::along(&link.path[..link.path.len() - 1]))],
            (_, Role::Inspected) => vec![used],
            // Reading a field uses the cell, and whatever is later used of the field.
            (_, role @ Role::Read(_)) => vec![used, then_result(through(role))],
            (_, role @ (Role::Held(_) | Role::Forwarded | Role::Appended)) => {
                vec![then_result(through(role))]
            }
            (_, Role::Written(label)) => {
                let (written, object) = (&inputs.solved.written, inst.args[0]);
                let group = written.group((module, &inputs.points_to), func, object, label);
                Vec::from_iter(group.map(|group| unknown(Live::Stored(group))))
            }
            (_, Role::Assigned(global)) => vec![unknown(Live::Global(global))],
            (_, Role::Thrown) => vec![unknown(Live::Thrown)],
            (Op::Apply, _) => vec![known(Paths::everything())],
            (op, Role::Argument) => {
                let callees = inputs.call_graph.callees(func, point);
                let is_called = index == 0 && !matches!(op, Op::Call(_));
                let mut demand = Vec::from_iter(is_called.then_some(used));
                for callee in &callees.known {
                    let Some(param) = callee.param(index, module) else {
                        return vec![known(Paths::everything())];
                    };
                    // The callee's summary, applied to this call's result: `I ∪ D·σ`.
                    demand.push(smallvec![self.live(callee.func, param, Scope::Own)]);
                    let to_result = inputs.summaries.to_result(module, callee.func, param);
                    demand.push(then_result(to_result));
                }
                demand.extend(callees.unknown.then(|| known(Paths::everything())));
                demand
            }
        }
    }
}

fn known(paths: Paths) -> Production<Live> {
    smallvec![Symbol::Known(paths)]
}

fn unknown(live: Live) -> Production<Live> {
    smallvec![Symbol::Unknown(live)]
}
