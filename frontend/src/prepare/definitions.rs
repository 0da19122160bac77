//! Turns each `letrec*` into a block in which everything is bound before it is mentioned.
//!
//! Expressions keep their order. Procedures are split into strongly connected components, each
//! bound just before the first expression that can reach it, or dropped if none can. A variable
//! that can be reached before its definition is declared at that point, or starts with the value
//! of the standard variable that it replaces.

use cranelift_entity::SecondaryMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::tree::{Expr, Program, Statement, Variable, Variables};

pub(crate) fn order_definitions(program: &mut Program) {
    let mut sorter = DefinitionSorter {
        variables: &mut program.variables,
        open: Vec::new(),
        definitions: SecondaryMap::new(),
    };
    sorter.visit(&mut program.body);
}

struct DefinitionSorter<'a> {
    variables: &'a mut Variables,
    /// For each `letrec*` around the walk, and each of its statements up to the one that the walk
    /// is in: the indices of the definitions that the statement mentions.
    open: Vec<Vec<Vec<usize>>>,
    /// The index in `open` of a variable's `letrec*`, and that of its definition.
    definitions: SecondaryMap<Variable, Option<(usize, usize)>>,
}

impl DefinitionSorter<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        if let Expr::Variable(variable, _) | Expr::Assign(variable, _) = *expr
            && let Some((group, index)) = self.definitions[variable]
            && let Some(mentions) = self.open[group].last_mut()
        {
            mentions.push(index);
        }
        let Expr::Letrec(statements, result) = expr else {
            return expr.for_each_child_mut(|child| self.visit(child));
        };
        let group = self.open.len();
        for (index, statement) in statements.iter().enumerate() {
            if let Statement::Bind(variable, _) = *statement {
                self.definitions[variable] = Some((group, index));
            }
        }
        self.open.push(Vec::new());
        for value in values_of(statements).chain([&mut **result]) {
            self.open[group].push(Vec::new());
            self.visit(value);
        }
        let mentions = self.open.swap_remove(group);
        let mut placed = self.start_as_standard(statements, &mentions);
        placed.extend(Schedule::new(std::mem::take(statements), &mentions, self.variables).run());
        *expr = Expr::block(placed, result.take());
    }

    /// Where the program may use a standard name before it defines it anew, turns the definition
    /// into an assignment. Gives the statements that bind those variables at first.
    fn start_as_standard(
        &mut self,
        statements: &mut [Statement],
        mentions: &[Vec<usize>],
    ) -> Vec<Statement> {
        let mut bindings = Vec::new();
        for index in reached_early(statements, mentions, self.variables) {
            if let Statement::Bind(variable, ref mut value) = statements[index]
                && let Some(standard) = self.variables[variable].replaces
            {
                statements[index] =
                    Statement::Effect(Expr::Assign(variable, Box::new(value.take())));
                self.variables[variable].assigned = true;
                let mut first = Expr::variable(standard);
                self.visit(&mut first);
                bindings.push(Statement::Bind(variable, first));
            }
        }
        bindings
    }
}

/// The indices of the definitions that an expression can reach before they have run.
fn reached_early(
    statements: &[Statement],
    mentions: &[Vec<usize>],
    variables: &Variables,
) -> Vec<usize> {
    let is_procedure = |index: usize| is_procedure(&statements[index], variables);
    let (mut reached, mut early) = (vec![false; statements.len()], Vec::new());
    for running in (0..statements.len()).filter(|&index| !is_procedure(index)) {
        let mut stack = mentions[running].clone();
        while let Some(index) = stack.pop() {
            if !std::mem::replace(&mut reached[index], true) {
                early.extend((index >= running).then_some(index));
                stack.extend(mentions[index].iter().filter(|_| is_procedure(index)));
            }
        }
    }
    early
}

fn is_procedure(statement: &Statement, variables: &Variables) -> bool {
    matches!(statement, Statement::Bind(name, Expr::Lambda(_)) if !variables[*name].assigned)
}

fn values_of(statements: &mut [Statement]) -> impl Iterator<Item = &mut Expr> {
    statements.iter_mut().map(|statement| match statement {
        Statement::Effect(value) | Statement::Bind(_, value) | Statement::Initialise(_, value) => {
            value
        }
        _ => unreachable!("no other statement is made in a `letrec*`"),
    })
}

/// The new order of one `letrec*`, in the making.
struct Schedule<'a> {
    /// The statements that have no place yet.
    waiting: Vec<Option<Statement>>,
    /// What each statement mentions, and last what the result does.
    mentions: &'a [Vec<usize>],
    components: Vec<Vec<NodeIndex>>,
    /// For each procedure, its index in `components`.
    component_of: Vec<Option<usize>>,
    placed: Vec<Statement>,
}

impl<'a> Schedule<'a> {
    fn new(
        statements: Vec<Statement>,
        mentions: &'a [Vec<usize>],
        variables: &Variables,
    ) -> Schedule<'a> {
        let is_procedure = |index: usize| is_procedure(&statements[index], variables);
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<_> = statements.iter().map(|_| graph.add_node(())).collect();
        for from in (0..nodes.len()).filter(|&index| is_procedure(index)) {
            graph.extend_with_edges(mentions[from].iter().map(|&to| (nodes[from], nodes[to])));
        }
        let mut components = kosaraju_scc(&graph);
        components.retain(|members| is_procedure(members[0].index()));
        let mut component_of = vec![None; nodes.len()];
        for (component, members) in components.iter_mut().enumerate() {
            members.sort_unstable();
            for member in members.iter() {
                component_of[member.index()] = Some(component);
            }
        }
        Schedule {
            waiting: statements.into_iter().map(Some).collect(),
            mentions,
            components,
            component_of,
            placed: Vec::new(),
        }
    }

    fn run(mut self) -> Vec<Statement> {
        for index in 0..self.waiting.len() {
            if self.component_of[index].is_none() {
                self.provide_for(index);
                self.placed.extend(self.waiting[index].take());
            }
        }
        self.provide_for(self.waiting.len());
        self.placed
    }

    /// Binds all that the statement at `index` mentions.
    fn provide_for(&mut self, index: usize) {
        for &mentioned in &self.mentions[index] {
            match self.component_of[mentioned] {
                Some(component) => self.place_procedures(component),
                None => self.declare(mentioned),
            }
        }
    }

    fn place_procedures(&mut self, component: usize) {
        let members = std::mem::take(&mut self.components[component]);
        let mut group = Vec::new();
        for member in members {
            self.provide_for(member.index());
            if let Some(Statement::Bind(name, Expr::Lambda(lambda))) =
                self.waiting[member.index()].take()
            {
                group.push((name, *lambda));
            }
        }
        if !group.is_empty() {
            self.placed.push(Statement::Procedures(group));
        }
    }

    fn declare(&mut self, index: usize) {
        if let Some(Statement::Bind(variable, ref mut value)) = self.waiting[index] {
            self.placed.push(Statement::Declare(variable));
            self.waiting[index] = Some(Statement::Initialise(variable, value.take()));
        }
    }
}
