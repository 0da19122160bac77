//! How procedures get at the variables around them, and so how those are stored.
//!
//! This is closure conversion. A procedure that is only ever called is lambda-lifted: it takes its
//! free variables as further arguments, or one record of them if they are many. One that escapes
//! is a flat closure. Top-level variables are never captured: those that a function mentions
//! become globals.

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::free::{VariableSet, free_variables};
use super::inlining::inlined_sizes;
use super::usage::{Usage, usage};
use super::{Plan, Procedure, Representation, Storage};
use crate::tree::{Expr, Lambda, Statement, Variable, VariableData, VariableKind, Variables};

/// The most parameters that lifting may bring a procedure to. More would not fit in registers.
const MAX_PARAMS: usize = 8;

pub(crate) fn plan<'a>(body: &'a Expr, variables: &mut Variables, is_reentrant: bool) -> Plan<'a> {
    let mut plan = Plan {
        is_reentrant,
        ..Plan::default()
    };
    for (variable, _) in variables.iter().filter(|(_, data)| data.assigned) {
        plan.storage[variable] = plan.changing_storage();
    }
    let usage = usage(body, variables);
    let free = free_variables(body, variables, &usage);
    let mut planner = Planner {
        variables,
        usage,
        free,
        plan,
    };
    planner.visit(body);
    planner.plan
}

type Group = [(Variable, Lambda)];

/// Plans each procedure before those that are inside it or come after it.
struct Planner<'a, 'v> {
    variables: &'v mut Variables,
    usage: SecondaryMap<Variable, Usage>,
    free: FxHashMap<Variable, VariableSet>,
    plan: Plan<'a>,
}

impl<'a> Planner<'a, '_> {
    fn visit(&mut self, expr: &'a Expr) {
        let Expr::Block(statements, result) = expr else {
            return expr.for_each_child(|child| self.visit(child));
        };
        for statement in statements {
            match statement {
                Statement::Effect(value) | Statement::Initialise(_, value) => self.visit(value),
                &Statement::Bind(variable, ref value) => {
                    self.visit(value);
                    // A definition that runs again assigns to the same variable.
                    if self.plan.is_reentrant
                        && self.variables[variable].kind == VariableKind::TopLevel
                    {
                        self.plan.storage[variable] = Storage::Global;
                    }
                }
                &Statement::Declare(variable) => {
                    self.plan.storage[variable] = self.plan.changing_storage();
                }
                Statement::Procedures(group) if self.usage[group[0].0] == Usage::Unused => {}
                Statement::Procedures(group) => {
                    self.plan_group(group);
                    let clauses = group.iter().flat_map(|(_, lambda)| &lambda.clauses);
                    clauses.for_each(|clause| self.visit(&clause.body));
                }
            }
        }
        self.visit(result);
    }

    fn plan_group(&mut self, group: &'a Group) {
        let members: VariableSet = group.iter().map(|&(name, _)| name).collect();
        let is_contified = self.usage[group[0].0] == Usage::Contified;
        let mut needs: Vec<VariableSet> = group.iter().map(|&(name, _)| self.needs(name)).collect();
        if !is_contified {
            for set in &mut needs {
                set.retain(|&variable| self.capture(variable));
            }
        }
        let outer = needs.iter().flat_map(|set| set.difference(&members));
        let outer: Rc<[Variable]> = outer
            .copied()
            .collect::<VariableSet>()
            .into_iter()
            .collect();
        let for_all = |representation| vec![representation; group.len()];
        let representations = if is_contified {
            for_all(Representation::Contified(outer))
        } else if outer.is_empty() {
            for_all(Representation::Lifted(outer))
        } else {
            self.represent(group, &needs)
        };

        for ((name, lambda), representation) in group.iter().zip(representations) {
            let inlined = match representation {
                Representation::Lifted(_) => inlined_sizes(lambda, &self.plan),
                _ => vec![None; lambda.clauses.len()],
            };
            let (called, escapes_only_at) = match self.usage[*name] {
                Usage::Escapes { called, only_at } => (called, only_at),
                _ => (true, None),
            };
            let procedure = Procedure {
                lambda,
                representation,
                called,
                escapes_only_at,
                inlined,
            };
            self.plan.procedures.insert(*name, procedure);
        }
    }

    /// The free variables of a procedure. One that is itself a procedure without a closure is
    /// replaced by the variables that a call of it needs.
    fn needs(&self, procedure: Variable) -> VariableSet {
        let needs = self.free[&procedure].iter().flat_map(|variable| {
            let planned = self.plan.procedures.get(variable);
            match planned.map(|known| &known.representation) {
                None | Some(Representation::Closure(_)) => std::slice::from_ref(variable),
                Some(representation) => representation.needs(),
            }
        });
        needs.copied().collect()
    }

    /// Notes that a second function uses `variable`. False if that needs no capture.
    fn capture(&mut self, variable: Variable) -> bool {
        let storage = &mut self.plan.storage[variable];
        if self.variables[variable].kind != VariableKind::Local {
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
    fn represent(&mut self, group: &Group, free: &[VariableSet]) -> Vec<Representation> {
        let names = || group.iter().map(|&(name, _)| name);
        let lifted: VariableSet = names()
            .filter(|&name| self.usage[name] == Usage::Called)
            .collect();
        let wanted = names().zip(free).filter(|(name, _)| lifted.contains(name));
        let wanted = wanted.flat_map(|(_, set)| set.difference(&lifted));
        let wanted: VariableSet = wanted.copied().collect();
        let mut extras: Rc<[Variable]> = wanted.into_iter().collect();

        let lambdas = group.iter().filter(|(name, _)| lifted.contains(name));
        let clauses = lambdas.flat_map(|(_, lambda)| &lambda.clauses);
        let params = clauses.map(|clause| clause.params.len()).max().unwrap_or(0);
        let mut unallocated: VariableSet = names().filter(|name| !lifted.contains(name)).collect();
        let environment = (extras.len() > 1 && params + extras.len() > MAX_PARAMS).then(|| {
            let environment = self.variables.push(VariableData::default());
            self.store(&extras, &unallocated);
            let fields = std::mem::replace(&mut extras, Rc::new([environment]));
            self.plan.environments.insert(environment, fields);
            environment
        });

        let represent = |(name, free): (Variable, &VariableSet)| {
            if lifted.contains(&name) {
                return environment.map_or(
                    Representation::Lifted(extras.clone()),
                    Representation::Environment,
                );
            }
            let mut captures = free - &lifted;
            if captures.len() < free.len() {
                captures.extend(extras.iter());
            }
            unallocated.remove(&name);
            if self.plan.storage[name] != Storage::Boxed {
                // Its code is given the closure itself.
                captures.remove(&name);
            }
            let captures: Rc<[Variable]> = captures.into_iter().collect();
            self.store(&captures, &unallocated);
            Representation::Closure(captures)
        };
        names().zip(free).map(represent).collect()
    }

    /// Notes that an object is made here with these fields, before the closures in `unallocated`.
    fn store(&mut self, fields: &[Variable], unallocated: &VariableSet) {
        for &field in fields.iter().filter(|field| unallocated.contains(field)) {
            self.plan.storage[field] = Storage::Boxed;
        }
    }
}
