//! Statements, and the binding, reading and assignment of variables in each kind of storage.

use hrac_ir::{Class, Constant, Inst, Kinds, Label, Op, Type, Value};

use super::function::{Captured, FunctionLowering, Next};
use crate::prepare::{Representation, Storage};
use crate::span::Span;
use crate::tree::{Expr, Lambda, Origin, Statement, Variable};

impl<'a> FunctionLowering<'a, '_> {
    pub(super) fn statement(&mut self, statement: &'a Statement) {
        match *statement {
            Statement::Effect(ref expr) => {
                self.lower(expr, Next::Effect);
            }
            Statement::Bind(variable, Expr::Constant(constant))
                if self.storage(variable) == Storage::Global =>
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
        let members =
            || (group.iter()).filter_map(|(name, _)| Some((*name, plan.procedures.get(name)?)));
        for (name, _) in members().filter(|&(name, _)| plan.storage[name] == Storage::Boxed) {
            self.declare(name);
        }
        for (_, procedure) in members() {
            if let Representation::Shared(environment) = procedure.representation {
                let fields = self.holders(&plan.environments[&environment]);
                let shape = self.program.environment_shape(environment);
                let site = self.site(&Origin::at(procedure.lambda.span));
                let record = self.emit(Op::Make(shape), &fields, site);
                self.bind(environment, record);
                break;
            }
        }
        for (name, procedure) in members() {
            if let Representation::Closure(captures) = &procedure.representation {
                let (captures, shape) = (self.holders(captures), self.program.closure_shape(name));
                let site = self.site(&Origin::at(procedure.lambda.span));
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
        let holder = self.emit(Op::Make(shape), &[value], self.own_site());
        self.name(holder, variable);
        self.values.insert(variable, holder);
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
                let (holder, label) = (self.holder(variable), self.box_label(variable));
                self.emit_any(Op::Set(label), &[holder, value], self.own_site());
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
            Storage::Value => self.holder(variable),
            Storage::Mutable => {
                let assigned = self.assigned(variable);
                self.builder.read(assigned)
            }
            Storage::Boxed => {
                let (holder, label) = (self.holder(variable), self.box_label(variable));
                self.emit(Op::Get(label), &[holder], self.own_site())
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
        let site = self.site(&Origin::at(span));
        if self.storage(variable) == Storage::Global {
            let global = self.program.global(variable);
            return self.emit(Op::GlobalGetChecked(global), &[], site);
        }
        let name = self.program.variable_name(variable);
        let message = format!("{name} is used before its definition has run");
        let (value, no_culprit) = (self.read(variable), self.constant(Constant::Unspecified));
        self.require(
            value,
            Class::Kinds(!Kinds::UNDEFINED),
            message,
            no_culprit,
            site,
        );
        value
    }

    pub(super) fn holders(&mut self, variables: &[Variable]) -> Vec<Value> {
        variables
            .iter()
            .map(|&variable| self.holder(variable))
            .collect()
    }

    /// What is captured of a variable: its box if it has one, and otherwise its value.
    ///
    /// A free variable is loaded on entry, so that the closure need not live as long as the call.
    fn holder(&mut self, variable: Variable) -> Value {
        if let Some(&value) = self.values.get(&variable) {
            return value;
        }
        let Captured {
            object,
            shape,
            fields,
        } = self.captured.expect("the variable is free");
        let index = fields
            .binary_search(&variable)
            .expect("the variable is captured");
        let load = Op::Get(self.program.module.shapes[shape].label(index));
        let value = self.builder.function.add_value(Type::ANY);
        let site = self.builder.function.site;
        self.prologue
            .push(Inst::new(load, &[object], Some(value), site));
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
