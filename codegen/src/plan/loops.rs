//! What a loop does, as far as that decides where values are kept while it runs.

use hrac_ir::{Block, FlowGraph, Function, Value};
use rustc_hash::FxHashSet;

use super::{Plan, has_call, uses};

/// Larger loops are taken to call, which keeps deep nests linear. Any answer gives correct code.
const MAX_BLOCKS: usize = 1000;

/// A summary of the cycles through one block.
pub(crate) struct Loop {
    /// Whether some usual trip makes a call.
    pub(crate) calls: bool,
    /// The values that trips without a call use.
    pub(crate) busy: FxHashSet<Value>,
}

impl Loop {
    /// The loop that `header` starts, if an edge leads back to it.
    pub(crate) fn at(function: &Function, plan: &Plan, header: Block) -> Option<Loop> {
        let graph = &plan.graph;
        let last = *graph.predecessors(header).last()?;
        if graph.rank(last) < graph.rank(header) {
            return None;
        }
        let is_usual = |block| plan.cold.contains(header) || !plan.cold.contains(block);
        let is_call_free = |block| is_usual(block) && !has_call(&function.blocks[block]);
        let calls =
            cycles(graph, header, is_usual).is_none_or(|body| !body.into_iter().all(is_call_free));
        let quiet = cycles(graph, header, is_call_free).filter(|body| body.contains(&header));
        let blocks = quiet.into_iter().flatten();
        let busy = blocks.flat_map(|block| uses(&function.blocks[block]));
        Some(Loop {
            calls,
            busy: busy.collect(),
        })
    }
}

/// The blocks that lead back to `header` through admitted blocks, unless there are too many.
fn cycles(
    graph: &FlowGraph,
    header: Block,
    admits: impl Fn(Block) -> bool,
) -> Option<FxHashSet<Block>> {
    let mut body = FxHashSet::default();
    let mut pending = vec![header];
    while let Some(block) = pending.pop() {
        for &from in graph.predecessors(block) {
            if graph.rank(from) >= graph.rank(header) && !body.contains(&from) && admits(from) {
                body.insert(from);
                pending.extend((from != header).then_some(from));
            }
        }
        if body.len() > MAX_BLOCKS {
            return None;
        }
    }
    Some(body)
}
