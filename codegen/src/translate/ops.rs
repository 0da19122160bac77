//! The machine code of each op, or the way to it.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_entity::EntityRef;
use hrac_ir::{Dialect, Global, Label as Field, Op, Prim};
use hrac_rt::abi::symbols;
use hrac_rt::layout::{Value as Word, WORD};

use super::{Step, Translator, allocation, predicates};
use crate::emit::{C, Register};
use crate::stubs::expected;
use crate::symbol::{Fault, Symbol};

impl Translator<'_, '_> {
    /// Writes the code of an instruction, and gives its result if it has one.
    pub(super) fn operation(&mut self, step: Step) -> Option<Register> {
        let (module, args) = (self.code.program.module, step.args);
        match step.inst.op {
            ref op if op.is_call() => return Some(self.call(step)),
            ref op if predicates::is_test(op) => return Some(self.boolean(step)),
            ref op if allocation::is_inline(op) => return Some(self.allocate(step)),
            // Every other constant is made where it is used.
            Op::Const(_) => return Some(self.null(step)),
            Op::Prim(prim) => return self.primitive(step, prim),
            Op::Load(field) => return Some(self.load_field(args[0], field)),
            Op::GlobalGet(global) => return Some(self.global(global)),
            Op::GlobalGetChecked(global) => {
                let (value, unbound) = (self.global(global), self.code.cold_label());
                let is_unbound = self.code.is(value, Word::UNBOUND);
                self.code.leave_if(is_unbound, unbound);
                let fault = Fault::Unbound(module.globals[global].name.clone());
                self.fail_at(unbound, step, fault, &[]);
                return Some(value);
            }
            Op::GlobalSet(global) => {
                let (value, cell) = (self.read(args[0]), self.global_cell(global));
                self.code.store(value, cell, 0);
            }
            Op::Store(field) => self.store_field(args[0], field, args[1]),
            Op::Nullify(ref link) => self.nullify(step, link),
            Op::Check(class) => {
                let (value, failed) = (self.read(args[0]), self.code.cold_label());
                self.code.require(value, self.kinds(args[0]), class, failed);
                self.aside(failed, |this| {
                    this.fail(step, expected(module, class), args)
                });
            }
            ref op => unreachable!("{op:?} is not of the heap stage"),
        }
        None
    }

    fn primitive(&mut self, step: Step, prim: Prim) -> Option<Register> {
        let args = step.args;
        Some(match (prim.row().dialect, prim) {
            (Dialect::Runtime, _) | (_, Prim::MakeVector) => return self.native(step, prim),
            (_, Prim::ToFloat) => self.nearest_float(step),
            (Dialect::Generic, _) => self.arithmetic(step, prim),
            (_, Prim::Cold) => return None,
            (_, Prim::FlAdd | Prim::FlSub | Prim::FlMul | Prim::FlDiv) => {
                let [x, y] = self.both(step);
                self.code.float_operation(prim, x, y)
            }
            (Dialect::Num, _) if args.len() == 2 => self.fixnum_operation(step, prim),
            (Dialect::Num, _) | (_, Prim::Address | Prim::Unbox) => self.unary(step, prim),
            (_, Prim::CheckIndex) => {
                let ([index, length], failed) = (self.both(step), self.code.cold_label());
                let beyond = IntCC::UnsignedGreaterThanOrEqual;
                let is_outside = self.code.ins().icmp(beyond, index, length);
                self.code.leave_if(is_outside, failed);
                self.fail_at(failed, step, Fault::Index, args);
                return None;
            }
            (_, Prim::Fail) => {
                self.fail(step, Fault::Message, &[args[1], args[0]]);
                self.nothing()
            }
            (_, Prim::Escape) => {
                let args = self.both(step);
                (self.code).call(Symbol::Runtime(symbols::ESCAPE), C, &args, None);
                self.code.unreachable();
                self.nothing()
            }
            (_, Prim::Site) => {
                let site = self.site(step.site);
                self.code.tag_fixnum(site)
            }
            (_, Prim::Extend) => {
                self.store_field(args[1], Field::CDR, args[2]);
                self.read(args[0])
            }
            _ => return self.sequence(prim, args),
        })
    }

    fn unary(&mut self, step: Step, prim: Prim) -> Register {
        let x = self.read(step.args[0]);
        let code = &mut *self.code;
        let char_shift = i64::from(Word::CHAR_SHIFT - Word::FIXNUM_SHIFT);
        match prim {
            Prim::Address => code.tag_fixnum(x),
            Prim::Unbox => code.unbox(x),
            Prim::CharToFixnum => code.ins().ushr_imm_u(x, char_shift),
            Prim::FixnumToChar => {
                let shifted = code.ins().ishl_imm_u(x, char_shift);
                code.offset(shifted, Word::CHAR_TAG.into())
            }
            Prim::FlNegate => code.ins().fneg(x),
            Prim::FlAbs => code.ins().fabs(x),
            Prim::FlSqrt => code.ins().sqrt(x),
            _ => unreachable!("{prim:?} has no machine code"),
        }
    }

    pub(super) fn both(&mut self, step: Step) -> [Register; 2] {
        [self.read(step.args[0]), self.read(step.args[1])]
    }

    fn global(&mut self, global: Global) -> Register {
        let cell = self.global_cell(global);
        self.code.load(cell, 0)
    }

    fn global_cell(&mut self, global: Global) -> Register {
        self.code.address(Symbol::Globals, global.index() * WORD)
    }

    /// The result of an op that does not return. What follows it goes in a block that is dropped.
    fn nothing(&mut self) -> Register {
        let unreached = self.code.cold_label();
        self.code.switch_to(unreached);
        self.code.word(0)
    }
}
