//! What the walk adds to the patterns: constant propagation, value numbering and load forwarding.

use hrac_ir::{Class, Constant, Effects, Inst, Kinds, Label, Op, Operands, Prim, Value};

use super::walk::Simplifier;
use crate::analysis::{Fact, Range, facts_after_inst};
use crate::rewrite::{Listener, Replacement};

impl<'a> Listener<'a> for Simplifier<'a> {
    /// The replacement of `value`, or the constant that it must be here.
    fn operand(&mut self, value: Value) -> Value {
        let value = self.editor.resolve(value);
        let fact = self.fact(value);
        let closure = fact.shape.filter(|&shape| {
            let data = &self.module.shapes[shape];
            data.field_count == 0 && data.kinds() == Kinds::PROCEDURE && fact.is(data.kinds())
        });
        let closure = closure.filter(|shape| !self.invariants.allocated.contains(*shape));
        let constant = fact.immediate().or(closure.map(Constant::Closure));
        constant.map_or(value, |constant| self.constant(constant))
    }

    fn fold(&mut self, inst: &Inst) -> Option<Replacement> {
        match inst.op {
            Op::Prim(Prim::CheckIndex) if self.is_known_index(&inst.args) => {
                self.context.count("checks removed", 1);
                return Some(Replacement::Nothing);
            }
            Op::GlobalGetChecked(global)
                if self.numbering.recall(&Op::GlobalGet(global), &[]).is_some() =>
            {
                return Some(Replacement::op(Op::GlobalGet(global), &[]));
            }
            _ => {}
        }
        let result = inst.result?;
        let fact = Fact::of_result(inst, |index| self.fact(inst.args[index]), self.module);
        let fact = self.narrow(result, fact);
        let known = self.known_result(inst, fact)?;
        self.context.count("instructions folded", 1);
        Some(Replacement::Value(known))
    }

    fn keep(&mut self, inst: &Inst) -> bool {
        let goes_on = !self.never_passes(inst);
        self.learn(facts_after_inst(&inst.op, &inst.args));
        self.numbering.record(&inst.op, &inst.args, inst.result);
        if inst.op == Op::Prim(Prim::CheckIndex) {
            self.note_outcome(Op::Prim(Prim::FxLess), &inst.args, true);
        }
        goes_on
    }
}

impl Simplifier<'_> {
    /// Remembers the outcome of a comparison, and what it implies for its converse.
    pub(super) fn note_comparison(&mut self, op: Op, args: Operands, outcome: bool) {
        let converse = match op {
            Op::Prim(Prim::FxLess) => Some(Prim::FxLessEqual),
            Op::Prim(Prim::FxLessEqual) => Some(Prim::FxLess),
            // The value's own fact says as much.
            Op::Is(Class::Kinds(_)) => return,
            _ => None,
        };
        if let Some(converse) = converse {
            self.note_outcome(Op::Prim(converse), &[args[1], args[0]], !outcome);
        }
        self.note_outcome(op, &args, outcome);
    }

    fn note_outcome(&mut self, op: Op, args: &[Value], outcome: bool) {
        let outcome = self.constant(Constant::Boolean(outcome));
        self.numbering.settle(op, args, outcome);
    }

    fn constant(&mut self, constant: Constant) -> Value {
        self.editor.intern(Op::Const(constant))
    }

    /// Whether an index is not negative, and has been seen to be less than the length.
    fn is_known_index(&self, args: &[Value]) -> bool {
        let compared = self.numbering.outcome(&Op::Prim(Prim::FxLess), args);
        let is_less = compared.is_some_and(|outcome| self.fact(outcome).is(Kinds::TRUE));
        is_less && self.fact(args[0]).range.within(Range::NATURAL)
    }

    fn never_passes(&self, inst: &Inst) -> bool {
        match inst.op {
            Op::Check(class) => {
                let wanted = Fact::of_class(class, self.module);
                self.fact(inst.args[0]).meet(wanted).is_nothing()
            }
            Op::Call(callee) => !self.invariants.returning.contains(callee),
            Op::Prim(prim) => prim.row().diverges(),
            _ => false,
        }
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
                self.invariants.constants[global].map(|constant| self.constant(constant))
            }
            (&Op::Load(label), &[object]) => {
                self.field(object, label, self.module.field_index(label))
            }
            (Op::Prim(Prim::VectorRef), &[vector, index]) => {
                let index = self.fact(index).range.single();
                let index = index.and_then(|index| usize::try_from(index).ok());
                index.and_then(|index| self.field(vector, Label::ELEMENT, index))
            }
            _ => None,
        };
        folded.or_else(|| self.numbering.recall(&inst.op, &inst.args))
    }

    /// What an object was made with, if that is known and its field has not changed since.
    fn field(&mut self, object: Value, label: Label, index: usize) -> Option<Value> {
        let (op, args) = self.editor.definition(object)?;
        let owner = self.module.labels[label].shape;
        match *op {
            _ if !self.numbering.is_as_made(object, label) => None,
            Op::Alloc(shape) if owner == Some(shape) => Some(args[index]),
            Op::Prim(Prim::Vector) if owner.is_none() => args.get(index).copied(),
            Op::Const(Constant::Literal(literal)) if !self.invariants.written.contains(label) => {
                let field = *self.module.literals[literal].fields().get(index)?;
                Some(self.constant(field))
            }
            _ => None,
        }
    }
}
