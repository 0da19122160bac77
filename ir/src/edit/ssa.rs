//! Restores SSA form, and removes the block parameters that it does not need.

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Block, FlowGraph, Function, Operands, Value};

impl Function {
    /// Gives each definition a value of its own, with block parameters where several meet.
    ///
    /// A pass that copies code need not rename anything: it leaves values with several definitions,
    /// as if they were variables, and calls this. Every use must come after some definition on
    /// every path. It takes time in proportion to the live ranges of those values.
    pub fn restore_ssa(&mut self) {
        let graph = FlowGraph::new(self);
        let mut renaming = Renaming::default();
        for &block in graph.reverse_postorder() {
            for value in self.blocks[block].definitions() {
                renaming.definitions[value] += 1;
            }
        }
        for &block in graph.reverse_postorder() {
            renaming.rename(self, block);
        }
        // First come, first served: an edge gains its arguments in the order of the parameters.
        let mut served = 0;
        while let Some(&(block, variable, param)) = renaming.imports.get(served) {
            self.blocks[block].params.push(param);
            for &from in graph.predecessors(block) {
                let arg = renaming.read(self, from, variable);
                let edges = self.blocks[from].terminator.edges_mut().iter_mut();
                for edge in edges.filter(|edge| edge.block == block) {
                    edge.args.push(arg);
                }
            }
            served += 1;
        }
        self.compact();
        self.remove_redundant_params();
    }

    /// Whether [`Function::restore_ssa`] would take linear time if these values were given several
    /// definitions. It would not if thousands of them were live across thousands of blocks.
    pub fn is_cheap_to_restore_ssa(&self, variables: &EntitySet<Value>) -> bool {
        const STEPS_PER_INST: usize = 32;
        const FREE_STEPS: usize = 50_000;
        let graph = FlowGraph::new(self);
        let mut defined_in = SecondaryMap::with_default(Block::ENTRY);
        let mut pending = Vec::new();
        for (block, data) in &self.blocks {
            data.definitions()
                .for_each(|value| defined_in[value] = block);
            let used = data.uses().filter(|&value| variables.contains(value));
            pending.extend(used.map(|value| (block, value)));
        }
        let mut steps = FREE_STEPS + STEPS_PER_INST * self.size();
        let mut live = FxHashSet::default();
        while let Some((block, value)) = pending.pop() {
            if live.insert((block, value)) {
                // The caller may split the block at any instruction.
                match steps.checked_sub(1 + self.blocks[block].insts.len()) {
                    Some(left) => steps = left,
                    None => return false,
                }
                if block != defined_in[value] {
                    pending.extend(graph.predecessors(block).iter().map(|&from| (from, value)));
                }
            }
        }
        true
    }

    /// Replaces each block parameter that receives only one value, apart from itself, by that
    /// value. Gives the number replaced. Every block must be reachable.
    pub fn remove_redundant_params(&mut self) -> usize {
        let mut inputs = SecondaryMap::<Value, Operands>::with_capacity(self.values.len());
        let mut receivers = SecondaryMap::<Value, Operands>::with_capacity(self.values.len());
        for (param, arg) in self.block_arguments() {
            inputs[param].push(arg);
            receivers[arg].push(param);
        }
        let params = self.blocks.values().flat_map(|block| &block.params);
        let mut pending: Vec<Value> = params.rev().copied().collect();
        let mut replacement: Vec<Value> = self.values.keys().collect();
        while let Some(param) = pending.pop() {
            if let Some(only) = only_input(param, &mut inputs[param], &mut replacement) {
                replacement[param.index()] = only;
                // A parameter that this makes redundant received both values, or is `only` itself.
                let mut fewer = std::mem::take(&mut receivers[param]);
                if fewer.len() > receivers[only].len() {
                    std::mem::swap(&mut fewer, &mut receivers[only]);
                }
                pending.push(only);
                pending.extend_from_slice(&fewer);
                receivers[only].extend(fewer);
            }
        }
        let removed = self.retain_params(|param| replacement[param.index()] == param);
        if removed > 0 {
            for value in self.values.keys() {
                let standing = representative(&mut replacement, value);
                replacement[value.index()] = standing;
                if self.values[standing].name.is_none() {
                    self.values[standing].name = self.values[value].name.clone();
                }
            }
            for block in self.blocks.values_mut() {
                block.rename(|value| replacement[value.index()], |block| block);
            }
        }
        removed
    }
}

#[derive(Default)]
struct Renaming {
    definitions: SecondaryMap<Value, u32>,
    /// The latest value of each variable in each block.
    latest: FxHashMap<(Block, Value), Value>,
    /// The variables that a block reads before it defines them, each with its new parameter.
    imports: Vec<(Block, Value, Value)>,
}

impl Renaming {
    fn rename(&mut self, function: &mut Function, block: Block) {
        let mut data = std::mem::take(&mut function.blocks[block]);
        for param in &mut data.params {
            *param = self.define(function, block, *param);
        }
        for inst in &mut data.insts {
            for arg in &mut inst.args {
                *arg = self.read(function, block, *arg);
            }
            inst.result = inst
                .result
                .map(|result| self.define(function, block, result));
        }
        for used in data.terminator.uses_mut() {
            *used = self.read(function, block, *used);
        }
        function.blocks[block] = data;
    }

    fn define(&mut self, function: &mut Function, block: Block, variable: Value) -> Value {
        if self.definitions[variable] < 2 {
            return variable;
        }
        let value = function.values.push(function.values[variable].clone());
        self.latest.insert((block, variable), value);
        value
    }

    fn read(&mut self, function: &mut Function, block: Block, variable: Value) -> Value {
        if self.definitions[variable] < 2 {
            return variable;
        }
        if let Some(&value) = self.latest.get(&(block, variable)) {
            return value;
        }
        let param = self.define(function, block, variable);
        self.imports.push((block, variable, param));
        param
    }
}

/// Takes the one value that a parameter receives besides itself. Repeats are dropped on the way, so
/// that asking again is cheap.
fn only_input(param: Value, inputs: &mut Operands, replacement: &mut [Value]) -> Option<Value> {
    let mut only = None;
    while let Some(input) = inputs.pop() {
        let input = representative(replacement, input);
        if input != param && *only.get_or_insert(input) != input {
            inputs.extend([input].into_iter().chain(only));
            return None;
        }
    }
    only
}

/// Follows replacements to their end, halving the path on the way.
fn representative(replacement: &mut [Value], mut value: Value) -> Value {
    while replacement[value.index()] != value {
        let next = replacement[replacement[value.index()].index()];
        replacement[value.index()] = next;
        value = next;
    }
    value
}
