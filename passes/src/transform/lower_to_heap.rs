//! Lowers the `scm` dialect: what its ops imply becomes explicit checks, loads and boxes.

use cranelift_entity::PrimaryMap;
use hrac_ir::{
    Builder, Class, Inst, Kinds, Label, Module, Op, Operands, Prim, ShapeKind, Stage, Type, Value,
};

use crate::manager::{Context, Pass};

/// Takes a module from the `scm` stage to the `heap` stage.
pub(crate) const LOWER_TO_HEAP: Pass = Pass {
    name: "lower-to-heap",
    summary: "Make checks, allocation, loads and stores explicit",
    stage: Stage::Scm,
    run,
};

fn run(module: &mut Module, _: &mut Context) {
    let labels = module.labels.keys();
    let guards = labels.map(|label| guard(module, label)).collect();
    for function in module.functions.values_mut() {
        for block in function.blocks.keys() {
            Builder::rebuild(function, block, |builder, inst| {
                lower(builder, inst, &guards)
            });
        }
        function.compact();
    }
    module.stage = module.stage.max(Stage::Heap);
}

/// The check that comes before an access to `label`. Only a closure's own code reads its captures.
fn guard(module: &Module, label: Label) -> Option<Class> {
    let shape = module.labels[label].shape;
    match shape.map(|shape| &module.shapes[shape].kind) {
        Some(ShapeKind::Closure(_)) => None,
        _ => Some(module.class_with(label)),
    }
}

fn lower(builder: &mut Builder, mut inst: Inst, guards: &PrimaryMap<Label, Option<Class>>) {
    if let Op::Get(label) | Op::Set(label) = inst.op
        && let Some(class) = guards[label]
    {
        builder.effect(Op::Check(class), &inst.args[..1]);
    }
    inst.op = match inst.op {
        Op::Make(shape) => Op::Alloc(shape),
        Op::Get(label) => Op::Load(label),
        Op::Set(label) => Op::Store(label),
        Op::Checked(prim) => Op::Prim(prepare_primitive(builder, prim, &mut inst.args)),
        op => op,
    };
    builder.push(inst);
}

/// Appends all the code of a checked primitive but the last instruction, which defines the result.
/// Gives that instruction's primitive, and leaves its operands in `args`.
fn prepare_primitive(builder: &mut Builder, prim: Prim, args: &mut Operands) -> Prim {
    let row = prim.row();
    if !row.checks_itself() {
        for (index, arg) in args.iter_mut().enumerate() {
            *arg = coerce(builder, *arg, row.operand(index).0);
        }
    }
    if row.indexed {
        let length = builder.prim(length_of(row.operand(0).0), &args[..1]);
        builder.effect(Op::Prim(Prim::CheckIndex), &[args[1], length]);
    }
    if row.result != Some(Type::Float) {
        return prim;
    }
    *args = Operands::from_slice(&[builder.prim(prim, args)]);
    Prim::Box
}

/// Checks that a tagged value can serve as an operand of type `wanted`, and gives the operand.
fn coerce(builder: &mut Builder, value: Value, wanted: Type) -> Value {
    match wanted {
        Type::ANY => value,
        Type::Tagged(kinds) => {
            builder.effect(Op::Check(Class::Kinds(kinds)), &[value]);
            value
        }
        Type::Float => {
            builder.effect(Op::Check(Class::Kinds(Kinds::FLONUM)), &[value]);
            builder.prim(Prim::Unbox, &[value])
        }
    }
}

/// The primitive that gives the length of an indexed object.
fn length_of(object: Type) -> Prim {
    match object.kinds() {
        Kinds::STRING => Prim::StringLength,
        Kinds::BYTEVECTOR => Prim::BytevectorLength,
        _ => Prim::VectorLength,
    }
}
