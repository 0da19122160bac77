//! Finds the reads of a vector after which their slot is never read again.
//!
//! ```scheme
//! (do ((i 0 (+ i 1))) ((= i n)) (process (vector-ref batches i)))
//! ```
//!
//! Liveness says that every slot of `batches` is live throughout. But each later read is at a greater
//! index. So those reads are set aside, and the slot is tested as any link is, with what is left.

use std::collections::{BTreeMap, BTreeSet};

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, Constant, Func, Function, Inst, Module, Op, Point, Prim, Value};

use crate::analysis::{
    Candidate, Chains, DefUse, IndexRanges, LinkAliases, LiveAcrossAllocation, Liveness, Moment,
    Range, Use, terminator_uses,
};
use crate::automata::Paths;
use crate::manager::Context;

/// The points just before such reads.
pub(crate) fn last_reads_of_slots(module: &Module, context: &mut Context) -> Vec<(Func, Point)> {
    let def_use = context.analysis::<DefUse>(module);
    let liveness = &*context.analysis::<Liveness>(module);
    let links = context.analysis::<LinkAliases>(module);
    let ranges = context.analysis::<IndexRanges>(module);
    let long_lived = context.analysis::<LiveAcrossAllocation>(module);
    let points_to = &links.points_to;
    let mut found = Vec::new();
    for (func, function) in &module.functions {
        let is_promising = |inst: &Inst| {
            let holds_data = |it| points_to.is_worth_freeing(points_to.of_value(func, it), module);
            inst.op == Op::Prim(Prim::VectorRef)
                && long_lived.contains(func, inst.args[0])
                && inst.result.is_some_and(holds_data)
        };
        let chains = &def_use[func];
        let budget = context
            .budgets()
            .max_slot_search_instructions(function.size());
        let mut search = Search {
            module,
            liveness,
            func,
            function,
            chains,
            budget,
        };
        let reads = chains
            .insts(function)
            .filter(|(_, inst)| is_promising(inst));
        for block in BTreeSet::from_iter(reads.map(|(point, _)| point.block)) {
            liveness.walk_back(module, func, block, |after, moment, roots| {
                let index = after
                    .index
                    .checked_sub(1)
                    .filter(|_| moment == Moment::Before);
                let Some(point) = index.map(|index| Point { block, index }) else {
                    return;
                };
                let read = &function.blocks[block].insts[point.index];
                if !is_promising(read)
                    || !roots.contains_key(&read.args[0])
                    || !search.spend(roots.len())
                {
                    return;
                }
                let (vector, slots) = (read.args[0], ranges.slots(module, func, read));
                let mut roots = roots.clone();
                if slots.single().is_none() {
                    roots.extend(search.other_demands(point).map(|live| (vector, live)));
                }
                let slot =
                    Candidate::slot(vector, slots, points_to.of_value(func, vector).locations);
                if links
                    .retainer(module, func, &Vec::from_iter(roots), &slot)
                    .is_none()
                {
                    found.push((func, point));
                }
            });
        }
    }
    found
}

/// What is known at some moment after a read.
#[derive(Clone, PartialEq)]
struct Known {
    /// The values that may be the vector: the read's operand, and the parameters that it is passed to.
    vectors: BTreeSet<Value>,
    /// For some values, how much greater they are than the index of the read.
    offsets: BTreeMap<Value, Range>,
}

impl Known {
    fn forget(&mut self, redefined: Value) {
        self.vectors.remove(&redefined);
        self.offsets.remove(&redefined);
    }

    fn joined(mut self, old: &Known) -> Known {
        self.vectors.extend(&old.vectors);
        self.offsets.retain(|value, offset| {
            let old = old.offsets.get(value);
            old.inspect(|&&old| *offset = offset.join(old).widened_from(old))
                .is_some()
        });
        self
    }
}

/// Runs forward from a read, along every path of one function.
struct Search<'a> {
    module: &'a Module,
    liveness: &'a Liveness,
    func: Func,
    function: &'a Function,
    chains: &'a Chains,
    budget: usize,
}

impl Search<'_> {
    fn spend(&mut self, work: usize) -> bool {
        self.budget = self.budget.saturating_sub(work);
        self.budget > 0
    }

    /// What is live of the vector after the read at `point`, apart from the reads that are sure to be
    /// at other indices. None once the budget is spent.
    fn other_demands(&mut self, point: Point) -> Option<Paths> {
        let read = self.function.inst(point)?;
        let (base, added) = self.as_sum(read.args[1]);
        let start = Known {
            vectors: BTreeSet::from([read.args[0]]),
            offsets: BTreeMap::from([(base, Range::from(0..=0).difference(added))]),
        };
        let mut live = Paths::here();
        let mut entering = SecondaryMap::<Block, Option<Known>>::new();
        let mut pending = vec![(point.next(), start)];
        while let Some((from, mut known)) = pending.pop() {
            let data = &self.function.blocks[from.block];
            if !self.spend(1 + data.insts.len()) {
                return None;
            }
            for (value, usage) in self.other_uses(from, &mut known) {
                live = live.or(&self.liveness.demand(self.module, self.func, value, usage));
            }
            for edge in data.terminator.edges() {
                let mut passed =
                    self.pass(&known, &edge.args, &self.function.blocks[edge.block].params);
                if let Some(old) = &entering[edge.block] {
                    passed = passed.joined(old);
                }
                if entering[edge.block].as_ref() != Some(&passed) {
                    entering[edge.block] = Some(passed.clone());
                    pending.push((Point::start(edge.block), passed));
                }
            }
        }
        Some(live)
    }

    /// The uses of the vector from a point to the end of its block that may touch the slot.
    fn other_uses(&self, Point { block, index }: Point, known: &mut Known) -> Vec<(Value, Use)> {
        let mut uses = Vec::new();
        for (index, inst) in self.function.blocks[block]
            .insts
            .iter()
            .enumerate()
            .skip(index)
        {
            let differs = |offset: Range| offset.meet(Range::from(0..=0)).is_empty();
            if inst.op != Op::Prim(Prim::VectorRef)
                || !self.offset(known, inst.args[1]).is_some_and(differs)
            {
                let operands = inst.args.iter().enumerate();
                let operands = operands.filter(|(_, arg)| known.vectors.contains(arg));
                uses.extend(
                    operands.map(|(operand, &arg)| {
                        (arg, Use::Operand(Point { block, index }, operand))
                    }),
                );
            }
            inst.result
                .into_iter()
                .for_each(|result| known.forget(result));
        }
        let last = terminator_uses(self.function, block)
            .filter(|(_, usage)| !matches!(usage, Use::Passed(..)));
        uses.extend(last.filter(|(value, _)| known.vectors.contains(value)));
        uses
    }

    fn pass(&self, known: &Known, args: &[Value], params: &[Value]) -> Known {
        let mut passed = known.clone();
        for (&arg, &param) in args.iter().zip(params) {
            passed.forget(param);
            passed
                .vectors
                .extend(known.vectors.contains(&arg).then_some(param));
            passed
                .offsets
                .extend(self.offset(known, arg).map(|offset| (param, offset)));
        }
        passed
    }

    fn offset(&self, known: &Known, value: Value) -> Option<Range> {
        let (base, added) = self.as_sum(value);
        Some(known.offsets.get(&base)?.sum(added))
    }

    /// Another value, and the constant that is added to it to give `value`.
    fn as_sum(&self, mut value: Value) -> (Value, Range) {
        const MAX_TERMS: usize = 4;
        let definition = |value| self.chains.defining_inst(self.function, value);
        let constant = |value| match definition(value)?.op {
            Op::Const(Constant::Fixnum(number)) => Some(Range::from(number..=number)),
            _ => None,
        };
        let mut added = Range::from(0..=0);
        for _ in 0..MAX_TERMS {
            (value, added) = match definition(value).map(|inst| (&inst.op, &inst.args[..])) {
                Some((Op::Prim(Prim::FxAdd | Prim::Add), &[base, term]))
                    if let Some(term) = constant(term) =>
                {
                    (base, added.sum(term))
                }
                Some((Op::Prim(Prim::FxAdd | Prim::Add), &[term, base]))
                    if let Some(term) = constant(term) =>
                {
                    (base, added.sum(term))
                }
                Some((Op::Prim(Prim::FxSub | Prim::Sub), &[base, term]))
                    if let Some(term) = constant(term) =>
                {
                    (base, added.difference(term))
                }
                _ => break,
            };
        }
        (value, added)
    }
}
