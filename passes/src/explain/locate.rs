//! From a place in the source to a point of the IR, and the variables there.

use hrac_ir::{
    Block, Dominators, Func, Function, Inst, Module, Name, Op, Point, Position, Site, Value,
};

use crate::analysis::{Chains, DefUse};

/// The point just before the expression at `wanted` starts to run, and the expression's position.
/// Where nothing is computed, the nearest expression on the line stands in, or else the next one.
pub(super) fn locate(
    module: &Module,
    def_use: &DefUse,
    wanted: &Position,
) -> Option<(Func, Point, Position)> {
    let position = |site: Site| {
        module.sites[site]
            .position
            .as_ref()
            .filter(|at| at.file == wanted.file)
    };
    let insts = module
        .functions
        .iter()
        .filter(|(_, function)| !function.library)
        .flat_map(|(func, function)| {
            let insts = def_use[func].insts(function);
            insts.filter_map(move |(point, inst)| Some((func, point, position(inst.site)?)))
        });
    let distance = |at: &Position| {
        if at.line == wanted.line {
            (
                at.line,
                at.column < wanted.column,
                at.column.abs_diff(wanted.column),
            )
        } else {
            (at.line, false, at.column)
        }
    };
    let later = insts.filter(|(_, _, at)| at.line >= wanted.line);
    let (func, point, found) = later.min_by_key(|(_, _, at)| distance(at))?;

    // Operands run before their operator, and stand after it in the source.
    let function = &module.functions[func];
    let dominators = Dominators::new(&def_use[func].graph);
    let mut start = point;
    for earlier in dominating(function, &dominators, point) {
        let Some(inst) = function.inst(earlier) else {
            continue;
        };
        match position(inst.site) {
            Some(at) if at < found => break,
            Some(_) => start = earlier,
            None if matches!(inst.op, Op::GlobalGet(_)) => start = earlier,
            None => {}
        }
    }
    Some((func, start, found.clone()))
}

/// The program's own variables that are bound on every way to `point` and may refer to the heap.
/// Of several with one name, the latest counts.
pub(super) fn variables(
    module: &Module,
    function: &Function,
    chains: &Chains,
    point: Point,
) -> Vec<(Name, Value)> {
    let dominators = &Dominators::new(&chains.graph);
    let defined = |at: Point| {
        let block = &function.blocks[at.block];
        let params = block.params.iter().rev().filter(move |_| at.index == 0);
        let result = at
            .index
            .checked_sub(1)
            .and_then(|previous| block.insts[previous].result);
        result.into_iter().chain(params.copied())
    };
    let has_position = |inst: &Inst| module.sites[inst.site].position.is_some();
    let is_own = |&value: &Value| {
        chains
            .defining_inst(function, value)
            .is_none_or(has_position)
    };
    let mut variables: Vec<(Name, Value)> = Vec::new();
    for value in [point]
        .into_iter()
        .chain(dominating(function, dominators, point))
        .flat_map(defined)
        .filter(is_own)
    {
        if let Some(name) = &function.values[value].name
            && variables.iter().all(|(seen, _)| seen != name)
        {
            variables.push((name.clone(), value));
        }
    }
    variables.retain(|&(_, value)| function.values[value].ty.is_traced());
    variables.reverse();
    variables
}

/// The points that every run passes before `point`, from the last.
fn dominating<'a>(
    function: &'a Function,
    dominators: &'a Dominators,
    point: Point,
) -> impl Iterator<Item = Point> + 'a {
    let end = |block: Block| function.end_of(block);
    let previous = move |at: &Point| match at.index.checked_sub(1) {
        Some(index) => Some(Point { index, ..*at }),
        None => dominators.parent(at.block).map(end),
    };
    std::iter::successors(Some(point), previous).skip(1)
}
