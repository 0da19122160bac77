//! Which loop each block is in.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, FlowGraph};

/// The innermost loop around each block. It guides heuristics only: a loop with several entries
/// may be seen in part.
pub(crate) struct LoopNesting {
    headers: SecondaryMap<Block, Option<Block>>,
}

impl LoopNesting {
    /// Walks back from the end of each loop, inner ones first, stepping over those already found.
    pub(crate) fn new(graph: &FlowGraph) -> LoopNesting {
        let mut headers = SecondaryMap::<Block, Option<Block>>::new();
        let mut outermost = SecondaryMap::<Block, Option<Block>>::new();
        for &header in graph.reverse_postorder().iter().rev() {
            let is_inside = |from: &Block| graph.rank(*from) >= graph.rank(header);
            let sources = |block| graph.predecessors(block).iter().copied().filter(is_inside);
            let mut pending: Vec<Block> = sources(header).collect();
            while let Some(block) = pending.pop() {
                headers[block].get_or_insert(header);
                match outermost[block].replace(header) {
                    Some(known) if known == header => {}
                    Some(inner) if inner != block => pending.push(inner),
                    _ => pending.extend(sources(block)),
                }
            }
        }
        LoopNesting { headers }
    }

    /// The first block of the innermost loop that holds `block`.
    pub(crate) fn header(&self, block: Block) -> Option<Block> {
        self.headers[block]
    }
}
