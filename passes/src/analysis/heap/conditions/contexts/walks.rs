//! Loops that walk along links. One that counts as it goes, as `list-tail` does, is worth unrolling.

use cranelift_entity::EntitySet;
use hrac_ir::{Block, Dominators, Value};

use crate::analysis::Code;
use crate::dataflow::reach;

/// The blocks of the largest loop that counts as a walk.
const MAX_BLOCKS: usize = 16;

/// A natural loop, of whose header some parameter moves along a link.
pub(super) struct Walk {
    pub(super) header: Block,
    pub(super) blocks: Vec<Block>,
    /// The blocks outside it that only it leads to.
    pub(super) exits: Vec<Block>,
}

/// The walks of a function, with the dominators that have found them.
pub(super) struct Walks {
    pub(super) all: Vec<Walk>,
    pub(super) dominators: Dominators,
}

impl Walks {
    /// None if the function has none.
    pub(super) fn of(code: Code) -> Option<Walks> {
        let headers = code.blocks().filter(|&it| code.graph().is_loop_header(it));
        let headers = Vec::from_iter(headers.filter(|&it| moves_along_link(code, it)));
        let dominators = (!headers.is_empty()).then(|| Dominators::new(code.graph()))?;
        let walks = headers.into_iter().filter_map(|header| {
            let blocks = natural_loop(code, header, &dominators)?;
            let exits = exits(code, &blocks);
            Some(Walk {
                header,
                blocks,
                exits,
            })
        });
        let all = walks.collect();
        Some(Walks { all, dominators })
    }
}

fn moves_along_link(code: Code, header: Block) -> bool {
    let params = &code.function.blocks[header].params;
    let mut edges = code.graph().incoming(code.function, header);
    edges.any(|(_, edge)| {
        edge.args
            .iter()
            .zip(params)
            .any(|(&next, &it)| is_loaded_from(code, next, it))
    })
}

fn is_loaded_from(code: Code, value: Value, object: Value) -> bool {
    let holder = |&value: &Value| {
        let load = code.defining_inst(value)?;
        code.field_read(load).map(|_| load.args[0])
    };
    std::iter::successors(holder(&value), holder).any(|it| it == object)
}

fn exits(code: Code, blocks: &[Block]) -> Vec<Block> {
    let edges = blocks
        .iter()
        .flat_map(|&it| code.function.blocks[it].terminator.edges());
    let is_exit = |target: &Block| {
        let mut sources = code.graph().predecessors(*target).iter();
        !blocks.contains(target) && sources.all(|it| blocks.contains(it))
    };
    edges.map(|edge| edge.block).filter(is_exit).collect()
}

/// None if it is too large.
fn natural_loop(code: Code, header: Block, dominators: &Dominators) -> Option<Vec<Block>> {
    let sources = |block| code.graph().predecessors(block).iter().copied();
    let mut blocks = Vec::new();
    let _: EntitySet<Block> = reach([header], |block, next| {
        blocks.push(block);
        if blocks.len() > MAX_BLOCKS {
            next.clear();
        } else {
            next.extend(sources(block).filter(|&it| dominators.dominates(header, it)));
        }
    });
    (blocks.len() <= MAX_BLOCKS).then_some(blocks)
}
