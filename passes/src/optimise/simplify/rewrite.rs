//! One walk down the dominator tree that rewrites each instruction with what is known there.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Block, Constant, Dominators, FlowGraph, Function, Inst, Kinds, Module, Op, Operands,
    Terminator, Type, Value,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Facts;
use super::constants::is_constant;
use super::memory::{Memory, Time};
use crate::Context;
use crate::optimise::facts::{Fact, Lesson, lessons_of_branch};
use crate::optimise::scope::Scoped;
use crate::optimise::summary::Summary;

/// Rewrites a function, and says whether its graph changed enough to be worth another walk.
pub(super) fn rewrite(
    function: &mut Function,
    facts: Facts,
    module: &Module,
    summary: &Summary,
    context: &mut Context,
) -> bool {
    let graph = FlowGraph::new(function);
    let dominators = Dominators::new(&graph);
    let mut rewriter = Rewriter {
        function,
        module,
        summary,
        context,
        facts,
        refined: Scoped::new(),
        memory: Memory::new(&summary.written),
        replacements: SecondaryMap::new(),
        definitions: SecondaryMap::new(),
        constants: FxHashMap::default(),
        arrivals: SecondaryMap::new(),
        threads: Vec::new(),
        insts: Vec::new(),
        stopped: false,
        reshaped: false,
    };
    let mut visited = EntitySet::new();
    for (block, depth) in dominators.preorder() {
        let is_later = |&from: &Block| !visited.contains(from);
        let mut later = graph.predecessors(block).iter().copied().filter(is_later);
        let reached = block == Block::ENTRY || !rewriter.arrivals[block].is_empty();
        if reached || later.any(|from| !dominators.dominates(block, from)) {
            rewriter.visit(block, depth, &graph);
        } else {
            rewriter.function.blocks[block].insts.clear();
            rewriter.function.blocks[block].terminator = Terminator::Unreachable;
        }
        visited.insert(block);
    }
    rewriter.place_constants();
    rewriter.thread_jumps() | rewriter.reshaped
}

pub(super) struct Rewriter<'a> {
    pub(super) function: &'a mut Function,
    pub(super) module: &'a Module,
    pub(super) summary: &'a Summary,
    pub(super) context: &'a mut Context,
    /// What is known of each value wherever it is defined.
    pub(super) facts: Facts,
    /// What more is known here.
    pub(super) refined: Scoped<Value, Fact>,
    pub(super) memory: Memory<'a>,
    pub(super) replacements: SecondaryMap<Value, Option<Value>>,
    pub(super) definitions: SecondaryMap<Value, Option<Definition>>,
    pub(super) constants: FxHashMap<Op, Value>,
    /// The edges into each block that have been seen and can be taken.
    arrivals: SecondaryMap<Block, Vec<Arrival>>,
    /// The edges, by block and position, that are to get their own copy of their target.
    pub(super) threads: Vec<(Block, usize)>,
    /// The new instructions of the current block.
    pub(super) insts: Vec<Inst>,
    /// Whether control cannot get past those instructions.
    pub(super) stopped: bool,
    reshaped: bool,
}

/// How a value was made.
#[derive(Clone)]
pub(super) struct Definition {
    pub(super) op: Op,
    pub(super) args: Operands,
    pub(super) time: Time,
}

#[derive(Clone)]
struct Arrival {
    /// The condition of the branch that it leaves, and its outcome.
    branch: Option<(Value, bool)>,
    args: SmallVec<[(Value, Fact); 2]>,
}

impl Rewriter<'_> {
    fn visit(&mut self, block: Block, depth: usize, graph: &FlowGraph) {
        let arrivals = std::mem::take(&mut self.arrivals[block]);
        let complete = block != Block::ENTRY && !graph.is_loop_header(block);
        self.refined.enter(depth);
        (self.memory).enter(depth, graph.predecessors(block).len() > 1);
        self.bind_params(block, complete.then_some(&arrivals));
        if let [Arrival { branch, .. }] = arrivals[..]
            && let Some((condition, taken)) = branch.filter(|_| complete)
        {
            self.assume(condition, taken);
            self.settle(condition, taken);
        }

        let data = &mut self.function.blocks[block];
        let mut tail_calls = data.ends_in_tail_call();
        let insts = std::mem::take(&mut data.insts);
        let mut terminator = std::mem::take(&mut data.terminator);
        self.insts = Vec::with_capacity(insts.len());
        self.stopped = false;
        for mut inst in insts {
            if self.stopped {
                tail_calls = false;
                break;
            }
            (inst.args.iter_mut()).for_each(|arg| *arg = self.resolve(*arg));
            self.rewrite_inst(inst);
        }
        if self.stopped && !tail_calls {
            self.reshaped |= !terminator.edges().is_empty();
            terminator = Terminator::Unreachable;
        } else if !tail_calls {
            (terminator.uses_mut()).for_each(|used| *used = self.resolve(*used));
            self.fold_branch(&mut terminator);
        }
        self.function.blocks[block].insts = std::mem::take(&mut self.insts);
        self.depart(block, &terminator, depth, graph);
        self.function.blocks[block].terminator = terminator;
    }

    /// Works out what the parameters are, from the edges that lead here if all have been seen.
    fn bind_params(&mut self, block: Block, arrivals: Option<&Vec<Arrival>>) {
        for index in 0..self.function.blocks[block].params.len() {
            let param = self.function.blocks[block].params[index];
            let Some(arrivals @ [first, ..]) = arrivals.map(Vec::as_slice) else {
                self.narrow(param, Fact::ANY);
                continue;
            };
            let passed = || arrivals.iter().map(|arrival| arrival.args[index]);
            let fact = passed()
                .map(|(_, fact)| fact)
                .fold(Fact::NOTHING, Fact::join);
            let fact = self.narrow(param, fact);
            let (only, _) = first.args[index];
            if passed().all(|(value, _)| value == only) {
                self.replace(param, only);
                self.refined.insert(only, self.fact(only).meet(fact));
            }
        }
    }

    /// Records what is known at the definition of a value, in its type too, and gives it.
    pub(super) fn narrow(&mut self, value: Value, fact: Fact) -> Fact {
        let ty = &mut self.function.values[value].ty;
        let fact = fact.meet(self.facts[value]).meet(Fact::of_type(*ty));
        if let Type::Tagged(kinds) = ty {
            *kinds = fact.kinds;
        }
        self.facts[value] = fact;
        fact
    }

    pub(super) fn fact(&self, value: Value) -> Fact {
        self.refined.get(&value).unwrap_or(self.facts[value])
    }

    pub(super) fn replace(&mut self, old: Value, new: Value) {
        self.replacements[old] = Some(new);
        let values = &mut self.function.values;
        if values[new].name.is_none() && !self.definitions[new].as_ref().is_some_and(is_constant) {
            values[new].name = values[old].name.clone();
        }
    }

    /// The value to use for `value` here: its replacement, or the constant that it must be.
    pub(super) fn resolve(&mut self, value: Value) -> Value {
        let value = self.replacements[value].unwrap_or(value);
        let fact = self.fact(value);
        let closure = fact.shape.filter(|&shape| {
            let data = &self.module.shapes[shape];
            data.field_count == 0 && data.kinds() == Kinds::PROCEDURE && fact.is(data.kinds())
        });
        let closure = closure.filter(|shape| !self.summary.allocated.contains(*shape));
        match fact.immediate().or(closure.map(Constant::Closure)) {
            Some(constant) => self.constant(constant),
            None => value,
        }
    }

    pub(super) fn definition(&self, value: Value) -> Option<(&Op, &[Value])> {
        let definition = self.definitions[value].as_ref()?;
        Some((&definition.op, &definition.args))
    }

    pub(super) fn learn(&mut self, lessons: impl IntoIterator<Item = Lesson>) {
        for lesson in lessons {
            let old = self.fact(lesson.subject);
            let new = (lesson.claim).refine(old, self.fact(lesson.other), self.module);
            if new != old {
                self.refined.insert(lesson.subject, new);
            }
        }
    }

    fn assume(&mut self, condition: Value, taken: bool) {
        self.learn(lessons_of_branch(
            condition,
            self.definition(condition),
            taken,
        ));
    }

    /// Drops negations from a condition, and takes the branch if its outcome is known.
    fn fold_branch(&mut self, terminator: &mut Terminator) {
        let Terminator::Branch(condition, edges) = terminator else {
            return;
        };
        while let Some(negated) = self.negated(*condition) {
            *condition = negated;
            edges.swap(0, 1);
        }
        if let Some(taken) = self.fact(*condition).truth() {
            *terminator = Terminator::Jump(edges[usize::from(!taken)].clone());
            self.context.count("branches folded", 1);
            self.reshaped = true;
        }
    }

    /// Tells each successor what its edge passes, and decides whether to thread the edge.
    fn depart(&mut self, block: Block, terminator: &Terminator, depth: usize, graph: &FlowGraph) {
        for (index, edge) in terminator.edges().iter().enumerate() {
            let branch = terminator.operand().map(|it| (it, index == 0));
            let paths_meet = graph.predecessors(edge.block).len() > 1;
            self.refined.enter(depth + 1);
            if let Some((condition, taken)) = branch.filter(|_| paths_meet || !edge.args.is_empty())
            {
                self.assume(condition, taken);
            }
            let args = edge.args.iter().map(|&it| (it, self.fact(it))).collect();
            self.arrivals[edge.block].push(Arrival { branch, args });
            if paths_meet && !graph.is_loop_header(edge.block) && self.is_worth_threading(edge) {
                self.threads.push((block, index));
            }
        }
    }
}
