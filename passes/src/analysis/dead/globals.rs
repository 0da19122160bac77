//! Finds the points of `main` after which nothing reads a global again.

use std::collections::BTreeSet;

use cranelift_entity::{EntityRef, SecondaryMap};
use fixedbitset::FixedBitSet;
use hrac_ir::{Block, Func, Global, Inst, Module, Op, Point};

use crate::analysis::{CallGraph, DefUse, PointsTo, Reentry};
use crate::manager::Context;

/// What may yet happen: [`ALLOCATION`], and then one bit for a read of each global that is followed.
type Events = FixedBitSet;

const ALLOCATION: usize = 0;

/// Each global with a point at which it has just died, and after which the program may allocate.
pub(crate) fn dead_globals(module: &Module, context: &mut Context) -> Vec<(Point, Global)> {
    let points_to = context.analysis::<PointsTo>(module);
    let def_use = context.analysis::<DefUse>(module);
    let call_graph = context.analysis::<CallGraph>(module);
    if !call_graph.callers(module.main).is_empty() || call_graph.has_unknown_callers(module.main) {
        return Vec::new();
    }
    let holds_data = |&it: &Global| points_to.is_worth_freeing(points_to.of_global(it), module);
    let mut followed: Vec<Global> = module.globals.keys().filter(holds_data).collect();
    followed.truncate(context.budgets().max_cleared_globals());
    let reads = Reads::new(module, &def_use, &call_graph, &followed);

    let (main, graph) = (&module.functions[module.main], &def_use[module.main].graph);
    let own = graph.reverse_postorder().iter().map(|&block| {
        let mut events = Events::new();
        for (index, inst) in main.blocks[block].insts.iter().enumerate() {
            reads.add(&mut events, module.main, Point { block, index }, inst);
        }
        (block, events)
    });
    let entering = propagate(own.collect(), |block| {
        graph.predecessors(block).iter().copied()
    });
    let leaving = |block: Block| {
        let edges = main.blocks[block].terminator.edges().iter();
        union(edges.map(|edge| &entering[edge.block]))
    };

    let reentry = context.analysis::<Reentry>(module);
    // What may happen at any time: a failure can run the handler, and a continuation can run again.
    let mut always = union(module.on_failure.iter().map(|&it| &reads.of_function[it]));
    let mut deaths = Vec::new();
    let mut note = |point: Point, earlier: &Events, later: &Events| {
        if later.contains(ALLOCATION) {
            deaths.extend(earlier.difference(later).map(|bit| (point, bit)));
        }
    };
    for &block in graph.reverse_postorder() {
        let mut later = leaving(block);
        for (index, inst) in main.blocks[block].insts.iter().enumerate().rev() {
            let (point, mut own) = (Point { block, index }, Events::new());
            reads.add(&mut own, module.main, point, inst);
            note(point.next(), &own, &later);
            later.union_with(&own);
            if reentry.returns_again(&inst.op) {
                always.union_with(&later);
            }
        }
        let earlier = Vec::from_iter(graph.predecessors(block).iter().map(|&from| leaving(from)));
        note(Point::start(block), &union(&earlier), &later);
    }
    deaths.retain(|&(_, bit)| !always.contains(bit));
    Vec::from_iter(
        deaths
            .into_iter()
            .map(|(point, bit)| (point, followed[bit - 1])),
    )
}

/// The events of each function, those of its callees included.
struct Reads<'a> {
    call_graph: &'a CallGraph,
    bits: SecondaryMap<Global, Option<usize>>,
    of_function: SecondaryMap<Func, Events>,
    of_unknown_call: Events,
}

impl<'a> Reads<'a> {
    fn new(module: &Module, def_use: &DefUse, graph: &'a CallGraph, followed: &[Global]) -> Self {
        let mut reads = Reads {
            call_graph: graph,
            bits: SecondaryMap::new(),
            of_function: SecondaryMap::new(),
            of_unknown_call: Events::new(),
        };
        for (&global, bit) in followed.iter().zip(ALLOCATION + 1..) {
            reads.bits[global] = Some(bit);
        }
        // The second round adds what the first has found out about unknown calls.
        for _ in 0..2 {
            let own = module.functions.iter().map(|(func, function)| {
                let mut events = Events::new();
                for (point, inst) in def_use[func].insts(function) {
                    reads.add(&mut events, func, point, inst);
                }
                (func, events)
            });
            let callers = |func| graph.callers(func).iter().map(|caller| caller.func);
            reads.of_function = propagate(own.collect(), callers);
            let functions = module.functions.keys();
            let unknown = functions.filter(|&func| graph.has_unknown_callers(func));
            reads.of_unknown_call = union(unknown.map(|func| &reads.of_function[func]));
        }
        reads
    }

    /// Adds the events of `inst`, which is after `point`.
    fn add(&self, events: &mut Events, func: Func, point: Point, inst: &Inst) {
        if self.call_graph.allocates(func, point, inst) {
            events.grow_and_insert(ALLOCATION);
        }
        if let Op::GlobalGet(global) | Op::GlobalGetChecked(global) = inst.op {
            events.extend(self.bits[global]);
        } else if inst.op.is_call() {
            let callees = self.call_graph.callees(func, point);
            for callee in &callees.known {
                events.union_with(&self.of_function[callee.func]);
            }
            if callees.unknown {
                events.union_with(&self.of_unknown_call);
            }
        }
    }
}

fn union<'a>(sets: impl IntoIterator<Item = &'a Events>) -> Events {
    let mut all = Events::new();
    sets.into_iter().for_each(|some| all.union_with(some));
    all
}

/// Gives each node its own events, and those of every node that it comes before.
fn propagate<Node: EntityRef + Ord, Before: Iterator<Item = Node>>(
    own: Vec<(Node, Events)>,
    before: impl Fn(Node) -> Before,
) -> SecondaryMap<Node, Events> {
    let mut pending = BTreeSet::from_iter(own.iter().map(|&(node, _)| node));
    let mut events = SecondaryMap::from_iter(own);
    while let Some(node) = pending.pop_last() {
        let later = events[node].clone();
        for earlier in before(node) {
            if !later.is_subset(&events[earlier]) {
                events[earlier].union_with(&later);
                pending.insert(earlier);
            }
        }
    }
    events
}
