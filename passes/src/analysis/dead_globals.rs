//! Finds the points of `main` after which nothing reads a global again.

use cranelift_entity::{EntityRef, SecondaryMap};
use hrac_ir::{Block, Func, Global, Inst, Module, Op, Point};

use super::call_graph::CallGraph;
use super::def_use::DefUse;
use super::points_to::PointsTo;
use super::reentry::Reentry;
use crate::manager::Context;

/// What may yet happen: one bit for a read of each global that is followed, and [`ALLOCATION`].
type Events = u128;

const ALLOCATION: Events = 1 << (Events::BITS - 1);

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
    let reads = &Reads::new(module, &def_use, &call_graph, &followed);
    // A failure can run the handler at any time.
    let in_handler = module.on_failure.map_or(0, |it| reads.of_function[it]);
    let always = in_handler & !ALLOCATION;

    let (main, graph) = (&module.functions[module.main], &def_use[module.main].graph);
    let events = |block: Block| {
        let insts = main.blocks[block].insts.iter().enumerate();
        insts.map(move |(index, inst)| reads.of_inst(module.main, Point { block, index }, inst))
    };
    let own = |&block: &Block| (block, always | union(events(block)));
    let own = graph.reverse_postorder().iter().map(own).collect();
    let entering = propagate(own, |block| graph.predecessors(block).iter().copied());
    let leaving = |block: Block| {
        let edges = main.blocks[block].terminator.edges().iter();
        always | union(edges.map(|edge| entering[edge.block]))
    };

    let reentry = context.analysis::<Reentry>(module);
    // What a continuation may do, at any later time.
    let mut repeated = 0;
    let mut deaths = Vec::new();
    let mut note = |point: Point, earlier: Events, later: Events| {
        if later & ALLOCATION != 0 && earlier & !later != 0 {
            deaths.push((point, earlier & !later));
        }
    };
    for &block in graph.reverse_postorder() {
        let mut later = leaving(block);
        for (index, own) in events(block).enumerate().rev() {
            note(Point { block, index }.next(), own, later);
            later |= own;
            if reentry.returns_again(&main.blocks[block].insts[index].op) {
                repeated |= later;
            }
        }
        let earlier = graph.predecessors(block).iter().map(|&from| leaving(from));
        note(Point::start(block), union(earlier), later);
    }
    let mut dead = Vec::new();
    for (point, ended) in deaths {
        let has_died = |&&global: &&Global| reads.bits[global] & ended & !repeated != 0;
        dead.extend(followed.iter().filter(has_died).map(|&it| (point, it)));
    }
    dead
}

/// The events of each function, those of its callees included.
struct Reads<'a> {
    call_graph: &'a CallGraph,
    bits: SecondaryMap<Global, Events>,
    of_function: SecondaryMap<Func, Events>,
    of_unknown_call: Events,
}

impl<'a> Reads<'a> {
    fn new(module: &Module, def_use: &DefUse, graph: &'a CallGraph, followed: &[Global]) -> Self {
        let mut reads = Reads {
            call_graph: graph,
            bits: SecondaryMap::new(),
            of_function: SecondaryMap::new(),
            of_unknown_call: 0,
        };
        for (bit, &global) in followed.iter().enumerate() {
            reads.bits[global] = 1 << bit;
        }
        // The second round adds what the first has found out about unknown calls.
        for _ in 0..2 {
            let own = module.functions.iter().map(|(func, function)| {
                let insts = def_use[func].insts(function);
                let events = insts.map(|(point, inst)| reads.of_inst(func, point, inst));
                (func, union(events))
            });
            let callers = |func| graph.callers(func).iter().map(|caller| caller.func);
            reads.of_function = propagate(own.collect(), callers);
            let functions = module.functions.keys();
            let unknown = functions.filter(|&func| graph.has_unknown_callers(func));
            reads.of_unknown_call = union(unknown.map(|func| reads.of_function[func]));
        }
        reads
    }

    fn of_inst(&self, func: Func, point: Point, inst: &Inst) -> Events {
        let mut events = 0;
        if self.call_graph.allocates(func, point, inst) {
            events |= ALLOCATION;
        }
        if let Op::GlobalGet(global) | Op::GlobalGetChecked(global) = inst.op {
            events |= self.bits[global];
        } else if inst.op.is_call() {
            let callees = self.call_graph.callees(func, point);
            events |= union(callees.known.iter().map(|it| self.of_function[it.func]));
            if callees.unknown {
                events |= self.of_unknown_call;
            }
        }
        events
    }
}

fn union(events: impl Iterator<Item = Events>) -> Events {
    events.fold(0, |all, some| all | some)
}

/// Gives each node its own events, and those of every node that it comes before.
fn propagate<Node: EntityRef, Before: Iterator<Item = Node>>(
    mut pending: Vec<(Node, Events)>,
    before: impl Fn(Node) -> Before,
) -> SecondaryMap<Node, Events> {
    let mut events = SecondaryMap::<Node, Events>::new();
    while let Some((node, added)) = pending.pop() {
        if added & !events[node] != 0 {
            events[node] |= added;
            pending.extend(before(node).map(|earlier| (earlier, events[node])));
        }
    }
    events
}
