//! Infers a fact for every value of a program.
//!
//! Each value is a node of a network, and so is each thing that a check or a branch reveals of it.
//! Direct calls, globals and fields connect the functions. What passes through calls of closures is
//! left to the flow analysis.

use cranelift_entity::{EntityRef, PrimaryMap};
use hrac_ir::{
    Block, Dominators, FlowGraph, Func, Function, Global, Inst, Label, Module, Op, Role, Shape,
    Terminator, Type, Value,
};

use super::fields::{Access, Fields};
use super::solver::{Network, Node, Rule};
use crate::heap::Flow;
use crate::optimise::edit::{definitions, entry_points};
use crate::optimise::facts::{self, Fact, Lesson, Range, lessons_of_branch, lessons_of_inst};
use crate::optimise::scope::Scoped;
use crate::optimise::simplify::Facts;

/// What holds of the values of one function, and of its result.
pub(super) struct Inferred {
    pub(super) values: Facts,
    pub(super) result: Fact,
}

/// Infers the facts of every function, within those of the flow analysis if it is at hand.
pub(super) fn infer(module: &Module, flow: Option<&Flow>) -> PrimaryMap<Func, Inferred> {
    let mut network = Network::default();
    let mut first_values = PrimaryMap::new();
    let mut results = PrimaryMap::new();
    for (func, function) in &module.functions {
        let result = network.add(Fact::of_type(function.result));
        for (value, data) in &function.values {
            network.add(match (data.ty, flow) {
                (Type::Tagged(_), Some(flow)) => flowing(flow, func, value),
                (ty, _) => Fact::of_type(ty),
            });
        }
        results.push(result);
        first_values.push(result.index() + 1);
    }
    let mut builder = Builder {
        module,
        globals: (module.globals.keys().map(|_| network.add(Fact::ANY))).collect(),
        fields: Fields::new(module, flow, &mut network),
        network,
        first_values,
        results,
        func: module.main,
        refined: Scoped::new(),
    };
    builder.add_sources();
    for (func, function) in &module.functions {
        builder.func = func;
        builder.add_function(function);
    }
    builder.network.solve(module);
    module.functions.keys().map(|it| builder.read(it)).collect()
}

/// What the flow analysis knows of a value.
fn flowing(flow: &Flow, func: Func, value: Value) -> Fact {
    let held = flow.value(func, value);
    let shapes = held.origins.iter().map(|&origin| flow.shape(origin));
    let mut others = shapes.filter(|&shape| shape != Some(Shape::PAIR));
    let first = others.next().flatten();
    let shape = first.filter(|_| others.all(|other| other == first));
    Fact::new(held.kinds, Range::ALL, shape)
}

struct Builder<'a> {
    module: &'a Module,
    network: Network<'a>,
    first_values: PrimaryMap<Func, usize>,
    results: PrimaryMap<Func, Node>,
    globals: PrimaryMap<Global, Node>,
    fields: Fields<'a>,
    /// The function that is being added.
    func: Func,
    refined: Scoped<Value, Node>,
}

impl<'a> Builder<'a> {
    /// Adds the values that come from outside the network.
    fn add_sources(&mut self) {
        for func in entry_points(self.module).iter() {
            for &param in self.module.functions[func].params() {
                self.network.include(self.home(func, param), Fact::ANY);
            }
        }
        for (global, data) in &self.module.globals {
            if let Some(initial) = data.initial {
                let fact = Fact::of_constant(initial, self.module);
                self.network.include(self.globals[global], fact);
            }
        }
    }

    fn add_function(&mut self, function: &'a Function) {
        let graph = FlowGraph::new(function);
        let definitions = definitions(function);
        let lessons = |from: Block, index: usize| {
            let condition = function.blocks[from].terminator.operand()?;
            let definition = definitions[condition].map(|inst| (&inst.op, &inst.args[..]));
            Some(lessons_of_branch(condition, definition, index == 0))
        };
        for (block, depth) in Dominators::new(&graph).preorder() {
            self.refined.enter(depth);
            if let &[from] = graph.predecessors(block)
                && let [first, second] = function.blocks[from].terminator.edges()
                && first.block != second.block
            {
                self.learn(lessons(from, usize::from(second.block == block)));
            }
            let data = &function.blocks[block];
            data.insts.iter().for_each(|inst| self.add_inst(inst));
            if let Terminator::Return(value) = data.terminator {
                self.network.feed(self.node(value), self.results[self.func]);
            }
            let edges = data.terminator.edges().iter().enumerate();
            for (index, edge) in edges.filter(|(_, edge)| !edge.args.is_empty()) {
                self.refined.enter(depth + 1);
                self.learn(lessons(block, index));
                self.pass(&edge.args, self.func, &function.blocks[edge.block].params);
            }
        }
    }

    fn add_inst(&mut self, inst: &'a Inst) {
        let mut source = match inst.op {
            Op::Call(callee) => {
                self.pass(&inst.args, callee, self.module.functions[callee].params());
                Some(self.results[callee])
            }
            Op::GlobalGet(global) | Op::GlobalGetChecked(global) => Some(self.globals[global]),
            _ => None,
        };
        for (index, &arg) in inst.args.iter().enumerate() {
            let target = match (inst.op.role(index, self.module), inst.result) {
                (Role::Read(label), _) => {
                    source = Some(self.field(arg, label, Access::Read));
                    continue;
                }
                (Role::Held(label), Some(object)) => self.field(object, label, Access::Write),
                (Role::Written(label), _) => self.field(inst.args[0], label, Access::Write),
                (Role::Appended, _) => self.field(inst.args[1], Label::CDR, Access::Write),
                (Role::Assigned(global), _) => self.globals[global],
                _ => continue,
            };
            self.network.feed(self.node(arg), target);
        }
        if let Some(result) = inst.result.map(|result| self.home(self.func, result)) {
            match (source, &inst.op) {
                (Some(source), _) => self.network.feed(source, result),
                (None, Op::Is(_) | Op::Prim(_)) if matches!(inst.args.len(), 1 | 2) => {
                    let inputs = inst.args.iter().map(|&arg| self.node(arg)).collect();
                    self.network.define(result, Rule::Result(&inst.op, inputs));
                    // Most results do not depend on the operands, which may even be null.
                    let least = facts::result(&inst.op, |_| Fact::NOTHING, self.module);
                    self.network.include(result, least);
                }
                (None, op) => {
                    let fact = facts::result(op, |_| Fact::ANY, self.module);
                    self.network.include(result, fact);
                }
            }
        }
        self.learn(Some(lessons_of_inst(&inst.op, &inst.args)));
    }

    fn field(&mut self, object: Value, label: Label, access: Access) -> Node {
        (self.fields).node(&mut self.network, (self.func, object), label, access)
    }

    fn pass(&mut self, args: &[Value], func: Func, params: &[Value]) {
        for (&arg, &param) in args.iter().zip(params) {
            self.network.feed(self.node(arg), self.home(func, param));
        }
    }

    fn learn(&mut self, lessons: Option<impl IntoIterator<Item = Lesson>>) {
        for lesson in lessons.into_iter().flatten() {
            let inputs = [lesson.subject, lesson.other].map(|value| self.node(value));
            let refined = self.network.add(Fact::ANY);
            (self.network).define(refined, Rule::Refinement(lesson.claim, inputs));
            self.refined.insert(lesson.subject, refined);
        }
    }

    /// The node of a value where it is defined.
    fn home(&self, func: Func, value: Value) -> Node {
        Node::new(self.first_values[func] + value.index())
    }

    /// The node of a value here.
    fn node(&self, value: Value) -> Node {
        (self.refined.get(&value)).unwrap_or_else(|| self.home(self.func, value))
    }

    fn read(&self, func: Func) -> Inferred {
        let mut values = Facts::with_default(Fact::ANY);
        for value in self.module.functions[func].values.keys() {
            values[value] = self.network.fact(self.home(func, value));
        }
        let result = self.network.fact(self.results[func]);
        Inferred { values, result }
    }
}
