//! How procedures get at the variables around them, and so how those are stored.
//!
//! A procedure that is only ever called takes its free variables as further arguments, or one
//! record of them if they are many. One that escapes is a flat closure. Top-level variables are
//! never captured: those that a function mentions become globals.

use std::collections::BTreeSet;
use std::rc::Rc;

use cranelift_entity::SecondaryMap;

use super::inlining::inlined_sizes;
use super::usage::{Usage, usage};
use super::{Plan, Procedure, Representation, Storage};
use crate::tree::{Expr, Lambda, Place, Statement, Variable, VariableData, Variables};

/// The most parameters that lifting may bring a procedure to. More would not fit in registers.
const MAX_PARAMS: usize = 8;

pub(crate) fn plan<'a>(body: &'a Expr, variables: &mut Variables) -> Plan<'a> {
    let mut planner = Planner {
        usage: usage(body, variables),
        variables,
        plan: Plan::default(),
        level: 0,
        levels: SecondaryMap::new(),
        free: Set::new(),
    };
    planner.visit(body);
    planner.plan
}

type Set = BTreeSet<Variable>;
type Group = [(Variable, Lambda)];

struct Planner<'a, 'v> {
    variables: &'v mut Variables,
    usage: SecondaryMap<Variable, Usage>,
    plan: Plan<'a>,
    /// How many procedures the walk is inside.
    level: u32,
    /// The level at which each variable is bound.
    levels: SecondaryMap<Variable, u32>,
    /// What the innermost procedure needs from outside, so far.
    free: Set,
}

impl<'a> Planner<'a, '_> {
    fn visit(&mut self, expr: &'a Expr) {
        match expr {
            Expr::Block(statements, result) => {
                statements
                    .iter()
                    .for_each(|statement| self.visit_statement(statement));
                return self.visit(result);
            }
            Expr::Variable(variable, _) | Expr::Unsure(variable, _) | Expr::Assign(variable, _) => {
                self.mention(*variable);
            }
            _ => {}
        }
        expr.for_each_child(|child| self.visit(child));
    }

    fn visit_statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Effect(value) | Statement::Initialise(_, value) => self.visit(value),
            Statement::Bind(variable, value) => {
                self.visit(value);
                self.bind(*variable);
            }
            Statement::Declare(variable) => {
                self.bind(*variable);
                self.plan.storage[*variable] = Storage::Mutable;
            }
            Statement::Procedures(group) if self.usage[group[0].0] == Usage::Unused => {}
            Statement::Procedures(group) => self.visit_procedures(group),
        }
    }

    fn bind(&mut self, variable: Variable) {
        self.levels[variable] = self.level;
        if self.variables[variable].assigned {
            self.plan.storage[variable] = Storage::Mutable;
        }
    }

    fn mention(&mut self, variable: Variable) {
        let needs = match self
            .plan
            .procedures
            .get(&variable)
            .map(|known| &known.representation)
        {
            None | Some(Representation::Closure(_)) => std::slice::from_ref(&variable),
            Some(representation) => representation.needs(),
        };
        (self.free).extend(
            needs
                .iter()
                .filter(|&&needed| self.levels[needed] < self.level),
        );
    }

    fn visit_procedures(&mut self, group: &'a Group) {
        let members: Set = group.iter().map(|&(name, _)| name).collect();
        members.iter().for_each(|&name| self.bind(name));
        let mut free: Vec<Set> = group
            .iter()
            .map(|(_, lambda)| self.free_variables(lambda))
            .collect();
        let is_block = self.usage[group[0].0] == Usage::Block;
        if !is_block {
            for set in &mut free {
                set.retain(|variable| members.contains(variable) || self.capture(*variable));
            }
        }
        let outer: Set = free
            .iter()
            .flat_map(|set| set.iter().filter(|name| !members.contains(name)))
            .copied()
            .collect();
        let representations = if is_block || outer.is_empty() {
            let outer: Rc<[Variable]> = outer.into_iter().collect();
            let representation = if is_block {
                Representation::Block
            } else {
                Representation::Lifted
            };
            group
                .iter()
                .map(|_| representation(outer.clone()))
                .collect()
        } else {
            self.represent(group, &free)
        };

        let procedures =
            group
                .iter()
                .zip(representations)
                .map(|((name, lambda), representation)| {
                    let inlined = match representation {
                        Representation::Lifted(_) => inlined_sizes(lambda, &self.plan),
                        _ => vec![None; lambda.clauses.len()],
                    };
                    let called = self.usage[*name] != Usage::Escapes { called: false };
                    (
                        *name,
                        Procedure {
                            lambda,
                            representation,
                            called,
                            inlined,
                        },
                    )
                });
        let procedures: Vec<_> = procedures.collect();
        self.plan.procedures.extend(procedures);
    }

    /// Until the procedures of a group are planned, their mentions of each other are among these.
    fn free_variables(&mut self, lambda: &'a Lambda) -> Set {
        let outer = std::mem::take(&mut self.free);
        self.level += 1;
        for clause in &lambda.clauses {
            clause.params.iter().for_each(|&param| self.bind(param));
            self.visit(&clause.body);
        }
        self.level -= 1;
        std::mem::replace(&mut self.free, outer)
    }

    /// Notes that a second function uses `variable`. False if that needs no capture.
    fn capture(&mut self, variable: Variable) -> bool {
        let storage = &mut self.plan.storage[variable];
        if self.variables[variable].place != Place::Local {
            *storage = Storage::Global;
        } else if *storage == Storage::Mutable {
            *storage = Storage::Boxed;
        }
        *storage != Storage::Global
    }

    /// The representations of a group that has free variables.
    ///
    /// The shared record is made first, and then the closures in order. A closure that is wanted
    /// before it is made gets a box, so no capture ever changes.
    fn represent(&mut self, group: &Group, free: &[Set]) -> Vec<Representation> {
        let names = || group.iter().map(|&(name, _)| name);
        let lifted: Set = names()
            .filter(|&name| self.usage[name] == Usage::Called)
            .collect();
        let wanted = names().zip(free).filter(|(name, _)| lifted.contains(name));
        let wanted: Set = wanted
            .flat_map(|(_, set)| set)
            .filter(|name| !lifted.contains(name))
            .copied()
            .collect();
        let mut extras: Rc<[Variable]> = wanted.into_iter().collect();

        let lambdas = group.iter().filter(|(name, _)| lifted.contains(name));
        let clauses = lambdas.flat_map(|(_, lambda)| &lambda.clauses);
        let params = clauses.map(|clause| clause.params.len()).max().unwrap_or(0);
        let mut unmade: Set = names().filter(|name| !lifted.contains(name)).collect();
        let environment = (extras.len() > 1 && params + extras.len() > MAX_PARAMS).then(|| {
            let environment = self.variables.push(VariableData::default());
            self.bind(environment);
            self.store(&extras, &unmade);
            let fields = std::mem::replace(&mut extras, Rc::new([environment]));
            self.plan.environments.insert(environment, fields);
            environment
        });

        let represent = |(name, free): (Variable, &Set)| {
            if lifted.contains(&name) {
                return environment.map_or(
                    Representation::Lifted(extras.clone()),
                    Representation::Shared,
                );
            }
            let mut captures: Set = free
                .iter()
                .copied()
                .filter(|other| !lifted.contains(other))
                .collect();
            if captures.len() < free.len() {
                captures.extend(extras.iter());
            }
            unmade.remove(&name);
            if self.plan.storage[name] != Storage::Boxed {
                // Its code is given the closure itself.
                captures.remove(&name);
            }
            let captures: Rc<[Variable]> = captures.into_iter().collect();
            self.store(&captures, &unmade);
            Representation::Closure(captures)
        };
        names().zip(free).map(represent).collect()
    }

    /// Notes that an object is made here with these fields, before the closures in `unmade`.
    fn store(&mut self, fields: &[Variable], unmade: &Set) {
        for &field in fields {
            if unmade.contains(&field) {
                self.plan.storage[field] = Storage::Boxed;
            }
            self.mention(field);
        }
    }
}
