//! What becomes of one instruction: nothing, an earlier value, a cheaper op, or itself.

use hrac_ir::{
    Class, Constant, Effects, Inst, Kinds, Label, Op, Operands, Prim, Shape, Site, Value,
};

use super::memory::is_comparison;
use super::rewrite::{Definition, Rewriter};
use crate::optimise::facts::{self, Fact, Range, lessons_of_inst};

impl Rewriter<'_> {
    /// Appends what is left of an instruction whose operands have been resolved.
    pub(super) fn rewrite_inst(&mut self, mut inst: Inst) {
        if let (Op::Const(_) | Op::Float(_), Some(result)) = (&inst.op, inst.result) {
            let constant = self.intern(inst.op);
            return self.replace(result, constant);
        }
        if self.always_passes(&inst) {
            return self.context.count("checks removed", 1);
        }
        self.strengthen(&mut inst);
        if let Some(result) = inst.result {
            let operand = |index| self.fact(inst.args[index]);
            let fact = self.narrow(result, facts::result(&inst.op, operand, self.module));
            if let Some(known) = self.known_result(&inst, fact) {
                self.context.count("instructions folded", 1);
                return self.replace(result, known);
            }
            self.definitions[result] = Some(Definition {
                op: inst.op.clone(),
                args: inst.args.clone(),
                time: self.memory.now(),
            });
        }
        self.stopped |= self.never_passes(&inst);
        self.learn(lessons_of_inst(&inst.op, &inst.args));
        self.memory.record(&inst.op, &inst.args, inst.result);
        if inst.op == Op::Prim(Prim::CheckIndex) {
            let passed = self.constant(Constant::Boolean(true));
            (self.memory).settle(Op::Prim(Prim::FxLess), &inst.args, passed);
        }
        self.insts.push(inst);
    }

    /// Appends a new instruction, or finds that its result exists.
    pub(super) fn emit(&mut self, op: Op, args: &[Value], site: Site) -> Value {
        let ty = op.result(self.module).expect("the op has a result");
        let result = self.function.add_value(ty);
        self.rewrite_inst(Inst::new(op, args, Some(result), site));
        self.resolve(result)
    }

    /// The value that `condition` is the negation of.
    pub(super) fn negated(&self, condition: Value) -> Option<Value> {
        match self.definition(condition)? {
            (Op::Is(Class::Kinds(Kinds::FALSE)), &[tested]) => Some(tested),
            _ => None,
        }
    }

    /// Remembers the outcome of a comparison, and what it implies for its converse.
    pub(super) fn settle(&mut self, condition: Value, outcome: bool) {
        let Some(Definition { op, args, .. }) = self.definitions[condition].clone() else {
            return;
        };
        let converse = match op {
            Op::Prim(Prim::FxLess) => Some(Prim::FxLessEqual),
            Op::Prim(Prim::FxLessEqual) => Some(Prim::FxLess),
            Op::Is(Class::Kinds(_)) => return,
            _ if is_comparison(&op) => None,
            _ => return,
        };
        if let Some(converse) = converse {
            let opposite = self.constant(Constant::Boolean(!outcome));
            (self.memory).settle(Op::Prim(converse), &[args[1], args[0]], opposite);
        }
        let outcome = self.constant(Constant::Boolean(outcome));
        self.memory.settle(op, &args, outcome);
    }

    fn always_passes(&self, inst: &Inst) -> bool {
        match (&inst.op, &inst.args[..]) {
            (&Op::Check(class), &[checked]) => self.fact(checked).without(class).is_nothing(),
            (Op::Prim(Prim::CheckIndex), &[index, length]) => {
                let [index, length] = [index, length].map(|value| self.fact(value).range);
                let compared = self.memory.outcome(&Op::Prim(Prim::FxLess), &inst.args);
                let less = compared.is_some_and(|it| self.fact(it).is(Kinds::TRUE));
                index.within(Range::NATURAL) && (less || index.high() < length.low())
            }
            _ => false,
        }
    }

    fn never_passes(&self, inst: &Inst) -> bool {
        match inst.op {
            Op::Check(class) => {
                let wanted = Fact::of_class(class, self.module);
                self.fact(inst.args[0]).meet(wanted).is_nothing()
            }
            Op::Call(callee) => !self.summary.returning.contains(callee),
            Op::Prim(prim) => prim.row().diverges(),
            _ => false,
        }
    }

    /// Changes the op to a cheaper one with the same result, after any others that it needs.
    fn strengthen(&mut self, inst: &mut Inst) {
        match inst.op {
            Op::CallClosure => self.call_directly(inst),
            Op::GlobalGetChecked(global)
                if self.module.globals[global].initial.is_some()
                    || self.memory.recall(&Op::GlobalGet(global), &[]).is_some() =>
            {
                inst.op = Op::GlobalGet(global);
            }
            Op::Prim(Prim::Eq) => {
                let is_false = |&arg: &Value| self.fact(arg).is(Kinds::FALSE);
                if let Some(position) = inst.args.iter().position(is_false) {
                    inst.op = Op::Is(Class::Kinds(Kinds::FALSE));
                    inst.args.remove(position);
                }
            }
            Op::Prim(prim) => self.specialise_arithmetic(prim, inst),
            _ => {}
        }
    }

    fn call_directly(&mut self, inst: &mut Inst) {
        let callee = self.fact(inst.args[0]);
        let shape = callee.shape.filter(|_| callee.is(Kinds::PROCEDURE));
        let count = inst.args.len() - 1;
        let Some(clause) = shape.and_then(|it| self.module.shapes[it].clause_for(count)) else {
            return;
        };
        if clause.rest {
            let others: Operands = inst.args.drain(1 + clause.required..).collect();
            let mut list = self.constant(Constant::Empty);
            for &element in others.iter().rev() {
                list = self.emit(Op::Alloc(Shape::PAIR), &[element, list], inst.site);
            }
            inst.args.push(list);
        }
        inst.op = Op::Call(clause.function);
        self.context.count("calls made direct", 1);
    }

    /// An existing value that is the instruction's result, if it need not run.
    fn known_result(&mut self, inst: &Inst, fact: Fact) -> Option<Value> {
        let effects = inst.effects(|arg| self.fact(arg).kinds);
        let folded = match (&inst.op, &inst.args[..]) {
            _ if effects.contains(Effects::WRITES) => return None,
            _ if fact.immediate().is_some() && !effects.contains(Effects::FAILS) => {
                fact.immediate().map(|constant| self.constant(constant))
            }
            (&Op::GlobalGet(global), _) => {
                self.summary.constants[global].map(|constant| self.constant(constant))
            }
            (&Op::Load(label), &[object]) => {
                self.field(object, label, self.module.field_index(label))
            }
            (Op::Prim(Prim::VectorRef), &[vector, index]) => {
                let index = self.fact(index).range.single();
                let index = index.and_then(|index| usize::try_from(index).ok());
                index.and_then(|index| self.field(vector, Label::ELEMENT, index))
            }
            (Op::Prim(Prim::VectorLength), &[vector]) => self.length(vector),
            (Op::Prim(Prim::Eq), &[left, right]) => {
                let constants = self.constant_of(left).and(self.constant_of(right));
                let known = left == right || constants.is_some();
                known.then(|| self.constant(Constant::Boolean(left == right)))
            }
            (&Op::Prim(prim), args) => self.fold_arithmetic(prim, args),
            _ => None,
        };
        folded.or_else(|| self.memory.recall(&inst.op, &inst.args))
    }

    /// What an object was made with, if that is known and its field has not changed since.
    fn field(&mut self, object: Value, label: Label, index: usize) -> Option<Value> {
        let Definition { op, args, time } = self.definitions[object].as_ref()?;
        let owner = self.module.labels[label].shape;
        match *op {
            _ if !self.memory.unchanged(label, *time) => None,
            Op::Alloc(shape) if owner == Some(shape) => Some(args[index]),
            Op::Prim(Prim::Vector) if owner.is_none() => args.get(index).copied(),
            Op::Const(Constant::Literal(literal)) if !self.summary.written.contains(label) => {
                let field = *self.module.literals[literal].fields().get(index)?;
                Some(self.constant(field))
            }
            _ => None,
        }
    }

    fn length(&mut self, vector: Value) -> Option<Value> {
        let length = match self.definition(vector)? {
            (Op::Prim(Prim::MakeVector), args) => return Some(args[0]),
            (Op::Prim(Prim::Vector), args) => args.len(),
            _ => self.literal_of(vector)?.fields().len(),
        };
        Some(self.constant(Constant::Fixnum(length.try_into().ok()?)))
    }
}
