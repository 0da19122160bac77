//! Hindley-Milner type inference. Only top-level functions are polymorphic.

use std::collections::HashMap;

use hrac::ir::Name;

use crate::syntax::{Expr, Form, Program, Result};

#[derive(Clone, PartialEq)]
enum Type {
    Variable(usize),
    /// A constructor and its arguments. Those of `fn` are the result and then the parameters.
    Apply(&'static str, Vec<Type>),
}

const INT: Type = Type::Apply("int", Vec::new());
const BOOL: Type = Type::Apply("bool", Vec::new());

pub(crate) fn check(program: &Program) -> Result<()> {
    let mut checker = Checker::default();
    for (name, lambda) in &program.functions {
        // Within its own body a function has just one type.
        let own = checker.fresh();
        checker.check_with(&[(name.clone(), own.clone())], lambda, &own)?;
        checker
            .functions
            .insert(name.clone(), checker.resolve(&own));
    }
    checker.check(&program.result, &INT)
}

#[derive(Default)]
struct Checker {
    /// What each type variable has been found to be.
    solutions: Vec<Option<Type>>,
    /// The types of the top-level functions, in which every variable is general.
    functions: HashMap<Name, Type>,
    locals: Vec<(Name, Type)>,
}

impl Checker {
    fn check(&mut self, expr: &Expr, expected: &Type) -> Result<()> {
        let (a, b) = (self.fresh(), self.fresh());
        let list = Type::Apply("list", vec![a.clone()]);
        let tuple = Type::Apply("tuple", vec![a.clone(), b.clone()]);
        let function = |result: &Type, params: &[Type]| {
            Type::Apply("fn", [std::slice::from_ref(result), params].concat())
        };
        // The type of the whole, those of the parts, and the variables that the last part sees.
        let (whole, parts, bound): (Type, Vec<Type>, Vec<(Name, Type)>) = match &expr.form {
            Form::Integer(_) => (INT, vec![], vec![]),
            Form::Variable(name) => {
                let unbound = || format!("{}: `{name}` is not defined", expr.position);
                (self.type_of(name).ok_or_else(unbound)?, vec![], vec![])
            }
            Form::Empty => (list, vec![], vec![]),
            Form::Binary("::") => (list.clone(), vec![a, list], vec![]),
            Form::Binary("<" | "=") => (BOOL, vec![INT, INT], vec![]),
            Form::Binary(_) => (INT, vec![INT, INT], vec![]),
            Form::Tuple => (tuple, vec![a, b], vec![]),
            Form::Call => {
                let args: Vec<Type> = expr.parts[1..].iter().map(|_| self.fresh()).collect();
                (
                    a.clone(),
                    [vec![function(&a, &args)], args].concat(),
                    vec![],
                )
            }
            Form::Lambda(names) => {
                let params: Vec<Type> = names.iter().map(|_| self.fresh()).collect();
                (
                    function(&a, &params),
                    vec![a],
                    names.iter().cloned().zip(params).collect(),
                )
            }
            Form::If => (a.clone(), vec![BOOL, a.clone(), a], vec![]),
            Form::Let(name) => (b.clone(), vec![a.clone(), b], vec![(name.clone(), a)]),
            Form::LetTuple([x, y]) => {
                let bound = vec![(x.clone(), a), (y.clone(), b)];
                (expected.clone(), vec![tuple, expected.clone()], bound)
            }
            Form::Case([x, rest]) => {
                let bound = vec![(x.clone(), a), (rest.clone(), list.clone())];
                (b.clone(), vec![list, b.clone(), b], bound)
            }
        };
        if !self.unify(&whole, expected) {
            let (expected, found) = (self.show(expected), self.show(&whole));
            return Err(format!(
                "{}: expected {expected}, found {found}",
                expr.position
            ));
        }
        for (index, (part, ty)) in expr.parts.iter().zip(&parts).enumerate() {
            let is_last = index + 1 == parts.len();
            self.check_with(if is_last { &bound } else { &[] }, part, ty)?;
        }
        Ok(())
    }

    fn check_with(&mut self, bound: &[(Name, Type)], expr: &Expr, expected: &Type) -> Result<()> {
        self.locals.extend_from_slice(bound);
        self.check(expr, expected)?;
        self.locals.truncate(self.locals.len() - bound.len());
        Ok(())
    }

    fn type_of(&mut self, name: &Name) -> Option<Type> {
        if let Some((_, ty)) = self.locals.iter().rfind(|(local, _)| local == name) {
            return Some(ty.clone());
        }
        let general = self.functions.get(name)?.clone();
        let mut renamed = HashMap::new();
        Some(
            general
                .substitute(&mut |old| renamed.entry(old).or_insert_with(|| self.fresh()).clone()),
        )
    }

    fn unify(&mut self, left: &Type, right: &Type) -> bool {
        match (self.resolve(left), self.resolve(right)) {
            (left, right) if left == right => true,
            (Type::Variable(variable), other) | (other, Type::Variable(variable)) => {
                let is_finite = !other.contains(variable);
                self.solutions[variable] = is_finite.then_some(other);
                is_finite
            }
            (Type::Apply(f, xs), Type::Apply(g, ys)) => {
                f == g && xs.len() == ys.len() && xs.iter().zip(&ys).all(|(x, y)| self.unify(x, y))
            }
        }
    }

    /// The type with every solved variable replaced.
    fn resolve(&self, ty: &Type) -> Type {
        ty.substitute(&mut |variable| match &self.solutions[variable] {
            Some(solution) => self.resolve(solution),
            None => Type::Variable(variable),
        })
    }

    fn fresh(&mut self) -> Type {
        self.solutions.push(None);
        Type::Variable(self.solutions.len() - 1)
    }

    fn show(&self, ty: &Type) -> String {
        let Type::Apply(name, args) = self.resolve(ty) else {
            return "_".into();
        };
        let args: Vec<String> = args.iter().map(|arg| self.show(arg)).collect();
        match (name, &args[..]) {
            (_, []) => name.into(),
            ("fn", [result, params @ ..]) => format!("fn ({}) => {result}", params.join(", ")),
            _ => format!("{name}({})", args.join(", ")),
        }
    }
}

impl Type {
    fn substitute(&self, replace: &mut dyn FnMut(usize) -> Type) -> Type {
        match self {
            Type::Variable(variable) => replace(*variable),
            Type::Apply(name, args) => Type::Apply(
                name,
                args.iter().map(|arg| arg.substitute(replace)).collect(),
            ),
        }
    }

    fn contains(&self, variable: usize) -> bool {
        match self {
            Type::Variable(other) => *other == variable,
            Type::Apply(_, args) => args.iter().any(|arg| arg.contains(variable)),
        }
    }
}
