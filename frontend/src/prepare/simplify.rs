//! Rewrites that make procedures and constants known where they are used.
//!
//! Constants and other names for procedures are propagated, each `lambda` gets a variable, and
//! calls of standard procedures with any number of arguments become operations on two. A built-in
//! procedure that is passed to `map` or its like gets a call of its own, for a failure to blame.
//! Arithmetic on constants, and all inlining of the user's procedures, are left to the optimiser.

use hrac_ir::{Class, Constant, Kinds, Module, Op, Prim};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::tree::{
    Blame, Clause, Expr, Lambda, Program, Statement, Variable, VariableData, Variables,
};

/// The standard procedures that only call their first argument, with as many values as they have
/// other arguments.
#[rustfmt::skip]
const TRAVERSALS: &[&str] = &[
    "any", "append-map", "every", "filter", "filter-map", "find", "fold", "fold-left", "fold-right",
    "for-each", "map", "partition", "reduce", "remove", "string-for-each", "string-map",
    "vector-for-each", "vector-map",
];

pub(crate) fn simplify(program: &mut Program) {
    let mut simplifier = Simplifier {
        variables: &mut program.variables,
        module: &program.module,
        known: FxHashMap::default(),
        undefined: FxHashSet::default(),
        built_in: FxHashSet::default(),
    };
    simplifier.visit(&mut program.body);
}

struct Simplifier<'a> {
    variables: &'a mut Variables,
    module: &'a Module,
    known: FxHashMap<Variable, KnownValue>,
    /// The declared variables whose definitions the walk has not passed.
    undefined: FxHashSet<Variable>,
    /// The known procedures that are built in.
    built_in: FxHashSet<Variable>,
}

/// The value of a variable that never changes.
#[derive(Clone, Copy)]
enum KnownValue {
    Constant(Constant),
    Procedure(Variable),
}

impl Simplifier<'_> {
    fn visit(&mut self, expr: &mut Expr) {
        match expr {
            &mut Expr::Variable(variable, span) => match self.known.get(&variable) {
                Some(&KnownValue::Constant(constant)) => *expr = Expr::Constant(constant),
                Some(&KnownValue::Procedure(procedure)) => *expr = Expr::Variable(procedure, span),
                None if self.undefined.contains(&variable) => {
                    *expr = Expr::MaybeUndefined(variable, span)
                }
                None => {}
            },
            Expr::Lambda(_) => {
                let name = self.temporary();
                let binding = Statement::Bind(name, expr.take());
                *expr = Expr::block(vec![binding], Expr::variable(name));
                self.visit(expr);
            }
            Expr::Block(statements, result) => {
                statements.retain_mut(|statement| self.visit_statement(statement));
                self.visit(result);
                *expr = Expr::block(std::mem::take(statements), result.take());
            }
            Expr::Call(operator, operands, blame) => {
                if let Expr::Lambda(lambda) = &mut **operator
                    && let Some(block) = beta_reduce(lambda, operands, blame, self.variables)
                {
                    *expr = block;
                    return self.visit(expr);
                }
                self.visit(operator);
                operands.iter_mut().for_each(|operand| self.visit(operand));
                if let Expr::Variable(callee, _) = **operator
                    && let Some(rewritten) = self.standard_call(callee, operands, blame)
                {
                    *expr = rewritten;
                }
            }
            _ => expr.for_each_child_mut(|child| self.visit(child)),
        }
    }

    /// Whether the statement is still needed.
    fn visit_statement(&mut self, statement: &mut Statement) -> bool {
        match statement {
            Statement::Effect(value) => self.visit(value),
            &mut Statement::Bind(variable, ref mut value) => match value.take() {
                Expr::Lambda(lambda) if !self.variables[variable].assigned => {
                    *statement = Statement::Procedures(vec![(variable, *lambda)]);
                    return self.visit_statement(statement);
                }
                other => {
                    *value = other;
                    return !self.visit_definition(variable, value);
                }
            },
            Statement::Procedures(group) => {
                for (name, lambda) in group.iter() {
                    self.known.insert(*name, KnownValue::Procedure(*name));
                    self.built_in.extend(lambda.built_in.then_some(*name));
                }
                let clauses = group.iter_mut().flat_map(|(_, lambda)| &mut lambda.clauses);
                clauses.for_each(|clause| self.visit(&mut clause.body));
            }
            Statement::Declare(variable) => self.undefined.extend([*variable]),
            Statement::Initialise(variable, value) => {
                self.visit_definition(*variable, value);
                self.undefined.remove(variable);
            }
        }
        true
    }

    /// Whether `value` will replace each later mention of `variable`.
    fn visit_definition(&mut self, variable: Variable, value: &mut Expr) -> bool {
        self.visit(value);
        let known = match *value {
            _ if self.variables[variable].assigned => None,
            Expr::Constant(constant) => Some(KnownValue::Constant(constant)),
            Expr::Variable(other, _) => self.known.get(&other).copied(),
            _ => None,
        };
        self.known.extend(known.map(|known| (variable, known)));
        known.is_some()
    }

    /// A better form of a call, if `callee` is a standard procedure that has one.
    fn standard_call(
        &mut self,
        callee: Variable,
        operands: &mut Vec<Expr>,
        blame: &Blame,
    ) -> Option<Expr> {
        let data = Some(&self.variables[callee]).filter(|data| data.is_core)?;
        let op = match (data.name.as_deref()?, operands.len()) {
            ("not", 1) => Op::Is(Class::Kinds(Kinds::FALSE)),
            ("vector", _) => Op::Checked(Prim::Vector),
            ("eqv?" | "equal?", 2) if operands.iter().any(|operand| self.is_unique(operand)) => {
                Op::Checked(Prim::Eq)
            }
            ("+" | "-" | "*" | "/", 3..) => return Some(self.fold(callee, operands, blame)),
            ("=" | "<" | ">" | "<=" | ">=", 3..) => {
                return Some(self.compare(callee, operands, blame));
            }
            // Only the program's own calls have a name to blame.
            (name, count @ 2..) if TRAVERSALS.contains(&name) && blame.who.is_some() => {
                self.eta_expand(&mut operands[0], count - 1);
                return None;
            }
            _ => return None,
        };
        Some(Expr::Op(op, std::mem::take(operands), blame.clone()))
    }

    /// If `operand` names a built-in procedure, wraps it in a `lambda` of `count` parameters.
    fn eta_expand(&mut self, operand: &mut Expr, count: usize) {
        let &mut Expr::Variable(procedure, span) = operand else {
            return;
        };
        if !self.built_in.contains(&procedure) {
            return;
        }
        let name = self.variables[procedure].name.clone();
        let params: Vec<_> = (0..count).map(|_| self.temporary()).collect();
        let arguments = params.iter().copied().map(Expr::variable).collect();
        let who = name.clone();
        let body = Expr::call(operand.take(), arguments, Blame { span, who });
        *operand = Expr::Lambda(Box::new(Lambda {
            name,
            span,
            built_in: true,
            clauses: vec![Clause::fixed(params, body)],
        }));
        self.visit(operand);
    }

    /// Whether `operand` is a constant that is equal to no object but itself.
    fn is_unique(&self, operand: &Expr) -> bool {
        let has_copies = Kinds::ALLOCATED - Kinds::SYMBOL;
        let is_unique = |value: &Constant| !has_copies.contains(value.kind(self.module));
        matches!(operand, Expr::Constant(value) if is_unique(value))
    }

    /// Evaluates all operands, then combines them from the left.
    fn fold(&mut self, callee: Variable, operands: &mut Vec<Expr>, blame: &Blame) -> Expr {
        let mut statements = Vec::new();
        let values = self.bind_all(operands.drain(..), &mut statements);
        let result = values[1..].iter().fold(values[0], |result, &value| {
            self.bind(binary(callee, [result, value], blame), &mut statements)
        });
        Expr::block(statements, Expr::variable(result))
    }

    /// Compares all neighbours, even after a false result, so that every operand is checked.
    fn compare(&mut self, callee: Variable, operands: &mut Vec<Expr>, blame: &Blame) -> Expr {
        let mut statements = Vec::new();
        let values = self.bind_all(operands.drain(..), &mut statements);
        let comparisons = values
            .array_windows()
            .map(|&pair| binary(callee, pair, blame));
        let results = self.bind_all(comparisons, &mut statements).into_iter();
        let not = |test| Expr::branch(test, Expr::FALSE, Expr::TRUE);
        let failures = results.map(|result| not(Expr::variable(result)));
        let any_failure = Expr::any(failures.collect());
        Expr::block(statements, not(any_failure))
    }

    fn bind_all(
        &mut self,
        values: impl Iterator<Item = Expr>,
        statements: &mut Vec<Statement>,
    ) -> Vec<Variable> {
        values.map(|value| self.bind(value, statements)).collect()
    }

    fn bind(&mut self, value: Expr, statements: &mut Vec<Statement>) -> Variable {
        let variable = self.temporary();
        statements.push(Statement::Bind(variable, value));
        variable
    }

    fn temporary(&mut self) -> Variable {
        self.variables.push(VariableData::default())
    }
}

fn binary(callee: Variable, operands: [Variable; 2], blame: &Blame) -> Expr {
    let operands = operands.map(Expr::variable).into();
    Expr::call(Expr::variable(callee), operands, blame.clone())
}

/// The `let` that a call of a literal `lambda` amounts to; none if it does not accept the operands.
fn beta_reduce(
    lambda: &mut Lambda,
    operands: &mut Vec<Expr>,
    blame: &Blame,
    variables: &mut Variables,
) -> Option<Expr> {
    let index = lambda.clause_for(operands.len())?;
    let clause = lambda.clauses.swap_remove(index);
    if clause.rest {
        let others = operands.split_off(clause.required());
        operands.push(Expr::List(others, Box::new(Expr::EMPTY), blame.clone()));
    }
    let bindings = clause.params.into_iter().zip(operands.drain(..));
    Some(Expr::parallel(bindings.collect(), clause.body, variables))
}
