//! Finds the points of `main` after which nothing reads a global again.

use cranelift_entity::SecondaryMap;
use fixedbitset::FixedBitSet;
use hrac_ir::{Behaviour, Func, Global, Inst, Module, Point, Site};

use super::{Inputs, Null, Place};
use crate::analysis::CallGraph;
use crate::dataflow::{self, propagate};

/// What may yet happen: [`ALLOCATION`], and then one bit for a read of each global that is followed.
type Events = FixedBitSet;

const ALLOCATION: usize = 0;

/// Adds a null wherever a global has just died, and the program may still allocate.
pub(super) fn find(inputs: &Inputs, module: &Module, nulls: &mut Vec<Null>) {
    let (call_graph, points_to) = (&inputs.call_graph, &inputs.links.points_to);
    if !call_graph.callers(module.main).is_empty() || call_graph.has_unknown_callers(module.main) {
        return;
    }
    let holds_data = |&it: &Global| points_to.is_worth_freeing(points_to.of_global(it), module);
    let mut followed: Vec<Global> = module.globals.keys().filter(holds_data).collect();
    followed.truncate(inputs.budgets.max_cleared_globals());
    let reads = Reads::new(inputs, module, &followed);

    let main = inputs.def_use.of(module, module.main);
    let leaving = dataflow::backward(
        main.function,
        main.graph(),
        Events::new(),
        |block, later| {
            for (point, inst) in main.insts_of(block) {
                reads.add(later, main.func, point, inst);
            }
        },
    );

    // What may happen at any time: a failure can run the handler, and a continuation can run again.
    let mut always = union(module.on_failure.iter().map(|&it| &reads.of_function[it]));
    let mut deaths = Vec::new();
    let mut note = |point: Point, earlier: &Events, later: &Events| {
        if later.contains(ALLOCATION) {
            deaths.extend(earlier.difference(later).map(|bit| (point, bit)));
        }
    };
    for block in main.blocks() {
        let mut later = leaving[block].clone();
        for (point, inst) in main.insts_of(block).rev() {
            let mut own = Events::new();
            reads.add(&mut own, main.func, point, inst);
            note(point.next(), &own, &later);
            later.union_with(&own);
            if inputs.reentry.returns_again(inst) {
                always.union_with(&later);
            }
        }
        let earlier = main
            .graph()
            .predecessors(block)
            .iter()
            .map(|&it| &leaving[it]);
        note(Point::start(block), &union(earlier), &later);
    }
    deaths.retain(|&(_, bit)| !always.contains(bit));
    nulls.extend(deaths.into_iter().map(|(point, bit)| {
        Null {
            func: main.func,
            point,
            place: Place::Global(followed[bit - 1]),
            site: main
                .function
                .inst(point)
                .map_or(Site::UNKNOWN, |it| it.site),
        }
    }));
}

/// The events of each function, those of its callees included.
struct Reads<'a> {
    call_graph: &'a CallGraph,
    bits: SecondaryMap<Global, Option<usize>>,
    of_function: SecondaryMap<Func, Events>,
    of_unknown_call: Events,
}

impl<'a> Reads<'a> {
    fn new(inputs: &'a Inputs, module: &Module, followed: &[Global]) -> Self {
        let graph = &inputs.call_graph;
        let mut reads = Reads {
            call_graph: graph,
            bits: followed
                .iter()
                .copied()
                .zip((ALLOCATION + 1..).map(Some))
                .collect(),
            of_function: SecondaryMap::new(),
            of_unknown_call: Events::new(),
        };
        // The second round adds what the first has found out about unknown calls.
        for _ in 0..2 {
            let own = inputs.def_use.functions(module).map(|code| {
                let mut events = Events::new();
                for (point, inst) in code.insts() {
                    reads.add(&mut events, code.func, point, inst);
                }
                (code.func, events)
            });
            let callers = |func| graph.callers(func).iter().map(|caller| caller.func);
            reads.of_function = propagate(own, callers);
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
        if let Behaviour::ReadsGlobal(global) = inst.op.behaviour() {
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
