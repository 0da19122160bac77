//! Values, and the evaluation of core forms from left to right.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Trace;
use super::expand::{Clause, Expression, Variable};
use super::numbers::Number;
use super::primitives::Primitive;
use crate::datum::Datum;

/// The calls that a program may make, which also bounds its time under a collection per allocation.
const MAX_CALLS: usize = 12_000;

/// The whole state of a program.
#[derive(Clone, Default)]
pub(super) struct Machine {
    pub(super) output: String,
    pub(super) objects: Vec<Object>,
    pub(super) trace: Trace,
    /// For each continuation that can still be escaped to, the depth at which it was made.
    pub(super) open: Vec<Option<usize>>,
    /// The number of closures that have been entered and have not returned.
    pub(super) depth: usize,
    /// Each variable's value and the variable bound before it. The library's come first.
    variables: Vec<(Option<Value>, Environment)>,
    literals: FxHashMap<usize, Value>,
    calls: usize,
}

/// The variable that was bound last.
type Environment = Option<usize>;

#[derive(Clone)]
pub(super) enum Value {
    Number(Rc<Number>),
    Boolean(bool),
    Empty,
    Unspecified,
    Symbol(Rc<str>),
    String(Rc<str>),
    Object(usize),
    Closure(Rc<[Clause]>, Environment),
    Primitive(Primitive),
    Continuation(usize),
    /// Any number of results but one.
    Results(Rc<[Value]>),
}

/// A pair, a vector or a record.
#[derive(Clone)]
pub(super) struct Object {
    pub(super) kind: Rc<str>,
    pub(super) fields: Vec<Value>,
    pub(super) literal: bool,
}

/// Why an evaluation gave no value.
pub(super) enum Unwind {
    Escape(usize, Value),
    /// Nothing handled an error, whose message holds this text.
    Error(String),
    Rejected,
}

pub(super) type Outcome<T = Value> = Result<T, Unwind>;

impl Machine {
    pub(super) fn new(library: &[Expression]) -> Machine {
        let mut machine = Machine {
            variables: vec![(None, None); library.len()],
            ..Machine::default()
        };
        for (index, definition) in library.iter().enumerate() {
            machine.variables[index].0 = machine.evaluate(definition, None).ok();
        }
        machine
    }

    pub(super) fn evaluate(&mut self, expression: &Expression, scope: Environment) -> Outcome {
        match expression {
            Expression::Literal(datum, number) => {
                if !self.literals.contains_key(number) {
                    let first_new = self.objects.len();
                    let value = self.constant(datum);
                    for object in &mut self.objects[first_new..] {
                        object.literal = true;
                    }
                    self.literals.insert(*number, value);
                }
                Ok(self.literals[number].clone())
            }
            Expression::Primitive(primitive) => Ok(Value::Primitive(*primitive)),
            Expression::Variable(variable) => {
                let value = self.slot(*variable, scope).clone();
                value.ok_or(Unwind::Rejected)
            }
            Expression::Assign(variable, value) => {
                *self.slot(*variable, scope) = Some(self.single(value, scope)?);
                Ok(Value::Unspecified)
            }
            Expression::If(parts) => match self.single(&parts[0], scope)? {
                Value::Unspecified => Err(Unwind::Rejected),
                Value::Boolean(false) => self.evaluate(&parts[2], scope),
                _ => self.evaluate(&parts[1], scope),
            },
            Expression::Lambda(clauses) => Ok(Value::Closure(clauses.clone(), scope)),
            Expression::Call(parts) => {
                let values = parts.iter().map(|part| self.single(part, scope));
                let values = values.collect::<Outcome<Vec<_>>>()?;
                self.call(&values[0], &values[1..])
            }
            Expression::Block(count, steps) => {
                let scope = (0..*count).fold(scope, |scope, _| self.bind(None, scope));
                let run = |_, step| self.evaluate(step, scope);
                steps.iter().try_fold(Value::Unspecified, run)
            }
        }
    }

    pub(super) fn call(&mut self, procedure: &Value, arguments: &[Value]) -> Outcome {
        self.spend()?;
        match (procedure, arguments) {
            (Value::Closure(clauses, scope), _) => self.enter(clauses, *scope, arguments),
            (Value::Primitive(primitive), _) => primitive(self, arguments),
            (&Value::Continuation(index), [value]) => {
                let calls_left = self.depth - self.open[index].ok_or(Unwind::Rejected)?;
                self.trace.longest_escape = self.trace.longest_escape.max(calls_left);
                Err(Unwind::Escape(index, value.clone()))
            }
            (Value::Continuation(_) | Value::Unspecified, _) => Err(Unwind::Rejected),
            _ => self.fail(""),
        }
    }

    /// Raises the error of a primitive.
    pub(super) fn fail(&mut self, who: &str) -> Outcome {
        let fail = self.evaluate(&Expression::Variable(Variable::Library(0)), None)?;
        self.call(&fail, &[Value::Symbol(who.into())])
    }

    pub(super) fn spend(&mut self) -> Outcome<()> {
        self.calls += 1;
        (self.calls < MAX_CALLS)
            .then_some(())
            .ok_or(Unwind::Rejected)
    }

    pub(super) fn make(&mut self, kind: Rc<str>, fields: Vec<Value>) -> Value {
        let literal = false;
        self.objects.push(Object {
            kind,
            fields,
            literal,
        });
        Value::Object(self.objects.len() - 1)
    }

    pub(super) fn list(&mut self, elements: &[Value]) -> Value {
        elements.iter().rfold(Value::Empty, |rest, first| {
            self.make("pair".into(), vec![first.clone(), rest])
        })
    }

    /// The fields of `value`, if it is an object of this kind.
    pub(super) fn fields(&self, kind: &str, value: &Value) -> Option<&[Value]> {
        let &Value::Object(index) = value else {
            return None;
        };
        let object = &self.objects[index];
        (*object.kind == *kind).then_some(&object.fields)
    }

    fn enter(&mut self, clauses: &[Clause], mut scope: Environment, given: &[Value]) -> Outcome {
        let accepts = |clause: &&Clause| {
            given.len() == clause.required || clause.rest && given.len() > clause.required
        };
        let Some(clause) = clauses.iter().find(accepts) else {
            return self.fail("");
        };
        let (required, others) = given.split_at(clause.required);
        let rest = clause.rest.then(|| self.list(others));
        for argument in required.iter().cloned().chain(rest) {
            scope = self.bind(Some(argument), scope);
        }
        self.trace.max_parameters = self.trace.max_parameters.max(clause.required);
        self.depth += 1;
        let outcome = self.evaluate(&clause.body, scope);
        self.depth -= 1;
        outcome
    }

    fn single(&mut self, expression: &Expression, scope: Environment) -> Outcome {
        match self.evaluate(expression, scope)? {
            Value::Results(_) => Err(Unwind::Rejected),
            value => Ok(value),
        }
    }

    fn bind(&mut self, value: Option<Value>, scope: Environment) -> Environment {
        self.variables.push((value, scope));
        Some(self.variables.len() - 1)
    }

    fn slot(&mut self, variable: Variable, scope: Environment) -> &mut Option<Value> {
        let index = match variable {
            Variable::Library(index) => index,
            Variable::Local(depth) => std::iter::successors(scope, |&at| self.variables[at].1)
                .nth(depth)
                .expect("the expander found the variable"),
        };
        &mut self.variables[index].0
    }

    fn constant(&mut self, datum: &Datum) -> Value {
        if let Datum::Atom(text) = datum {
            return match (&**text, Number::parse(text)) {
                (_, Some(number)) => Value::Number(number.into()),
                ("#t" | "#f", _) => Value::Boolean(&**text == "#t"),
                _ if text.starts_with('"') => Value::String(text.trim_matches('"').into()),
                _ => Value::Symbol(text.clone()),
            };
        }
        let values = datum.items().iter().map(|item| self.constant(item));
        let mut values: Vec<_> = values.collect();
        match datum.items() {
            [mark, ..] if mark.text() == "#" => self.make("vector".into(), values.split_off(1)),
            [_, dot, _] if dot.text() == "." => {
                values.remove(1);
                self.make("pair".into(), values)
            }
            _ => self.list(&values),
        }
    }
}
