//! Entering a closure: choosing a clause, gathering its arguments, and `apply`.

use std::mem::offset_of;

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use hrac_abi::layout::{CAR_OFFSET, CDR_OFFSET, GRANULE, Tag, Value as Word, WORD};
use hrac_abi::{Context, REGISTER_ARGUMENTS, symbols};
use hrac_ir::{Class, Clause, Kinds, Shape};

use crate::emit::{C, ClifBlock, Emitter, Register, TAIL};
use crate::symbol::{Fault, Stub, Symbol};

/// How far the site is shifted left in the word that also holds the number of arguments.
const SITE_SHIFT: i64 = 32;

/// The word that tells a closure's entry the number of arguments and the site of the call.
pub(crate) fn call_word(count: usize, site: u32) -> i64 {
    i64::from(site) << SITE_SHIFT | count as i64
}

/// A call, as the entry of a closure receives it.
pub(crate) struct ClosureCall {
    closure: Register,
    word: Register,
    arguments: Vec<Register>,
}

impl ClosureCall {
    /// Opens a function that is the entry of a closure.
    pub(crate) fn begin(code: &mut Emitter) -> ClosureCall {
        let params = code.begin(TAIL, &[I64; 2 + REGISTER_ARGUMENTS], Some(I64));
        ClosureCall {
            closure: params[0],
            word: params[1],
            arguments: params[2..].to_vec(),
        }
    }

    /// As [`call_word`], for what is known only at run time.
    pub(crate) fn word(code: &mut Emitter, count: Register, site: Register) -> Register {
        let high = code.ins().ishl_imm_u(site, SITE_SHIFT);
        code.ins().bor(high, count)
    }

    /// Goes on only if `clause` accepts the number of arguments, and otherwise branches to `other`.
    pub(crate) fn require_arity(&self, code: &mut Emitter, clause: Clause, other: ClifBlock) {
        let count = code.ins().ireduce(I32, self.word);
        let refusal = if clause.rest {
            IntCC::UnsignedLessThan
        } else {
            IntCC::NotEqual
        };
        let is_refused = code.compare(refusal, count, clause.required as i64);
        code.branch_if(is_refused, other);
    }

    /// The arguments of the function of `clause`, which accepts the call.
    pub(crate) fn arguments_for(&self, code: &mut Emitter, clause: Clause) -> Vec<Register> {
        let rest = clause.rest.then(|| self.rest_list(code, clause.required));
        let mut args = vec![self.closure];
        args.extend(self.arguments.iter().take(clause.required));
        if clause.required > REGISTER_ARGUMENTS {
            let buffer = code.context(offset_of!(Context, arguments));
            let later = REGISTER_ARGUMENTS..clause.required;
            args.extend(later.map(|index| code.load(buffer, (index * WORD) as i32)));
        }
        args.extend(rest);
        if code.program.conventions.takes_site(clause.function) {
            args.push(self.site(code));
        }
        args
    }

    /// Fails for the number of arguments. It leaves no frame, so backtraces start at the caller.
    pub(crate) fn refuse(&self, code: &mut Emitter) {
        let args = [self.closure, self.site(code), self.count(code)];
        code.store_operands(&args);
        code.transfer(Stub::Fail(Fault::Arity).into(), &[], I64, true);
    }

    fn site(&self, code: &mut Emitter) -> Register {
        code.ins().ushr_imm_u(self.word, SITE_SHIFT)
    }

    fn count(&self, code: &mut Emitter) -> Register {
        let count = code.ins().ireduce(I32, self.word);
        code.ins().uextend(I64, count)
    }

    /// A new list of the arguments after the first `required`.
    fn rest_list(&self, code: &mut Emitter, required: usize) -> Register {
        let (done, general) = (code.block(), code.cold_block());
        let list = code.parameter(done, I64);
        let count = self.count(code);
        for total in required..=REGISTER_ARGUMENTS.max(required) {
            let differs = code.compare(IntCC::NotEqual, count, total as i64);
            let next = code.block();
            code.branch_if(differs, next);
            let elements = self.arguments.get(required..total).unwrap_or_default();
            let short = try_list(code, elements, general);
            code.jump(done, &[short]);
            code.switch_to(next);
        }
        code.jump(general, &[]);

        code.switch_to(general);
        let buffer = code.context(offset_of!(Context, arguments));
        for (index, &argument) in self.arguments.iter().enumerate() {
            code.store(argument, buffer, (index * WORD) as i32);
        }
        let args = [self.closure, code.word(required as i64), count];
        let call = code.call(Stub::RestList.into(), TAIL, &args, Some(I64));
        code.jump(done, &[code.results(call)[0]]);

        code.switch_to(done);
        if code.program.options.profile {
            let args = [list, self.site(code)];
            code.call(Symbol::Runtime(symbols::PROFILE_ALLOCATION), C, &args, None);
        }
        list
    }
}

/// A list of `elements`. Branches to `heap_full` rather than collect.
fn try_list(code: &mut Emitter, elements: &[Register], heap_full: ClifBlock) -> Register {
    if elements.is_empty() {
        return code.immediate(Word::EMPTY);
    }
    let (end, is_full) = code.check_heap_limit(elements.len() * GRANULE);
    code.branch_if(is_full, heap_full);
    code.ins().set_pinned_reg(end);
    let mut list = code.immediate(Word::EMPTY);
    for (&element, before_end) in elements.iter().rev().zip(1..) {
        let pair = -before_end * GRANULE as i32;
        code.store(element, end, pair + CAR_OFFSET as i32);
        code.store(list, end, pair + CDR_OFFSET as i32);
        list = code.offset(end, i64::from(pair) + Tag::Pair as i64);
    }
    list
}

pub(super) fn entry(code: &mut Emitter, shape: Shape) {
    let call = ClosureCall::begin(code);
    let clauses = code.program.module.shapes[shape].clauses();
    for (&clause, count) in clauses.iter().zip(1..) {
        let next = if count == clauses.len() {
            code.cold_block()
        } else {
            code.block()
        };
        call.require_arity(code, clause, next);
        let args = call.arguments_for(code, clause);
        code.call_scheme(clause.function, &args, true);
        code.switch_to(next);
    }
    call.refuse(code);
}

pub(super) fn rest_list(code: &mut Emitter) {
    let args = code.begin(TAIL, &[I64; 3], Some(I64));
    let call = code.call_collecting(Symbol::Runtime(symbols::REST_LIST), &args, Some(I64));
    let list = code.results(call)[0];
    code.ins().return_(&[list]);
}

pub(super) fn apply(code: &mut Emitter) {
    let params = code.begin(TAIL, &[I64; 3], Some(I64));
    let (procedure, list, site) = (params[0], params[1], params[2]);
    let [no_procedure, no_list] = [code.cold_block(), code.cold_block()];
    let class = Class::Kinds(Kinds::PROCEDURE);
    code.require(procedure, Kinds::ANY, class, no_procedure);
    // A profile must hear of each pair that is read.
    if !code.program.options.profile {
        apply_if_short(code, procedure, list, site);
    }
    let spread = code.call(Symbol::Runtime(symbols::SPREAD), C, &[list], Some(I64));
    let count = code.results(spread)[0];
    let is_improper = code.compare(IntCC::SignedLessThan, count, 0);
    code.branch_if(is_improper, no_list);
    let mut args = vec![procedure, ClosureCall::word(code, count, site)];
    let buffer = code.context(offset_of!(Context, arguments));
    args.extend((0..REGISTER_ARGUMENTS).map(|index| code.load(buffer, (index * WORD) as i32)));
    code.call_entry(&args, true);

    code.switch_to(no_procedure);
    code.fail(Fault::NotProcedure, &[procedure, site]);
    code.switch_to(no_list);
    code.fail(Fault::Expected("a list".into()), &[list, site]);
}

/// Makes the call if the elements of `list` fit in registers, and otherwise goes on.
fn apply_if_short(code: &mut Emitter, procedure: Register, mut list: Register, site: Register) {
    let general = code.block();
    let mut elements = Vec::new();
    loop {
        let (ended, is_empty) = (code.block(), code.is(list, Word::EMPTY));
        code.branch_if(is_empty, ended);
        let goes_on = code.suspend();

        code.switch_to(ended);
        let count = code.word(elements.len() as i64);
        let word = ClosureCall::word(code, count, site);
        code.call_entry(&[&[procedure, word], &elements[..]].concat(), true);

        code.switch_to(goes_on);
        if elements.len() == REGISTER_ARGUMENTS {
            code.jump(general, &[]);
            return code.switch_to(general);
        }
        code.require(list, Kinds::ANY, Class::Kinds(Kinds::PAIR), general);
        let [car, cdr] = [CAR_OFFSET, CDR_OFFSET].map(|it| it as i32 - Tag::Pair as i32);
        elements.push(code.load(list, car));
        list = code.load(list, cdr);
    }
}
