//! Null insertion: stores null in the dead links, slots and globals that have been found.

use cranelift_entity::SecondaryMap;
use hrac_ir::{
    Constant, Func, Function, Inst, Kinds, Module, Op, Point, Prim, Site, Stage, Type, Value,
};

use crate::analysis::{DeadLinks, Sharing, dead_globals, last_reads_of_slots, preserve_solutions};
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
    let slots = last_reads_of_slots(module, context);
    let guarded = nulls.planned.iter().filter(|null| null.link.guarded);
    context.count("shared sets widened", sharing.widened());
    context.count("nulls inserted", nulls.planned.len() + slots.len());
    context.count("nulls in slots", slots.len());
    context.count("nulls guarded", guarded.count());
    context.count("globals nullified", globals.len());

    let mut added = SecondaryMap::<Func, Vec<(Point, Inst)>>::new();
    for null in &nulls.planned {
        let op = Op::Nullify(null.link.clone());
        added[null.func].push((null.point, Inst::new(op, &[null.root], None, null.site)));
    }
    for (func, point) in slots {
        let function = &mut module.functions[func];
        let Inst { args, site, .. } = function.blocks[point.block].insts[point.index].clone();
        let insts = store_null(function, Op::Prim(Prim::VectorSet), &args, site);
        added[func].extend(insts.map(|inst| (point.next(), inst)));
    }
    for (point, global) in globals {
        let main = &mut module.functions[module.main];
        let site = main.inst(point).map_or(Site::UNKNOWN, |inst| inst.site);
        let insts = store_null(main, Op::GlobalSet(global), &[], site);
        added[module.main].extend(insts.map(|inst| (point, inst)));
    }
    for (func, function) in &mut module.functions {
        function.insert_insts(std::mem::take(&mut added[func]));
    }
}

/// Makes a null, and gives it to `store` after the operands that name the `place`.
fn store_null(function: &mut Function, store: Op, place: &[Value], site: Site) -> [Inst; 2] {
    let null = function.add_value(Type::Tagged(Kinds::empty()));
    let null_site = if site == Site::CALLER {
        Site::UNKNOWN
    } else {
        site
    };
    [
        Inst::new(Op::Const(Constant::Null), &[], Some(null), null_site),
        Inst::new(store, &[place, &[null]].concat(), None, null_site),
    ]
}
