//! Finds the points of `main` after which nothing reads a global again.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, Func, Global, Inst, Module, Op, Point};

use super::body::Bodies;
use super::calls::Calls;
use super::flow::Flow;
use crate::Context;

/// What may yet happen: one bit for a read of each global that is followed, and [`ALLOCATION`].
type Events = u128;

const ALLOCATION: Events = 1 << (Events::BITS - 1);

/// Each global with a point at which it has just died, and after which the program may allocate.
pub(super) fn dead_globals(module: &Module, context: &mut Context) -> Vec<(Point, Global)> {
    let flow = context.analysis::<Flow>(module);
    let (bodies, calls) = (
        context.analysis::<Bodies>(module),
        context.analysis::<Calls>(module),
    );
    let holds_data = |&global: &Global| flow.is_worth_freeing(flow.global(global), module);
    let followed: Vec<Global> = module
        .globals
        .keys()
        .filter(holds_data)
        .take(context.budgets().max_cleared_globals())
        .collect();
    if !calls.callers(module.main).is_empty() || calls.has_escaped(module.main) {
        return Vec::new();
    }
    let reads = Reads::new(module, &bodies, &calls, &followed);
    // A failure can run the handler at any time.
    let always = module
        .on_failure
        .map_or(0, |handler| reads.of_function[handler])
        & !ALLOCATION;
    let (main, graph) = (&module.functions[module.main], &bodies[module.main].graph);
    let events = |block: Block| {
        let insts = main.blocks[block].insts.iter().enumerate();
        let (reads, func) = (&reads, module.main);
        insts.map(move |(index, inst)| reads.of_inst(func, Point { block, index }, inst))
    };
    let own = graph
        .reverse_postorder()
        .iter()
        .map(|&block| (block, events(block).fold(always, |all, own| all | own)));
    let entering = propagate(own.collect(), |block| graph.predecessors(block).to_vec());
    let leaving = |block: Block| {
        let edges = main.blocks[block].terminator.edges().iter();
        edges.fold(always, |all, edge| all | entering[edge.block])
    };

    let mut dead = Vec::new();
    let mut note = |point: Point, earlier: Events, later: Events| {
        let died = if later & ALLOCATION == 0 {
            0
        } else {
            earlier & !later
        };
        let died = followed
            .iter()
            .enumerate()
            .filter(|(bit, _)| died >> bit & 1 == 1);
        dead.extend(died.map(|(_, &global)| (point, global)));
    };
    for &block in graph.reverse_postorder() {
        let mut later = leaving(block);
        for (index, own) in events(block).enumerate().rev() {
            note(Point { block, index }.next(), own, later);
            later |= own;
        }
        let earlier = graph
            .predecessors(block)
            .iter()
            .fold(0, |all, &from| all | leaving(from));
        note(Point::start(block), earlier, later);
    }
    dead
}

/// The events of each function, those of its callees included.
struct Reads<'a> {
    calls: &'a Calls,
    bits: SecondaryMap<Global, Events>,
    of_function: SecondaryMap<Func, Events>,
    of_unknown_call: Events,
}

impl<'a> Reads<'a> {
    fn new(module: &Module, bodies: &Bodies, calls: &'a Calls, followed: &[Global]) -> Reads<'a> {
        let mut reads = Reads {
            calls,
            bits: SecondaryMap::new(),
            of_function: SecondaryMap::new(),
            of_unknown_call: 0,
        };
        (followed.iter().enumerate()).for_each(|(bit, &global)| reads.bits[global] = 1 << bit);
        // The second round adds what the first has found out about unknown calls.
        for _ in 0..2 {
            let own = module.functions.iter().map(|(func, function)| {
                let insts = bodies[func].insts(function);
                (
                    func,
                    insts.fold(0, |all, (point, inst)| {
                        all | reads.of_inst(func, point, inst)
                    }),
                )
            });
            let callers = |func| {
                calls
                    .callers(func)
                    .iter()
                    .map(|caller| caller.func)
                    .collect()
            };
            reads.of_function = propagate(own.collect(), callers);
            let escaped = module
                .functions
                .keys()
                .filter(|&func| calls.has_escaped(func));
            reads.of_unknown_call = escaped.fold(0, |all, func| all | reads.of_function[func]);
        }
        reads
    }

    fn of_inst(&self, func: Func, point: Point, inst: &Inst) -> Events {
        let allocation = if self.calls.allocates(func, point, inst) {
            ALLOCATION
        } else {
            0
        };
        match inst.op {
            Op::GlobalGet(global) | Op::GlobalGetChecked(global) => self.bits[global],
            _ if inst.op.is_call() => {
                let callees = self.calls.callees(func, point);
                let unknown = if callees.unknown {
                    self.of_unknown_call
                } else {
                    0
                };
                (callees.known.iter()).fold(allocation | unknown, |all, callee| {
                    all | self.of_function[callee.func]
                })
            }
            _ => allocation,
        }
    }
}

/// Gives each node its own events, and those of every node that it comes before.
fn propagate<Node: cranelift_entity::EntityRef>(
    mut pending: Vec<(Node, Events)>,
    before: impl Fn(Node) -> Vec<Node>,
) -> SecondaryMap<Node, Events> {
    let mut events = SecondaryMap::<Node, Events>::new();
    while let Some((node, added)) = pending.pop() {
        if added & !events[node] != 0 {
            events[node] |= added;
            pending.extend(
                before(node)
                    .into_iter()
                    .map(|earlier| (earlier, events[node])),
            );
        }
    }
    events
}
