//! Which calls return again, by the call graph. It is finer than [`Reentry`](super::Reentry), and holds
//! only until the code changes.
//!
//! Here a continuation must be captured while the call runs, and the run must go on to resume one.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Behaviour, Block, FlowGraph, Func, Function, Inst, Module, Point};
use rustc_hash::FxHashSet;

use crate::analysis::{CallGraph, Code, DefUse};
use crate::dataflow::{self, Lattice};
use crate::manager::{Analysis, Context};

#[derive(Default)]
pub(crate) struct Resumptions {
    returning_again: FxHashSet<(Func, Point)>,
    /// The functions that have such a call.
    reentered: EntitySet<Func>,
    /// The instructions that may resume a continuation, other than by failing.
    resuming: FxHashSet<(Func, Point)>,
    /// Whether a failure may resume one.
    pub(crate) resumes_on_failure: bool,
}

impl Analysis for Resumptions {
    const NAME: &'static str = "reentry";

    fn compute(module: &Module, context: &mut Context) -> Resumptions {
        let captures = |inst: &Inst| inst.op.behaviour() == Behaviour::CapturesFrames;
        let mut insts = module.functions.values().flat_map(Function::insts);
        if !insts.any(|(_, inst)| captures(inst)) {
            return Resumptions::default();
        }
        let def_use = context.analysis::<DefUse>(module);
        let call_graph = context.analysis::<CallGraph>(module);
        let leading_to = |is_goal: &dyn Fn(&Inst) -> bool| {
            let found = call_graph.leading_to(def_use.insts(module), is_goal);
            let on_failure = found.iter().any(|it| Some(it.0) == module.on_failure);
            (found, on_failure)
        };
        let (resuming, resumes_on_failure) = leading_to(&|inst| {
            matches!(
                inst.op.behaviour(),
                Behaviour::ResumesFrames | Behaviour::ReinstatesFrames
            )
        });
        let mut returning_again = match leading_to(&captures) {
            // A frame that has failed never goes on, but an escape may get to a catch beneath it.
            (_, true) => {
                leading_to(&|it| captures(it) || it.op.behaviour() == Behaviour::Catches).0
            }
            (capturing, false) => capturing,
        };
        let main = def_use.of(module, module.main);
        if !resumes_on_failure && call_graph.has_no_callers(module.main) {
            let finished = after_last(main, |point| resuming.contains(&(main.func, point)));
            let is_finished = |&(func, point): &_| func == main.func && finished.contains(&point);
            returning_again.retain(|call| !is_finished(call));
            if returning_again.iter().all(|it| it.0 != main.func) {
                return Resumptions::default();
            }
        }
        let mut reentered = EntitySet::new();
        reentered.extend(returning_again.iter().map(|it| it.0));
        Resumptions {
            returning_again,
            reentered,
            resuming,
            resumes_on_failure,
        }
    }
}

/// The points from which no run gets to an instruction that `is_wanted`.
fn after_last(code: Code, is_wanted: impl Fn(Point) -> bool) -> FxHashSet<Point> {
    let later = dataflow::backward(code.function, code.graph(), false, |block, later| {
        *later |= code.insts_of(block).any(|(point, _)| is_wanted(point));
    });
    let blocks = code.blocks().filter(|&block| !later[block]);
    let points = blocks.flat_map(|block| {
        let points = code.insts_of(block).rev().map(|(point, _)| point);
        points.take_while(|&point| !is_wanted(point))
    });
    points.collect()
}

/// The place of a point in reverse postorder. A point comes after those that dominate it.
type Rank = (Option<u32>, usize);

/// The last call that may return again, of those on the ways to some point.
#[derive(Clone, Copy, Default)]
struct Latest(Option<Rank>);

impl Lattice for Latest {
    fn join(&mut self, other: &Latest) -> bool {
        let grows = other.0 > self.0;
        self.0 = self.0.max(other.0);
        grows
    }
}

/// Where the calls that may return again lie in one function.
pub(crate) struct ReentryOrder {
    graph: FlowGraph,
    entering: SecondaryMap<Block, Latest>,
    /// The indices of each block's own, in order.
    calls: SecondaryMap<Block, Vec<usize>>,
}

impl ReentryOrder {
    /// Whether the instruction after `point` may run again.
    pub(crate) fn may_repeat(&self, point: Point) -> bool {
        self.latest(point).is_some()
    }

    /// Whether such a call may come between `first` and a point that it dominates.
    pub(crate) fn separates(&self, first: Point, later: Point) -> bool {
        self.latest(later) > Some((self.graph.rank(first.block), first.index))
    }

    fn latest(&self, Point { block, index }: Point) -> Option<Rank> {
        let calls = &self.calls[block];
        let own = calls[..calls.partition_point(|&it| it < index)].last();
        let own = own.map(|&index| (self.graph.rank(block), index));
        own.max(self.entering[block].0)
    }
}

impl Resumptions {
    /// Whether the instruction after `point` is a call that may return again.
    pub(crate) fn returns_again(&self, func: Func, point: Point) -> bool {
        self.returning_again.contains(&(func, point))
    }

    /// Whether it may resume a continuation, other than by failing.
    pub(crate) fn resumes(&self, func: Func, point: Point) -> bool {
        self.resuming.contains(&(func, point))
    }

    /// Whether a continuation may run any of `func` again.
    pub(crate) fn reenters(&self, func: Func) -> bool {
        self.reentered.contains(func)
    }

    pub(crate) fn order(&self, code: Code) -> ReentryOrder {
        let (function, graph) = (code.function, code.graph());
        let mut calls = SecondaryMap::<Block, Vec<usize>>::new();
        for (point, _) in code.insts() {
            if self.returns_again(code.func, point) {
                calls[point.block].push(point.index);
            }
        }
        let none = Latest(None);
        let entering = dataflow::forward(function, graph, none, &none, |block, latest| {
            let own = calls[block].last().map(|&it| (graph.rank(block), it));
            latest.join(&Latest(own));
        });
        ReentryOrder {
            graph: FlowGraph::new(code.function),
            entering,
            calls,
        }
    }
}
