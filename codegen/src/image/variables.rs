//! What the roots of a profile build are to the programmer.

use cranelift_entity::EntitySet;
use hrac_abi::{Variable, VariableKind};
use hrac_ir::{FlowGraph, Function, Module, Value};

use crate::machine::Code;
use crate::symbol::Symbol;

/// The variable of each root of `code`; none unless this is a profile build.
pub(super) fn variables(module: &Module, code: &Code) -> Vec<Variable> {
    let (&Symbol::Function(func), [_, ..]) = (&code.symbol, &code.root_values[..]) else {
        return Vec::new();
    };
    let function = &module.functions[func];
    let top_level = (func == module.main).then(|| outside_loops(function));
    let variable = |&value: &Value| Variable {
        value: value.as_u32(),
        kind: if function.library || function.values[value].name.is_none() {
            VariableKind::Temporary
        } else if top_level.as_ref().is_some_and(|it| it.contains(value)) {
            VariableKind::TopLevel
        } else {
            VariableKind::Local
        },
    };
    code.root_values.iter().map(variable).collect()
}

/// The values that are defined or used outside loops. A block counts as in a loop if some back edge
/// passes over it in reverse postorder.
fn outside_loops(function: &Function) -> EntitySet<Value> {
    let graph = FlowGraph::new(function);
    let (mut values, mut end_of_loops) = (EntitySet::new(), None);
    for &block in graph.reverse_postorder() {
        let sources = graph.predecessors(block).iter();
        end_of_loops = sources
            .map(|&from| graph.rank(from))
            .fold(end_of_loops, Ord::max);
        if end_of_loops < graph.rank(block) {
            let data = &function.blocks[block];
            values.extend(data.definitions().chain(data.uses()));
        }
    }
    values
}
