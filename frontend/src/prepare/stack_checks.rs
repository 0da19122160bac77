//! Lets a REPL stop a recursion in compiled code before it fills the stack.
//!
//! A procedure is *shallow* if it calls only other shallow procedures, and itself in tail position.
//! A clause that waits for any other procedure starts with a check. The anonymous procedures of
//! `lib/scheme` get none: they are the evaluator's steps, and an evaluated procedure has its own.

use hrac_ir::Op;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{Blame, Expr, Program, Statement, Variable, Variables};

pub(super) fn insert_stack_checks(program: &mut Program) {
    if let Some(check) = program.stack_check {
        let mut inserter = Inserter {
            check,
            variables: &program.variables,
            callees: FxHashMap::default(),
            shallow: FxHashSet::default(),
        };
        inserter.note_procedures(&program.body);
        inserter.visit(&mut program.body, false);
    }
}

struct Inserter<'a> {
    check: Variable,
    variables: &'a Variables,
    /// What each known procedure calls, until it is known whether the procedure is shallow.
    callees: FxHashMap<Variable, Vec<Call>>,
    shallow: FxHashSet<Variable>,
}

struct Call {
    /// None unless the operator is a variable.
    callee: Option<Variable>,
    is_tail: bool,
}

impl Inserter<'_> {
    fn note_procedures(&mut self, expr: &Expr) {
        if let Expr::Block(statements, _) | Expr::Letrec(statements, _) = expr {
            for statement in statements {
                if let Statement::Bind(name, Expr::Lambda(lambda)) = statement
                    && !self.variables[*name].assigned
                {
                    let calls = self.callees.entry(*name).or_default();
                    for clause in &lambda.clauses {
                        add_calls(&clause.body, true, calls);
                    }
                    calls.retain(|call| !(call.is_tail && call.callee == Some(*name)));
                }
            }
        }
        expr.for_each_child(|child| self.note_procedures(child));
    }

    fn is_shallow(&mut self, callee: Option<Variable>) -> bool {
        let Some(callee) = callee else { return false };
        // A recursion finds its procedure in neither table.
        if let Some(calls) = self.callees.remove(&callee)
            && calls.iter().all(|call| self.is_shallow(call.callee))
        {
            self.shallow.insert(callee);
        }
        self.shallow.contains(&callee)
    }

    fn visit(&mut self, expr: &mut Expr, in_core: bool) {
        if let Expr::Letrec(statements, result) = expr {
            for statement in statements {
                match statement {
                    Statement::Bind(name, value) => {
                        self.visit(value, in_core || self.variables[*name].is_core);
                    }
                    Statement::Effect(value) | Statement::Initialise(_, value) => {
                        self.visit(value, in_core);
                    }
                    Statement::Declare(_) | Statement::Procedures(_) => {}
                }
            }
            return self.visit(result, in_core);
        }
        expr.for_each_child_mut(|child| self.visit(child, in_core));
        if let Expr::Lambda(lambda) = expr
            && (lambda.name.is_some() || !in_core)
        {
            for clause in &mut lambda.clauses {
                let mut calls = Vec::new();
                add_calls(&clause.body, true, &mut calls);
                if !calls
                    .iter()
                    .all(|it| it.is_tail || self.is_shallow(it.callee))
                {
                    let check = Expr::call(Expr::variable(self.check), Vec::new(), Blame::CALLER);
                    clause.body = Expr::block(vec![Statement::Effect(check)], clause.body.take());
                }
            }
        }
    }
}

/// Adds the calls that `expr` makes itself, and not in a procedure within it.
fn add_calls(expr: &Expr, is_tail: bool, calls: &mut Vec<Call>) {
    let callee = match expr {
        Expr::Lambda(_) => return,
        Expr::Call(operator, ..) if let Expr::Variable(callee, _) = **operator => {
            Some(Some(callee))
        }
        Expr::Call(..) | Expr::Op(Op::Apply | Op::Catch, ..) => Some(None),
        _ => None,
    };
    calls.extend(callee.map(|callee| Call { callee, is_tail }));
    expr.for_each_child(|child| {
        let gives_result = match expr {
            Expr::If(parts) => !std::ptr::eq(child, &parts[0]),
            Expr::Or(_, last) | Expr::Block(_, last) | Expr::Letrec(_, last) => {
                std::ptr::eq(child, &**last)
            }
            _ => false,
        };
        add_calls(child, is_tail && gives_result, calls);
    });
}
