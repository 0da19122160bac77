//! Puts the assigned variables of one function into SSA form.
//!
//! A read of a variable that its block has not written gives a placeholder. When all edges are
//! known, each is replaced by the nearest definition that dominates it: a write, or a block
//! parameter where writes meet (Cytron et al.). Only parameters that a read needs are added.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;

use crate::{Block, Dominators, FlowGraph, Function, Name, Type, Value};

/// An assigned variable of one [`Builder`](super::Builder).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);
entity_impl!(Variable, "variable");

#[derive(Default)]
pub(super) struct Variables(PrimaryMap<Variable, Accesses>);

#[derive(Default)]
struct Accesses {
    name: Option<Name>,
    /// The value of the last write in each block, so far.
    writes: FxHashMap<Block, Value>,
    placeholders: Vec<(Block, Value)>,
}

impl Variables {
    pub(super) fn declare(&mut self, name: Option<Name>) -> Variable {
        self.0.push(Accesses {
            name,
            ..Accesses::default()
        })
    }

    pub(super) fn write(&mut self, variable: Variable, block: Block, value: Value) {
        self.0[variable].writes.insert(block, value);
    }

    pub(super) fn read(
        &mut self,
        variable: Variable,
        block: Block,
        function: &mut Function,
    ) -> Value {
        let accesses = &mut self.0[variable];
        accesses.writes.get(&block).copied().unwrap_or_else(|| {
            let placeholder = function.add_value(Type::ANY);
            accesses.placeholders.push((block, placeholder));
            placeholder
        })
    }

    /// Replaces the placeholders in the reachable blocks of a finished function.
    pub(super) fn resolve(self, function: &mut Function) {
        if self.0.is_empty() {
            return;
        }
        let dominance = Dominance::new(function);
        let mut found = Vec::new();
        for accesses in self.0.values() {
            let mut resolver = Resolver::new(&dominance, &accesses.writes, &accesses.name);
            for &(block, placeholder) in &accesses.placeholders {
                if let Some(rank) = dominance.graph.rank(block) {
                    found.push((rank, placeholder, resolver.at_start(block, function)));
                }
            }
            resolver.supply_params(function);
        }
        // A write may be of another placeholder, which then comes earlier in this order.
        found.sort_unstable();
        let mut replacements = SecondaryMap::<Value, Option<Value>>::new();
        for (_, placeholder, value) in found {
            replacements[placeholder] = Some(replacements[value].unwrap_or(value));
        }
        for block in function.blocks.values_mut() {
            block.rename(|value| replacements[value].unwrap_or(value), |block| block);
        }
    }
}

struct Dominance {
    graph: FlowGraph,
    dominators: Dominators,
    /// For each block, the blocks at which its dominance ends.
    frontiers: SecondaryMap<Block, Vec<Block>>,
}

impl Dominance {
    fn new(function: &Function) -> Dominance {
        let graph = FlowGraph::new(function);
        let dominators = Dominators::new(&graph);
        let mut frontiers = SecondaryMap::<Block, Vec<Block>>::new();
        for &join in graph.reverse_postorder() {
            for &source in graph.predecessors(join) {
                for block in std::iter::successors(Some(source), |&block| dominators.parent(block))
                {
                    if Some(block) == dominators.parent(join)
                        || frontiers[block].last() == Some(&join)
                    {
                        break;
                    }
                    frontiers[block].push(join);
                }
            }
        }
        Dominance {
            graph,
            dominators,
            frontiers,
        }
    }
}

/// Finds the values of one variable.
struct Resolver<'a> {
    dominance: &'a Dominance,
    writes: &'a FxHashMap<Block, Value>,
    name: &'a Option<Name>,
    /// The blocks at which writes meet, each with its parameter once that is needed.
    joins: FxHashMap<Block, Option<Value>>,
    /// The joins and the blocks that write, in reverse postorder.
    defining: Vec<Block>,
    /// The joins whose edges have no argument yet for the new parameter.
    unsupplied: Vec<Block>,
}

impl<'a> Resolver<'a> {
    fn new(
        dominance: &'a Dominance,
        writes: &'a FxHashMap<Block, Value>,
        name: &'a Option<Name>,
    ) -> Resolver<'a> {
        let mut defining: Vec<Block> = writes.keys().copied().collect();
        let mut joins = FxHashMap::default();
        let mut visited = 0;
        while let Some(&block) = defining.get(visited) {
            let frontier = dominance.frontiers[block].iter();
            defining.extend(frontier.filter(|&&join| joins.insert(join, None).is_none()));
            visited += 1;
        }
        defining.retain(|&block| dominance.graph.rank(block).is_some());
        defining.sort_unstable_by_key(|&block| dominance.graph.rank(block));
        Resolver {
            dominance,
            writes,
            name,
            joins,
            defining,
            unsupplied: Vec::new(),
        }
    }

    fn at_start(&mut self, block: Block, function: &mut Function) -> Value {
        if let Some(param) = self.joins.get_mut(&block) {
            return *param.get_or_insert_with(|| {
                self.unsupplied.push(block);
                let param = function.add_param(block, Type::ANY);
                function.values[param].name.clone_from(self.name);
                param
            });
        }
        let Dominance {
            graph, dominators, ..
        } = self.dominance;
        let earlier = self
            .defining
            .partition_point(|&other| graph.rank(other) < graph.rank(block));
        let nearest = self.defining[..earlier]
            .iter()
            .rfind(|&&other| dominators.dominates(other, block));
        self.at_end(
            *nearest.expect("a variable is written before it is read"),
            function,
        )
    }

    fn at_end(&mut self, block: Block, function: &mut Function) -> Value {
        let written = self.writes.get(&block).copied();
        written.unwrap_or_else(|| self.at_start(block, function))
    }

    fn supply_params(mut self, function: &mut Function) {
        while let Some(join) = self.unsupplied.pop() {
            for &source in self.dominance.graph.predecessors(join) {
                let value = self.at_end(source, function);
                let edges = function.blocks[source].terminator.edges_mut().iter_mut();
                edges
                    .filter(|edge| edge.block == join)
                    .for_each(|edge| edge.args.push(value));
            }
        }
    }
}
