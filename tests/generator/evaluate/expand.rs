//! Turns source into a few core forms, and rejects what is malformed or uses an unbound name.

use std::rc::Rc;
use std::slice;

use rustc_hash::FxHashMap;

use super::primitives::{self, Primitive};
use crate::batch::{self, Kind};
use crate::datum::Datum;
use crate::pattern::Bindings;

pub(super) enum Expression {
    /// A constant, and a number that tells it from the others.
    Literal(Datum, usize),
    Primitive(Primitive),
    Variable(Variable),
    Assign(Variable, Rc<Expression>),
    /// As `Assign`, but the program is rejected if the expression returns twice.
    Define(Variable, Rc<Expression>),
    If(Rc<[Expression]>),
    Lambda(Rc<[Clause]>),
    /// The procedure, then its arguments.
    Call(Rc<[Expression]>, Side),
    /// Binds some variables that have no value yet, and evaluates each expression in turn.
    Block(usize, Rc<[Expression]>),
}

#[derive(Clone, Copy)]
pub(super) enum Variable {
    /// By the order of the library's definitions.
    Library(usize),
    /// By the number of variables that were bound after it.
    Local(usize),
}

/// How hrac runs a piece of code. It changes nothing but the trace.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Side {
    #[default]
    Library,
    Compiled,
    Evaluated,
}

pub(super) struct Clause {
    pub(super) side: Side,
    pub(super) required: usize,
    pub(super) rest: bool,
    pub(super) body: Expression,
}

impl Clause {
    pub(super) fn accepts(&self, count: usize) -> bool {
        count == self.required || self.rest && count > self.required
    }
}

pub(super) struct Expander {
    /// The rules of the derived forms, by keyword.
    derived: FxHashMap<String, Vec<Datum>>,
    library: FxHashMap<Datum, usize>,
    locals: Vec<Datum>,
    literal_count: usize,
    side: Side,
}

impl Expander {
    pub(super) fn new() -> Expander {
        let mut derived = FxHashMap::<_, Vec<_>>::default();
        for rule in Datum::read_all(include_str!("derived.scm")) {
            let keyword = rule.items()[0].head().to_owned();
            derived.entry(keyword).or_default().push(rule);
        }
        Expander {
            derived,
            library: FxHashMap::default(),
            locals: Vec::new(),
            literal_count: 0,
            side: Side::Library,
        }
    }

    /// Makes some definitions visible to all programs, and gives the expression of each.
    pub(super) fn library(&mut self, definitions: &[Datum]) -> Option<Vec<Expression>> {
        let definitions = self.flatten(definitions);
        let names = definitions.iter().filter_map(defined_name).cloned();
        self.library = names.zip(0..).collect();
        let values = definitions.iter().map(|form| form.items().last());
        values.map(|value| self.expression(value?)).collect()
    }

    /// Expands definitions, of which a later one may replace an earlier one, and one expression.
    pub(super) fn program(&mut self, forms: &[Datum], kind: Kind) -> Option<Expression> {
        let (call, definitions) = forms.split_last()?;
        let side_of = |form: &Datum| {
            if kind == Kind::Evaluated || form.head() == batch::EVALUATED {
                Side::Evaluated
            } else {
                Side::Compiled
            }
        };
        let (mut flat, mut names) = (Vec::new(), Vec::new());
        for form in definitions {
            for definition in self.flatten(slice::from_ref(batch::without_mark(form))) {
                let name = defined_name(&definition)?;
                if !names.contains(name) {
                    names.push(name.clone());
                }
                flat.push((side_of(form), definition));
            }
        }
        // A compiled top level can be re-entered. What `eval` or `load` would then do next is open.
        let define = if kind.is_compiled() {
            Expression::Assign
        } else {
            Expression::Define
        };
        self.binding(&names, |expander| {
            let mut steps = Vec::new();
            for (side, definition) in &flat {
                expander.side = *side;
                steps.push(expander.assignment(define, &definition.items()[1..])?);
            }
            expander.side = side_of(call);
            steps.push(expander.expression(call)?);
            Some(Expression::Block(names.len(), steps.into()))
        })
    }

    /// Expands definitions that are followed by at least one expression.
    fn body(&mut self, forms: &[Datum]) -> Option<Expression> {
        let forms = self.flatten(forms);
        let names: Vec<_> = forms.iter().map_while(defined_name).cloned().collect();
        let (definitions, expressions) = forms.split_at(names.len());
        expressions.first()?;
        self.binding(&names, |expander| {
            let mut steps = Vec::new();
            for definition in definitions {
                steps.push(expander.assignment(Expression::Define, &definition.items()[1..])?);
            }
            steps.extend(expander.expressions(expressions)?);
            Some(Expression::Block(names.len(), steps.into()))
        })
    }

    fn flatten(&self, forms: &[Datum]) -> Vec<Datum> {
        let flat = forms.iter().flat_map(|form| {
            let form = self.rewrite(form);
            match form.head() {
                "%definitions" => self.flatten(&form.items()[1..]),
                _ => vec![form],
            }
        });
        flat.collect()
    }

    /// Applies rules until the form itself is no derived form.
    fn rewrite(&self, form: &Datum) -> Datum {
        let mut rules = self.derived.get(form.head()).into_iter().flatten();
        let rewritten = rules
            .find_map(|rule| Some(Bindings::of(&rule.items()[0], form)?.fill(&rule.items()[1])));
        rewritten.map_or_else(|| form.clone(), |form| self.rewrite(&form))
    }

    fn expression(&mut self, form: &Datum) -> Option<Expression> {
        if let Datum::Atom(text) = form {
            return match self.variable(form) {
                Some(variable) => Some(Expression::Variable(variable)),
                None if is_name(form) => primitives::named(text).map(Expression::Primitive),
                None => Some(self.literal(form)),
            };
        }
        let form = self.rewrite(form);
        let Datum::List(items) = &form else {
            return self.expression(&form);
        };
        Some(match (form.head(), items.get(1..)?) {
            ("quote", [datum]) if is_constant(datum) => self.literal(datum),
            ("set!", operands) => self.assignment(Expression::Assign, operands)?,
            ("if", operands @ [_, _, _]) => Expression::If(self.expressions(operands)?.into()),
            ("begin", steps @ [_, ..]) => Expression::Block(0, self.expressions(steps)?.into()),
            ("case-lambda", clauses) => {
                let clauses = clauses.iter().map(|clause| self.clause(clause));
                Expression::Lambda(clauses.collect::<Option<_>>()?)
            }
            _ => Expression::Call(self.expressions(items)?.into(), self.side),
        })
    }

    fn expressions(&mut self, forms: &[Datum]) -> Option<Vec<Expression>> {
        forms.iter().map(|form| self.expression(form)).collect()
    }

    fn literal(&mut self, datum: &Datum) -> Expression {
        self.literal_count += 1;
        Expression::Literal(datum.clone(), self.literal_count)
    }

    fn assignment(
        &mut self,
        make: fn(Variable, Rc<Expression>) -> Expression,
        operands: &[Datum],
    ) -> Option<Expression> {
        let [name, value] = operands else { return None };
        let variable = self.variable(name)?;
        Some(make(variable, self.expression(value)?.into()))
    }

    fn clause(&mut self, clause: &Datum) -> Option<Clause> {
        let (formals, body) = clause.items().split_first()?;
        let (required, rest) = match (formals, formals.items()) {
            (Datum::Atom(_), _) => (&[][..], Some(formals)),
            (_, [required @ .., dot, rest]) if dot.text() == "." && !required.is_empty() => {
                (required, Some(rest))
            }
            (_, required) => (required, None),
        };
        let names: Vec<_> = required.iter().chain(rest).cloned().collect();
        Some(Clause {
            side: self.side,
            required: required.len(),
            rest: rest.is_some(),
            body: self.binding(&names, |expander| expander.body(body))?,
        })
    }

    fn binding(
        &mut self,
        names: &[Datum],
        expand: impl FnOnce(&mut Expander) -> Option<Expression>,
    ) -> Option<Expression> {
        let is_new = |(index, name)| is_name(name) && !names[..index].contains(name);
        if !names.iter().enumerate().all(is_new) {
            return None;
        }
        self.locals.extend_from_slice(names);
        let expression = expand(self);
        self.locals.truncate(self.locals.len() - names.len());
        expression
    }

    fn variable(&self, name: &Datum) -> Option<Variable> {
        match self.locals.iter().rev().position(|local| local == name) {
            Some(depth) => Some(Variable::Local(depth)),
            None => self.library.get(name).copied().map(Variable::Library),
        }
    }
}

fn defined_name(form: &Datum) -> Option<&Datum> {
    form.items().get(1).filter(|_| form.head() == "define")
}

fn is_name(datum: &Datum) -> bool {
    let starts_constant = |first: char| first.is_ascii_digit() || "#\".".contains(first);
    matches!(datum, Datum::Atom(text) if !text.trim_start_matches('-').starts_with(starts_constant))
}

/// Whether each dot and vector mark is where it may be.
fn is_constant(datum: &Datum) -> bool {
    match (datum, datum.items()) {
        (Datum::Atom(text), _) => !matches!(&**text, "." | "#"),
        (_, [mark, elements @ ..]) if mark.text() == "#" => elements.iter().all(is_constant),
        (_, [first, dot, last]) if dot.text() == "." => is_constant(first) && is_constant(last),
        (_, items) => items.iter().all(is_constant),
    }
}
