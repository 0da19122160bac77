//! The prepared tree to a module at the `scm` stage.
//!
//! This file holds what is shared by all functions. Functions, shapes, globals and sites are made
//! when code first refers to them, so nothing is lowered that `main` cannot reach.

mod expression;
mod function;
mod variables;

use std::collections::VecDeque;

use hrac_ir::{
    Clause, Constant, Func, Function, Global, GlobalData, LiteralData, Module, Name, Shape,
    ShapeKind, Site, SiteData, State,
};
use rustc_hash::FxHashMap;

use self::function::FunctionLowering;
use crate::literals::Literals;
use crate::prepare::{Plan, Representation};
use crate::source::Sources;
use crate::tree::{Blame, Expr, Variable, Variables};

pub(crate) struct Lowering<'a> {
    module: Module,
    sources: &'a Sources,
    variables: &'a Variables,
    plan: &'a Plan<'a>,
    literals: Literals,
    functions: FxHashMap<EntryPoint, Func>,
    /// The functions that have no body yet.
    queue: VecDeque<(Func, EntryPoint)>,
    /// The shapes of closures and of shared records, by their variables.
    shapes: FxHashMap<Variable, Shape>,
    boxes: FxHashMap<Variable, Shape>,
    globals: FxHashMap<Variable, Global>,
    sites: FxHashMap<Blame, Site>,
}

/// One way into one clause of a procedure.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct EntryPoint {
    procedure: Variable,
    clause: usize,
    convention: Convention,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Convention {
    /// Takes the arguments, and then the procedure's free variables.
    Direct,
    /// Takes the closure, and then the arguments.
    Closure,
    /// Takes the arguments from the runtime.
    Runtime,
}

impl<'a> Lowering<'a> {
    pub(crate) fn new(
        module: Module,
        sources: &'a Sources,
        variables: &'a Variables,
        plan: &'a Plan<'a>,
    ) -> Lowering<'a> {
        Lowering {
            literals: Literals::of(&module),
            module,
            sources,
            variables,
            plan,
            functions: FxHashMap::default(),
            queue: VecDeque::new(),
            shapes: FxHashMap::default(),
            boxes: FxHashMap::default(),
            globals: FxHashMap::default(),
            sites: FxHashMap::default(),
        }
    }

    pub(crate) fn program(mut self, body: &'a Expr, on_failure: Option<Variable>) -> Module {
        let main = Function::new("main".into(), Site::UNKNOWN);
        let main = self.module.functions.push(main);
        self.module.main = main;
        self.define(main, |lowering| lowering.main(body));
        self.module.on_failure =
            on_failure.map(|handler| self.function(handler, 0, Convention::Runtime));
        while let Some((func, code)) = self.queue.pop_front() {
            self.define(func, |lowering| lowering.procedure(code));
        }
        self.module
    }

    /// Gives `func` the body that `lower` makes.
    fn define(&mut self, func: Func, lower: impl FnOnce(FunctionLowering<'a, '_>)) {
        let mut function = self.module.functions[func].clone();
        lower(FunctionLowering::new(self, &mut function));
        self.module.functions[func] = function;
    }

    fn function(&mut self, procedure: Variable, clause: usize, convention: Convention) -> Func {
        let code = EntryPoint {
            procedure,
            clause,
            convention,
        };
        if let Some(&func) = self.functions.get(&code) {
            return func;
        }
        let span = self.plan.procedures[&procedure].lambda.span;
        let library = self.sources.is_library(span);
        let site = if library {
            Site::UNKNOWN
        } else {
            self.site(&Blame::at(span))
        };
        let mut function = Function::new(self.procedure_name(procedure), site);
        function.library = library;
        let func = self.module.functions.push(function);
        self.functions.insert(code, func);
        self.queue.push_back((func, code));
        func
    }

    fn closure_shape(&mut self, procedure: Variable) -> Shape {
        if let Some(&shape) = self.shapes.get(&procedure) {
            return shape;
        }
        let known = &self.plan.procedures[&procedure];
        let clauses = known.lambda.clauses.iter().enumerate();
        let clauses = clauses.map(|(index, clause)| Clause {
            function: self.function(procedure, index, Convention::Closure),
            required: clause.required(),
            rest: clause.rest,
        });
        let kind = ShapeKind::Closure(clauses.collect());
        let captures = match &known.representation {
            Representation::Closure(captures) => &captures[..],
            _ => &[],
        };
        let shape = self.add_shape(self.procedure_name(procedure), kind, captures);
        *self.shapes.entry(procedure).or_insert(shape)
    }

    fn environment_shape(&mut self, environment: Variable) -> Shape {
        self.shapes.get(&environment).copied().unwrap_or_else(|| {
            let fields = &self.plan.environments[&environment];
            let shape = self.add_shape("environment".into(), ShapeKind::Record, fields);
            *self.shapes.entry(environment).or_insert(shape)
        })
    }

    /// Each boxed variable has a shape of its own, so that the analyses can tell them apart.
    fn box_shape(&mut self, variable: Variable) -> Shape {
        self.boxes.get(&variable).copied().unwrap_or_else(|| {
            let shape = self.add_shape("box".into(), ShapeKind::Record, &[variable]);
            *self.boxes.entry(variable).or_insert(shape)
        })
    }

    fn add_shape(&mut self, name: Name, kind: ShapeKind, fields: &[Variable]) -> Shape {
        let name_of = |&field| self.variable_name(field);
        let fields: Vec<_> = fields.iter().map(name_of).collect();
        self.module.add_shape(name, kind, fields)
    }

    fn global(&mut self, variable: Variable) -> Global {
        let name = self.variable_name(variable);
        *self.globals.entry(variable).or_insert_with(|| {
            self.module.globals.push(GlobalData {
                name,
                initial: None,
                guide: State::EVERYTHING,
            })
        })
    }

    /// A site in the standard library has no position.
    fn site(&mut self, blame: &Blame) -> Site {
        *self.sites.entry(blame.clone()).or_insert_with(|| {
            let span = Some(blame.span).filter(|&span| !self.sources.is_library(span));
            self.module.sites.push(SiteData {
                position: span.map(|span| self.sources.file(span).position(span)),
                who: blame.who.clone(),
            })
        })
    }

    fn atom(&mut self, data: LiteralData) -> Constant {
        self.literals.atom(&mut self.module, data)
    }

    fn procedure_name(&self, procedure: Variable) -> Name {
        let name = self.plan.procedures[&procedure].lambda.name.clone();
        name.unwrap_or_else(|| "lambda".into())
    }

    fn variable_name(&self, variable: Variable) -> Name {
        let name = self.variables[variable].name.clone();
        name.unwrap_or_else(|| "temporary".into())
    }
}
