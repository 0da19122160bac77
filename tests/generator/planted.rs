//! A pass that is wrong on purpose, to show that the harness finds a wrong null.

use hrac::ExtraPass;
use hrac::ir::{Inst, Label, Link, Module, Op, Stage};
use hrac::passes::{Context, Pass};

/// Takes the car of a pair for dead once the program has read its cdr.
pub(crate) const WRONG_NULLS: ExtraPass = ExtraPass {
    pass: Pass {
        name: "wrong-nulls",
        summary: "Nullifies the car of each pair whose cdr is read",
        stage: Stage::Heap,
        run: insert_wrong_nulls,
    },
    before: "finish",
};

fn insert_wrong_nulls(module: &mut Module, _: &mut Context) {
    let nullify = Op::Nullify(Link {
        path: [Label::CAR].into_iter().collect(),
        guarded: false,
    });
    let functions = module.functions.values_mut();
    let mains = functions.filter(|function| function.name.ends_with("-main"));
    for block in mains.flat_map(|main| main.blocks.values_mut()) {
        for inst in std::mem::take(&mut block.insts) {
            if inst.op == Op::Load(Label::CDR) {
                let null = Inst::new(nullify.clone(), &inst.args, None, inst.site);
                block.insts.push(null);
            }
            block.insts.push(inst);
        }
    }
}
