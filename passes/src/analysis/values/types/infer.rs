//! Infers a fact for every value of a program.
//!
//! Each value is a node of a constraint graph, and so is each thing that a check or a branch reveals
//! of it. Direct calls, globals and fields connect the functions. What passes through calls of
//! closures is left to the points-to analysis.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hrac_ir::{
    Behaviour, Block, Dominators, FlowGraph, Func, Function, Global, Inst, Kinds, Label, Module,
    Role, Terminator, Type, Value,
};

use super::branch_facts::{BranchFact, Predicate, facts_after_inst, facts_on_branch};
use super::constraints::{ConstraintGraph, Node, Rule};
use super::fact::{Fact, Facts};
use super::fields::{Direction, Fields};
use crate::analysis::{Objects, Range, ScopedMap, definitions, entry_points, has_complex_numbers};

/// What holds of the values of one function, and of its result.
pub(crate) struct Inferred {
    pub(crate) values: Facts,
    pub(crate) result: Fact,
}

/// Infers the facts of every function, within those of the points-to analysis if it is at hand.
pub(crate) fn infer_types(
    module: &Module,
    points_to: Option<&dyn Objects>,
) -> PrimaryMap<Func, Inferred> {
    let Generator {
        constraints,
        results,
        ..
    } = generate(module, points_to);
    let fact = constraints.solve(module);
    let read = |(func, function): (Func, &Function)| {
        let mut values = Facts::with_default(Fact::ANY);
        for value in function.values.keys() {
            values[value] = fact(value_node(results[func], value));
        }
        let result = fact(results[func]);
        Inferred { values, result }
    };
    module.functions.iter().map(read).collect()
}

/// The ranges that [`infer_types`] would give to some `values`. Only what they depend on is solved.
pub(crate) fn infer_ranges(
    module: &Module,
    points_to: &dyn Objects,
    values: &[(Func, Value)],
) -> Vec<Range> {
    if values.is_empty() {
        return Vec::new();
    }
    let Generator {
        mut constraints,
        results,
        ..
    } = generate(module, Some(points_to));
    let nodes = values
        .iter()
        .map(|&(func, it)| value_node(results[func], it));
    constraints.slice(nodes.clone());
    let fact = constraints.solve(module);
    nodes.map(|node| fact(node).range).collect()
}

/// The nodes of a function's values follow that of its `result`.
fn value_node(result: Node, value: Value) -> Node {
    Node::new(result.index() + 1 + value.index())
}

fn generate<'a>(module: &'a Module, points_to: Option<&'a dyn Objects>) -> Generator<'a> {
    // A node is large, so the graph is slow to grow. Branches add about one for each value.
    let mut constraints = ConstraintGraph::with_capacity(3 * module.size());
    let mut results = PrimaryMap::new();
    for (func, function) in &module.functions {
        results.push(constraints.add(Fact::of_type(function.result)));
        for (value, data) in &function.values {
            constraints.add(match (data.ty, points_to) {
                (Type::Tagged(_), Some(points_to)) => points_to.bound(func, value),
                (ty, _) => Fact::of_type(ty),
            });
        }
    }
    let globals = module.globals.keys().map(|_| constraints.add(Fact::ANY));
    let mut generator = Generator {
        module,
        globals: globals.collect(),
        fields: Fields::new(module, points_to, &mut constraints),
        constraints,
        results,
        has_complex: has_complex_numbers(module),
        func: module.main,
        refined: ScopedMap::new(),
    };
    generator.add_sources();
    for (func, function) in &module.functions {
        generator.func = func;
        generator.add_function(function);
    }
    generator
}

struct Generator<'a> {
    module: &'a Module,
    constraints: ConstraintGraph<'a>,

    results: PrimaryMap<Func, Node>,
    globals: PrimaryMap<Global, Node>,
    fields: Fields<'a>,
    has_complex: bool,
    /// The function that is being added.
    func: Func,
    refined: ScopedMap<Value, Node>,
}

impl<'a> Generator<'a> {
    /// Adds the values that come from outside the graph.
    fn add_sources(&mut self) {
        for func in entry_points(self.module).iter() {
            for &param in self.module.functions[func].params() {
                self.constraints
                    .include(self.defining_node(func, param), Fact::ANY);
            }
        }
        for (global, data) in &self.module.globals {
            if let Some(initial) = data.initial {
                let fact = Fact::of_constant(initial, self.module);
                self.constraints.include(self.globals[global], fact);
            }
        }
    }

    fn add_function(&mut self, function: &'a Function) {
        let graph = FlowGraph::new(function);
        let definitions = definitions(function);
        let branch_facts = |from: Block, index: usize| {
            let condition = function.blocks[from].terminator.operand()?;
            let definition = definitions[condition].map(|inst| (&inst.op, &inst.args[..]));
            Some(facts_on_branch(condition, definition, index == 0))
        };
        let dominators = Dominators::new(&graph);
        // For each block, a node that holds something if the branches before it can be taken.
        let mut guards = SecondaryMap::<Block, Option<Node>>::new();
        for (block, depth) in dominators.preorder() {
            self.refined.enter(depth);
            guards[block] = dominators.parent(block).and_then(|parent| guards[parent]);
            if let &[from] = graph.predecessors(block)
                && let Terminator::Branch(condition, [first, second]) =
                    &function.blocks[from].terminator
                && first.block != second.block
            {
                self.learn(branch_facts(from, usize::from(second.block == block)));
                if self.has_complex {
                    guards[block] = Some(self.guarded(*condition, guards[block]));
                }
            }
            let data = &function.blocks[block];
            for inst in &data.insts {
                self.add_inst(inst);
                if let Some(result) = inst.result.filter(|&it| self.may_be_complex(it)) {
                    let guarded = self.guarded(result, guards[block]);
                    self.refined.insert(result, guarded);
                }
            }
            if let Terminator::Return(value) = data.terminator {
                self.constraints
                    .feed(self.node(value), self.results[self.func]);
            }
            let edges = data.terminator.edges().iter().enumerate();
            for (index, edge) in edges.filter(|(_, edge)| !edge.args.is_empty()) {
                self.refined.enter(depth + 1);
                self.learn(branch_facts(block, index));
                self.pass(&edge.args, self.func, &function.blocks[edge.block].params);
            }
        }
    }

    fn add_inst(&mut self, inst: &'a Inst) {
        let mut source = match inst.op.behaviour() {
            Behaviour::Calls(callee) => {
                self.pass(&inst.args, callee, self.module.functions[callee].params());
                Some(self.results[callee])
            }
            Behaviour::ReadsGlobal(global) => Some(self.globals[global]),
            _ => None,
        };
        for (index, &arg) in inst.args.iter().enumerate() {
            let target = match (inst.op.role(index, self.module), inst.result) {
                (Role::Read(label), _) => {
                    source = Some(self.field(arg, label, Direction::Read));
                    continue;
                }
                (Role::Held(label), Some(object)) => self.field(object, label, Direction::Write),
                (Role::Written(label), _) => self.field(inst.args[0], label, Direction::Write),
                (Role::Appended, _) => self.field(inst.args[1], Label::CDR, Direction::Write),
                (Role::Assigned(global), _) => self.globals[global],
                _ => continue,
            };
            self.constraints.feed(self.node(arg), target);
        }
        if let Some(result) = inst.result {
            let result = self.defining_node(self.func, result);
            match source {
                Some(source) => self.constraints.feed(source, result),
                None => self.add_computation(inst, result),
            }
        }
        self.learn(Some(facts_after_inst(&inst.op, &inst.args)));
    }

    /// Most results do not depend on the operands, which may even be null.
    fn add_computation(&mut self, inst: &'a Inst, result: Node) {
        let given = |operands| Fact::of_result(inst, |_| operands, self.module);
        let most = given(Fact::ANY);
        if matches!(inst.args.len(), 1 | 2)
            && let least = given(Fact::NOTHING)
            && least != most
        {
            let inputs = inst.args.iter().map(|&arg| self.node(arg)).collect();
            self.constraints.define(result, Rule::Result(inst, inputs));
            self.constraints.include(result, least);
        } else {
            self.constraints.include(result, most);
        }
    }

    fn field(&mut self, object: Value, label: Label, direction: Direction) -> Node {
        self.fields
            .node(&mut self.constraints, (self.func, object), label, direction)
    }

    fn pass(&mut self, args: &[Value], func: Func, params: &[Value]) {
        for (&arg, &param) in args.iter().zip(params) {
            self.constraints
                .feed(self.node(arg), self.defining_node(func, param));
        }
    }

    fn learn(&mut self, branch_facts: Option<impl IntoIterator<Item = BranchFact>>) {
        for branch_fact in branch_facts.into_iter().flatten() {
            let inputs = [branch_fact.subject, branch_fact.other].map(|value| self.node(value));
            let refined = self.constraints.add(Fact::ANY);
            self.constraints
                .define(refined, Rule::Refinement(branch_fact.predicate, inputs));
            self.refined.insert(branch_fact.subject, refined);
        }
    }

    /// The node of `value`, but empty for as long as `guard` is.
    ///
    /// `sqrt` makes a complex number in a branch that most programs never take. Counted anyway, that
    /// number could go round a loop and keep its own branch alive.
    fn guarded(&mut self, value: Value, guard: Option<Node>) -> Node {
        let node = self.node(value);
        let Some(guard) = guard else { return node };
        let guarded = self.constraints.add(Fact::ANY);
        self.constraints
            .define(guarded, Rule::Refinement(Predicate::Reached, [node, guard]));
        guarded
    }

    fn may_be_complex(&self, value: Value) -> bool {
        let bound = self.constraints.bound(self.defining_node(self.func, value));
        self.has_complex && bound.kinds.contains(Kinds::COMPLEX)
    }

    /// The node of a value where it is defined.
    fn defining_node(&self, func: Func, value: Value) -> Node {
        value_node(self.results[func], value)
    }

    /// The node of a value here.
    fn node(&self, value: Value) -> Node {
        self.refined
            .get(&value)
            .unwrap_or_else(|| self.defining_node(self.func, value))
    }
}
