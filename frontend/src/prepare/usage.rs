//! How each procedure is used: not at all, as a block, only in calls, or as a value too.
//!
//! Every expression has a continuation: what happens to its value. Procedures that all outside
//! calls enter with one continuation, and that call each other only in tail position, always go on
//! to that continuation. They are contified: they become blocks of the function that it is in.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};

use crate::span::Span;
use crate::tree::{Expr, Lambda, Statement, Variable, VariableKind, Variables};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Usage {
    #[default]
    Unused,
    Contified,
    Called,
    Escapes {
        called: bool,
        /// Where it becomes a value, if there is only one such place.
        only_at: Option<Span>,
    },
}

pub(super) fn usage(body: &Expr, variables: &Variables) -> SecondaryMap<Variable, Usage> {
    let mut finder = UsageFinder {
        variables,
        continuations: PrimaryMap::new(),
        mentions: SecondaryMap::new(),
        usage: SecondaryMap::new(),
    };
    finder.visit_operand(body);
    finder.usage
}

/// Walks blocks backwards, so it has seen all outside uses of a procedure on reaching it.
struct UsageFinder<'a> {
    variables: &'a Variables,
    /// For the body of a block, the continuation that it turned out to have.
    continuations: PrimaryMap<ContinuationId, Option<ContinuationId>>,
    mentions: SecondaryMap<Variable, Mentions>,
    usage: SecondaryMap<Variable, Usage>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ContinuationId(u32);
entity_impl!(ContinuationId);

#[derive(Clone, Default)]
struct Mentions {
    as_value: Vec<Span>,
    /// The continuation and the number of arguments of each call.
    calls: Vec<(ContinuationId, usize)>,
}

impl UsageFinder<'_> {
    fn visit(&mut self, expr: &Expr, next: ContinuationId) {
        match expr {
            Expr::Variable(variable, span) => self.mentions[*variable].as_value.push(*span),
            Expr::Call(operator, operands, _) if let Expr::Variable(callee, _) = **operator => {
                self.mentions[callee].calls.push((next, operands.len()));
                self.visit_operands(operands);
            }
            Expr::If(parts) => {
                self.visit_operand(&parts[0]);
                parts[1..].iter().for_each(|arm| self.visit(arm, next));
            }
            Expr::Or(leading, last) => {
                self.visit_operands(leading);
                self.visit(last, next);
            }
            Expr::Block(statements, result) => {
                self.visit(result, next);
                for statement in statements.iter().rev() {
                    self.visit_statement(statement);
                }
            }
            _ => expr.for_each_child(|child| {
                self.visit_operand(child);
            }),
        }
    }

    /// Visits an expression that has a continuation of its own.
    fn visit_operand(&mut self, expr: &Expr) -> ContinuationId {
        let next = self.continuations.push(None);
        self.visit(expr, next);
        next
    }

    fn visit_operands(&mut self, operands: &[Expr]) {
        for operand in operands {
            self.visit_operand(operand);
        }
    }

    fn visit_statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Declare(_) => {}
            Statement::Effect(value)
            | Statement::Bind(_, value)
            | Statement::Initialise(_, value) => {
                self.visit_operand(value);
            }
            Statement::Procedures(group) => self.visit_procedures(group),
        }
    }

    fn visit_procedures(&mut self, group: &[(Variable, Lambda)]) {
        let is_used =
            |mentions: &Mentions| !(mentions.as_value.is_empty() && mentions.calls.is_empty());
        if !group.iter().any(|(name, _)| is_used(&self.mentions[*name])) {
            return;
        }
        let clauses = group.iter().flat_map(|(_, lambda)| &lambda.clauses);
        let returns: Vec<_> = clauses
            .map(|clause| self.visit_operand(&clause.body))
            .collect();
        for (name, lambda) in group {
            let Mentions { as_value, calls } = &self.mentions[*name];
            let is_accepted = |&(_, count): &(_, usize)| lambda.clause_for(count).is_some();
            // A call with the wrong number of arguments goes through the closure, to fail there.
            self.usage[*name] = if !as_value.is_empty() || !calls.iter().all(is_accepted) {
                let called = calls.iter().any(is_accepted);
                let only_at = as_value.first().copied().filter(|_| as_value.len() == 1);
                Usage::Escapes { called, only_at }
            } else {
                Usage::Called
            };
        }
        let may_contify = |(name, lambda): &(_, _)| self.may_contify(*name, lambda);
        if group.iter().all(may_contify)
            && let Some(next) = self.only_continuation(group, &returns)
        {
            for own in returns {
                self.continuations[own] = Some(next);
            }
            for (name, _) in group {
                self.usage[*name] = Usage::Contified;
            }
        }
    }

    /// A top-level procedure stays a function, which people can find by its name.
    fn may_contify(&self, name: Variable, lambda: &Lambda) -> bool {
        self.usage[name] == Usage::Called
            && self.variables[name].kind == VariableKind::Local
            && !lambda.built_in
            && lambda.clauses.len() == 1
    }

    /// The continuation of all calls of `group`, apart from its own tail calls.
    fn only_continuation(
        &mut self,
        group: &[(Variable, Lambda)],
        returns: &[ContinuationId],
    ) -> Option<ContinuationId> {
        let mut only = None;
        for (name, _) in group {
            for (next, _) in std::mem::take(&mut self.mentions[*name].calls) {
                let next = self.resolve(next);
                let is_own = returns.binary_search(&next).is_ok();
                if !is_own && *only.get_or_insert(next) != next {
                    return None;
                }
            }
        }
        only
    }

    fn resolve(&mut self, next: ContinuationId) -> ContinuationId {
        let Some(outer) = self.continuations[next] else {
            return next;
        };
        let outermost = self.resolve(outer);
        self.continuations[next] = Some(outermost);
        outermost
    }
}
