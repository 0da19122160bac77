//! The variables that each procedure mentions but does not bind.

use std::collections::BTreeSet;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::usage::Usage;
use crate::tree::{Expr, Lambda, Statement, Variable, VariableKind, Variables};

pub(super) type VariableSet = BTreeSet<Variable>;

/// The free variables of each procedure that is used. Top-level procedures are left out of them,
/// since calling one needs nothing.
pub(super) fn free_variables(
    body: &Expr,
    variables: &Variables,
    usage: &SecondaryMap<Variable, Usage>,
) -> FxHashMap<Variable, VariableSet> {
    let mut finder = FreeVariableFinder {
        variables,
        usage,
        level: 0,
        levels: SecondaryMap::new(),
        current: VariableSet::new(),
        finished: FxHashMap::default(),
    };
    finder.visit(body);
    finder.finished
}

struct FreeVariableFinder<'a> {
    variables: &'a Variables,
    usage: &'a SecondaryMap<Variable, Usage>,
    /// How many procedures the walk is inside.
    level: u32,
    /// The level at which each variable is bound.
    levels: SecondaryMap<Variable, u32>,
    /// The free variables of the innermost procedure, so far.
    current: VariableSet,
    finished: FxHashMap<Variable, VariableSet>,
}

impl FreeVariableFinder<'_> {
    fn visit(&mut self, expr: &Expr) {
        match expr {
            Expr::Block(statements, result) => {
                for statement in statements {
                    self.visit_statement(statement);
                }
                return self.visit(result);
            }
            &(Expr::Variable(variable, _)
            | Expr::MaybeUndefined(variable, _)
            | Expr::Assign(variable, _))
                if self.variables[variable].kind == VariableKind::Local
                    || self.usage[variable] == Usage::Unused =>
            {
                self.mention(variable);
            }
            _ => {}
        }
        expr.for_each_child(|child| self.visit(child));
    }

    fn visit_statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Effect(value) | Statement::Initialise(_, value) => self.visit(value),
            Statement::Bind(variable, value) => {
                self.visit(value);
                self.levels[*variable] = self.level;
            }
            Statement::Declare(variable) => self.levels[*variable] = self.level,
            Statement::Procedures(group) if self.usage[group[0].0] == Usage::Unused => {}
            Statement::Procedures(group) => {
                for (name, _) in group {
                    self.levels[*name] = self.level;
                }
                for (name, lambda) in group {
                    self.visit_procedure(*name, lambda);
                }
            }
        }
    }

    fn visit_procedure(&mut self, name: Variable, lambda: &Lambda) {
        let outer = std::mem::take(&mut self.current);
        self.level += 1;
        for clause in &lambda.clauses {
            for &param in &clause.params {
                self.levels[param] = self.level;
            }
            self.visit(&clause.body);
        }
        self.level -= 1;
        let free = std::mem::replace(&mut self.current, outer);
        free.iter().for_each(|&variable| self.mention(variable));
        self.finished.insert(name, free);
    }

    fn mention(&mut self, variable: Variable) {
        if self.levels[variable] < self.level {
            self.current.insert(variable);
        }
    }
}
