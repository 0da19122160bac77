//! Names without a binding.
//!
//! Expansion goes on past such a name. It is an error if the program may reach it and `eval` cannot
//! define it, and otherwise a warning.

mod advice;

use hrac_ir::Constant;
use rustc_hash::FxHashSet;

use super::Expander;
use super::environment::{Meaning, Scope};
use crate::error::{Error, ErrorKind, Result};
use crate::span::Span;
use crate::syntax::{Identifier, Syntax};
use crate::tree::{
    Blame, Expr, Statement, Variable, VariableData, VariableKind, for_each_reachable,
};

/// A variable that is mentioned, and that nothing has defined.
pub(crate) struct Unbound {
    /// The top level that lacks it.
    pub(crate) scope: Scope,
    /// The error for its first mention.
    pub(crate) error: Error,
    /// Whether `eval` may define it.
    pub(crate) is_exposed: bool,
    resembles_syntax: bool,
}

impl Expander {
    /// Binds `identifier` at its top level, to a variable that has no value.
    pub(crate) fn undefined_variable(
        &mut self,
        identifier: Identifier,
        span: Span,
    ) -> Result<Variable> {
        let error = self.unbound(identifier, span);
        let (identifier, scope) = self.environment.origin(identifier);
        if self.environment.is_standard(scope) {
            return Err(error.kind(ErrorKind::Limit));
        }
        let name = self.arena.name(identifier).clone();
        let unbound = Unbound {
            scope,
            error,
            is_exposed: false,
            resembles_syntax: self.resembles_syntax(&name),
        };
        let variable = self.variables.push(VariableData {
            name: Some(name),
            kind: VariableKind::TopLevel,
            assigned: true,
            ..VariableData::default()
        });
        let here = std::mem::replace(&mut self.environment.scope, scope);
        self.environment
            .bind(identifier, Meaning::Variable(variable));
        self.environment.scope = here;
        self.unbound.insert(variable, unbound);
        Ok(variable)
    }

    /// The operands of a call. An unbound operator may have been meant as a macro, so what is wrong
    /// with its operands is not reported: the call fails before it evaluates them.
    pub(crate) fn operands(&mut self, operator: &Expr, operands: &[Syntax]) -> Result<Vec<Expr>> {
        let error_count = self.errors.len();
        let expanded = self.expressions(operands)?;
        if let Expr::Variable(variable, _) = operator
            && let Some(unbound) = self.unbound.get(variable)
        {
            self.errors.truncate(error_count);
            if unbound.resembles_syntax {
                let mut silence = |expr: &Expr| self.silenced.extend(mention(expr).map(|it| it.1));
                expanded
                    .iter()
                    .for_each(|it| for_each_expression(it, &mut silence));
            }
        }
        Ok(expanded)
    }

    /// Reports each mention of an unbound name in the whole program, and makes it fail if it is
    /// evaluated. Gives the declarations of the variables.
    pub(crate) fn report_unbound(&mut self, body: &mut Expr) -> Vec<Statement> {
        let unbound = std::mem::take(&mut self.unbound);
        if unbound.is_empty() {
            return Vec::new();
        }
        let mut reachable = FxHashSet::default();
        for_each_reachable(body, |expr| reachable.extend(mention(expr)));
        body.rewrite(&mut |expr| {
            let Some((variable, span)) = mention(expr) else {
                return;
            };
            let Some(Unbound {
                error, is_exposed, ..
            }) = unbound.get(&variable)
            else {
                return;
            };
            let failure = self.failure(error.message.clone(), Expr::UNSPECIFIED, Blame::at(span));
            *expr = if *is_exposed {
                Expr::branch(Expr::is_undefined(variable), failure, expr.take())
            } else {
                failure
            };
            if !self.has_failed_import && !self.silenced.contains(&span) && span != Span::BUILT_IN {
                let kind = if *is_exposed {
                    ErrorKind::LeftToEval
                } else if reachable.contains(&(variable, span)) {
                    ErrorKind::Unbound
                } else {
                    ErrorKind::Unreachable
                };
                self.errors.push(Error {
                    span,
                    kind,
                    ..error.clone()
                });
            }
        });
        let declare = |variable| Statement::Bind(variable, Expr::Constant(Constant::Undefined));
        unbound.into_keys().map(declare).collect()
    }
}

fn mention(expr: &Expr) -> Option<(Variable, Span)> {
    match *expr {
        Expr::Variable(variable, span) => Some((variable, span)),
        _ => None,
    }
}

fn for_each_expression(expr: &Expr, visit: &mut impl FnMut(&Expr)) {
    visit(expr);
    expr.for_each_child(|child| for_each_expression(child, visit));
}
