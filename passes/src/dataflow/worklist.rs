//! The nodes that wait for a visit.

use std::collections::{BinaryHeap, VecDeque};
use std::mem;

use cranelift_entity::{EntityRef, SecondaryMap};

/// A node waits only once, however often it is added.
pub(crate) struct Worklist<'a, Node: EntityRef> {
    waiting: SecondaryMap<Node, bool>,
    order: Order<'a, Node>,
}

enum Order<'a, Node> {
    Arrival(VecDeque<Node>),
    /// The heap has the priority and the index of each node.
    Priority(Box<dyn Fn(Node) -> u32 + 'a>, BinaryHeap<(u32, usize)>),
}

impl<'a, Node: EntityRef> Worklist<'a, Node> {
    /// First in, first out.
    pub(crate) fn new() -> Self {
        Worklist {
            waiting: SecondaryMap::new(),
            order: Order::Arrival(VecDeque::new()),
        }
    }

    /// The highest `priority` first.
    pub(super) fn with_priority(priority: impl Fn(Node) -> u32 + 'a) -> Self {
        Worklist {
            waiting: SecondaryMap::new(),
            order: Order::Priority(Box::new(priority), BinaryHeap::new()),
        }
    }

    pub(crate) fn push(&mut self, node: Node) {
        if !mem::replace(&mut self.waiting[node], true) {
            match &mut self.order {
                Order::Arrival(queue) => queue.push_back(node),
                Order::Priority(priority, heap) => heap.push((priority(node), node.index())),
            }
        }
    }

    pub(crate) fn pop(&mut self) -> Option<Node> {
        let node = match &mut self.order {
            Order::Arrival(queue) => queue.pop_front()?,
            Order::Priority(_, heap) => Node::new(heap.pop()?.1),
        };
        self.waiting[node] = false;
        Some(node)
    }
}
