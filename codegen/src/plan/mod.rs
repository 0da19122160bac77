//! What is worked out about a function before any of its code is made.
//!
//! The compiler does its own spilling. Across a call every live value is in its stack slot and in
//! no register, so the collector finds it and prologues save nothing. A value is stored by the
//! first call that it crosses on a path and reloaded at its next use, so a path without calls
//! touches no stack.

mod lifetimes;
mod loops;
mod slots;

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Block, BlockData, Constant, Dialect, FlowGraph, Function, Op, Prim, Terminator, Value,
};

pub(crate) use lifetimes::Lifetimes;
pub(crate) use loops::Loop;
pub(crate) use slots::{FreeSlots, Slots};

use crate::Options;

/// With more live values than this, whatever may collect saves them as a call does. Otherwise each
/// slow path would store them all, and code would grow with the square of the function.
pub(crate) const CROWD: usize = 40;

/// With more live values than this, a new one goes straight to its slot and a load is not kept.
/// Cranelift's register allocator takes time for each register in each block that it lives through.
pub(crate) const THRONG: usize = 250;

/// The facts that translating one function needs.
pub(crate) struct Plan {
    pub(crate) graph: FlowGraph,
    pub(crate) lifetimes: Lifetimes,
    pub(crate) slots: Slots,
    /// The blocks that are marked as cold or cannot return, and those that only they lead to.
    pub(crate) cold: EntitySet<Block>,
    /// The values that are made afresh at each use, and so need no register or slot.
    pub(crate) fixed: SecondaryMap<Value, Option<Fixed>>,
    /// How often each value is an operand or an argument.
    pub(crate) use_counts: SecondaryMap<Value, u32>,
}

/// A value that is known before the program runs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fixed {
    Tagged(Constant),
    Float(u64),
}

impl Plan {
    pub(crate) fn new(function: &Function, options: &Options) -> Plan {
        let graph = FlowGraph::new(function);
        let mut fixed = SecondaryMap::new();
        let mut use_counts = SecondaryMap::new();
        for &block in graph.reverse_postorder() {
            let data = &function.blocks[block];
            uses(data).for_each(|value| use_counts[value] += 1);
            for inst in &data.insts {
                match (&inst.op, inst.result) {
                    // A checked null is counted, and differs from site to site.
                    (Op::Const(Constant::Null), _) if options.checked => {}
                    (&Op::Const(word), Some(value)) => fixed[value] = Some(Fixed::Tagged(word)),
                    (&Op::Float(bits), Some(value)) => fixed[value] = Some(Fixed::Float(bits)),
                    _ => {}
                }
            }
        }
        let lifetimes = Lifetimes::new(function, &graph, |value| fixed[value].is_none());
        Plan {
            slots: Slots::new(function, &graph, &lifetimes),
            cold: cold_blocks(function, &graph),
            graph,
            lifetimes,
            fixed,
            use_counts,
        }
    }

    /// The constant that `value` is, if it is a tagged one.
    pub(crate) fn constant(&self, value: Value) -> Option<Constant> {
        match self.fixed[value] {
            Some(Fixed::Tagged(constant)) => Some(constant),
            _ => None,
        }
    }
}

/// Whether the usual path of `op` is a call that keeps no register.
pub(crate) fn clobbers_registers(op: &Op) -> bool {
    op.is_call() || op.dialect() == Dialect::Runtime || *op == Op::Prim(Prim::MakeVector)
}

fn has_call(block: &BlockData) -> bool {
    block.insts.iter().any(|inst| clobbers_registers(&inst.op))
}

fn uses(block: &BlockData) -> impl Iterator<Item = Value> + '_ {
    let operands = block.insts.iter().flat_map(|inst| &inst.args).copied();
    operands.chain(block.terminator.uses())
}

fn cold_blocks(function: &Function, graph: &FlowGraph) -> EntitySet<Block> {
    let mut cold = EntitySet::new();
    let order = &graph.reverse_postorder()[1..];
    for &block in order.iter().rev() {
        let data = &function.blocks[block];
        let is_marked = (data.insts.iter()).any(|inst| inst.op == Op::Prim(Prim::Cold));
        let returns = matches!(data.terminator, Terminator::Return(_));
        let mut edges = data.terminator.edges().iter();
        if is_marked || !returns && edges.all(|edge| cold.contains(edge.block)) {
            cold.insert(block);
        }
    }
    for &block in order {
        let mut before = graph.predecessors(block).iter();
        if before.all(|&from| cold.contains(from) || graph.rank(from) >= graph.rank(block)) {
            cold.insert(block);
        }
    }
    cold
}
