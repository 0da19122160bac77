//! The changes to a function that many passes make.

mod dead_code;
mod ssa;

use std::mem::replace;

use cranelift_entity::{PrimaryMap, SecondaryMap};

use crate::graph::postorder;
use crate::{Block, Edge, Func, Function, Inst, Module, Point, Terminator, Value};

impl Module {
    /// Lets `change` rewrite one function while it reads the rest of the module. Meanwhile the
    /// module has an empty function in that place, with the same name and signature.
    pub fn edit<T>(&mut self, func: Func, change: impl FnOnce(&mut Function, &Module) -> T) -> T {
        let mut function = self.take(func);
        let outcome = change(&mut function, self);
        self.functions[func] = function;
        outcome
    }

    /// Takes a function out, and leaves an empty one with the same name and signature.
    pub fn take(&mut self, func: Func) -> Function {
        let slot = &mut self.functions[func];
        let mut stand_in = Function::new(slot.name.clone(), slot.site);
        stand_in.result = slot.result;
        for &param in slot.params() {
            stand_in.add_param(Block::ENTRY, slot.values[param].ty);
        }
        replace(slot, stand_in)
    }
}

impl Function {
    /// Drops unreachable blocks, undefined values and notes, then numbers blocks and values in
    /// reverse postorder, so that every definition comes before its uses.
    pub fn compact(&mut self) {
        let order = postorder(self);
        let mut old_blocks = replace(&mut self.blocks, PrimaryMap::with_capacity(order.len()));
        let values = PrimaryMap::with_capacity(self.values.len());
        let old_values = replace(&mut self.values, values);
        let mut new_block = SecondaryMap::with_default(Block::ENTRY);
        let mut new_value = SecondaryMap::with_default(Value::from_u32(0));
        new_block.resize(old_blocks.len());
        new_value.resize(old_values.len());
        for block in order.into_iter().rev() {
            let data = std::mem::take(&mut old_blocks[block]);
            for value in data.definitions() {
                new_value[value] = self.values.push(old_values[value].clone());
            }
            new_block[block] = self.blocks.push(data);
        }
        for data in self.blocks.values_mut() {
            data.rename(|value| new_value[value], |block| new_block[block]);
        }
        self.notes.clear();
    }

    /// Every instruction, to change.
    pub fn insts_mut(&mut self) -> impl Iterator<Item = &mut Inst> {
        self.blocks.values_mut().flat_map(|block| &mut block.insts)
    }

    /// Inserts each instruction at its point, as the points are before the call. Those at one
    /// point keep their order.
    pub fn insert_insts(&mut self, mut added: Vec<(Point, Inst)>) {
        added.sort_by_key(|&(point, _)| point);
        for added in added.chunk_by(|(left, _), (right, _)| left.block == right.block) {
            let insts = &mut self.blocks[added[0].0.block].insts;
            let mut old = std::mem::take(insts).into_iter();
            for (count, (point, inst)) in added.iter().enumerate() {
                insts.extend(old.by_ref().take(point.index + count - insts.len()));
                insts.push(inst.clone());
            }
            insts.extend(old);
        }
    }

    /// Adds a copy of the blocks and values of `source`, and gives the copy's entry.
    pub fn append_copy(&mut self, source: &Function) -> Block {
        let first_block = self.blocks.next_key().as_u32();
        let first_value = self.values.next_key().as_u32();
        self.values.extend(source.values.values().cloned());
        for block in source.blocks.values() {
            let mut copy = block.clone();
            copy.rename(
                |value| Value::from_u32(first_value + value.as_u32()),
                |block| Block::from_u32(first_block + block.as_u32()),
            );
            self.blocks.push(copy);
        }
        Block::from_u32(first_block)
    }

    /// Puts a new block without parameters on the edge of `from` at `index`, and gives it.
    pub fn split_edge(&mut self, from: Block, index: usize) -> Block {
        let middle = self.add_block();
        let edge = &mut self.blocks[from].terminator.edges_mut()[index];
        let onward = replace(edge, Edge::new(middle, &[]));
        self.blocks[middle].terminator = Terminator::Jump(onward);
        middle
    }

    /// Drops the parameters that `keep` rejects, with their arguments. Those of the entry stay.
    /// Gives the number dropped.
    fn retain_params(&mut self, keep: impl Fn(Value) -> bool) -> usize {
        let mut masks = SecondaryMap::<Block, Vec<bool>>::new();
        let mut dropped = 0;
        for (block, data) in self.blocks.iter_mut().skip(1) {
            if !data.params.iter().all(|&param| keep(param)) {
                masks[block] = data.params.iter().map(|&param| keep(param)).collect();
                data.params.retain(|&param| keep(param));
                dropped += masks[block].len() - data.params.len();
            }
        }
        if dropped > 0 {
            let blocks = self.blocks.values_mut();
            for edge in blocks.flat_map(|block| block.terminator.edges_mut()) {
                let mut mask = masks[edge.block].iter();
                edge.args.retain(|_| mask.next() != Some(&false));
            }
        }
        dropped
    }
}
