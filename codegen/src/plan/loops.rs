//! What a loop does, as far as that decides where values are kept while it runs.

use hrac_ir::{Block, FlowGraph, Function, Value};
use rustc_hash::FxHashSet;

use super::{Plan, has_call};

/// A larger loop is assumed to make calls, which keeps the time linear. Any answer is safe.
const MAX_LOOP_BLOCKS: usize = 1000;

/// A summary of the cycles through one block.
pub(crate) struct Loop {
    /// Whether some iteration makes a call outside cold blocks.
    pub(crate) calls: bool,
    /// The values that iterations without a call use.
    pub(crate) used_without_call: FxHashSet<Value>,
}

impl Loop {
    /// The loop that `header` starts, if an edge leads back to it.
    pub(crate) fn at(function: &Function, plan: &Plan, header: Block) -> Option<Loop> {
        let graph = &plan.graph;
        if !graph.is_loop_header(header) {
            return None;
        }
        let is_likely = |block| plan.cold.contains(header) || !plan.cold.contains(block);
        let is_call_free = |block| is_likely(block) && !has_call(&function.blocks[block]);
        let body = cycles(graph, header, is_likely);
        let calls = body.is_none_or(|body| !body.into_iter().all(is_call_free));
        let call_free = cycles(graph, header, is_call_free).filter(|body| body.contains(&header));
        let blocks = call_free.into_iter().flatten();
        let uses = blocks.flat_map(|block| function.blocks[block].uses());
        let used_without_call = uses.collect();
        Some(Loop {
            calls,
            used_without_call,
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
        if body.len() > MAX_LOOP_BLOCKS {
            return None;
        }
    }
    Some(body)
}
