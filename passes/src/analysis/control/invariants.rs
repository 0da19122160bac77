//! What the whole program does with each field, global and function, read off its text.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{
    Behaviour, Block, Constant, Func, Global, Label, Module, Point, Role, Shape, Terminator,
};
use rustc_hash::FxHashSet;

use crate::analysis::{Reentry, definitions};
use crate::dataflow::reach;
use crate::manager::Context;

/// Facts that stay true while functions are simplified and inlined.
pub(crate) struct Invariants {
    /// The fields that may change after their object is made.
    pub(crate) written: EntitySet<Label>,
    /// The shapes of which objects are made while the program runs.
    pub(crate) allocated: EntitySet<Shape>,
    /// The functions that may return.
    pub(crate) returning: EntitySet<Func>,
    /// The one value that a global ever has.
    pub(crate) constants: SecondaryMap<Global, Option<Constant>>,
    pub(crate) reentry: Reentry,
}

impl Invariants {
    pub(crate) fn new(module: &Module, context: &mut Context) -> Invariants {
        let mut allocated = EntitySet::new();
        for (_, inst) in module.functions.values().flat_map(|it| it.insts()) {
            if let Behaviour::Allocates(shape) = inst.op.behaviour() {
                allocated.insert(shape);
            }
        }
        let mut written = module.written_labels();
        written.insert(Label::ELEMENT);
        Invariants {
            allocated,
            written,
            returning: returning_functions(module),
            constants: constant_globals(module),
            reentry: Reentry::clone(&context.analysis(module)),
        }
    }
}

/// Runs along every path, and waits at a direct call until its callee is seen to return.
fn returning_functions(module: &Module) -> EntitySet<Func> {
    let mut returning = EntitySet::new();
    let mut waiting = SecondaryMap::<Func, Vec<(Func, Point)>>::new();
    let entries = module
        .functions
        .keys()
        .map(|it| (it, Point::start(Block::ENTRY)));
    reach::<_, FxHashSet<_>>(entries, |(func, Point { block, index }), next| {
        let data = &module.functions[func].blocks[block];
        for (index, inst) in data.insts.iter().enumerate().skip(index) {
            match inst.op.behaviour() {
                Behaviour::Calls(callee) if !returning.contains(callee) => {
                    return waiting[callee].push((func, Point { block, index }.next()));
                }
                Behaviour::Diverges | Behaviour::ResumesFrames => return,
                _ => {}
            }
        }
        if matches!(data.terminator, Terminator::Return(_)) && returning.insert(func) {
            next.append(&mut waiting[func]);
        }
        let edges = data.terminator.edges().iter();
        next.extend(edges.map(|edge| (func, Point::start(edge.block))));
    });
    returning
}

fn constant_globals(module: &Module) -> SecondaryMap<Global, Option<Constant>> {
    let mut constants = SecondaryMap::new();
    let mut varying = EntitySet::new();
    for (global, data) in &module.globals {
        constants[global] = data.initial;
    }
    for function in module.functions.values() {
        let mut defined = None;
        for (_, inst) in function.insts() {
            let Some(Role::Assigned(global)) = inst.args.first().map(|_| inst.op.role(0, module))
            else {
                continue;
            };
            let source = defined.get_or_insert_with(|| definitions(function))[inst.args[0]];
            match source.map(|source| source.op.behaviour()) {
                Some(Behaviour::Gives(new)) if constants[global].is_none_or(|old| old == new) => {
                    constants[global] = Some(new);
                }
                _ => _ = varying.insert(global),
            }
        }
    }
    varying.iter().for_each(|global| constants[global] = None);
    constants
}
