//! Calls of functions, of closures, and of the runtime's functions for primitives.

use std::mem::offset_of;

use cranelift_codegen::ir;
use cranelift_codegen::ir::types::I64;
use hrac_abi::layout::{Value as Word, WORD};
use hrac_abi::{Context, REGISTER_ARGUMENTS, symbols};
use hrac_ir::{Class, Effects, Kinds, Op, Prim};

use super::{SiteSource, Step, Translator};
use crate::emit::{C, Register, TAIL, machine_type};
use crate::stubs::{ClosureCall, call_word};
use crate::symbol::{Fault, Stub, Symbol};

impl Translator<'_, '_> {
    /// The roots are what is live afterwards: the arguments are the callee's to keep or drop.
    pub(super) fn call(&mut self, step: Step) -> Register {
        self.check_procedure(step);
        self.spill_across_call(step);
        let args = self.arguments(step);
        self.release_operands(step);
        let call = self.safepoint(step, |this| this.transfer(step, &args, false));
        self.forget_registers();
        self.code.results(call)[0]
    }

    pub(super) fn tail_call(&mut self, step: Step) {
        self.locate(step);
        self.instrument_operands(step);
        self.check_procedure(step);
        let args = self.arguments(step);
        self.transfer(step, &args, true);
    }

    /// Calls the runtime's function for `prim`. Its operands stay roots while it runs.
    pub(super) fn native(&mut self, step: Step, prim: Prim) -> Option<Register> {
        let row = prim.row();
        let result = row.result.map(machine_type);
        self.spill_across_call(step);
        let args = self.read_all(step.args);
        let walks_stack = row.effects.contains(Effects::COLLECTS) || prim == Prim::PrintBacktrace;
        let call = if walks_stack {
            let stub = Stub::Native(prim).into();
            self.safepoint(step, |this| this.code.call(stub, TAIL, &args, result))
        } else {
            self.code.call(Symbol::Native(prim), C, &args, result)
        };
        self.forget_registers();
        let result = self.code.results(call).first().copied();
        if let Some(result) = result.filter(|_| row.effects.contains(Effects::FAILS)) {
            let has_failed = self.code.is(result, Word::FAILED);
            self.fail_if(has_failed, step, Fault::Native, &[]);
        }
        result
    }

    fn check_procedure(&mut self, step: Step) {
        if matches!(step.inst.op, Op::CallClosure | Op::Catch) {
            let (procedure, class) = (self.fetch(step.args[0]), Class::Kinds(Kinds::PROCEDURE));
            self.check(step, procedure, class, Fault::NotProcedure);
        }
    }

    fn arguments(&mut self, step: Step) -> Vec<Register> {
        let takes_site = match step.inst.op {
            Op::CallClosure => return self.closure_arguments(step),
            Op::Call(callee) => self.code.program.conventions.takes_site(callee),
            _ => true,
        };
        let mut args = self.read_all(step.args);
        args.extend(takes_site.then(|| self.site(step.site)));
        args
    }

    /// Registers that the call does not need are left as they are: the entry ignores them.
    fn closure_arguments(&mut self, step: Step) -> Vec<Register> {
        let count = step.args.len() - 1;
        let (early, late) = step.args.split_at(1 + count.min(REGISTER_ARGUMENTS));
        if !late.is_empty() {
            let buffer = self.code.context(offset_of!(Context, arguments));
            for (&arg, index) in late.iter().zip(REGISTER_ARGUMENTS..) {
                let argument = self.read(arg);
                self.code.store(argument, buffer, (index * WORD) as i32);
            }
        }
        let mut args = self.read_all(early);
        let word = match step.site {
            SiteSource::Known(site) => self.code.word(call_word(count, site.as_u32())),
            SiteSource::Passed(site) => {
                let (count, site) = (self.code.word(count as i64), self.read(site));
                ClosureCall::word(self.code, count, site)
            }
        };
        args.insert(1, word);
        args
    }

    fn transfer(&mut self, step: Step, args: &[Register], is_tail: bool) -> ir::Inst {
        let code = &mut *self.code;
        let args = &Vec::from_iter(args.iter().map(|&arg| code.copy_if_coalesced(arg)));
        match step.inst.op {
            Op::Call(function) => code.call_scheme(function, args, is_tail),
            Op::Apply => code.transfer(Stub::Apply.into(), args, I64, is_tail),
            Op::Catch => code.transfer(Symbol::Runtime(symbols::CATCH), args, I64, is_tail),
            Op::CallClosure => code.call_entry(args, is_tail),
            ref op => unreachable!("{op:?} is not a call"),
        }
    }
}
