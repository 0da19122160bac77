//! The constraint graph of the points-to analysis, and its solver.
//!
//! A node holds the kinds and the locations that may reach it. Sets are bounded: a location that
//! arrives at a full node is merged into the summary of its shape. A closure becomes *unknown*
//! instead, and so does a record once the node has many summaries. The bound shrinks as work is
//! spent, which keeps the cost linear.
//!
//! The loop is its own, and not the dataflow solver's, since a visit passes on only the locations
//! that are new. To pass on whole sets, as a join does, takes 1.5 to 2.3 times as long on large
//! programs.

use std::mem;

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use hrac_ir::{Clause, Func, Kinds, Label, Module, Shape, Site};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::solution::{Contents, LocationData, Node, Solution, represent};
use crate::Budgets;
use crate::analysis::Location;
use crate::dataflow::Worklist;

/// What happens to each location that reaches a node.
#[derive(Clone)]
pub(super) enum Constraint {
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
    /// The locations that the successors and constraints have yet to see.
    fresh: SmallVec<[Location; 4]>,

    /// How many locations it has taken, and how many of them while full.
    arrivals: u16,
    overflow: u8,
    successors: SmallVec<[Node; 4]>,
    constraints: Vec<Constraint>,
}

pub(super) struct Graph<'a> {
    module: &'a Module,
    pub(super) solution: Solution,
    nodes: PrimaryMap<Node, NodeData>,
    queue: Worklist<'a, Node>,
    /// The fields of merged locations, each with the summary's field that has yet to take its place.
    /// To do that at once could recurse deeply.
    merges: Vec<(Node, Node)>,
    /// The edges from the fields of summaries, which many merged locations may ask for.
    summary_edges: FxHashSet<(Node, Node)>,
    summaries: FxHashMap<Option<Shape>, Location>,
    /// The locations of each shape, until it becomes unknown.
    instances: SecondaryMap<Shape, Vec<Location>>,

    /// Everything that goes into an unknown call, and everything that comes out of one.
    unknown_arguments: Node,
    unknown_results: Node,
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
            queue: Worklist::new(),
            merges: Vec::new(),
            summary_edges: FxHashSet::default(),
            summaries: FxHashMap::default(),
            instances: SecondaryMap::new(),

            unknown_arguments: Node::new(0),
            unknown_results: Node::new(0),
            budgets,
            bound: budgets.max_locations(0),
            work: 0,
        };
        graph.unknown_arguments = graph.add_node(Kinds::ANY);
        graph.unknown_results = graph.add_node(Kinds::ANY);
        graph.solution.escape_roots = vec![graph.unknown_arguments, graph.unknown_results];
        // The locations that have names, in their order.
        graph.push_location(None, Kinds::PROCEDURE, 0);
        graph.push_location(None, Kinds::RECORD, 0);
        graph.add_location(Some(Shape::PAIR));
        graph.add_location(None);
        for _ in module.globals.keys() {
            let node = graph.add_node(Kinds::ANY);
            graph.solution.globals.push(node);
            graph.solution.escape_roots.push(node);
        }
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

    /// Adds a location for objects of `shape`, or for vectors.
    pub(super) fn add_location(&mut self, shape: Option<Shape>) -> Location {
        let Some(shape) = shape else {
            return self.push_location(None, Kinds::VECTOR, 1);
        };
        let summary = self.summaries.get(&Some(shape)).copied();
        if let Some(unknown) = summary.filter(|&it| self.solution.locations[it].is_unknown) {
            return unknown;
        }
        let data = &self.module.shapes[shape];
        let location = self.push_location(Some(shape), data.kinds(), data.field_count);
        self.instances[shape].push(location);
        location
    }

    fn push_location(
        &mut self,
        shape: Option<Shape>,
        kinds: Kinds,
        field_count: usize,
    ) -> Location {
        let first_field = self.nodes.next_key();
        for _ in 0..field_count {
            self.add_node(Kinds::ANY);
        }
        let representative = self.solution.locations.next_key();
        self.solution.locations.push(LocationData {
            kinds,
            shape,
            site: Site::UNKNOWN,
            has_members: false,
            length: None,
            first_field,
            representative,
            is_unknown: false,
        })
    }

    /// The location into which those of `shape` are merged. A closure without captures has no other.
    pub(super) fn summary(&mut self, shape: Option<Shape>) -> Location {
        if !self.summaries.contains_key(&shape) {
            let location = self.add_location(shape);
            self.summaries.insert(shape, location);
        }
        self.summaries[&shape]
    }

    pub(super) fn add_kinds(&mut self, node: Node, kinds: Kinds) {
        let kinds = kinds & self.nodes[node].admitted;
        if !self.solution.contents[node].kinds.contains(kinds) {
            self.solution.contents[node].kinds |= kinds;
            self.queue.push(node);
        }
    }

    /// Nearly always the node has the location already, so that test is inlined.
    #[inline(always)]
    pub(super) fn add_object(&mut self, node: Node, location: Location) {
        self.work += 1;
        let data = &self.solution.locations[location];
        let known = &self.solution.contents[node].locations;
        if self.nodes[node].admitted.contains(data.kinds)
            && known.binary_search(&data.representative).is_err()
        {
            self.add_new_object(node, data.representative, data.kinds);
        }
    }

    fn add_new_object(&mut self, node: Node, mut location: Location, kinds: Kinds) {
        let locations = &self.solution.contents[node].locations;
        let arrivals = usize::from(self.nodes[node].arrivals);
        let is_full = locations.len() >= self.bound || arrivals >= self.budgets.max_arrivals();
        if is_full {
            let has_many_summaries =
                usize::from(self.nodes[node].overflow) >= self.budgets.max_merged_locations();
            location = match kinds {
                Kinds::PROCEDURE => self.forget(location, Location::UNKNOWN_PROCEDURE),
                Kinds::RECORD if has_many_summaries => {
                    self.forget(location, Location::UNKNOWN_RECORD)
                }
                _ => self.merge(location),
            };
        }
        let contents = &mut self.solution.contents[node];
        if let Err(place) = contents.locations.binary_search(&location) {
            contents.locations.insert(place, location);
            contents.kinds |= kinds;
            self.nodes[node].fresh.push(location);
            self.nodes[node].arrivals += 1;
            self.nodes[node].overflow += u8::from(is_full);
            self.queue.push(node);
        }
    }

    /// Makes whatever reaches `from` reach `to`.
    pub(super) fn add_edge(&mut self, from: Node, to: Node) {
        self.nodes[from].successors.push(to);
        let Solution {
            contents,
            locations,
            ..
        } = &mut self.solution;
        represent(&mut contents[from].locations, locations);
        let contents = contents[from].clone();
        self.send(contents.kinds, &contents.locations, to);
    }

    fn add_summary_edge(&mut self, field: Node, to: Node) {
        if self.summary_edges.insert((field, to)) {
            self.add_edge(field, to);
        }
    }

    /// Adds a constraint to a node that the solver has yet to visit.
    pub(super) fn add_constraint(&mut self, node: Node, constraint: Constraint) {
        self.nodes[node].constraints.push(constraint);
    }

    pub(super) fn solve(&mut self) {
        let allowance = self.budgets.max_points_to_work(self.nodes.len());
        loop {
            while let Some((own, merged)) = self.merges.pop() {
                let readers = mem::take(&mut self.nodes[own].successors);
                self.add_edge(own, merged);
                for reader in readers {
                    self.add_summary_edge(merged, reader);
                }
            }
            let Some(node) = self.queue.pop() else {
                return;
            };
            self.bound = self.budgets.max_locations(self.work / allowance);

            let mut fresh = mem::take(&mut self.nodes[node].fresh);
            represent(&mut fresh, &self.solution.locations);
            let kinds = self.solution.contents[node].kinds;
            for index in 0..self.nodes[node].successors.len() {
                self.send(kinds, &fresh, self.nodes[node].successors[index]);
            }
            let constraints = mem::take(&mut self.nodes[node].constraints);
            for constraint in &constraints {
                fresh
                    .iter()
                    .for_each(|&location| self.apply(constraint, location));
            }
            self.nodes[node].constraints = constraints;
        }
    }

    /// The solution, once the graph is solved.
    pub(super) fn finish(mut self) -> Solution {
        let contents = &self.solution.contents;
        let has_string = |node: Node| contents[node].kinds.contains(Kinds::STRING);
        for (from, data) in self.nodes.iter().filter(|it| has_string(it.0)) {
            let targets = data.successors.iter().filter(|&&to| has_string(to));
            self.solution
                .string_edges
                .extend(targets.map(|&to| (from, to)));
        }
        self.solution
    }

    fn send(&mut self, kinds: Kinds, locations: &[Location], to: Node) {
        self.add_kinds(to, kinds - Kinds::COMPOUND);
        for &location in locations {
            self.add_object(to, location);
        }
    }

    fn apply(&mut self, constraint: &Constraint, location: Location) {
        let location = self.solution.locations[location].representative;
        match *constraint {
            Constraint::Load(label, result) => {
                let shape = self.solution.locations[location].shape;
                let is_summary = self.summaries.get(&shape) == Some(&location);
                match self.field(location, label) {
                    Some(field) if is_summary => self.add_summary_edge(field, result),
                    Some(field) => self.add_edge(field, result),
                    None => {}
                }
            }
            Constraint::Store(label, stored) => {
                if let Some(field) = self.field(location, label) {
                    self.add_edge(stored, field);
                }
            }
            Constraint::Call(ref arguments, result) => self.call(location, arguments, result),
        }
    }

    /// The node of a field, if the objects of `location` may have it.
    fn field(&mut self, mut location: Location, label: Label) -> Option<Node> {
        if location.is_unknown() {
            let kinds = self.solution.locations[location].kinds;
            let may_be_it = |&shape: &Shape| self.module.shapes[shape].kinds() == kinds;
            location = self.summary(Some(self.module.labels[label].shape.filter(may_be_it)?));
        }
        self.solution.field(location, label, self.module)
    }

    fn call(&mut self, callee: Location, arguments: &Arguments, result: Node) {
        if callee == Location::UNKNOWN_PROCEDURE {
            for &argument in arguments.nodes() {
                self.add_edge(argument, self.unknown_arguments);
            }
            return self.add_edge(self.unknown_results, result);
        }
        let Some(shape) = self.solution.locations[callee].shape else {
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

    fn enter(&mut self, closure: Location, clause: Clause, arguments: &Arguments) {
        let params = self.module.functions[clause.function].params().iter();
        let params: Vec<Node> = params
            .map(|&param| self.solution.value(clause.function, param))
            .collect();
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
                self.apply(&Constraint::Store(Label::CAR, argument), list);
            }
        }
    }

    fn rest_list(&mut self, func: Func, param: Node) -> Location {
        if let Some(location) = self.solution.rest_lists[func] {
            return location;
        }
        let (location, list) = (
            self.add_location(Some(Shape::PAIR)),
            self.add_node(Kinds::ANY),
        );
        self.solution.rest_lists[func] = Some(location);
        self.add_kinds(list, Kinds::EMPTY);
        self.add_object(list, location);
        self.apply(&Constraint::Store(Label::CDR, list), location);
        self.add_edge(list, param);
        location
    }

    /// Merges `location` into the summary of its shape, and gives that.
    fn merge(&mut self, location: Location) -> Location {
        if location.is_unknown() {
            return location;
        }
        let summary = self.summary(self.solution.locations[location].shape);
        if summary != self.solution.locations[location].representative {
            let merged = self.solution.fields(summary, self.module);
            for ((_, own), (_, merged)) in self.solution.fields(location, self.module).zip(merged) {
                self.merges.push((own, merged));
            }
            let locations = &mut self.solution.locations;
            locations[summary].has_members = true;
            locations[location].representative = summary;
            locations[location].first_field = locations[summary].first_field;
        }
        summary
    }

    /// Lets `unknown` stand for `location`, and gives that. All the locations of the shape are merged,
    /// so that a known one never hides an unknown one.
    fn forget(&mut self, location: Location, unknown: Location) -> Location {
        let Some(shape) = self.solution.locations[location].shape else {
            return unknown;
        };
        let summary = self.merge(location);
        if !mem::replace(&mut self.solution.locations[summary].is_unknown, true) {
            for instance in mem::take(&mut self.instances[shape]) {
                self.merge(instance);
            }
            // The calls are wired by the solver's loop, so that this never recurses deeply.
            let callee = self.add_node(Kinds::PROCEDURE);
            let arguments = Arguments::Spread(self.unknown_arguments);
            self.add_constraint(callee, Constraint::Call(arguments, self.unknown_results));
            self.add_object(callee, summary);
        }
        unknown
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
