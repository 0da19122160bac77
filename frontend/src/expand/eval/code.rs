//! The core language as the text that the evaluator reads. `lib/scheme/evaluator.scm` lists its forms.

use std::collections::BTreeMap;
use std::fmt::{Display, Write};

use hrac_ir::{Class, Constant, LiteralData, Op, Prim, Shape};
use rustc_hash::{FxHashMap, FxHashSet};

use super::objects::{Objects, quoted};
use crate::expand::Expander;
use crate::expand::exposure::Access;
use crate::span::Span;
use crate::syntax::Datum;
use crate::tree::{Expr, Lambda, Statement, Variable, VariableKind};

/// Where the top-level variables are kept.
pub(super) struct Places {
    /// Those of the compiled program, by index.
    compiled: FxHashMap<Variable, (usize, Access)>,
    /// Those that evaluated code has made, by the index of their cell.
    cells: FxHashMap<Variable, usize>,
}

impl Places {
    pub(super) fn new(exposed: BTreeMap<Variable, Access>) -> Places {
        let indexed = exposed.into_iter().enumerate();
        Places {
            compiled: indexed
                .map(|(index, (it, access))| (it, (index, access)))
                .collect(),
            cells: FxHashMap::default(),
        }
    }
}

pub(super) struct Encoder<'a, 'b> {
    expander: &'a mut Expander<'b>,
    objects: &'a mut Objects,
    places: &'a mut Places,
    span: Span,
    code: String,
    /// The messages of the new cells.
    messages: String,
    /// The local variables that may be read before they have a value.
    declared: FxHashSet<Variable>,
    /// The index of the object that stands for each record type.
    types: FxHashMap<Shape, usize>,
}

impl<'a, 'b> Encoder<'a, 'b> {
    pub(super) fn new(
        expander: &'a mut Expander<'b>,
        objects: &'a mut Objects,
        places: &'a mut Places,
        span: Span,
    ) -> Self {
        Encoder {
            expander,
            objects,
            places,
            span,
            code: String::new(),
            messages: String::new(),
            declared: FxHashSet::default(),
            types: FxHashMap::default(),
        }
    }

    /// The objects, the messages and the code of a reply.
    pub(super) fn reply(mut self, expr: &Expr, unbound: Vec<(Variable, String)>) -> String {
        for (variable, message) in unbound {
            self.add_cell(variable, &message);
        }
        self.expression(expr);
        let objects = self.objects.send(&self.expander.arena);
        format!("({objects}) ({}) {}", self.messages, self.code)
    }

    fn expression(&mut self, expr: &Expr) {
        match expr {
            &Expr::Quoted(syntax) => {
                let index = self.objects.index(syntax);
                self.write(format_args!("(quote {index})"));
            }
            &Expr::Constant(Constant::Literal(literal)) => {
                let data = self.expander.module.literals[literal].clone();
                self.constant(Datum::Object(data.into()));
            }
            &Expr::Constant(constant) => self.constant(Datum::Immediate(constant)),
            &(Expr::Variable(variable, _) | Expr::MaybeUndefined(variable, _)) => {
                self.variable(variable)
            }
            Expr::Assign(variable, value) => self.assignment(*variable, value),
            Expr::If(parts) => self.form("if", parts.iter()),
            Expr::Or(leading, last) => self.form("or", leading.iter().chain([&**last])),
            Expr::Lambda(lambda) => self.lambda(lambda),
            Expr::Call(operator, operands, _) => {
                self.form("call", [&**operator].into_iter().chain(operands));
            }
            Expr::List(items, tail, _) => {
                self.form("call (primitive cons*)", items.iter().chain([&**tail]));
            }
            Expr::Op(op, operands, _) => {
                let head = self.primitive(op);
                self.form(format_args!("call (primitive {head})"), operands);
            }
            Expr::Block(statements, result) => self.block(statements, result),
            Expr::Letrec(statements, result) => self.letrec(statements, result),
            Expr::IsReentrant => self.expression(&Expr::TRUE),
        }
    }

    fn form<'e>(&mut self, head: impl Display, parts: impl IntoIterator<Item = &'e Expr>) {
        self.write(format_args!("({head}"));
        parts.into_iter().for_each(|part| self.expression(part));
        self.write(")");
    }

    fn write(&mut self, text: impl Display) {
        write!(self.code, "{text}").expect("a string takes text");
    }

    fn constant(&mut self, datum: Datum) {
        let syntax = self.expander.arena.add(datum, self.span);
        self.expression(&Expr::Quoted(syntax));
    }

    fn variable(&mut self, variable: Variable) {
        let (number, name) = (variable.as_u32(), self.name(variable));
        let text = match (
            self.expander.variables[variable].kind,
            self.places.compiled.get(&variable),
        ) {
            (VariableKind::Local, _) if self.declared.contains(&variable) => {
                format!("(declared {number} {name})")
            }
            (VariableKind::Local, _) => format!("(local {number})"),
            (_, Some((index, _))) if self.expander.variables[variable].is_core => {
                format!("(standard {index} {name})")
            }
            (_, Some((index, _))) => format!("(compiled {index})"),
            (_, None) => format!("(cell {})", self.cell(variable)),
        };
        self.write(text);
    }

    fn assignment(&mut self, variable: Variable, value: &Expr) {
        if let Some((_, Access::Read)) = self.places.compiled.get(&variable) {
            let name = self.name(variable);
            return self.form(
                format_args!("call (primitive assign-import {name})"),
                [value],
            );
        }
        self.write("(set");
        self.variable(variable);
        self.expression(value);
        self.write(")");
    }

    fn cell(&mut self, variable: Variable) -> usize {
        if !self.places.cells.contains_key(&variable) {
            let name = self.expander.variables[variable]
                .name
                .clone()
                .unwrap_or_default();
            self.add_cell(
                variable,
                &format!("{name} is used before its definition has run"),
            );
        }
        self.places.cells[&variable]
    }

    fn add_cell(&mut self, variable: Variable, message: &str) {
        self.places.cells.insert(variable, self.places.cells.len());
        self.messages += &quoted(message, '"');
    }

    fn name(&self, variable: Variable) -> String {
        let name = self.expander.variables[variable].name.as_deref();
        quoted(name.unwrap_or_default(), '|')
    }

    fn lambda(&mut self, lambda: &Lambda) {
        let name = quoted(lambda.name.as_deref().unwrap_or("lambda"), '|');
        self.write(format_args!("(lambda {name}"));
        for clause in &lambda.clauses {
            let rest = if clause.rest { "#t" } else { "#f" };
            let params = numbers(clause.params.iter().copied());
            self.form(format_args!("{params} {rest} "), [&clause.body]);
        }
        self.write(")");
    }

    fn block(&mut self, statements: &[Statement], result: &Expr) {
        for statement in statements {
            match *statement {
                Statement::Bind(variable, ref value) if self.is_local(variable) => {
                    self.write(format_args!("(let {} ", variable.as_u32()));
                    self.expression(value);
                }
                Statement::Declare(variable) => {
                    self.declared.insert(variable);
                    self.write(format_args!("(declare {}", numbers([variable])));
                }
                _ => self.effect(statement),
            }
        }
        self.expression(result);
        self.write(")".repeat(statements.len()));
    }

    fn letrec(&mut self, statements: &[Statement], result: &Expr) {
        let bound = statements.iter().filter_map(|statement| match *statement {
            Statement::Bind(variable, _) => Some(variable),
            _ => None,
        });
        let is_procedure = |it: &Statement| matches!(it, Statement::Bind(_, Expr::Lambda(_)));
        if !statements.iter().all(is_procedure) {
            self.declared.extend(bound.clone());
        }
        self.write(format_args!("(declare {}", numbers(bound)));
        statements.iter().for_each(|it| self.effect(it));
        self.expression(result);
        self.write(")".repeat(1 + statements.len()));
    }

    /// Opens a `begin` with a statement whose variable, if it has one, exists already.
    fn effect(&mut self, statement: &Statement) {
        self.write("(begin");
        match statement {
            Statement::Effect(value) => self.expression(value),
            Statement::Bind(variable, value) | Statement::Initialise(variable, value) => {
                self.assignment(*variable, value);
            }
            Statement::Declare(_) | Statement::Procedures(_) => unreachable!("it is no effect"),
        }
    }

    fn is_local(&self, variable: Variable) -> bool {
        self.expander.variables[variable].kind == VariableKind::Local
    }

    /// The name of the evaluator's procedure for `op`, and what that needs to know.
    fn primitive(&mut self, op: &Op) -> String {
        let (name, label) = match *op {
            Op::Checked(Prim::Eq) => return "eq?".to_owned(),
            Op::Checked(Prim::Vector) => return "vector".to_owned(),
            Op::Checked(Prim::Fail) => return "fail".to_owned(),
            Op::Make(Shape::PAIR) => return "cons*".to_owned(),
            Op::Make(shape) => return format!("make-record {}", self.record_type(shape)),
            Op::Is(Class::Shape(shape)) => return format!("record? {}", self.record_type(shape)),
            Op::Get(label) => ("record-ref", label),
            Op::Set(label) => ("record-set!", label),
            _ => unreachable!("no exported macro uses {op:?}"),
        };
        let module = &self.expander.module;
        let shape = module.labels[label].shape.expect("a field has a shape");
        let index = module.field_index(label);
        format!("{name} {} {index}", self.record_type(shape))
    }

    /// The index of a string with the type's name. No other type has the same string.
    fn record_type(&mut self, shape: Shape) -> usize {
        *self.types.entry(shape).or_insert_with(|| {
            let name = LiteralData::String(self.expander.module.shapes[shape].name.to_string());
            let syntax = self
                .expander
                .arena
                .add(Datum::Object(name.into()), self.span);
            self.objects.index(syntax)
        })
    }
}

fn numbers(variables: impl IntoIterator<Item = Variable>) -> String {
    let numbers = variables.into_iter().map(|it| format!("{} ", it.as_u32()));
    format!("({})", String::from_iter(numbers))
}
