//! A graph of facts that feed one another, and its least solution.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use hrac_ir::{Inst, Module};
use smallvec::SmallVec;

use super::branch_facts::Predicate;
use super::fact::Fact;
use crate::dataflow::{Lattice, Solver, reach};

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

/// The fact of one node, as far as it has grown.
#[derive(Clone)]
struct Estimate {
    fact: Fact,
    /// What is known by other means. The fact never passes it.
    bound: Fact,
    /// How many more times the range may grow before it is widened.
    delay: u8,
}

/// Every cycle passes through a union, so the other nodes are widened only to keep the work linear.
const UNION_WIDENING_DELAY: u8 = 3;
const WIDENING_DELAY: u8 = 24;

impl Estimate {
    fn within(bound: Fact) -> Estimate {
        Estimate {
            fact: Fact::NOTHING,
            bound,
            delay: UNION_WIDENING_DELAY,
        }
    }
}

impl Lattice<Fact> for Estimate {
    fn join(&mut self, other: &Fact) -> bool {
        let old = self.fact;
        // Most facts that arrive are nothing new, and a meet is costly.
        if old.join(*other) == old {
            return false;
        }
        self.fact = old.join(other.meet(self.bound));
        if self.fact.range != old.range {
            if self.delay == 0 {
                let range = self.fact.range.widened_from(old.range);
                self.fact = self.fact.join(Fact::of_range(range).meet(self.bound));
            }
            self.delay = self.delay.saturating_sub(1);
        }
        self.fact != old
    }
}

pub(super) struct ConstraintGraph<'a> {
    /// The rule of each node, and the nodes that it feeds.
    nodes: PrimaryMap<Node, (Rule<'a>, SmallVec<[Node; 4]>)>,
    solver: Solver<'a, Node, Estimate>,
}

impl<'a> ConstraintGraph<'a> {
    pub(super) fn with_capacity(nodes: usize) -> ConstraintGraph<'a> {
        let mut solver = Solver::new(Estimate::within(Fact::ANY));
        solver.facts.resize(nodes);
        ConstraintGraph {
            nodes: PrimaryMap::with_capacity(nodes),
            solver,
        }
    }

    /// Adds a union that nothing feeds yet.
    pub(super) fn add(&mut self, bound: Fact) -> Node {
        let node = self.nodes.push((Rule::Union, SmallVec::new()));
        self.solver.facts[node].bound = bound;
        node
    }

    pub(super) fn define(&mut self, node: Node, rule: Rule<'a>) {
        let inputs: &[Node] = match &rule {
            Rule::Union => &[],
            Rule::Result(_, inputs) => inputs,
            Rule::Refinement(_, inputs) => inputs,
        };
        inputs.iter().for_each(|&input| self.feed(input, node));
        self.nodes[node].0 = rule;
        self.solver.facts[node].delay = WIDENING_DELAY;
    }

    pub(super) fn feed(&mut self, source: Node, target: Node) {
        self.nodes[source].1.push(target);
    }

    /// Makes a node hold at least `fact`, as far as its bound allows.
    pub(super) fn include(&mut self, node: Node, fact: Fact) {
        self.solver.join(node, &fact);
    }

    pub(super) fn bound(&self, node: Node) -> Fact {
        self.solver[node].bound
    }

    /// Stops feeding the nodes on which none of the `wanted` ones depends.
    pub(super) fn slice(&mut self, wanted: impl Iterator<Item = Node>) {
        let mut inputs = SecondaryMap::<Node, SmallVec<[Node; 4]>>::new();
        inputs.resize(self.nodes.len());
        for (node, (_, users)) in &self.nodes {
            users.iter().for_each(|&user| inputs[user].push(node));
        }
        let needed: EntitySet<Node> = reach(wanted, |node, next| next.extend(&inputs[node]));
        for (_, users) in self.nodes.values_mut() {
            users.retain(|user| needed.contains(*user));
        }
    }

    /// Gives the fact of each node.
    pub(super) fn solve(self, module: &Module) -> impl Fn(Node) -> Fact + use<> {
        let estimates = self.solver.solve(|changed, solver| {
            for &user in &self.nodes[changed].1 {
                let fact = match &self.nodes[user].0 {
                    Rule::Union => solver[changed].fact,
                    Rule::Result(inst, inputs) => {
                        Fact::of_result(inst, |index| solver[inputs[index]].fact, module)
                    }
                    &Rule::Refinement(predicate, [subject, other]) => {
                        predicate.refine(solver[subject].fact, solver[other].fact, module)
                    }
                };
                solver.join(user, &fact);
            }
        });
        move |node| estimates[node].fact
    }
}
