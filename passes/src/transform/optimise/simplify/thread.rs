//! Jump threading: an edge that decides the branch of its target gets a copy of that target.

use cranelift_entity::EntitySet;
use hrac_ir::{Edge, Inst, Op, Terminator};
use smallvec::SmallVec;

use super::walk::Simplifier;
use crate::analysis::Fact;
use crate::rewrite::is_comparison;

/// The most instructions that are copied to take a jump past a branch.
const MAX_THREADED: usize = 4;

impl Simplifier<'_> {
    /// Whether the target of an edge only tests something that the edge decides, or only branches
    /// on a boolean that need not be made at all. It has yet to be visited.
    pub(super) fn is_worth_threading(&mut self, edge: &Edge) -> bool {
        let target = &self.editor.function.blocks[edge.block];
        let &Terminator::Branch(condition, _) = &target.terminator else {
            return false;
        };
        let is_cheap = |inst: &Inst| matches!(inst.op, Op::Const(_)) || is_comparison(&inst.op);
        if target.insts.len() > MAX_THREADED || !target.insts.iter().all(is_cheap) {
            return false;
        }
        let passed: SmallVec<[Fact; 4]> = edge.args.iter().map(|&arg| self.fact(arg)).collect();
        for (&param, fact) in target.params.iter().zip(passed) {
            self.refined.insert(param, fact);
        }
        let fact = |this: &Self, value| this.fact(this.editor.resolve(value));
        for inst in &target.insts {
            let known = Fact::of_result(inst, |index| fact(self, inst.args[index]), self.module);
            if let Some(result) = inst.result {
                self.refined.insert(result, known);
            }
        }
        let tested = target.params.iter().position(|&param| param == condition);
        let source = tested.and_then(|position| self.editor.definition(edge.args[position]));
        fact(self, condition).truth().is_some() || source.is_some_and(|(op, _)| is_comparison(op))
    }

    /// Gives the chosen edges copies of their targets, whose branches the next walk folds.
    pub(super) fn thread_jumps(&mut self) -> bool {
        let blocks = &self.editor.function.blocks;
        let mut targets = EntitySet::new();
        for &(block, index) in &self.threaded {
            targets.insert(blocks[block].terminator.edges()[index].block);
        }
        let mut copied = EntitySet::new();
        copied.extend(targets.iter().flat_map(|block| blocks[block].definitions()));
        if targets.is_empty() || !self.editor.function.is_cheap_to_restore_ssa(&copied) {
            return false;
        }
        let blocks = &mut self.editor.function.blocks;
        for &(block, index) in &self.threaded {
            let target = blocks[block].terminator.edges()[index].block;
            let copy = blocks.push(blocks[target].clone());
            blocks[block].terminator.edges_mut()[index].block = copy;
        }
        self.context.count("jumps threaded", self.threaded.len());
        self.editor.function.restore_ssa();
        true
    }
}
