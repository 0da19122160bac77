//! The constants that may select something: symbols, fixnums, characters, booleans and unchanged strings.

use std::cell::OnceCell;
use std::rc::Rc;

use cranelift_entity::EntitySet;
use hrac_ir::{
    Behaviour, Class, Constant, Func, Inst, Kinds, LiteralData, Module, Point, Role, Value,
};

use crate::analysis::{ChangedStrings, Code, DefUse, Definition, Fact, PointsTo, Reentry, Use};
use crate::manager::Context;

const SELECTING: Kinds = Kinds::SYMBOL
    .union(Kinds::FIXNUM)
    .union(Kinds::CHAR)
    .union(Kinds::BOOLEAN)
    .union(Kinds::STRING);

pub(super) struct Constants {
    def_use: Rc<DefUse>,
    points_to: Rc<PointsTo>,
    reentry: Rc<Reentry>,
    changed: OnceCell<ChangedStrings>,
}

impl Constants {
    pub(super) fn new(module: &Module, context: &mut Context) -> Constants {
        Constants {
            def_use: context.analysis(module),
            points_to: context.analysis(module),
            reentry: context.analysis(module),
            changed: OnceCell::new(),
        }
    }

    /// The one that `inst` names.
    pub(super) fn named_by(&self, code: Code, inst: &Inst) -> Option<Constant> {
        let Behaviour::Gives(constant) = inst.op.behaviour() else {
            return None;
        };
        let selects = SELECTING.intersects(constant.kind(code.module));
        (selects && !self.may_change(code, inst.result?)).then_some(constant)
    }

    /// The outcome of `inst`, if it is a test for a shape that always has the same. That is so in a
    /// clone which only one of the closures that it tests for can reach.
    pub(super) fn outcome_of(&self, code: Code, inst: &Inst) -> Option<Constant> {
        let Behaviour::Tests(Class::Shape(shape)) = inst.op.behaviour() else {
            return None;
        };
        let outcome = self.points_to.has_shape(code.func, inst.args[0], shape);
        outcome.map(Constant::Boolean)
    }

    /// Whether `value` may be a string that is changed after it has been made.
    pub(super) fn may_change(&self, code: Code, value: Value) -> bool {
        let find = || {
            self.points_to
                .changed_strings(self.overwritten(code.module))
        };
        let kinds = self.points_to.of_value(code.func, value).kinds;
        kinds.contains(Kinds::STRING) && self.changed.get_or_init(find).contains(code.func, value)
    }

    /// The operands that some instruction overwrites, apart from those that it helps to make.
    fn overwritten(&self, module: &Module) -> Vec<(Func, Value)> {
        let mut found = Vec::new();
        for (code, point, inst) in self.def_use.insts(module) {
            if let Behaviour::Overwrites(index) = inst.op.behaviour()
                && !self.is_being_made(code, inst.args[index], point)
            {
                found.push((code.func, inst.args[index]));
            }
        }
        found
    }

    /// Whether `string` is new, and nothing else can refer to it yet when the run gets to `write`.
    fn is_being_made(&self, code: Code, string: Value, write: Point) -> bool {
        let Some(Definition::Result(made)) = code.definition(string) else {
            return false;
        };
        let only_inspects =
            |inst: &Inst, index| inst.op.role(index, code.module) == Role::Inspected;
        let maker = code.inst(made);
        let is_new =
            !maker.args.is_empty() && (0..maker.args.len()).all(|it| only_inspects(maker, it));
        let is_shared_before = |&usage: &Use| match usage {
            Use::Tested(_) | Use::Returned(_) => false,
            Use::Operand(point, index) if only_inspects(code.inst(point), index) => false,
            Use::Operand(point, _) => code.leads_to(point, write, made),
            Use::Passed(_, (block, _)) => code.leads_to(code.function.end_of(block), write, made),
        };
        let mut strings = EntitySet::new();
        strings.insert(string);
        is_new
            && !code.uses(string).iter().any(is_shared_before)
            && self.reentry.captured(code.function, &strings).is_empty()
    }
}

/// The result of `inst`, if those of its operands that are `known` decide it.
pub(super) fn evaluate(
    code: Code,
    inst: &Inst,
    known: impl Fn(Value) -> Option<Constant>,
) -> Option<Constant> {
    let both = || known(inst.args[0]).zip(known(inst.args[1]));
    let decided = match inst.op.behaviour() {
        Behaviour::ComparesIdentity => both().map(|(left, right)| left == right),
        Behaviour::ComparesContents => both()
            .and_then(|(left, right)| Some(text(left, code.module)? == text(right, code.module)?)),
        _ => None,
    };
    let operand = |index: usize| match known(inst.args[index]) {
        Some(constant) => Fact::of_constant(constant, code.module),
        None => Fact::of_type(code.function.values[inst.args[index]].ty),
    };
    let computed = || Fact::of_result(inst, operand, code.module).immediate();
    let result = decided.map(Constant::Boolean).or_else(computed);
    result.filter(|it| SELECTING.intersects(it.kind(code.module)))
}

fn text(constant: Constant, module: &Module) -> Option<&str> {
    match constant {
        Constant::Literal(it) if let LiteralData::String(text) = &module.literals[it] => Some(text),
        _ => None,
    }
}
