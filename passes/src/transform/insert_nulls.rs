//! Null insertion: stores null in the dead links and the dead globals that have been found.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Constant, Func, Inst, Kinds, Module, Op, Point, Site, Stage, Type};

use crate::analysis::{DeadLinks, Sharing, dead_globals, preserve_solutions};
use crate::manager::{Context, Pass};

/// Inserts `heap.nullify`.
pub(crate) const INSERT_NULLS: Pass = Pass {
    name: "insert-nulls",
    summary: "Store null in links that are dead under every alias",
    stage: Stage::Heap,
    run,
};

fn run(module: &mut Module, context: &mut Context) {
    preserve_solutions(context);
    let nulls = context.analysis::<DeadLinks>(module);
    let sharing = context.analysis::<Sharing>(module);
    let globals = dead_globals(module, context);
    let guarded = nulls.planned.iter().filter(|null| null.link.guarded);
    context.count("shared sets widened", sharing.widened());
    context.count("nulls inserted", nulls.planned.len());
    context.count("nulls guarded", guarded.count());
    context.count("globals nullified", globals.len());

    let mut added = SecondaryMap::<Func, Vec<(Point, Inst)>>::new();
    for null in &nulls.planned {
        let op = Op::Nullify(null.link.clone());
        added[null.func].push((null.point, Inst::new(op, &[null.root], None, null.site)));
    }
    for (point, global) in globals {
        let main = &mut module.functions[module.main];
        let null = main.add_value(Type::Tagged(Kinds::empty()));
        let site = main.inst(point).map_or(Site::UNKNOWN, |inst| inst.site);
        let make = Inst::new(Op::Const(Constant::Null), &[], Some(null), site);
        let store = Inst::new(Op::GlobalSet(global), &[null], None, site);
        added[module.main].extend([(point, make), (point, store)]);
    }
    for (func, function) in &mut module.functions {
        function.insert_insts(std::mem::take(&mut added[func]));
    }
}
