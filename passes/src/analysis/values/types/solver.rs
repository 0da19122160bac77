//! A graph of facts that feed one another, and its least solution.

use std::collections::VecDeque;

use cranelift_entity::{EntitySet, PrimaryMap, entity_impl};
use hrac_ir::{Inst, Module};
use smallvec::SmallVec;

use super::branch_facts::Predicate;
use super::fact::Fact;

/// One unknown of the graph.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node(u32);
entity_impl!(Node);

/// How a node follows from others.
pub(super) enum Rule<'a> {
    /// It holds whatever is fed to it.
    Union,
    /// It is the result of an op.
    Result(&'a Inst, SmallVec<[Node; 2]>),
    /// It is the part of the first node of which a predicate about the second is true.
    Refinement(Predicate, [Node; 2]),
}

struct NodeData<'a> {
    rule: Rule<'a>,
    fact: Fact,
    /// What is known by other means. The fact never passes it.
    bound: Fact,
    users: SmallVec<[Node; 4]>,
    /// How often the range has grown.
    growth: u8,
}

/// How often a range may grow before it is widened. Every cycle passes through a union, so the
/// other nodes need a limit only to keep the work linear.
const UNION_WIDENING_DELAY: u8 = 3;
const WIDENING_DELAY: u8 = 24;

pub(super) struct ConstraintGraph<'a> {
    nodes: PrimaryMap<Node, NodeData<'a>>,
    pending: VecDeque<Node>,
    queued: EntitySet<Node>,
}

impl<'a> ConstraintGraph<'a> {
    pub(super) fn with_capacity(nodes: usize) -> ConstraintGraph<'a> {
        ConstraintGraph {
            nodes: PrimaryMap::with_capacity(nodes),
            pending: VecDeque::new(),
            queued: EntitySet::with_capacity(nodes),
        }
    }

    /// Adds a union that nothing feeds yet.
    pub(super) fn add(&mut self, bound: Fact) -> Node {
        self.nodes.push(NodeData {
            rule: Rule::Union,
            fact: Fact::NOTHING,
            bound,
            users: SmallVec::new(),
            growth: 0,
        })
    }

    pub(super) fn define(&mut self, node: Node, rule: Rule<'a>) {
        let inputs: &[Node] = match &rule {
            Rule::Union => &[],
            Rule::Result(_, inputs) => inputs,
            Rule::Refinement(_, inputs) => inputs,
        };
        inputs.iter().for_each(|&input| self.feed(input, node));
        self.nodes[node].rule = rule;
    }

    pub(super) fn feed(&mut self, source: Node, target: Node) {
        self.nodes[source].users.push(target);
    }

    /// Makes a node hold at least `fact`, as far as its bound allows.
    pub(super) fn include(&mut self, node: Node, fact: Fact) {
        let data = &mut self.nodes[node];
        let mut grown = data.fact.join(fact.meet(data.bound));
        if grown == data.fact {
            return;
        }
        if grown.range != data.fact.range {
            data.growth = data.growth.saturating_add(1);
            let is_union = matches!(data.rule, Rule::Union);
            if data.growth
                > if is_union {
                    UNION_WIDENING_DELAY
                } else {
                    WIDENING_DELAY
                }
            {
                let range = grown.range.widened_from(data.fact.range);
                grown = grown.join(Fact::of_range(range).meet(data.bound));
            }
        }
        data.fact = grown;
        if self.queued.insert(node) {
            self.pending.push_back(node);
        }
    }

    pub(super) fn solve(&mut self, module: &Module) {
        while let Some(changed) = self.pending.pop_front() {
            self.queued.remove(changed);
            for index in 0..self.nodes[changed].users.len() {
                let user = self.nodes[changed].users[index];
                let fact = match &self.nodes[user].rule {
                    Rule::Union => self.fact(changed),
                    Rule::Result(inst, inputs) => {
                        Fact::of_result(inst, |index| self.fact(inputs[index]), module)
                    }
                    &Rule::Refinement(predicate, [subject, other]) => {
                        predicate.refine(self.fact(subject), self.fact(other), module)
                    }
                };
                self.include(user, fact);
            }
        }
    }

    pub(super) fn bound(&self, node: Node) -> Fact {
        self.nodes[node].bound
    }

    pub(super) fn fact(&self, node: Node) -> Fact {
        self.nodes[node].fact
    }
}
