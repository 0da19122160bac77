//! Turns recursion into loops: self tail calls, and self calls whose result only becomes a cdr.
//!
//! The second is tail recursion modulo cons. The function's own body makes the first pair, with
//! null for its cdr. A copy of the body then runs as a loop, and fills each hole with
//! [`Prim::Extend`] where the original would have returned.
//!
//! A call under several pairs is left alone. Those are often the node of a tree, and the heap
//! analyses could no longer tell its fields apart, since a hole may be at any depth of the list.

use hrac_ir::{
    Block, BlockData, Builder, Constant, Edge, Func, Function, Inst, Kinds, Module, Op, Operands,
    Prim, Shape, Site, Stage, Terminator, Type, Value,
};

use crate::analysis::Reentry;
use crate::manager::{Context, Pass};

/// Turns self tail calls, and tail recursion modulo cons, into loops.
pub(crate) const LOOPS: Pass = Pass {
    name: "loops",
    summary: "Turn self tail calls and tail recursion modulo cons into loops",
    stage: Stage::Heap,
    run,
};

const PAIR: Type = Type::Tagged(Kinds::PAIR);

fn run(module: &mut Module, context: &mut Context) {
    let reentry = context.analysis::<Reentry>(module);
    for (func, function) in &mut module.functions {
        loop_tail_calls(func, function, context);
        // A second return would fill a hole again, and change the list that the first one gave.
        if !reentry.reenters(function) {
            build_lists_in_a_loop(func, function, context);
        }
        function.compact();
    }
}

/// Turns the function's tail calls of itself into jumps, and says whether it had any.
pub(super) fn loop_tail_calls(func: Func, function: &mut Function, context: &mut Context) -> bool {
    let is_self_call = self_calls(func, function);
    let loops = |block: &BlockData| {
        block.ends_in_tail_call() && block.insts.last().is_some_and(&is_self_call)
    };
    if !function.blocks.values().any(loops) {
        return false;
    }
    let body = std::mem::take(&mut function.blocks[Block::ENTRY]);
    let copy = |&param| function.values.push(function.values[param].clone());
    let params: Vec<Value> = body.params.iter().map(copy).collect();
    let header = function.blocks.push(body);
    function.blocks[Block::ENTRY].terminator = Terminator::Jump(Edge::new(header, &params));
    function.blocks[Block::ENTRY].params = params;
    for block in function.blocks.values_mut().filter(|block| loops(block)) {
        let call = block.insts.pop().expect("the block ends in a call");
        block.terminator = Terminator::Jump(Edge::new(header, &call.args));
        context.count("tail calls looped", 1);
    }
    true
}

/// Recognises the calls of a function to itself after which its failures blame the same site.
fn self_calls(func: Func, function: &Function) -> impl Fn(&Inst) -> bool + use<> {
    let blames_caller = function.insts().any(|(_, inst)| inst.site == Site::CALLER);
    move |inst| inst.op == Op::Call(func) && (inst.site == Site::CALLER || !blames_caller)
}

fn build_lists_in_a_loop(func: Func, function: &mut Function, context: &mut Context) {
    let is_self_call = self_calls(func, function);
    let find = |block: &BlockData| recursion_under_cons(block, &is_self_call);
    if !function.blocks.values().any(|block| find(block).is_some()) {
        return;
    }
    let header = function.append_copy(&function.clone());
    let [head, last] = [(); 2].map(|()| function.add_param(header, PAIR));
    for block in function.blocks.keys() {
        let list = (block >= header).then_some([head, last]);
        let call = find(&function.blocks[block]);
        let mut builder = Builder::at(function, block);
        if let Some(call) = call {
            extend_and_loop(&mut builder, call, list, header);
            context.count("calls under cons looped", list.is_none().into());
        } else if let Some([head, last]) = list
            && let Terminator::Return(tail) = builder.function.blocks[block].terminator
        {
            let whole = builder.prim(Prim::Extend, &[head, last, tail]);
            builder.ret(whole);
        }
    }
}

/// The position of a self call after which the block only conses onto its result and returns that.
fn recursion_under_cons(block: &BlockData, is_self_call: impl Fn(&Inst) -> bool) -> Option<usize> {
    let (pair, before) = block.insts.split_last()?;
    let position = before
        .iter()
        .rposition(|it| !matches!(it.op, Op::Const(_)))?;
    let (call, &[car, cdr]) = (&before[position], &pair.args[..]) else {
        return None;
    };
    let is_returned = block.terminator == Terminator::Return(pair.result?);
    let is_consed = pair.op == Op::Alloc(Shape::PAIR) && call.result == Some(cdr) && car != cdr;
    (is_self_call(call) && is_consed && is_returned).then_some(position)
}

/// Adds the pair that followed the call to the list so far, and goes round instead of calling.
fn extend_and_loop(builder: &mut Builder, call: usize, list: Option<[Value; 2]>, header: Block) {
    let insts = &mut builder.function.blocks[builder.block].insts;
    let mut args: Operands = insts.remove(call).args;
    let pair = insts.pop().expect("the block ends in a pair");
    let hole = builder.emit_typed(Op::Const(Constant::Null), &[], Type::Tagged(Kinds::empty()));
    builder.site = pair.site;
    let new = builder.emit_typed(pair.op, &[pair.args[0], hole], PAIR);
    let head = list.map_or(new, |[head, last]| {
        builder.prim(Prim::Extend, &[head, last, new])
    });
    args.extend([head, new]);
    builder.jump(header, &args);
}
