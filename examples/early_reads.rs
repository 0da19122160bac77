//! A new analysis: the top-level forms that may read a variable before it is defined.

use std::collections::{BTreeMap, BTreeSet};

use hrac::ir::{FlowGraph, Func, Global, Module, Op, Site};
use hrac::passes::dataflow;

/// The variables that each function may read too early, by itself or in its callees.
fn reads(module: &Module) -> impl std::ops::Index<Func, Output = BTreeSet<Global>> {
    let (mut own, mut callers) = (Vec::new(), BTreeMap::<Func, Vec<Func>>::new());
    for (func, function) in &module.functions {
        for (_, inst) in function.insts() {
            match inst.op {
                Op::GlobalGetChecked(global) => own.push((func, BTreeSet::from([global]))),
                Op::Call(callee) => callers.entry(callee).or_default().push(func),
                _ => {}
            }
        }
    }
    dataflow::propagate(own, |func| callers.get(&func).cloned().unwrap_or_default())
}

fn early_reads(module: &Module) -> BTreeSet<(Site, Global)> {
    let (main, reads) = (&module.functions[module.main], reads(module));
    let (graph, all) = (FlowGraph::new(main), module.globals.keys().collect());
    let mut early = BTreeSet::new();
    dataflow::forward(main, &graph, BTreeSet::new(), &all, |block, undefined| {
        for inst in &main.blocks[block].insts {
            let mut read = match inst.op {
                Op::GlobalGetChecked(global) => BTreeSet::from([global]),
                Op::Call(callee) => reads[callee].clone(),
                _ => BTreeSet::new(),
            };
            read.retain(|global| undefined.contains(global));
            early.extend(read.into_iter().map(|global| (inst.site, global)));
            if let Op::GlobalSet(global) = inst.op {
                undefined.remove(&global);
            }
        }
    });
    early
}

fn main() -> anyhow::Result<()> {
    for program in std::env::args_os().skip(1) {
        let module = hrac::with_compiler_stack(|| hrac::load(program.as_ref()))?;
        for (site, global) in early_reads(&module) {
            if let Some(position) = &module.sites[site].position {
                let name = &module.globals[global].name;
                println!("{position}: `{name}` may not be defined yet");
            }
        }
    }
    Ok(())
}

#[test]
fn finds_a_call_on_one_branch_before_the_definition() {
    let source = "\
(define (area r) (* pi r r))
(define (show) (display (area 2)))
(if (> (length (command-line)) 1) (show))
(define pi (* 4 (atan 1)))
(show)";
    let module = hrac::with_compiler_stack(|| hrac::load_text("area.scm", source)).unwrap();
    let found = early_reads(&module).into_iter().map(|(site, global)| {
        let position = module.sites[site].position.as_ref().unwrap();
        format!("{position} {}", module.globals[global].name)
    });
    assert_eq!(Vec::from_iter(found), ["area.scm:3:35 pi"]);
}
