//! Finds the nulls of a compiled module in its source.

use std::collections::BTreeSet;

use crate::ir::{Constant, Function, Inst, Module, Op};
use serde::Serialize;

/// A place at which compiled code lets go of something.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub(super) struct Null {
    pub(super) file: String,
    pub(super) line: u32,
    pub(super) column: u32,
    /// The link that is cut, as in `unit.cdr.car`; none where a null stands in for a dead value.
    pub(super) link: Option<String>,
}

/// Those that have a position, in order, and once however often their code was copied.
pub(super) fn find(module: &Module) -> Vec<Null> {
    let nulls = module.functions.values().flat_map(|function| {
        function
            .insts()
            .filter_map(|(_, inst)| null(module, function, inst))
    });
    nulls.collect::<BTreeSet<Null>>().into_iter().collect()
}

fn null(module: &Module, function: &Function, inst: &Inst) -> Option<Null> {
    let link = match &inst.op {
        Op::Nullify(link) => {
            let root = function.values[inst.args[0]].name.as_deref().unwrap_or("_");
            let steps = link.path.iter().map(|&label| &*module.labels[label].name);
            Some(
                [root]
                    .into_iter()
                    .chain(steps)
                    .collect::<Vec<_>>()
                    .join("."),
            )
        }
        Op::Const(Constant::Null) => None,
        _ => return None,
    };
    let position = module.sites[inst.site].position.as_ref()?;
    Some(Null {
        file: position.file.to_string(),
        line: position.line,
        column: position.column,
        link,
    })
}
