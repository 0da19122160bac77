//! A chain of blocks that compare one value with constants becomes one jump through a table.
//!
//! Cranelift's [`Switch`] makes a table only of consecutive keys. Tagged words and the addresses of
//! symbols never are, so the keys are shifted together and the gaps are filled with the default.

use cranelift_codegen::ir::InstBuilder;
use cranelift_frontend::Switch;
use hrac_ir::{Block, Edge, Op, Prim, Value};

use super::{Step, Translator};
use crate::data::Encoding;
use crate::symbol::Symbol;

/// Fewer comparisons are as quick as a table.
const MIN_CASES: usize = 6;
/// The rest of a longer chain gets another table. This keeps the search linear.
const MAX_CASES: usize = 256;
/// How many entries a table may have for each case.
const MAX_ENTRIES_PER_CASE: u64 = 12;

/// The last test of a block: whether `subject` is the constant whose word is `key`.
struct Case<'a> {
    subject: Value,
    /// Whether the key counts from the start of the statics.
    is_static: bool,
    key: i64,
    edges: &'a [Edge; 2],
}

/// The keys that a table covers: `length` of them from `least`, `1 << shift` apart.
#[derive(Clone, Copy)]
struct Keys {
    least: i64,
    shift: u32,
    length: u64,
}

impl<'a> Translator<'a, '_> {
    /// Ends the block with a table, if the test at `step` starts a long and dense chain. Nothing
    /// then leads to the chain's other blocks.
    pub(super) fn try_switch(&mut self, step: Step) -> bool {
        let mut cases = self.chain(step.point.block);
        let Some((count, keys)) = longest_dense(&cases) else {
            return false;
        };
        cases.truncate(count);
        self.prepare(step);
        let matches = cases.iter().map(|case| &case.edges[0]);
        let edges = std::iter::once(&cases[count - 1].edges[1]).chain(matches);
        let exits = Vec::from_iter(edges.map(|edge| (edge, self.edge_block(edge))));
        let default = exits[0].1;
        let mut table = vec![default; keys.length as usize];
        // Of two cases with one key, the first wins.
        for (case, &(_, target)) in cases.iter().zip(&exits[1..]).rev() {
            table[(case.key.abs_diff(keys.least) >> keys.shift) as usize] = target;
        }
        let mut switch = Switch::new();
        for (index, target) in (0..).zip(table) {
            switch.set_entry(index, target);
        }
        let subject = self.read(cases[0].subject);
        let least = if cases[0].is_static {
            self.code.address(Symbol::Statics, keys.least as usize)
        } else {
            self.code.word(keys.least)
        };
        let distance = self.code.ins().isub(subject, least);
        // The rotation gives high bits to a word between two keys, which puts it out of range.
        let index = self.code.ins().rotr_imm_u(distance, i64::from(keys.shift));
        switch.emit(&mut self.code.builder, index, default);
        for (edge, target) in exits {
            self.code.switch_to(target);
            self.leave(edge);
        }
        true
    }

    fn chain(&self, start: Block) -> Vec<Case<'a>> {
        let cases = std::iter::successors(self.case(start), |before| {
            let block = before.edges[1].block;
            let data = &self.function.blocks[block];
            let case = self.case(block)?;
            let mut others = data.insts.iter().rev().skip(1);
            let only_tests = data.params.is_empty() && others.all(|inst| self.is_constant(inst));
            let is_private =
                self.plan.graph.predecessors(block).len() == 1 && before.edges[0].block != block;
            let is_alike = (case.subject, case.is_static) == (before.subject, before.is_static);
            (only_tests && is_private && is_alike).then_some(case)
        });
        cases.take(MAX_CASES).collect()
    }

    fn case(&self, block: Block) -> Option<Case<'a>> {
        let data = &self.function.blocks[block];
        let test = self.fused_test(data);
        let test = test.filter(|test| test.op == Op::Prim(Prim::Eq))?;
        let (subject, constant) = match self.plan.constant(test.args[1]) {
            Some(constant) => (test.args[0], constant),
            None => (test.args[1], self.plan.constant(test.args[0])?),
        };
        let (is_static, key) = match self.code.program.statics.encode(constant) {
            Encoding::Immediate(word) => (false, word.bits() as i64),
            Encoding::Static(offset) => (true, offset as i64),
        };
        Some(Case {
            subject,
            is_static,
            key,
            edges: data.terminator.edges().try_into().ok()?,
        })
    }
}

/// The length and the keys of the longest prefix of `cases` that is dense enough for a table.
fn longest_dense(cases: &[Case]) -> Option<(usize, Keys)> {
    let first = cases.first()?.key;
    let (mut least, mut greatest, mut differences) = (first, first, 0);
    let mut best = None;
    for (case, count) in cases.iter().zip(1..) {
        (least, greatest) = (least.min(case.key), greatest.max(case.key));
        differences |= case.key ^ first;
        let shift = differences.trailing_zeros() % i64::BITS;
        let length = (greatest.abs_diff(least) >> shift).saturating_add(1);
        if count >= MIN_CASES && length <= MAX_ENTRIES_PER_CASE * count as u64 {
            let keys = Keys {
                least,
                shift,
                length,
            };
            best = Some((count, keys));
        }
    }
    best
}
