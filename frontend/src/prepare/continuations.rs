//! Finds the continuations that only escape, and so whether the program can re-enter any.
//!
//! A continuation *outlives* its `call/cc` unless it is only called, passed to known procedures
//! whose parameters do not outlive their call, and captured by procedures that do not either.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Op, Prim};
use rustc_hash::FxHashMap;

use super::free::free_variables;
use super::usage::{Usage, usage};
use crate::tree::{Expr, Lambda, Program, Statement, Variable, VariableKind, Variables};

pub(super) const CALL_CC: &str = "call-with-current-continuation";
const CALL_EC: &str = "call-with-escape-continuation";

/// The standard procedures that keep their arguments in the dynamic extent of their own call.
const EXTENT_MAKERS: [&str; 2] = ["dynamic-wind", "with-exception-handler"];

/// Gives each `call/cc` whose continuation only escapes the cheaper procedure, and sets
/// [`Program::is_reentrant`] if any other is left.
pub(crate) fn classify_continuations(program: &mut Program) {
    if let Some(call_cc) = program.standard(CALL_CC) {
        let captures = [Some(call_cc), program.standard("call/cc")];
        let call_ec = program.standard(CALL_EC).expect("call/cc mentions it");
        let receivers = escaping_receivers(&program.body, &program.variables);
        program.body.rewrite(&mut |expr| {
            if let Expr::Call(operator, operands, _) = expr
                && let Expr::Variable(callee, _) = &mut **operator
                && captures.contains(&Some(*callee))
                && let [receiver] = &operands[..]
                && procedure_of(receiver).is_some_and(|it| receivers.contains(it))
            {
                *callee = call_ec;
            }
        });
        program.is_reentrant = usage(&program.body, &program.variables)[call_cc] != Usage::Unused;
    }
    let arm = if program.is_reentrant { 1 } else { 2 };
    program.body.rewrite(&mut |expr| {
        if let Expr::If(parts) = expr
            && matches!(parts[0], Expr::IsReentrant)
        {
            *expr = parts[arm].take();
        }
    });
}

/// Makes the variables of each `letrec` into locations that are assigned when all values are known,
/// as the report has it. Only a second return from one of those values can tell the difference.
pub(crate) fn assign_letrec_variables(body: &mut Expr, variables: &mut Variables) {
    body.rewrite(&mut |expr| {
        let Expr::Letrec(statements, _) = expr else {
            return;
        };
        let (mut declarations, mut assignments) = (Vec::new(), Vec::new());
        for statement in std::mem::take(statements) {
            match statement {
                Statement::Bind(variable, value)
                    if variables[variable].is_letrec
                        && !matches!(value, Expr::Lambda(_) | Expr::Constant(_)) =>
                {
                    variables[variable].assigned = true;
                    let temporary = variables.push(Default::default());
                    let assignment = Expr::Assign(variable, Box::new(Expr::variable(temporary)));
                    declarations.push(Statement::Declare(variable));
                    statements.push(Statement::Bind(temporary, value));
                    // As everywhere, a later value may use this one.
                    statements.push(Statement::Initialise(variable, Expr::variable(temporary)));
                    assignments.push(Statement::Effect(assignment));
                }
                other => statements.push(other),
            }
        }
        statements.append(&mut assignments);
        *expr = Expr::block(declarations, expr.take());
    });
}

/// The variable that `expr` gives the value of. A `lambda` has one after simplification.
fn procedure_of(expr: &Expr) -> Option<Variable> {
    match expr {
        Expr::Variable(variable, _) => Some(*variable),
        Expr::Block(_, result) => procedure_of(result),
        _ => None,
    }
}

/// The procedures of one argument whose argument does not outlive their call.
fn escaping_receivers(body: &Expr, variables: &Variables) -> EntitySet<Variable> {
    let mut flows = Flows {
        variables,
        procedures: FxHashMap::default(),
        held: SecondaryMap::new(),
        outliving: Vec::new(),
    };
    flows.visit(body, Destination::Nowhere);
    for (procedure, free) in free_variables(body, variables, &usage(body, variables)) {
        flows.held[procedure].extend(free);
    }
    let mut outliving = EntitySet::new();
    while let Some(variable) = flows.outliving.pop() {
        if outliving.insert(variable) {
            flows.outliving.extend(&flows.held[variable]);
        }
    }
    let mut receivers = EntitySet::new();
    for &procedure in flows.procedures.keys() {
        if let Destination::Variable(param) = flows.parameter(procedure, 0, 1)
            && !outliving.contains(param)
        {
            receivers.insert(procedure);
        }
    }
    receivers
}

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
enum Destination {
    /// It is called or tested at most.
    Nowhere,
    Variable(Variable),
    Anywhere,
}

/// A graph in which a variable outlives its scope if one that holds its value does.
struct Flows<'a> {
    variables: &'a Variables,
    procedures: FxHashMap<Variable, &'a Lambda>,
    /// The variables whose values each one may have, or may have captured.
    held: SecondaryMap<Variable, Vec<Variable>>,
    outliving: Vec<Variable>,
}

impl<'a> Flows<'a> {
    fn visit(&mut self, expr: &'a Expr, destination: Destination) {
        match expr {
            &(Expr::Variable(variable, _) | Expr::MaybeUndefined(variable, _)) => match destination
            {
                Destination::Nowhere => {}
                Destination::Variable(holder) => self.held[holder].push(variable),
                Destination::Anywhere => self.outliving.push(variable),
            },
            Expr::If(parts) => {
                self.visit(&parts[0], Destination::Nowhere);
                parts[1..].iter().for_each(|it| self.visit(it, destination));
            }
            Expr::Block(statements, result) => {
                statements.iter().for_each(|it| self.visit_statement(it));
                self.visit(result, destination);
            }
            Expr::Call(operator, operands, _) => {
                self.visit(operator, Destination::Nowhere);
                for (index, operand) in operands.iter().enumerate() {
                    let param = |callee| self.parameter(callee, index, operands.len());
                    let param = procedure_of(operator).map_or(Destination::Anywhere, param);
                    self.visit(operand, param);
                }
            }
            Expr::Op(op, operands, _) => {
                for (index, operand) in operands.iter().enumerate() {
                    let destination = match (op, index) {
                        (Op::Check(_), _) => destination,
                        (Op::Is(_) | Op::Checked(Prim::Eq) | Op::Catch, _) | (Op::Apply, 0) => {
                            Destination::Nowhere
                        }
                        _ => Destination::Anywhere,
                    };
                    self.visit(operand, destination);
                }
            }
            _ => expr.for_each_child(|child| self.visit(child, Destination::Anywhere)),
        }
    }

    fn visit_statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Declare(_) => {}
            Statement::Effect(value) => self.visit(value, Destination::Nowhere),
            Statement::Bind(variable, value)
                if self.variables[*variable].kind == VariableKind::Local =>
            {
                self.visit(value, Destination::Variable(*variable));
            }
            Statement::Bind(_, value) | Statement::Initialise(_, value) => {
                self.visit(value, Destination::Anywhere);
            }
            Statement::Procedures(group) => {
                self.procedures
                    .extend(group.iter().map(|(name, it)| (*name, it)));
                for clause in group.iter().flat_map(|(_, lambda)| &lambda.clauses) {
                    self.visit(&clause.body, Destination::Anywhere);
                }
            }
        }
    }

    /// Where the argument at `index` goes, in a call of `callee` with `count` arguments.
    fn parameter(&self, callee: Variable, index: usize, count: usize) -> Destination {
        if EXTENT_MAKERS
            .iter()
            .any(|name| self.variables[callee].is_standard(name))
        {
            return Destination::Nowhere;
        }
        let clause = self.procedures.get(&callee).and_then(|lambda| {
            lambda
                .clause_for(count)
                .map(|clause| &lambda.clauses[clause])
        });
        match clause {
            Some(clause) if index < clause.required() => {
                Destination::Variable(clause.params[index])
            }
            _ => Destination::Anywhere,
        }
    }
}
