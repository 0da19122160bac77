//! `define-record-type`. Each form is one shape.
//!
//! A form inside a procedure makes a new type each time it runs. Its records then have one more
//! field, the token: an object that each run makes anew, and that the procedures compare.

use std::cell::OnceCell;
use std::rc::Rc;

use hrac_ir::{Class, Constant, Label, LiteralData, Name, Op, Prim, Shape, ShapeKind};
use rustc_hash::FxHashMap;

use super::{Expander, Form};
use crate::error::{Error, Result};
use crate::span::Span;
use crate::syntax::{Datum, Identifier, Syntax};
use crate::tree::{Clause, Expr, Lambda, Origin, Variable};

/// One of the values that the form defines.
pub(super) struct RecordPart {
    record: Rc<RecordType>,
    role: Role,
}

impl RecordPart {
    /// The temporary to bind in place of a name, if this part is the token.
    pub(super) fn temporary(&self) -> Option<Variable> {
        self.record.token.filter(|_| self.role == Role::Token)
    }
}

struct RecordType {
    name: Name,
    fields: Vec<Name>,
    token: Option<Variable>,
    /// Made on first use, so that a program has only the standard types that it reaches.
    shape: OnceCell<Shape>,
}

/// Fields are named by their indices.
#[derive(PartialEq)]
enum Role {
    Token,
    /// What the type's own name is bound to.
    Descriptor,
    Constructor(Vec<usize>),
    Predicate,
    Accessor(usize),
    Modifier(usize),
}

/// The index of each field by its name.
type Fields = FxHashMap<Identifier, usize>;

impl Expander<'_> {
    /// What a `define-record-type` defines, each part with its name.
    pub(super) fn record_parts(&mut self, form: &Form) -> Result<Vec<(Syntax, RecordPart)>> {
        let [name, constructor, predicate, ref specs @ ..] = form.operands[..] else {
            return Err(self.malformed(form));
        };
        let (mut indices, mut fields, mut roles) = (Fields::default(), Vec::new(), Vec::new());
        for (index, &spec) in specs.iter().enumerate() {
            let parts = self.forest.list(spec).unwrap_or_else(|| vec![spec]);
            let [field, ref procedures @ ..] = parts[..] else {
                return Err(self.malformed_part(form, spec));
            };
            if procedures.len() > 2 {
                return Err(self.malformed_part(form, spec));
            }
            let identifier = self.identifier(field)?;
            if indices.insert(identifier, index).is_some() {
                return Err(self.field_error(field, "is declared twice"));
            }
            fields.push(self.forest.name(identifier).clone());
            let procedures = procedures.iter().copied();
            roles.extend(procedures.zip([Role::Accessor(index), Role::Modifier(index)]));
        }
        if !self.is_omitted(constructor) {
            roles.push(self.constructor(form, constructor, &indices)?);
        }
        if !self.is_omitted(predicate) {
            roles.push((predicate, Role::Predicate));
        }
        let type_name = self.identifier(name)?;
        if !(roles.iter()).any(|&(other, _)| self.forest.identifier(other) == Some(type_name)) {
            roles.push((name, Role::Descriptor));
        }

        let record = Rc::new(RecordType {
            name: without_brackets(self.forest.name(type_name)),
            fields,
            token: self.environment.in_procedure.then(|| self.temporary()),
            shape: OnceCell::new(),
        });
        let token = record.token.map(|_| (name, Role::Token));
        let parts = token.into_iter().chain(roles).map(|(name, role)| {
            let record = record.clone();
            (name, RecordPart { record, role })
        });
        Ok(parts.collect())
    }

    fn is_omitted(&self, name: Syntax) -> bool {
        *self.forest.datum(name) == Datum::Immediate(Constant::Boolean(false))
    }

    /// A constructor that is only a name takes every field.
    fn constructor(&self, form: &Form, spec: Syntax, fields: &Fields) -> Result<(Syntax, Role)> {
        let Some((name, params)) = self.forest.pair(spec) else {
            return Ok((spec, Role::Constructor((0..fields.len()).collect())));
        };
        let mut unused = fields.clone();
        let index = |param| {
            let identifier = self.identifier(param)?;
            unused
                .remove(&identifier)
                .ok_or_else(|| match fields.get(&identifier) {
                    Some(_) => self.field_error(param, "is initialised twice"),
                    None => self.field_error(param, "is not declared"),
                })
        };
        let indices = self.parts(form, params)?.into_iter().map(index);
        Ok((name, Role::Constructor(indices.collect::<Result<_>>()?)))
    }

    fn field_error(&self, field: Syntax, problem: &str) -> Error {
        let message = format!("the field `{}` {problem}", self.forest.show(field));
        self.error(field, message)
    }

    pub(super) fn record_part(&mut self, RecordPart { record, role }: &RecordPart) -> Expr {
        let clause = match *role {
            Role::Token => return op(Op::Make(Shape::PAIR), vec![Expr::FALSE, Expr::FALSE]),
            Role::Descriptor => return self.atom(LiteralData::Symbol(record.name.to_string())),
            Role::Constructor(ref indices) => {
                let params: Vec<_> = indices.iter().map(|_| self.temporary()).collect();
                let mut values: Vec<_> = record.fields.iter().map(|_| Expr::UNSPECIFIED).collect();
                for (&index, &param) in indices.iter().zip(&params) {
                    values[index] = Expr::variable(param);
                }
                values.extend(record.token.map(Expr::variable));
                Clause::fixed(params, op(Op::Make(self.shape(record)), values))
            }
            Role::Predicate => {
                let object = self.temporary();
                Clause::fixed(vec![object], self.is_instance(record, object))
            }
            Role::Accessor(index) => self.access(record, Op::Get, index, 1),
            Role::Modifier(index) => self.access(record, Op::Set, index, 2),
        };
        Expr::Lambda(Box::new(Lambda {
            name: None,
            span: Span::BUILT_IN,
            built_in: true,
            clauses: vec![clause],
        }))
    }

    /// A procedure of `count` parameters, the record first, that applies `access` to a field.
    fn access(
        &mut self,
        record: &RecordType,
        access: fn(Label) -> Op,
        index: usize,
        count: usize,
    ) -> Clause {
        let params: Vec<_> = (0..count).map(|_| self.temporary()).collect();
        let operands = params.iter().copied().map(Expr::variable).collect();
        let mut body = op(access(self.label(record, index)), operands);
        if record.token.is_some() {
            let message = format!("expected a record of type {}, got", record.name);
            let failure = self.failure(message, Expr::variable(params[0]), Origin::CALLER);
            body = Expr::branch(self.is_instance(record, params[0]), body, failure);
        }
        Clause::fixed(params, body)
    }

    fn is_instance(&mut self, record: &RecordType, object: Variable) -> Expr {
        let has_shape = op(
            Op::Is(Class::Shape(self.shape(record))),
            vec![Expr::variable(object)],
        );
        let Some(token) = record.token else {
            return has_shape;
        };
        let label = self.label(record, record.fields.len());
        let tokens = vec![
            op(Op::Get(label), vec![Expr::variable(object)]),
            Expr::variable(token),
        ];
        Expr::branch(has_shape, op(Op::Checked(Prim::Eq), tokens), Expr::FALSE)
    }

    fn label(&mut self, record: &RecordType, index: usize) -> Label {
        let shape = self.shape(record);
        self.module.shapes[shape].label(index)
    }

    fn shape(&mut self, record: &RecordType) -> Shape {
        *record.shape.get_or_init(|| {
            let token = record.token.map(|_| "token".into());
            let fields = record.fields.iter().cloned().chain(token);
            (self.module).add_shape(record.name.clone(), ShapeKind::Record, fields)
        })
    }
}

fn op(op: Op, operands: Vec<Expr>) -> Expr {
    Expr::Op(op, operands, Origin::CALLER)
}

/// By convention the type of points is called `<point>`.
fn without_brackets(name: &str) -> Name {
    let inner = name
        .strip_prefix('<')
        .and_then(|rest| rest.strip_suffix('>'));
    inner
        .filter(|inner| !inner.is_empty())
        .unwrap_or(name)
        .into()
}
