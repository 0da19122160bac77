//! Turns a call that can enter only a few closures into tests for those.
//!
//! After each test the closure's shape is known. So `types` makes the call direct, and `inline` may
//! then remove it. A processor also predicts a few tests better than one jump with several targets.

use hrac_ir::{
    Builder, Class, Func, Inst, Kinds, Module, Op, Shape, Stage, Terminator, Type, Value,
};
use rustc_hash::FxHashMap;

use super::inline::tail_result;
use crate::analysis::{Location, PointsTo};
use crate::manager::{Context, Pass};

/// Replaces calls of closures by a test and a call for each shape.
pub(crate) const DISPATCH_CLOSURES: Pass = Pass {
    name: "dispatch-closures",
    summary: "Test for each of the few closures that a call can enter",
    stage: Stage::Heap,
    run,
};

/// The most closures that one call tests for.
const MAX_SHAPES: usize = 4;

fn run(module: &mut Module, context: &mut Context) {
    let points_to = context.analysis::<PointsTo>(module);
    let mut count = 0;
    for func in module.functions.keys() {
        let choices = choices(module, func, &points_to);
        if choices.is_empty() {
            continue;
        }
        count += choices.len();
        let function = &mut module.functions[func];
        for block in function.blocks.keys() {
            let tail = tail_result(&function.blocks[block]);
            Builder::rebuild(function, block, |builder, inst| {
                match inst.result.and_then(|it| choices.get(&it)) {
                    Some(choice) => dispatch(builder, &inst, choice, inst.result == tail),
                    None => builder.push(inst),
                }
            });
        }
        function.compact();
    }
    context.count("calls dispatched", count);
    if count == 0 {
        context.preserve_analyses();
    }
}

/// What one call may enter.
struct Choice {
    shapes: Vec<Shape>,
    /// Whether the callee cannot be anything else.
    is_exhaustive: bool,
}

/// The calls of `func` that are worth it, by their results.
fn choices(module: &Module, func: Func, points_to: &PointsTo) -> FxHashMap<Value, Choice> {
    let choose = |inst: &Inst| {
        let callee = points_to.of_value(func, inst.args[0]);
        let mut shapes = points_to.shapes_of(func, inst.args[0]);
        shapes.retain(|&shape| module.shapes[shape].kinds() == Kinds::PROCEDURE);
        let is_known = !callee.locations.contains(&Location::UNKNOWN_PROCEDURE);
        let is_exhaustive = callee.kinds == Kinds::PROCEDURE;
        // `types` needs no test for the only callee that there can be.
        let least = if is_exhaustive { 2 } else { 1 };
        let choice = (is_known && (least..=MAX_SHAPES).contains(&shapes.len())).then_some(Choice {
            shapes,
            is_exhaustive,
        });
        inst.result.zip(choice)
    };
    let blocks = module.functions[func].blocks.values();
    let usual = blocks.filter(|block| block.terminator != Terminator::Unreachable);
    let insts = usual.flat_map(|block| &block.insts);
    let calls = insts.filter(|inst| inst.op == Op::CallClosure);
    calls.filter_map(choose).collect()
}

/// Appends the tests and the copies of `call`, and leaves the builder where the result is defined.
/// After a tail call that place is unreachable.
fn dispatch(builder: &mut Builder, call: &Inst, choice: &Choice, is_tail: bool) {
    let after = builder.function.add_block();
    builder.function.blocks[after].params = Vec::from_iter(call.result);
    let finish = |builder: &mut Builder| {
        let result = builder.emit_typed(Op::CallClosure, &call.args, Type::ANY);
        if is_tail {
            builder.ret(result);
        } else {
            builder.jump(after, &[result]);
        }
    };
    let closure = &call.args[..1];
    let mut shapes = choice.shapes.clone();
    let last = shapes.pop_if(|_| choice.is_exhaustive);
    for shape in shapes {
        let boolean = Type::Tagged(Kinds::BOOLEAN);
        let test = builder.emit_typed(Op::Is(Class::Shape(shape)), closure, boolean);
        let [yes, no] = [(); 2].map(|()| builder.function.add_block());
        builder.branch(test, [yes, no]);
        builder.block = yes;
        finish(builder);
        builder.block = no;
    }
    if let Some(shape) = last {
        // It cannot fail, but tells later passes the shape.
        builder.effect(Op::Check(Class::Shape(shape)), closure);
    }
    finish(builder);
    builder.block = after;
}
