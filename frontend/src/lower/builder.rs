//! Appends to one function, and puts its assigned variables into SSA form.
//!
//! A read of a variable that the current block has not written gives a placeholder. When all edges
//! are known, each is replaced by the value that reaches it, with block parameters where values
//! meet.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, Edge, FlowGraph, Function, Inst, Name, Terminator, Type, Value};
use rustc_hash::FxHashMap;

use crate::tree::{Variable, Variables};

pub(super) struct Builder {
    pub(super) function: Function,
    pub(super) current: Block,
    /// Instructions for the very start of the function.
    prologue: Vec<Inst>,
    /// The value of a variable at the end of a block, so far.
    latest: FxHashMap<(Block, Variable), Value>,
    placeholders: Vec<(Block, Variable, Value)>,
}

impl Builder {
    pub(super) fn new(function: Function) -> Builder {
        Builder {
            function,
            current: Block::ENTRY,
            prologue: Vec::new(),
            latest: FxHashMap::default(),
            placeholders: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, inst: Inst) {
        self.function.blocks[self.current].insts.push(inst);
    }

    pub(super) fn push_at_entry(&mut self, inst: Inst) {
        self.prologue.push(inst);
    }

    pub(super) fn end(&mut self, terminator: Terminator) {
        self.function.blocks[self.current].terminator = terminator;
    }

    pub(super) fn jump(&mut self, target: Block, args: &[Value]) {
        self.end(Terminator::Jump(Edge::new(target, args)));
    }

    pub(super) fn branch(&mut self, test: Value, targets: [Block; 2]) {
        if targets[0] == targets[1] {
            return self.jump(targets[0], &[]);
        }
        self.end(Terminator::Branch(
            test,
            targets.map(|target| Edge::new(target, &[])),
        ));
    }

    /// A value keeps the first name that it is given.
    pub(super) fn name(&mut self, value: Value, name: &Option<Name>) {
        let own = &mut self.function.values[value].name;
        if own.is_none() {
            own.clone_from(name);
        }
    }

    pub(super) fn write(&mut self, variable: Variable, value: Value) {
        self.latest.insert((self.current, variable), value);
    }

    pub(super) fn read(&mut self, variable: Variable) -> Value {
        *self
            .latest
            .entry((self.current, variable))
            .or_insert_with(|| {
                let placeholder = self.function.add_value(Type::ANY);
                self.placeholders
                    .push((self.current, variable, placeholder));
                placeholder
            })
    }

    pub(super) fn finish(mut self, variables: &Variables) -> Function {
        self.function.blocks[Block::ENTRY]
            .insts
            .splice(..0, self.prologue);
        if !self.placeholders.is_empty() {
            let graph = FlowGraph::new(&self.function);
            self.placeholders
                .retain(|&(block, ..)| graph.rank(block).is_some());
            self.placeholders
                .sort_by_key(|&(block, ..)| graph.rank(block));
            let resolver = Resolver {
                function: &mut self.function,
                graph: &graph,
                variables,
                at_end: &self.latest,
                at_start: FxHashMap::default(),
                replacements: SecondaryMap::new(),
            };
            resolver.replace(&self.placeholders);
        }
        self.function.compact();
        self.function
    }
}

struct Resolver<'a> {
    function: &'a mut Function,
    graph: &'a FlowGraph,
    variables: &'a Variables,
    at_end: &'a FxHashMap<(Block, Variable), Value>,
    at_start: FxHashMap<(Block, Variable), Value>,
    replacements: SecondaryMap<Value, Option<Value>>,
}

impl Resolver<'_> {
    /// In reverse postorder, what reaches a placeholder has been replaced before it.
    fn replace(mut self, placeholders: &[(Block, Variable, Value)]) {
        for &(block, variable, placeholder) in placeholders {
            let value = self.value_at_start(block, variable);
            self.replacements[placeholder] = Some(self.replacements[value].unwrap_or(value));
        }
        for block in self.function.blocks.values_mut() {
            block.rename(
                |value| self.replacements[value].unwrap_or(value),
                |block| block,
            );
        }
    }

    fn value_at_end(&mut self, block: Block, variable: Variable) -> Value {
        let written = self.at_end.get(&(block, variable)).copied();
        let value = written.unwrap_or_else(|| self.value_at_start(block, variable));
        self.replacements[value].unwrap_or(value)
    }

    fn value_at_start(&mut self, block: Block, variable: Variable) -> Value {
        if let Some(&value) = self.at_start.get(&(block, variable)) {
            return value;
        }
        let sources = self.graph.predecessors(block);
        // A loop gets its parameter before the search goes round it, which ends the search.
        let is_loop = sources
            .iter()
            .any(|&from| self.graph.rank(from) >= self.graph.rank(block));
        let early_param = is_loop.then(|| self.add_param(block, variable));
        let incoming: Vec<_> = sources
            .iter()
            .map(|&from| self.value_at_end(from, variable))
            .collect();
        if let Some(&value) = self.at_start.get(&(block, variable)).filter(|_| !is_loop) {
            // The search has come by here again, round an enclosing loop.
            return value;
        }
        if !is_loop && incoming.iter().all(|&value| value == incoming[0]) {
            self.at_start.insert((block, variable), incoming[0]);
            return incoming[0];
        }
        for (&from, value) in sources.iter().zip(incoming) {
            let edges = self.function.blocks[from].terminator.edges_mut().iter_mut();
            edges
                .filter(|edge| edge.block == block)
                .for_each(|edge| edge.args.push(value));
        }
        early_param.unwrap_or_else(|| self.add_param(block, variable))
    }

    fn add_param(&mut self, block: Block, variable: Variable) -> Value {
        let param = self.function.add_param(block, Type::ANY);
        self.function.values[param]
            .name
            .clone_from(&self.variables[variable].name);
        self.at_start.insert((block, variable), param);
        param
    }
}
