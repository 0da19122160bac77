//! Whole-program type inference, and the simplification that it allows.
//!
//! What is proved of the kinds of a value is kept in its type. Ranges and shapes serve only the
//! rewrite that follows at once.

mod signatures;

use hrac_ir::{Class, Constant, Func, Module, Op, Prim, ShapeKind, Stage, Type};

use super::simplify::simplify_with;
use crate::analysis::{Invariants, Objects, PointsTo, Resumptions, infer_types};
use crate::manager::{Context, Pass};
use crate::transform::trim::trim;

/// Infers kinds, ranges and shapes, and simplifies with them.
pub(crate) const TYPES: Pass = Pass {
    name: "types",
    summary: "Infer kinds and ranges; remove checks, specialise arithmetic and make calls direct",
    stage: Stage::Heap,
    run,
};

fn run(module: &mut Module, context: &mut Context) {
    let points_to = context.analysis::<PointsTo>(module);
    rule_out_reentry(module, context);
    rule_out_shapes(module, &points_to, context);
    close_unused_entries(module, &points_to, context);
    apply(module, Some(&*points_to), |_| true, context);
    trim(module, context);
    signatures::drop_unused_params(module, context);
}

/// Infers the facts of the whole module, and simplifies the `chosen` functions with them.
pub(super) fn apply(
    module: &mut Module,
    points_to: Option<&dyn Objects>,
    chosen: impl Fn(Func) -> bool,
    context: &mut Context,
) {
    let inferred = infer_types(module, points_to);
    for (func, function) in &mut module.functions {
        if let Type::Tagged(kinds) = &mut function.result {
            *kinds = inferred[func].result.kinds;
        }
    }
    let invariants = Invariants::new(module, context);
    let chosen = module.functions.keys().filter(|&func| chosen(func));
    context.edit_each(module, chosen, |func, function, module, context| {
        let facts = inferred[func].values.clone();
        simplify_with(function, facts, module, &invariants, context);
    });
}

/// Answers each function that asks whether it may run again, if it cannot.
fn rule_out_reentry(module: &mut Module, context: &mut Context) {
    let resumptions = context.analysis::<Resumptions>(module);
    for (_, function) in module
        .functions
        .iter_mut()
        .filter(|it| !resumptions.reenters(it.0))
    {
        for inst in function
            .insts_mut()
            .filter(|it| it.op == Op::Prim(Prim::MayReenter))
        {
            inst.op = Op::Const(Constant::Boolean(false));
        }
    }
}

/// Answers each test for a shape that its operand never has. A fact has room for one shape only.
fn rule_out_shapes(module: &mut Module, points_to: &PointsTo, context: &mut Context) {
    for (func, function) in &mut module.functions {
        for inst in function.insts_mut() {
            if let Op::Is(Class::Shape(shape)) = inst.op
                && points_to.has_shape(func, inst.args[0], shape) == Some(false)
                && context.may_change("shapes ruled out", inst.site)
            {
                (inst.op, inst.args) = (Op::Const(Constant::Boolean(false)), Default::default());
                context.count("shapes ruled out", 1);
            }
        }
    }
}

/// Takes the clauses from the closures that are only ever called directly. All the callers of
/// their functions are then known.
fn close_unused_entries(module: &mut Module, points_to: &PointsTo, context: &mut Context) {
    let mut entered = points_to.unknown_shapes().clone();
    for (func, function) in &module.functions {
        for (_, inst) in function.insts() {
            if let Op::CallClosure | Op::Apply | Op::Catch | Op::Prim(Prim::Accepts) = inst.op {
                let locations = points_to.of_value(func, inst.args[0]).locations.iter();
                entered.extend(locations.filter_map(|&location| points_to.shape(location)));
            }
        }
    }
    for (shape, data) in &mut module.shapes {
        if let ShapeKind::Closure(clauses) = &mut data.kind
            && !entered.contains(shape)
        {
            context.count("clauses dropped", std::mem::take(clauses).len());
        }
    }
}
