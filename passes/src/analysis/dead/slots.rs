//! Finds the reads of a vector after which their slot is never read again.
//!
//! ```scheme
//! (do ((i 0 (+ i 1))) ((= i n)) (process (vector-ref batches i)))
//! ```
//!
//! Liveness says that every slot of `batches` is live throughout. But each later read is at a greater
//! index. So those reads are set aside, and the slot is tested as any link is, with what is left.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use hrac_ir::{Behaviour, Block, Edge, Inst, Point, Value};

use super::{Inputs, Null, Place};
use crate::analysis::{Candidate, Code, Liveness, Moment, Range, Use, as_sum, terminator_uses};
use crate::automata::Paths;
use crate::dataflow::{Lattice, Solver};
use crate::manager::Cutoff;

/// Adds a null after each such read.
pub(super) fn find(inputs: &Inputs, code: Code, nulls: &mut Vec<Null>) {
    let Inputs {
        liveness, links, ..
    } = inputs;
    let (func, points_to) = (code.func, &links.points_to);
    let holds_data = |it| points_to.is_worth_freeing(points_to.of_value(func, it), code.module);
    let is_promising = |inst: &Inst| {
        inst.op.behaviour() == Behaviour::ReadsSlot
            && inputs.long_lived.contains(func, inst.args[0])
            && inst.result.is_some_and(holds_data)
    };
    let budget = inputs
        .budgets
        .max_slot_search_instructions(code.function.size());
    let mut search = Search {
        code,
        liveness,
        budget,
    };
    let reads = code.insts().filter(|(_, inst)| is_promising(inst));
    for block in BTreeSet::from_iter(reads.map(|(point, _)| point.block)) {
        liveness.walk_back(code, block, |after, moment, roots| {
            let (Moment::Before, Some(index)) = (moment, after.index.checked_sub(1)) else {
                return;
            };
            let read = code.inst(Point { block, index });
            if !is_promising(read)
                || !roots.contains_key(&read.args[0])
                || !search.spend(roots.len())
            {
                return;
            }
            let (vector, slots) = (read.args[0], inputs.ranges.slots(func, read));
            let mut roots = roots.clone();
            if slots.single().is_none() {
                roots.extend(search.other_demands(read, after).map(|live| (vector, live)));
            }
            let slot = Candidate::slot(vector, slots, points_to.of_value(func, vector).locations);
            if links.retainer(code, &roots, &slot).is_none() {
                nulls.push(Null {
                    func,
                    point: after,
                    place: Place::Slot([vector, read.args[1]]),
                    site: read.site,
                });
            }
        });
    }
    inputs.cutoffs.allow(search.budget > 0, Cutoff::SlotSearch);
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
}

impl Lattice for Known {
    fn join(&mut self, other: &Known) -> bool {
        let old = self.clone();
        self.vectors.extend(&other.vectors);
        self.offsets
            .retain(|value, _| other.offsets.contains_key(value));
        for (value, offset) in &mut self.offsets {
            *offset = other.offsets[value].join(*offset).widened_from(*offset);
        }
        *self != old
    }
}

/// Runs forward from a read, along every path of one function.
struct Search<'a> {
    code: Code<'a>,
    liveness: &'a Liveness,
    budget: usize,
}

impl Search<'_> {
    fn spend(&mut self, work: usize) -> bool {
        self.budget = self.budget.saturating_sub(work);
        self.budget > 0
    }

    /// What is live of the vector just `after` a `read`, apart from the reads that are sure to be
    /// at other indices. None once the budget is spent.
    fn other_demands(&mut self, read: &Inst, after: Point) -> Option<Paths> {
        let code = self.code;
        let (base, added) = as_sum(code, read.args[1]);
        let start = Known {
            vectors: BTreeSet::from([read.args[0]]),
            offsets: BTreeMap::from([(base, Range::from(0..=0).difference(added))]),
        };
        let mut live = Paths::here();
        let mut transfer =
            |from: Point, mut known: Known, entering: &mut Solver<Block, Option<Known>>| {
                let data = &code.function.blocks[from.block];
                if !self.spend(1 + data.insts.len()) {
                    return;
                }
                for (value, usage) in self.other_uses(from, &mut known) {
                    live = live.or(&self.liveness.demand(code, value, usage));
                }
                for edge in data.terminator.edges() {
                    entering.join(edge.block, &Some(self.pass(&known, edge)));
                }
            };
        // Depth first, so that the search goes round a loop before it visits the exits again.
        let clock = Cell::new(0);
        let mut entering = Solver::with_priority(None, |_| clock.replace(clock.get() + 1));
        transfer(after, start, &mut entering);
        entering.solve(|block, entering| {
            if let Some(known) = entering[block].clone() {
                transfer(Point::start(block), known, entering);
            }
        });
        (self.budget > 0).then_some(live)
    }

    /// The uses of the vector from a point to the end of its block that may touch the slot.
    fn other_uses(&self, from: Point, known: &mut Known) -> Vec<(Value, Use)> {
        let differs = |offset: Range| offset.meet(Range::from(0..=0)).is_empty();
        let mut uses = Vec::new();
        for (point, inst) in self.code.insts_of(from.block).skip(from.index) {
            let is_elsewhere = inst.op.behaviour() == Behaviour::ReadsSlot
                && self.offset(known, inst.args[1]).is_some_and(differs);
            for (index, &arg) in inst.args.iter().enumerate() {
                if !is_elsewhere && known.vectors.contains(&arg) {
                    uses.push((arg, Use::Operand(point, index)));
                }
            }
            if let Some(result) = inst.result {
                known.forget(result);
            }
        }
        let last = terminator_uses(self.code.function, from.block)
            .filter(|(_, usage)| !matches!(usage, Use::Passed(..)));
        uses.extend(last.filter(|(value, _)| known.vectors.contains(value)));
        uses
    }

    fn pass(&self, known: &Known, edge: &Edge) -> Known {
        let mut passed = known.clone();
        for (&arg, &param) in edge
            .args
            .iter()
            .zip(&self.code.function.blocks[edge.block].params)
        {
            passed.forget(param);
            if known.vectors.contains(&arg) {
                passed.vectors.insert(param);
            }
            if let Some(offset) = self.offset(known, arg) {
                passed.offsets.insert(param, offset);
            }
        }
        passed
    }

    fn offset(&self, known: &Known, value: Value) -> Option<Range> {
        let (base, added) = as_sum(self.code, value);
        Some(known.offsets.get(&base)?.sum(added))
    }
}
