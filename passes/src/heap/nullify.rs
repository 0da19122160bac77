//! Null insertion: stores null in the dead links and the dead globals that have been found.

use cranelift_entity::SecondaryMap;
use hrac_ir::{Constant, Func, Inst, Kinds, Module, Op, Point, Site, Stage, Type};

use super::dead_globals::dead_globals;
use super::dead_links::DeadLinks;
use super::links::Links;
use crate::{Context, Pass};

/// Inserts `heap.nullify`.
pub(crate) const INSERT_NULLS: Pass = Pass {
    name: "insert-nulls",
    summary: "Store null in links that are dead under every alias",
    stage: Stage::Heap,
    run,
};

fn run(module: &mut Module, context: &mut Context) {
    super::hand_down_solutions(context);
    let nulls = context.analysis::<DeadLinks>(module);
    let links = context.analysis::<Links>(module);
    context.count("shared sets widened", links.sharing.widened());
    context.count("nulls inserted", nulls.planned.len());
    context.count(
        "nulls guarded",
        nulls
            .planned
            .iter()
            .filter(|null| null.link.guarded)
            .count(),
    );
    let globals = dead_globals(module, context);
    context.count("globals nullified", globals.len());
    let mut added = SecondaryMap::<Func, Vec<(Point, Inst)>>::new();
    for null in &nulls.planned {
        let inst = Inst::new(
            Op::Nullify(null.link.clone()),
            &[null.root],
            None,
            null.site,
        );
        added[null.func].push((null.point, inst));
    }
    for (point, global) in globals {
        let main = &mut module.functions[module.main];
        let null = main.add_value(Type::Tagged(Kinds::empty()));
        let site = main.inst(point).map_or(Site::UNKNOWN, |inst| inst.site);
        added[module.main].extend([
            (
                point,
                Inst::new(Op::Const(Constant::Null), &[], Some(null), site),
            ),
            (point, Inst::new(Op::GlobalSet(global), &[null], None, site)),
        ]);
    }
    for (func, function) in &mut module.functions {
        function.insert_insts(std::mem::take(&mut added[func]));
    }
}
