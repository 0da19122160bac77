//! Statements, and the binding, reading and assignment of variables in each kind of storage.

use hrac_ir::{Class, Constant, Inst, Kinds, Label, Op, Type, Value};

use super::function::{Continuation, FunctionLowering};
use crate::prepare::{Representation, Storage};
use crate::span::Span;
use crate::tree::{Blame, Expr, Lambda, Statement, Variable};

impl<'a> FunctionLowering<'a, '_> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        match *statement {
            Statement::Effect(ref expr) => {
                self.lower(expr, Continuation::Effect);
            }
            Statement::Bind(variable, Expr::Constant(constant))
                if self.storage(variable) == Storage::Global && !self.program.plan.is_reentrant =>
            {
                let global = self.program.global(variable);
                self.program.module.globals[global].initial = Some(constant);
            }
            Statement::Bind(variable, ref value) => {
                let value = self.value(value);
                self.bind(variable, value);
            }
            Statement::Declare(variable) => self.declare(variable),
            Statement::Initialise(variable, ref value) => {
                let value = self.value(value);
                self.assign(variable, value);
            }
            Statement::Procedures(ref group) => self.procedures(group),
        }
    }

    /// Makes what a group of procedures needs at run time: boxes, a shared record, and closures.
    fn procedures(&mut self, group: &'a [(Variable, Lambda)]) {
        let plan = self.program.plan;
        let planned = |&(name, _): &(_, _)| Some((name, plan.procedures.get(&name)?));
        let members = || group.iter().filter_map(planned);
        for (name, _) in members().filter(|&(name, _)| plan.storage[name] == Storage::Boxed) {
            self.declare(name);
        }
        for (_, procedure) in members() {
            if let Representation::Environment(environment) = procedure.representation {
                let fields = self.values_or_boxes(&plan.environments[&environment]);
                let shape = self.program.environment_shape(environment);
                let site = self.site(&Blame::at(procedure.lambda.span));
                let record = self.emit(Op::Make(shape), &fields, site);
                self.bind(environment, record);
                break;
            }
        }
        for (name, procedure) in members() {
            if let Representation::Closure(captures) = &procedure.representation {
                let (captures, shape) = (
                    self.values_or_boxes(captures),
                    self.program.closure_shape(name),
                );
                let site = self.site(&Blame::at(procedure.lambda.span));
                let closure = self.emit(Op::Make(shape), &captures, site);
                self.assign(name, closure);
            }
        }
    }

    fn declare(&mut self, variable: Variable) {
        if self.storage(variable) != Storage::Global {
            let undefined = self.constant(Constant::Undefined);
            self.bind(variable, undefined);
        }
    }

    pub(super) fn bind(&mut self, variable: Variable, value: Value) {
        if self.storage(variable) != Storage::Boxed {
            return self.assign(variable, value);
        }
        let shape = self.program.box_shape(variable);
        let cell = self.emit(Op::Make(shape), &[value], self.own_site());
        self.name(cell, variable);
        self.values.insert(variable, cell);
    }

    pub(super) fn assign(&mut self, variable: Variable, value: Value) {
        self.name(value, variable);
        match self.storage(variable) {
            Storage::Value => self.values.extend([(variable, value)]),
            Storage::Mutable => {
                let assigned = self.assigned(variable);
                self.builder.write(assigned, value);
            }
            Storage::Boxed => {
                let (cell, label) = (self.value_or_box(variable), self.box_label(variable));
                self.emit_any(Op::Set(label), &[cell, value], self.own_site());
            }
            Storage::Global => {
                let global = self.program.global(variable);
                self.emit_any(Op::GlobalSet(global), &[value], self.own_site());
            }
        }
    }

    pub(super) fn read(&mut self, variable: Variable) -> Value {
        if let Some(procedure) = self.program.plan.procedures.get(&variable)
            && let Representation::Lifted(_) = procedure.representation
        {
            let shape = self.program.closure_shape(variable);
            return self.constant(Constant::Closure(shape));
        }
        let value = match self.storage(variable) {
            Storage::Value => self.value_or_box(variable),
            Storage::Mutable => {
                let assigned = self.assigned(variable);
                self.builder.read(assigned)
            }
            Storage::Boxed => {
                let (cell, label) = (self.value_or_box(variable), self.box_label(variable));
                self.emit(Op::Get(label), &[cell], self.own_site())
            }
            Storage::Global => {
                let global = self.program.global(variable);
                self.emit(Op::GlobalGet(global), &[], self.own_site())
            }
        };
        if self.storage(variable) != Storage::Value {
            self.name(value, variable);
        }
        value
    }

    /// Reads a variable whose definition may not have run, and fails if it has not.
    pub(super) fn read_if_defined(&mut self, variable: Variable, span: Span) -> Value {
        let site = self.site(&Blame::at(span));
        if self.storage(variable) == Storage::Global {
            let global = self.program.global(variable);
            return self.emit(Op::GlobalGetChecked(global), &[], site);
        }
        let name = self.program.variable_name(variable);
        let message = format!("{name} is used before its definition has run");
        let (value, no_culprit) = (self.read(variable), self.constant(Constant::Unspecified));
        let defined = Class::Kinds(!Kinds::UNDEFINED);
        self.require(value, defined, message, no_culprit, site);
        value
    }

    pub(super) fn values_or_boxes(&mut self, variables: &[Variable]) -> Vec<Value> {
        let capture = |&variable| self.value_or_box(variable);
        variables.iter().map(capture).collect()
    }

    /// What is captured of a variable: its box if it has one, and otherwise its value.
    ///
    /// A free variable is loaded on entry, so that the closure need not live as long as the call.
    fn value_or_box(&mut self, variable: Variable) -> Value {
        if let Some(&value) = self.values.get(&variable) {
            return value;
        }
        let captured = self.captured.expect("the variable is free");
        let index = captured.fields.binary_search(&variable);
        let index = index.expect("the variable is captured");
        let load = Op::Get(self.program.module.shapes[captured.shape].label(index));
        let value = self.builder.function.add_value(Type::ANY);
        let site = self.builder.function.site;
        let load = Inst::new(load, &[captured.object], Some(value), site);
        self.prologue.push(load);
        self.name(value, variable);
        self.values.insert(variable, value);
        value
    }

    fn assigned(&mut self, variable: Variable) -> hrac_ir::Variable {
        let name = &self.program.variables[variable].name;
        let declare = || self.builder.declare_variable(name.clone());
        *self.assigned.entry(variable).or_insert_with(declare)
    }

    fn box_label(&mut self, variable: Variable) -> Label {
        let shape = self.program.box_shape(variable);
        self.program.module.shapes[shape].label(0)
    }

    fn storage(&self, variable: Variable) -> Storage {
        self.program.plan.storage[variable]
    }

    pub(super) fn name(&mut self, value: Value, variable: Variable) {
        if let Some(name) = &self.program.variables[variable].name {
            self.builder.name(value, name.clone());
        }
    }
}
