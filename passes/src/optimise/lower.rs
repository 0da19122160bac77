//! Lowers the `scm` dialect: what its ops imply becomes explicit checks, loads and boxes.

use cranelift_entity::PrimaryMap;
use hrac_ir::{
    Class, Function, Inst, Kinds, Label, Module, Op, Operands, Prim, ShapeKind, Site, Stage, Type,
    Value,
};

use crate::{Context, Pass};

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
            let insts = std::mem::take(&mut function.blocks[block].insts);
            let mut lowering = Lowering {
                function,
                guards: &guards,
                insts: Vec::with_capacity(insts.len()),
            };
            insts.into_iter().for_each(|inst| lowering.lower(inst));
            function.blocks[block].insts = lowering.insts;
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

/// The new instructions of one block.
struct Lowering<'a> {
    function: &'a mut Function,
    guards: &'a PrimaryMap<Label, Option<Class>>,
    insts: Vec<Inst>,
}

impl Lowering<'_> {
    fn lower(&mut self, inst: Inst) {
        if let Op::Get(label) | Op::Set(label) = inst.op
            && let Some(class) = self.guards[label]
        {
            self.check(class, inst.args[0], inst.site);
        }
        let op = match inst.op {
            Op::Make(shape) => Op::Alloc(shape),
            Op::Get(label) => Op::Load(label),
            Op::Set(label) => Op::Store(label),
            Op::Checked(prim) => return self.lower_primitive(prim, &inst),
            op => op,
        };
        self.insts
            .push(Inst::new(op, &inst.args, inst.result, inst.site));
    }

    fn lower_primitive(&mut self, prim: Prim, inst: &Inst) {
        let (row, site) = (prim.row(), inst.site);
        let mut args: Operands = inst.args.clone();
        if !row.checks_itself() {
            for (index, arg) in args.iter_mut().enumerate() {
                *arg = self.coerce(*arg, row.operand(index).0, site);
            }
        }
        if row.indexed {
            let length = self.emit(length_of(row.operand(0).0), &args[..1], site);
            let check = Op::Prim(Prim::CheckIndex);
            (self.insts).push(Inst::new(check, &[args[1], length], None, site));
        }
        let (last, args) = match row.result {
            Some(Type::Float) => (Prim::Box, [self.emit(prim, &args, site)][..].into()),
            _ => (prim, args),
        };
        (self.insts).push(Inst::new(Op::Prim(last), &args, inst.result, site));
    }

    /// Checks that a tagged value can serve as an operand of type `wanted`, and gives the operand.
    fn coerce(&mut self, value: Value, wanted: Type, site: Site) -> Value {
        match wanted {
            Type::ANY => value,
            Type::Tagged(kinds) => {
                self.check(Class::Kinds(kinds), value, site);
                value
            }
            Type::Float => {
                self.check(Class::Kinds(Kinds::FLONUM), value, site);
                self.emit(Prim::Unbox, &[value], site)
            }
        }
    }

    fn check(&mut self, class: Class, value: Value, site: Site) {
        (self.insts).push(Inst::new(Op::Check(class), &[value], None, site));
    }

    fn emit(&mut self, prim: Prim, args: &[Value], site: Site) -> Value {
        let ty = prim.row().result.expect("the primitive has a result");
        let result = self.function.add_value(ty);
        (self.insts).push(Inst::new(Op::Prim(prim), args, Some(result), site));
        result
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
