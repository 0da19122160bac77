//! What each instruction adds to the constraint graph.

use cranelift_entity::PrimaryMap;
use hrac_ir::{
    Constant, Func, Global, Inst, Kinds, Label, LiteralData, Module, Op, Prim, Role, Shape,
    Terminator, Value,
};
use rustc_hash::FxHashMap;

use super::graph::{Arguments, Constraint, Graph};
use super::solution::{Node, Solution};
use crate::Budgets;
use crate::analysis::{Location, has_complex_numbers, makes_complex};

/// The solved graph, and what the sharing analysis cannot follow.
pub(super) struct Solved {
    pub(super) solution: Solution,
    /// Nodes whose objects can be reached in other ways than by SSA values and initial fields.
    pub(super) escape_roots: Vec<Node>,
    /// The pairs and the vectors of the program's image.
    pub(super) literals: [Location; 2],
    pub(super) rest_lists: Vec<Location>,
    pub(super) globals: PrimaryMap<Global, Node>,
}

pub(super) fn solve(module: &Module, budgets: Budgets) -> Solved {
    let mut graph = Graph::new(module, budgets);
    let globals = module.globals.keys().map(|_| graph.add_node(Kinds::ANY));
    let mut generator = Generator {
        has_complex: has_complex_numbers(module),
        globals: globals.collect(),
        thrown: graph.add_node(Kinds::ANY),
        token: graph.add_node(Kinds::ANY),
        literals: [
            graph.add_location(Some(Shape::PAIR)),
            graph.add_location(None),
        ],
        escape_roots: vec![graph.unknown_arguments, graph.unknown_results],
        lengths: FxHashMap::default(),
        module,
        graph,
    };
    generator.add_image();
    module
        .functions
        .keys()
        .for_each(|func| generator.add_function(func));
    generator.graph.solve();
    generator.escape_roots.push(generator.thrown);
    generator.escape_roots.extend(generator.globals.values());
    Solved {
        rest_lists: generator.graph.rest_lists().collect(),
        solution: generator.graph.solution,
        escape_roots: generator.escape_roots,
        literals: generator.literals,
        globals: generator.globals,
    }
}

struct Generator<'a> {
    has_complex: bool,
    module: &'a Module,
    graph: Graph<'a>,
    globals: PrimaryMap<Global, Node>,
    thrown: Node,
    /// What a catch passes to its procedure.
    token: Node,
    literals: [Location; 2],
    escape_roots: Vec<Node>,
    /// The natural numbers that the current function has named so far.
    lengths: FxHashMap<Value, usize>,
}

impl Generator<'_> {
    /// Adds what exists before `main` runs, and what the runtime passes in.
    fn add_image(&mut self) {
        let [pairs, vectors] = self.literals;
        for literal in self.module.literals.values() {
            match literal {
                LiteralData::Pair([car, cdr]) => {
                    self.add_constant(self.field(pairs, Label::CAR), *car);
                    self.add_constant(self.field(pairs, Label::CDR), *cdr);
                }
                _ => {
                    for &element in literal.fields() {
                        self.add_constant(self.field(vectors, Label::ELEMENT), element);
                    }
                }
            }
        }
        for (global, data) in &self.module.globals {
            if let Some(initial) = data.initial {
                self.add_constant(self.globals[global], initial);
            }
        }
        self.graph.add_kinds(self.token, Kinds::FIXNUM);
        if let Some(handler) = self.module.on_failure {
            let params = self.module.functions[handler].params().iter();
            for (&param, kinds) in params.zip([Kinds::STRING, Kinds::FIXNUM]) {
                let param = self.graph.solution.value(handler, param);
                self.graph.add_kinds(param, kinds);
            }
        }
    }

    fn add_constant(&mut self, node: Node, constant: Constant) {
        let location = match (constant, constant.kind(self.module)) {
            (Constant::Closure(shape), _) => self.graph.summary(Some(shape)),
            (_, Kinds::PAIR) => self.literals[0],
            (_, Kinds::VECTOR) => self.literals[1],
            (_, kinds) => return self.graph.add_kinds(node, kinds),
        };
        self.graph.add_object(node, location);
    }

    fn field(&self, location: Location, label: Label) -> Node {
        let field = self.graph.solution.field(location, label, self.module);
        field.expect("the location was made for the label's shape")
    }

    fn add_function(&mut self, func: Func) {
        let function = &self.module.functions[func];
        self.lengths = FxHashMap::default();
        for block in function.blocks.values() {
            block
                .insts
                .iter()
                .for_each(|inst| self.add_inst(func, inst));
            for edge in block.terminator.edges() {
                for (&arg, &param) in edge.args.iter().zip(&function.blocks[edge.block].params) {
                    let nodes = &self.graph.solution;
                    self.graph
                        .add_edge(nodes.value(func, arg), nodes.value(func, param));
                }
            }
            if let Terminator::Return(value) = block.terminator {
                let nodes = &self.graph.solution;
                self.graph
                    .add_edge(nodes.value(func, value), nodes.result(func));
            }
        }
    }

    fn add_inst(&mut self, func: Func, inst: &Inst) {
        let nodes = &self.graph.solution;
        let args: smallvec::SmallVec<[Node; 4]> = inst
            .args
            .iter()
            .map(|&arg| nodes.value(func, arg))
            .collect();
        // An op without a result sends nothing to this node.
        let result = inst
            .result
            .map_or(self.token, |result| nodes.value(func, result));
        match inst.op {
            Op::Const(Constant::Fixnum(number)) => {
                self.lengths.extend(inst.result.zip(number.try_into().ok()));
                self.graph.add_kinds(result, Kinds::FIXNUM);
            }
            Op::Const(constant) => self.add_constant(result, constant),
            Op::GlobalGet(global) | Op::GlobalGetChecked(global) => {
                self.graph.add_edge(self.globals[global], result);
            }
            _ if inst.op.is_call() => self.add_call(&inst.op, &args, result),
            _ => self.add_roles(inst, &args, result),
        }
    }

    fn add_call(&mut self, op: &Op, args: &[Node], result: Node) {
        let arguments = match *op {
            Op::Call(callee) => {
                for (&arg, &param) in args.iter().zip(self.module.functions[callee].params()) {
                    self.graph
                        .add_edge(arg, self.graph.solution.value(callee, param));
                }
                return self
                    .graph
                    .add_edge(self.graph.solution.result(callee), result);
            }
            Op::Apply => {
                let [spine, elements] = [(); 2].map(|()| self.graph.add_node(Kinds::ANY));
                self.graph.add_edge(args[1], spine);
                self.graph
                    .add_constraint(spine, Constraint::Load(Label::CDR, spine));
                self.graph
                    .add_constraint(spine, Constraint::Load(Label::CAR, elements));
                self.escape_roots.extend([args[0], elements, result]);
                Arguments::Spread(elements)
            }
            Op::Catch => {
                self.graph.add_edge(self.thrown, result);
                Arguments::Listed([self.token].into())
            }
            _ => Arguments::Listed(args[1..].into()),
        };
        self.graph
            .add_constraint(args[0], Constraint::Call(arguments, result));
    }

    fn add_roles(&mut self, inst: &Inst, args: &[Node], result: Node) {
        let (op, made) = (&inst.op, self.location_made_by(inst));
        let mut result_is_new = true;
        for (index, &arg) in args.iter().enumerate() {
            match op.role(index, self.module) {
                Role::Inspected | Role::Argument => {}
                Role::Read(label) => {
                    result_is_new = false;
                    self.add_load(arg, label, result);
                }
                Role::Held(label) => {
                    let location = made.expect("only an allocation holds its operands");
                    self.graph.add_edge(arg, self.field(location, label));
                }
                Role::Written(label) => {
                    self.escape_roots.push(arg);
                    match self.closure_with(label) {
                        Some(closure) => self.graph.add_edge(arg, self.field(closure, label)),
                        None => self
                            .graph
                            .add_constraint(args[0], Constraint::Store(label, arg)),
                    }
                }
                Role::Assigned(global) => self.graph.add_edge(arg, self.globals[global]),
                Role::Forwarded => self.graph.add_edge(arg, result),
                Role::Appended => self
                    .graph
                    .add_constraint(args[1], Constraint::Store(Label::CDR, arg)),
                Role::Thrown => self.graph.add_edge(arg, self.thrown),
            }
        }
        if let Some(location) = made {
            self.graph.add_object(result, location);
        } else if let Some(ty) = op.result(self.module).filter(|_| result_is_new) {
            let mut kinds = ty.kinds() - Kinds::COMPOUND;
            if kinds.contains(Kinds::COMPLEX) && !makes_complex(op) {
                kinds -= Kinds::COMPLEX;
                self.pass_on_complex(args, result);
            }
            self.graph.add_kinds(result, kinds);
        }
    }

    /// Lets the result be complex if an operand is.
    fn pass_on_complex(&mut self, args: &[Node], result: Node) {
        if self.has_complex {
            let filter = self.graph.add_node(Kinds::COMPLEX);
            args.iter()
                .for_each(|&arg| self.graph.add_edge(arg, filter));
            self.graph.add_edge(filter, result);
        }
    }

    fn add_load(&mut self, object: Node, label: Label, result: Node) {
        match self.closure_with(label) {
            Some(closure) => self.graph.add_edge(self.field(closure, label), result),
            None => self
                .graph
                .add_constraint(object, Constraint::Load(label, result)),
        }
    }

    /// The closures that have `label` as a capture. They have one location, even where it is unknown.
    fn closure_with(&mut self, label: Label) -> Option<Location> {
        let shape = self.module.labels[label].shape?;
        let is_closure = self.module.shapes[shape].kinds() == Kinds::PROCEDURE;
        is_closure.then(|| self.graph.summary(Some(shape)))
    }

    fn location_made_by(&mut self, inst: &Inst) -> Option<Location> {
        let location = match (&inst.op, inst.op.result(self.module)?.kinds()) {
            (&(Op::Make(shape) | Op::Alloc(shape)), Kinds::PROCEDURE) => {
                return Some(self.graph.summary(Some(shape)));
            }
            (&(Op::Make(shape) | Op::Alloc(shape)), _) => self.graph.add_location(Some(shape)),
            (Op::Checked(_) | Op::Prim(_), Kinds::VECTOR) => self.graph.add_location(None),
            _ => return None,
        };
        let data = &mut self.graph.solution.locations[location];
        if !data.is_unknown {
            data.site = inst.site;
            data.length = match inst.op {
                Op::Prim(Prim::Vector) => Some(inst.args.len()),
                Op::Prim(Prim::MakeVector) => self.lengths.get(&inst.args[0]).copied(),
                _ => None,
            };
        }
        Some(location)
    }
}
