//! Finds the points of `main` after which nothing reads a global again.

use cranelift_entity::SecondaryMap;
use fixedbitset::FixedBitSet;
use hrac_ir::{Behaviour, Block, Func, Global, Inst, Module, Point, Site};

use super::{Inputs, Null, Place};
use crate::analysis::{CallGraph, Code, Resumptions};
use crate::dataflow::{self, propagate};
use crate::manager::Cutoff;

/// What may yet happen: [`ALLOCATION`], and then one bit for a read of each global that is followed.
type Events = FixedBitSet;

const ALLOCATION: usize = 0;

/// Adds a null wherever a global has just died, and the program may still allocate.
pub(super) fn find(inputs: &Inputs, module: &Module, nulls: &mut Vec<Null>) {
    let (call_graph, points_to) = (&inputs.call_graph, &inputs.links.points_to);
    if !call_graph.has_no_callers(module.main) {
        return;
    }
    let holds_data = |&it: &Global| points_to.is_worth_freeing(points_to.of_global(it), module);
    let mut followed: Vec<Global> = module.globals.keys().filter(holds_data).collect();
    let excess = followed
        .len()
        .saturating_sub(inputs.budgets.max_cleared_globals());
    inputs.cutoffs.add(Cutoff::ClearedGlobal, excess);
    followed.truncate(followed.len() - excess);
    let mut reads = Reads::new(inputs, module, &followed);

    let main = inputs.def_use.of(module, module.main);
    let mut leaving = reads.solve(main);
    // To resume a continuation is to do whatever follows a call that returns again.
    if inputs.resumptions.reenters(main.func) {
        let mut again = Events::new();
        for block in main.blocks() {
            reads.walk_back(main, block, &mut leaving[block], |point, _, earlier| {
                if inputs.resumptions.returns_again(main.func, point) {
                    again.union_with(earlier);
                }
            });
        }
        reads.of_resumption = again;
        leaving = reads.solve(main);
    }

    // A failure can run the handler at any time.
    let mut always = union(module.on_failure.iter().map(|&it| &reads.of_function[it]));
    if inputs.resumptions.resumes_on_failure {
        always.union_with(&reads.of_resumption);
    }
    let mut deaths = Vec::new();
    let mut note = |point: Point, earlier: &Events, later: &Events| {
        if later.contains(ALLOCATION) {
            deaths.extend(earlier.difference(later).map(|bit| (point, bit)));
        }
    };
    for block in main.blocks() {
        let mut later = leaving[block].clone();
        reads.walk_back(main, block, &mut later, |point, later, earlier| {
            note(point.next(), earlier, later);
        });
        let sources = main.graph().predecessors(block).iter();
        note(
            Point::start(block),
            &union(sources.map(|&it| &leaving[it])),
            &later,
        );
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
    resumptions: &'a Resumptions,
    bits: SecondaryMap<Global, Option<usize>>,
    of_function: SecondaryMap<Func, Events>,
    of_unknown_call: Events,
    of_resumption: Events,
}

impl<'a> Reads<'a> {
    fn new(inputs: &'a Inputs, module: &Module, followed: &[Global]) -> Self {
        let graph = &inputs.call_graph;
        let mut reads = Reads {
            call_graph: graph,
            resumptions: &inputs.resumptions,
            bits: followed
                .iter()
                .copied()
                .zip((ALLOCATION + 1..).map(Some))
                .collect(),
            of_function: SecondaryMap::new(),
            of_unknown_call: Events::new(),
            of_resumption: Events::new(),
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

    /// What may happen after each block of `main`.
    fn solve(&self, main: Code) -> SecondaryMap<Block, Events> {
        dataflow::backward(
            main.function,
            main.graph(),
            Events::new(),
            |block, later| {
                self.walk_back(main, block, later, |_, _, _| {});
            },
        )
    }

    /// Takes the `events` from the end of a block of `main` to its start. `visit` gets each
    /// instruction's point, and the events after and before it.
    fn walk_back(
        &self,
        main: Code,
        block: Block,
        events: &mut Events,
        mut visit: impl FnMut(Point, &Events, &Events),
    ) {
        let mut later = Events::new();
        for (point, inst) in main.insts_of(block).rev() {
            later.clone_from(events);
            if let Some(bit) = main.global_assigned(inst).and_then(|it| self.bits[it]) {
                events.grow(bit + 1);
                events.remove(bit);
            }
            self.add(events, main.func, point, inst);
            if self.resumptions.resumes(main.func, point) {
                events.union_with(&self.of_resumption);
            }
            visit(point, &later, events);
        }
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
