//! Cuts a function into regions that have one way in and one way out.
//!
//! The *spine* goes down the dominator tree, always to the child with the most code. A *segment* is
//! a block of the spine with the subtrees of its other children, and a region is a run of segments.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Block, Dominators, FlowGraph, Function, Terminator};
use rustc_hash::FxHashMap;

/// Other blocks lead only to its first. It leads only to `exit`, and never returns.
pub(super) struct Region {
    pub(super) blocks: Vec<Block>,
    pub(super) exit: Block,
}

/// A loop or a branch cannot be cut, so a region may be this many times the size that is wanted.
const MAX_OVERSIZE: usize = 4;

/// Regions of about `size` instructions, no two of which have a block in common.
pub(super) fn regions(function: &Function, size: usize) -> Vec<Region> {
    let tree = Tree::new(function);
    let (mut regions, mut tops) = (Vec::new(), vec![Block::ENTRY]);
    while let Some(top) = tops.pop() {
        let segments = tree.segments(function, top);
        for segment in &segments {
            // No region takes such a segment whole.
            let branches = tree.branches(segment.blocks[0]).iter();
            tops.extend(branches.filter(|&&it| tree.sizes[it] > MAX_OVERSIZE * size));
        }
        let mut start = 0;
        while start < segments.len() {
            let (end, found) = longest_run(&segments, start, size);
            if 2 * found >= size {
                let blocks = segments[start..end].iter().flat_map(|it| &it.blocks);
                regions.push(Region {
                    blocks: blocks.copied().collect(),
                    exit: segments[end].blocks[0],
                });
            }
            start = end.max(start + 1);
        }
    }
    regions
}

/// The end and the size of the region from `start`, which stops growing once it has the `wanted` size.
fn longest_run(segments: &[Segment], start: usize, wanted: usize) -> (usize, usize) {
    let (mut best, mut size, mut last_source) = ((start, 0), 0, start);
    for (index, segment) in segments[..segments.len() - 1]
        .iter()
        .enumerate()
        .skip(start)
    {
        size += segment.size;
        let stays_inside = segment.first_target.is_some_and(|target| target >= start);
        if best.1 >= wanted || size > MAX_OVERSIZE * wanted || !stays_inside {
            break;
        }
        last_source = last_source.max(segment.last_source);
        if last_source <= index {
            best = (index + 1, size);
        }
    }
    best
}

/// By dominance, an edge to a later segment leads to the start of the next one.
struct Segment {
    /// The first is on the spine.
    blocks: Vec<Block>,
    size: usize,
    /// The first segment that it leads to, or itself. None if it returns, or leads out of them all.
    first_target: Option<usize>,
    /// The last segment that leads to it, or itself.
    last_source: usize,
}

/// The dominator tree.
struct Tree {
    /// The largest comes first.
    children: SecondaryMap<Block, Vec<Block>>,
    /// The instructions of each subtree.
    sizes: SecondaryMap<Block, usize>,
}

impl Tree {
    fn new(function: &Function) -> Tree {
        let graph = FlowGraph::new(function);
        let dominators = Dominators::new(&graph);
        let mut children = SecondaryMap::<Block, Vec<Block>>::new();
        let mut sizes = SecondaryMap::<Block, usize>::new();
        for &block in graph.reverse_postorder().iter().rev() {
            sizes[block] += function.blocks[block].insts.len() + 1;
            children[block].sort_by_key(|&child| std::cmp::Reverse(sizes[child]));
            if let Some(parent) = dominators.parent(block) {
                sizes[parent] += sizes[block];
                children[parent].push(block);
            }
        }
        Tree { children, sizes }
    }

    /// The children of `block` that are not on its spine.
    fn branches(&self, block: Block) -> &[Block] {
        self.children[block].get(1..).unwrap_or_default()
    }

    /// The segments of the subtree of `top`, in order.
    fn segments(&self, function: &Function, top: Block) -> Vec<Segment> {
        let spine = std::iter::successors(Some(top), |&it| self.children[it].first().copied());
        let (mut segments, mut owners) = (Vec::new(), FxHashMap::default());
        for (index, head) in spine.enumerate() {
            let mut blocks = [&[head], self.branches(head)].concat();
            let mut next = 1;
            while let Some(&block) = blocks.get(next) {
                blocks.extend(&self.children[block]);
                next += 1;
            }
            owners.extend(blocks.iter().map(|&block| (block, index)));
            let rest = self.children[head].first().map_or(0, |&it| self.sizes[it]);
            segments.push(Segment {
                blocks,
                size: self.sizes[head] - rest,
                first_target: Some(index),
                last_source: index,
            });
        }
        for (&block, &source) in &owners {
            let terminator = &function.blocks[block].terminator;
            if matches!(terminator, Terminator::Return(_)) {
                segments[source].first_target = None;
            }
            for edge in terminator.edges() {
                let target = owners.get(&edge.block).copied();
                segments[source].first_target = segments[source].first_target.min(target);
                if let Some(target) = target {
                    segments[target].last_source = segments[target].last_source.max(source);
                }
            }
        }
        segments
    }
}
