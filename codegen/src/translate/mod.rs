//! Translates one function into Cranelift's IR, block by block in reverse postorder.

mod allocation;
mod arithmetic;
mod calls;
mod edges;
mod frame;
mod heap;
mod instruments;
mod numbers;
mod ops;
mod places;
mod predicates;
mod safepoints;
mod switches;

use cranelift_codegen::ir::InstBuilder;
use cranelift_entity::SecondaryMap;
use hrac_ir::{
    Block, BlockData, Class, Func, Function, Inst, Kinds, Point, Site, Terminator, Value,
};
use hrac_rt::layout::Value as Word;
use rustc_hash::FxHashMap;

pub(crate) use safepoints::Safepoints;

use crate::emit::{Emitter, Label, Register, machine_type};
use crate::plan::Plan;
use crate::stubs::Call;
use crate::symbol::Fault;

/// Writes the whole of a function, and gives the roots of its calls.
pub(crate) fn emit(code: &mut Emitter, func: Func) -> Safepoints {
    let program = code.program;
    let function = program.conventions.reveal_site(program.module, func);
    let plan = Plan::new(&function, program.options);
    let params = begin(code, func, &function);
    let mut translator = Translator {
        frame: frame::Frame::new(code),
        code,
        function: &function,
        plan: &plan,
        takes_site: program.conventions.takes_site(func),
        joins: SecondaryMap::new(),
        room: None,
        fresh: Vec::new(),
        foreseen: FxHashMap::default(),
    };
    for (&param, register) in function.params().iter().zip(params) {
        translator.define(param, register);
    }
    translator.block(Block::ENTRY);
    for &block in &plan.graph.reverse_postorder()[1..] {
        // No edge leads to a block whose test has become part of a switch.
        if !translator.joins[block].waiting.is_empty() {
            translator.enter(block);
            translator.block(block);
        }
    }
    translator.frame.finish(code)
}

/// Opens the function, and gives its parameters.
fn begin(code: &mut Emitter, func: Func, function: &Function) -> Vec<Register> {
    let Some(shape) = code.program.conventions.entered_shape(func) else {
        let params = function.params().iter();
        let types = params.map(|&param| machine_type(function.values[param].ty));
        return code.begin_scheme(&Vec::from_iter(types), machine_type(function.result));
    };
    let call = Call::begin(code);
    let clause = code.program.module.shapes[shape].clauses()[0];
    let refused = code.cold_label();
    call.require_arity(code, clause, refused);
    let accepted = code.suspend();
    code.switch_to(refused);
    call.refuse(code);
    code.switch_to(accepted);
    call.arguments_for(code, clause)
}

struct Translator<'a, 'code> {
    code: &'a mut Emitter<'code>,
    function: &'a Function,
    plan: &'a Plan,
    takes_site: bool,
    frame: frame::Frame,
    joins: SecondaryMap<Block, edges::Join>,
    /// What is left of the memory that the current group of allocations has taken.
    room: Option<allocation::Room>,
    /// Objects that were made since the last chance of a collection, and so are young.
    fresh: Vec<Value>,
    /// Results that a test for overflow has already computed.
    foreseen: FxHashMap<Value, Register>,
}

/// An instruction that is being translated.
#[derive(Clone, Copy)]
struct Step<'a> {
    point: Point,
    inst: &'a Inst,
    /// Its operands, without the hidden one.
    args: &'a [Value],
    site: Blame,
    /// The targets of the block's branch, if this is a test that only that branch uses.
    fused_targets: Option<[Label; 2]>,
}

/// Where the site of an instruction comes from.
#[derive(Clone, Copy)]
enum Blame {
    Known(Site),
    Passed(Value),
}

impl<'a> Translator<'a, '_> {
    fn block(&mut self, block: Block) {
        let data = &self.function.blocks[block];
        let is_fused = self.fused_test(data).is_some();
        let ends_early = is_fused || data.ends_in_tail_call();
        let count = data.insts.len() - usize::from(ends_early);
        self.fresh.clear();
        for index in 0..count {
            self.instruction(self.step(Point { block, index }));
        }
        let last = Point {
            block,
            index: count,
        };
        match &data.terminator {
            Terminator::Jump(edge) => self.leave(edge),
            Terminator::Branch(..) if is_fused && self.try_switch(self.step(last)) => {}
            Terminator::Branch(value, edges) => {
                let labels = edges.each_ref().map(|edge| self.label_for(edge));
                if is_fused {
                    self.branch_on_test(self.step(last), labels);
                } else {
                    self.branch_on_value(*value, data, labels);
                }
                for (edge, label) in edges.iter().zip(labels) {
                    self.code.switch_to(label);
                    self.leave(edge);
                }
            }
            Terminator::Return(_) if ends_early => self.tail_call(self.step(last)),
            Terminator::Return(value) => {
                let result = self.read(*value);
                self.code.ins().return_(&[result]);
            }
            Terminator::Unreachable => self.code.unreachable(),
        }
    }

    fn instruction(&mut self, step: Step<'a>) {
        if (step.inst.result).is_some_and(|result| self.plan.fixed[result].is_some()) {
            return;
        }
        self.prepare(step);
        let result = step.inst.result.zip(self.operation(step));
        if let Some((value, register)) = result {
            self.observe_result(step, value, register);
        }
        self.release_operands(step);
        if let Some((value, register)) = result {
            self.define(value, register);
        }
    }

    /// The last instruction, if it is a test that only the block's branch uses.
    fn fused_test(&self, block: &'a BlockData) -> Option<&'a Inst> {
        let Terminator::Branch(value, _) = block.terminator else {
            return None;
        };
        let is_private = self.plan.use_counts[value] == 1;
        let last = block.insts.last();
        last.filter(|inst| {
            is_private && inst.result == Some(value) && predicates::is_test(&inst.op)
        })
    }

    fn branch_on_test(&mut self, mut step: Step<'a>, [yes, no]: [Label; 2]) {
        step.fused_targets = Some([yes, no]);
        self.prepare(step);
        // A lowering may compute its boolean and leave the branch to us.
        if let Some(boolean) = self.operation(step) {
            let is_false = self.code.is(boolean, Word::FALSE);
            self.code.branch(is_false, no, yes);
        }
    }

    fn branch_on_value(&mut self, value: Value, block: &BlockData, [yes, no]: [Label; 2]) {
        let register = self.fetch(value);
        self.observe_condition(value, block);
        let class = Class::Kinds(Kinds::FALSE);
        (self.code).test(register, self.kinds(value), class, [no, yes]);
    }

    fn step(&self, point: Point) -> Step<'a> {
        let inst = &self.function.blocks[point.block].insts[point.index];
        let is_passed = self.takes_site && self.code.program.conventions.needs_callers_site(inst);
        let (args, site) = match inst.args.split_last() {
            Some((&site, args)) if is_passed => (args, Blame::Passed(site)),
            _ => (&inst.args[..], Blame::known(inst.site)),
        };
        Step {
            point,
            inst,
            args,
            site,
            fused_targets: None,
        }
    }

    fn kinds(&self, value: Value) -> Kinds {
        self.function.values[value].ty.kinds()
    }

    fn site(&mut self, site: Blame) -> Register {
        match site {
            Blame::Known(site) => self.code.word(site.as_u32().into()),
            Blame::Passed(value) => self.read(value),
        }
    }

    /// Fails if `condition` is not zero.
    fn fail_if(&mut self, condition: Register, step: Step, fault: Fault, blamed: &[Value]) {
        let (failed, next) = (self.code.cold_label(), self.code.label());
        self.code.branch(condition, failed, next);
        self.code.switch_to(failed);
        self.fail(step, fault, blamed);
        self.code.switch_to(next);
    }

    /// Fails unless the first operand, which is in `register`, is of `class`.
    fn check(&mut self, step: Step, register: Register, class: Class, fault: Fault) {
        let (known, failed) = (self.kinds(step.args[0]), self.code.cold_label());
        if let Some(next) = self.code.require(register, known, class, failed)
            && self.code.switch_if_reached(failed)
        {
            self.fail(step, fault, &step.args[..1]);
            self.code.switch_to(next);
        }
    }

    /// Ends the block with a failure. `blamed` holds the value at fault, if any, and any detail.
    fn fail(&mut self, step: Step, fault: Fault, blamed: &[Value]) {
        let mut args = self.read_all(blamed);
        if args.is_empty() {
            args.push(self.code.word(0));
        }
        args.insert(1, self.site(step.site));
        self.code.fail(fault, &args);
    }
}

impl Blame {
    /// A function that nothing calls has no caller to blame.
    fn known(site: Site) -> Blame {
        Blame::Known(match site {
            Site::CALLER => Site::UNKNOWN,
            site => site,
        })
    }
}
