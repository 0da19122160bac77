//! The parameters for whose constants a context is worth having.
//!
//! A value *selects* if it is compared with a constant or a field, is an index, or becomes a field
//! that is compared. So does a value from which such a one is passed or counted.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::{Behaviour, Block, Class, Func, Inst, Kinds, Label, Module, Role, Value};
use rustc_hash::FxHashSet;

use crate::analysis::{CallGraph, Code, DefUse, Definition, PointsTo, as_sum, vector_index};
use crate::dataflow::reach;

/// The positions of the parameters that select, in each function that handles objects.
pub(super) fn selectors(
    module: &Module,
    def_use: &DefUse,
    call_graph: &CallGraph,
    points_to: &PointsTo,
) -> SecondaryMap<Func, Vec<usize>> {
    let (mut selecting, mut compared) = (Vec::new(), EntitySet::<Label>::new());
    for code in def_use.functions(module) {
        for value in code.blocks().flat_map(|block| tested(code, block)) {
            selecting.push((code.func, value));
            compared.extend(code.defining_inst(value).and_then(|it| code.field_read(it)));
        }
    }
    for (code, _, inst) in def_use.insts(module) {
        let is_compared = |&index: &usize| match inst.op.role(index, module) {
            Role::Held(label) => compared.contains(label),
            _ => false,
        };
        let held = (0..inst.args.len()).filter(is_compared);
        let operands = held.map(|index| inst.args[index]).chain(vector_index(inst));
        selecting.extend(operands.map(|operand| (code.func, operand)));
    }

    let mut selectors = SecondaryMap::<Func, Vec<usize>>::new();
    let _: FxHashSet<_> = reach(selecting, |(func, value), next| {
        let code = def_use.of(module, func);
        match code.definition(value) {
            Some(Definition::Param(Block::ENTRY, position)) if has_objects(code, points_to) => {
                selectors[func].push(position);
                for caller in call_graph.callers(func) {
                    let argument = caller.argument(position, module);
                    next.extend(argument.map(|it| (caller.func, it)));
                }
            }
            Some(Definition::Param(block, position)) if code.graph().is_loop_header(block) => {
                let edges = code.graph().incoming(code.function, block);
                next.extend(edges.map(|(_, edge)| (func, edge.args[position])));
            }
            Some(Definition::Result(_)) => next.push((func, as_sum(code, value).0)),
            _ => {}
        }
    });
    selectors
}

/// The values on which the branch of `block` depends, if their constants may decide it.
fn tested(code: Code, block: Block) -> Vec<Value> {
    let Some(condition) = code.condition_of(block) else {
        return Vec::new();
    };
    let is_named = |value: Value| {
        let names = |it: &Inst| code.field_read(it).is_some() || it.args.is_empty();
        code.defining_inst(value).is_some_and(names)
    };
    let is_counter = |value: Value| as_sum(code, value).0 != value || code.is_block_param(value);
    match code
        .defining_inst(condition)
        .map(|it| (it.op.behaviour(), &it.args[..]))
    {
        Some((Behaviour::Tests(Class::Kinds(Kinds::FALSE | Kinds::TRUE)), &[operand])) => {
            vec![operand]
        }
        Some((
            Behaviour::ComparesIdentity
            | Behaviour::ComparesContents
            | Behaviour::ComparesNumbers
            | Behaviour::OrdersNumbers,
            &[left, right],
        )) => {
            let pairs = [(left, right), (right, left)].into_iter();
            let decided =
                pairs.filter(|&(it, other)| is_named(it) || is_named(other) || is_counter(other));
            decided.map(|(value, _)| value).collect()
        }
        _ => vec![condition],
    }
}

/// Whether the function takes or gives anything with links.
fn has_objects(code: Code, points_to: &PointsTo) -> bool {
    let mut values = code.function.params().iter().chain(code.returned());
    values.any(|&it| !points_to.of_value(code.func, it).locations.is_empty())
}
