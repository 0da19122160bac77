//! The constraint graph of the flow analysis, and its solver.
//!
//! A node holds the kinds and the origins that may reach it. Sets are bounded: an origin that
//! arrives at a full node is merged into the summary of its shape, and a closure becomes
//! [`Origin::UNKNOWN_PROCEDURE`]. The bound shrinks as work is spent, which keeps the cost linear.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
use hrac_ir::{Clause, Func, Kinds, Label, Module, Shape, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const FIRST_BOUND: usize = 128;
const LAST_BOUND: usize = 2;
/// The bound falls to a quarter after this much work for each value of the program, or after the minimum.
const WORK_PER_VALUE: usize = 6;
const MINIMUM_WORK: usize = 250_000;

/// A place that holds values: an SSA value, a global, or one field of one origin.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Node(u32);
entity_impl!(Node, "node");

/// Stands for all the objects that one instruction allocates, or for a summary of several.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Origin(u32);
entity_impl!(Origin, "origin");

impl Origin {
    /// Any closure that has escaped the analysis.
    pub(crate) const UNKNOWN_PROCEDURE: Origin = Origin(0);
}

pub(super) struct OriginData {
    pub(super) kinds: Kinds,
    /// None for vectors and the unknown procedure.
    pub(super) shape: Option<Shape>,
    /// The node of the first field. The others follow in order.
    first_field: Node,
    /// Itself, or the summary that it was merged into.
    pub(super) representative: Origin,
    /// Whether it is a closure that unknown calls may enter.
    pub(super) escaped: bool,
}

#[derive(Clone, Default)]
pub(super) struct Contents {
    pub(super) kinds: Kinds,
    /// In increasing order.
    pub(super) origins: SmallVec<[Origin; 4]>,
}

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
    successors: SmallVec<[Node; 4]>,
    uses: Vec<Use>,
}

/// The nodes and origins of a module. This much outlives the solver.
#[derive(Default)]
pub(super) struct Solution {
    pub(super) contents: PrimaryMap<Node, Contents>,
    pub(super) origins: PrimaryMap<Origin, OriginData>,
    /// Each function has a node for its result, followed by one for each value.
    results: PrimaryMap<Func, Node>,
}

impl Solution {
    pub(super) fn result(&self, func: Func) -> Node {
        self.results[func]
    }

    pub(super) fn value(&self, func: Func, value: Value) -> Node {
        Node::new(self.results[func].index() + 1 + value.index())
    }

    /// The node of a field, if the objects of `origin` have it.
    pub(super) fn field(&self, origin: Origin, label: Label, module: &Module) -> Option<Node> {
        let data = &self.origins[origin];
        let has_it =
            data.shape == module.labels[label].shape && origin != Origin::UNKNOWN_PROCEDURE;
        has_it.then(|| Node::new(data.first_field.index() + module.field_index(label)))
    }

    /// The nodes of all the fields of `origin`, with their labels.
    pub(super) fn fields(
        &self,
        origin: Origin,
        module: &Module,
    ) -> impl Iterator<Item = (Label, Node)> + use<> {
        let data = &self.origins[origin];
        let (label, count) = match data.shape.map(|shape| &module.shapes[shape]) {
            Some(shape) => (shape.first_label, shape.field_count),
            None => (Label::ELEMENT, usize::from(data.kinds == Kinds::VECTOR)),
        };
        let (label, node) = (label.index(), data.first_field.index());
        (0..count).map(move |index| (Label::new(label + index), Node::new(node + index)))
    }
}

pub(super) struct Graph<'a> {
    module: &'a Module,
    pub(super) solution: Solution,
    nodes: PrimaryMap<Node, NodeData>,
    queue: std::collections::VecDeque<Node>,
    /// Edges between the fields of merged origins. Adding them at once could recurse deeply.
    merges: Vec<(Node, Node)>,
    summaries: FxHashMap<Option<Shape>, Origin>,
    rest_lists: SecondaryMap<Func, Option<Origin>>,
    /// Everything that goes into an unknown call, and everything that comes out of one.
    pub(super) unknown_arguments: Node,
    pub(super) unknown_results: Node,
    bound: usize,
    work: usize,
}

impl<'a> Graph<'a> {
    pub(super) fn new(module: &'a Module) -> Graph<'a> {
        let mut graph = Graph {
            module,
            solution: Solution::default(),
            nodes: PrimaryMap::new(),
            queue: Default::default(),
            merges: Vec::new(),
            summaries: FxHashMap::default(),
            rest_lists: SecondaryMap::new(),
            unknown_arguments: Node(0),
            unknown_results: Node(0),
            bound: FIRST_BOUND,
            work: 0,
        };
        graph.unknown_arguments = graph.add_node(Kinds::ANY);
        graph.unknown_results = graph.add_node(Kinds::ANY);
        graph.push_origin(None, Kinds::PROCEDURE, 0);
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
        match shape.map(|shape| &self.module.shapes[shape]) {
            Some(data) => self.push_origin(shape, data.kinds(), data.field_count),
            None => self.push_origin(None, Kinds::VECTOR, 1),
        }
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
        if origins.len() >= self.bound {
            origin = self.blur(origin);
        }
        let contents = &mut self.solution.contents[node];
        if let Err(place) = contents.origins.binary_search(&origin) {
            contents.origins.insert(place, origin);
            contents.kinds |= kinds;
            self.nodes[node].fresh.push(origin);
            self.enqueue(node);
        }
    }

    /// Makes whatever reaches `from` reach `to`.
    pub(super) fn add_edge(&mut self, from: Node, to: Node) {
        self.nodes[from].successors.push(to);
        let contents = self.solution.contents[from].clone();
        self.send(contents.kinds, &contents.origins, to);
    }

    /// Adds a use to a node that the solver has yet to visit.
    pub(super) fn add_use(&mut self, node: Node, what: Use) {
        self.nodes[node].uses.push(what);
    }

    pub(super) fn solve(&mut self) {
        let allowance = (self.nodes.len() * WORK_PER_VALUE).max(MINIMUM_WORK);
        loop {
            while let Some((from, to)) = self.merges.pop() {
                self.add_edge(from, to);
            }
            let Some(node) = self.queue.pop_front() else {
                return;
            };
            self.bound = (FIRST_BOUND >> (2 * (self.work / allowance).min(4))).max(LAST_BOUND);
            self.nodes[node].queued = false;
            let fresh = std::mem::take(&mut self.nodes[node].fresh);
            let kinds = self.solution.contents[node].kinds;
            for index in 0..self.nodes[node].successors.len() {
                self.send(kinds, &fresh, self.nodes[node].successors[index]);
            }
            let uses = std::mem::take(&mut self.nodes[node].uses);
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
        if !std::mem::replace(&mut self.nodes[node].queued, true) {
            self.queue.push_back(node);
        }
    }

    fn apply(&mut self, what: &Use, origin: Origin) {
        let origin = self.solution.origins[origin].representative;
        match *what {
            Use::Load(label, result) => {
                if let Some(field) = self.solution.field(origin, label, self.module) {
                    self.add_edge(field, result);
                }
            }
            Use::Store(label, stored) => {
                if let Some(field) = self.solution.field(origin, label, self.module) {
                    self.add_edge(stored, field);
                }
            }
            Use::Call(ref arguments, result) => self.call(origin, arguments, result),
        }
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

    /// Gives an origin that stands for `origin` and for others like it.
    fn blur(&mut self, origin: Origin) -> Origin {
        let OriginData { kinds, shape, .. } = self.solution.origins[origin];
        if kinds == Kinds::PROCEDURE {
            let escaped = std::mem::replace(&mut self.solution.origins[origin].escaped, true);
            if !escaped && shape.is_some() {
                // The calls are wired by the solver's loop, so that this never recurses deeply.
                let callee = self.add_node(Kinds::ANY);
                let arguments = Arguments::Spread(self.unknown_arguments);
                self.add_use(callee, Use::Call(arguments, self.unknown_results));
                self.add_object(callee, origin);
            }
            return Origin::UNKNOWN_PROCEDURE;
        }
        let summary = self.summary(shape);
        if summary != origin {
            self.solution.origins[origin].representative = summary;
            let merged = self.solution.fields(summary, self.module);
            for ((_, own), (_, merged)) in self.solution.fields(origin, self.module).zip(merged) {
                self.merges.extend([(own, merged), (merged, own)]);
            }
        }
        summary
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
