//! The constraint graph of the flow analysis, and its solver.
//!
//! A node holds the kinds and the origins that may reach it. Sets are bounded: an origin that
//! arrives at a full node is merged into the summary of its shape. A closure *escapes* instead,
//! and becomes unknown, as does a record once the node has many summaries. The bound shrinks as
//! work is spent, which keeps the cost linear.

use std::collections::VecDeque;
use std::mem;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hrac_ir::{Clause, Func, Kinds, Label, Module, Shape};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::solution::{Contents, Node, Origin, OriginData, Solution, represent};
use crate::Budgets;

/// What happens to each origin that reaches a node.
#[derive(Clone)]
pub(super) enum Use {
    Load(Label, Node),
    Store(Label, Node),
    Call(Arguments, Node),
}

#[derive(Clone)]
pub(super) enum Arguments {
    Listed(Box<[Node]>),
    /// Any number of values of one node.
    Spread(Node),
}

#[derive(Default)]
struct NodeData {
    admitted: Kinds,
    /// The origins that the successors and uses have yet to see.
    fresh: SmallVec<[Origin; 4]>,
    queued: bool,
    /// How many origins it has taken while full.
    overflow: u8,
    successors: SmallVec<[Node; 4]>,
    uses: Vec<Use>,
}

pub(super) struct Graph<'a> {
    module: &'a Module,
    pub(super) solution: Solution,
    nodes: PrimaryMap<Node, NodeData>,
    queue: VecDeque<Node>,
    /// Edges between the fields of merged origins. Adding them at once could recurse deeply.
    merges: Vec<(Node, Node)>,
    summaries: FxHashMap<Option<Shape>, Origin>,
    /// The origins of each shape, until it escapes.
    instances: SecondaryMap<Shape, Vec<Origin>>,
    rest_lists: SecondaryMap<Func, Option<Origin>>,
    /// Everything that goes into an unknown call, and everything that comes out of one.
    pub(super) unknown_arguments: Node,
    pub(super) unknown_results: Node,
    budgets: Budgets,
    bound: usize,
    work: usize,
}

impl<'a> Graph<'a> {
    pub(super) fn new(module: &'a Module, budgets: Budgets) -> Graph<'a> {
        let mut graph = Graph {
            module,
            solution: Solution::default(),
            nodes: PrimaryMap::new(),
            queue: Default::default(),
            merges: Vec::new(),
            summaries: FxHashMap::default(),
            instances: SecondaryMap::new(),
            rest_lists: SecondaryMap::new(),
            unknown_arguments: Node::new(0),
            unknown_results: Node::new(0),
            budgets,
            bound: budgets.max_origins(0),
            work: 0,
        };
        graph.unknown_arguments = graph.add_node(Kinds::ANY);
        graph.unknown_results = graph.add_node(Kinds::ANY);
        graph.push_origin(None, Kinds::PROCEDURE, 0);
        graph.push_origin(None, Kinds::RECORD, 0);
        for function in module.functions.values() {
            let result = graph.add_node(function.result.kinds());
            graph.solution.results.push(result);
            for value in function.values.values() {
                graph.add_node(value.ty.kinds());
            }
        }
        graph
    }

    /// Adds a node that only values of the `admitted` kinds can reach.
    pub(super) fn add_node(&mut self, admitted: Kinds) -> Node {
        self.solution.contents.push(Contents::default());
        self.nodes.push(NodeData {
            admitted,
            ..NodeData::default()
        })
    }

    /// Adds an origin for objects of `shape`, or for vectors.
    pub(super) fn add_origin(&mut self, shape: Option<Shape>) -> Origin {
        let Some(shape) = shape else {
            return self.push_origin(None, Kinds::VECTOR, 1);
        };
        let summary = self.summaries.get(&Some(shape)).copied();
        if let Some(escaped) = summary.filter(|&it| self.solution.origins[it].escaped) {
            return escaped;
        }
        let data = &self.module.shapes[shape];
        let origin = self.push_origin(Some(shape), data.kinds(), data.field_count);
        self.instances[shape].push(origin);
        origin
    }

    fn push_origin(&mut self, shape: Option<Shape>, kinds: Kinds, field_count: usize) -> Origin {
        let first_field = self.nodes.next_key();
        for _ in 0..field_count {
            self.add_node(Kinds::ANY);
        }
        let representative = self.solution.origins.next_key();
        self.solution.origins.push(OriginData {
            kinds,
            shape,
            first_field,
            representative,
            escaped: false,
        })
    }

    /// The one origin of all closures of `shape`, or the one into which other objects are merged.
    pub(super) fn summary(&mut self, shape: Option<Shape>) -> Origin {
        if !self.summaries.contains_key(&shape) {
            let origin = self.add_origin(shape);
            self.summaries.insert(shape, origin);
        }
        self.summaries[&shape]
    }

    /// The origins of the lists that calls build for rest parameters.
    pub(super) fn rest_lists(&self) -> impl Iterator<Item = Origin> + '_ {
        self.rest_lists.values().flatten().copied()
    }

    pub(super) fn add_kinds(&mut self, node: Node, kinds: Kinds) {
        let kinds = kinds & self.nodes[node].admitted;
        if !self.solution.contents[node].kinds.contains(kinds) {
            self.solution.contents[node].kinds |= kinds;
            self.enqueue(node);
        }
    }

    pub(super) fn add_object(&mut self, node: Node, origin: Origin) {
        self.work += 1;
        let OriginData {
            kinds,
            representative: mut origin,
            ..
        } = self.solution.origins[origin];
        let origins = &self.solution.contents[node].origins;
        if !self.nodes[node].admitted.contains(kinds) || origins.binary_search(&origin).is_ok() {
            return;
        }
        let is_full = origins.len() >= self.bound;
        if is_full {
            let overflow = usize::from(self.nodes[node].overflow);
            origin = match kinds {
                Kinds::PROCEDURE => self.escape_closure(origin),
                Kinds::RECORD if overflow >= self.budgets.max_merged_origins() => {
                    self.escape_record(origin)
                }
                _ => self.merge(origin),
            };
        }
        let contents = &mut self.solution.contents[node];
        if let Err(place) = contents.origins.binary_search(&origin) {
            contents.origins.insert(place, origin);
            contents.kinds |= kinds;
            self.nodes[node].fresh.push(origin);
            self.nodes[node].overflow += u8::from(is_full);
            self.enqueue(node);
        }
    }

    /// Makes whatever reaches `from` reach `to`.
    pub(super) fn add_edge(&mut self, from: Node, to: Node) {
        self.nodes[from].successors.push(to);
        let Solution {
            contents, origins, ..
        } = &mut self.solution;
        represent(&mut contents[from].origins, origins);
        let contents = contents[from].clone();
        self.send(contents.kinds, &contents.origins, to);
    }

    /// Adds a use to a node that the solver has yet to visit.
    pub(super) fn add_use(&mut self, node: Node, what: Use) {
        self.nodes[node].uses.push(what);
    }

    pub(super) fn solve(&mut self) {
        let allowance = self.budgets.max_flow_work(self.nodes.len());
        loop {
            while let Some((from, to)) = self.merges.pop() {
                self.add_edge(from, to);
            }
            let Some(node) = self.queue.pop_front() else {
                return;
            };
            self.bound = self.budgets.max_origins(self.work / allowance);
            self.nodes[node].queued = false;
            let mut fresh = mem::take(&mut self.nodes[node].fresh);
            represent(&mut fresh, &self.solution.origins);
            let kinds = self.solution.contents[node].kinds;
            for index in 0..self.nodes[node].successors.len() {
                self.send(kinds, &fresh, self.nodes[node].successors[index]);
            }
            let uses = mem::take(&mut self.nodes[node].uses);
            for what in &uses {
                fresh.iter().for_each(|&origin| self.apply(what, origin));
            }
            self.nodes[node].uses = uses;
        }
    }

    fn send(&mut self, kinds: Kinds, origins: &[Origin], to: Node) {
        self.add_kinds(to, kinds - Kinds::COMPOUND);
        for &origin in origins {
            self.add_object(to, origin);
        }
    }

    fn enqueue(&mut self, node: Node) {
        if !mem::replace(&mut self.nodes[node].queued, true) {
            self.queue.push_back(node);
        }
    }

    fn apply(&mut self, what: &Use, origin: Origin) {
        let origin = self.solution.origins[origin].representative;
        match *what {
            Use::Load(label, result) => {
                if let Some(field) = self.field(origin, label) {
                    self.add_edge(field, result);
                }
            }
            Use::Store(label, stored) => {
                if let Some(field) = self.field(origin, label) {
                    self.add_edge(stored, field);
                }
            }
            Use::Call(ref arguments, result) => self.call(origin, arguments, result),
        }
    }

    /// The node of a field, if the objects of `origin` may have it.
    fn field(&mut self, mut origin: Origin, label: Label) -> Option<Node> {
        if origin == Origin::UNKNOWN_RECORD {
            let is_record = |&shape: &Shape| self.module.shapes[shape].kinds() == Kinds::RECORD;
            origin = self.summary(Some(self.module.labels[label].shape.filter(is_record)?));
        }
        self.solution.field(origin, label, self.module)
    }

    fn call(&mut self, callee: Origin, arguments: &Arguments, result: Node) {
        if callee == Origin::UNKNOWN_PROCEDURE {
            for &argument in arguments.nodes() {
                self.add_edge(argument, self.unknown_arguments);
            }
            return self.add_edge(self.unknown_results, result);
        }
        let Some(shape) = self.solution.origins[callee].shape else {
            return;
        };
        let shape = &self.module.shapes[shape];
        let clauses = match arguments {
            Arguments::Listed(nodes) => shape.clause_for(nodes.len()).into_iter().collect(),
            Arguments::Spread(_) => shape.clauses().to_vec(),
        };
        for clause in clauses {
            self.enter(callee, clause, arguments);
            self.add_edge(self.solution.result(clause.function), result);
        }
    }

    fn enter(&mut self, closure: Origin, clause: Clause, arguments: &Arguments) {
        let params = self.module.functions[clause.function].params().iter();
        let params: Vec<Node> =
            (params.map(|&param| self.solution.value(clause.function, param))).collect();
        self.add_object(params[0], closure);
        let (required, extra) = match arguments {
            Arguments::Listed(nodes) => nodes.split_at(clause.required),
            Arguments::Spread(_) => (arguments.nodes(), arguments.nodes()),
        };
        for (&argument, &param) in required.iter().cycle().zip(&params[1..=clause.required]) {
            self.add_edge(argument, param);
        }
        if clause.rest {
            let list = self.rest_list(clause.function, params[clause.required + 1]);
            for &argument in extra {
                self.apply(&Use::Store(Label::CAR, argument), list);
            }
        }
    }

    fn rest_list(&mut self, func: Func, param: Node) -> Origin {
        if let Some(origin) = self.rest_lists[func] {
            return origin;
        }
        let (origin, list) = (
            self.add_origin(Some(Shape::PAIR)),
            self.add_node(Kinds::ANY),
        );
        self.rest_lists[func] = Some(origin);
        self.add_kinds(list, Kinds::EMPTY);
        self.add_object(list, origin);
        self.apply(&Use::Store(Label::CDR, list), origin);
        self.add_edge(list, param);
        origin
    }

    /// Merges `origin` into the summary of its shape, and gives that.
    fn merge(&mut self, origin: Origin) -> Origin {
        if origin.is_unknown() {
            return origin;
        }
        let summary = self.summary(self.solution.origins[origin].shape);
        if summary != self.solution.origins[origin].representative {
            self.solution.origins[origin].representative = summary;
            let merged = self.solution.fields(summary, self.module);
            for ((_, own), (_, merged)) in self.solution.fields(origin, self.module).zip(merged) {
                self.merges.extend([(own, merged), (merged, own)]);
            }
        }
        summary
    }

    fn escape_closure(&mut self, origin: Origin) -> Origin {
        if !origin.is_unknown() && !mem::replace(&mut self.solution.origins[origin].escaped, true) {
            // The calls are wired by the solver's loop, so that this never recurses deeply.
            let callee = self.add_node(Kinds::ANY);
            let arguments = Arguments::Spread(self.unknown_arguments);
            self.add_use(callee, Use::Call(arguments, self.unknown_results));
            self.add_object(callee, origin);
        }
        Origin::UNKNOWN_PROCEDURE
    }

    /// All the origins of the shape are merged, so that a known one never hides an unknown one.
    fn escape_record(&mut self, origin: Origin) -> Origin {
        if let Some(shape) = self.solution.origins[origin].shape {
            let summary = self.merge(origin);
            self.solution.origins[summary].escaped = true;
            for instance in mem::take(&mut self.instances[shape]) {
                self.merge(instance);
            }
        }
        Origin::UNKNOWN_RECORD
    }
}

impl Arguments {
    fn nodes(&self) -> &[Node] {
        match self {
            Arguments::Listed(nodes) => nodes,
            Arguments::Spread(node) => std::slice::from_ref(node),
        }
    }
}
