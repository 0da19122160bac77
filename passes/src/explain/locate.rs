//! From a place in the source to a point of the IR, and the variables there.

use hrac_ir::{Dominators, Func, Inst, Module, Name, Op, Point, Position, Site, Value};

use super::Named;
use crate::analysis::{Code, DefUse};

/// One copy of an expression in optimised code.
pub(super) struct Instance {
    pub(super) func: Func,
    /// The point just before it starts to run.
    pub(super) point: Point,
    /// The inlined call that it is in, if any.
    call: Option<Site>,
}

/// The position of the expression at `wanted`, and the point just before it starts to run.
/// Where nothing is computed, the nearest expression on the line stands in, or else the next one.
pub(super) fn expression(
    module: &Module,
    def_use: &DefUse,
    wanted: &Position,
) -> Option<(Position, Func, Point)> {
    let insts = def_use.insts(module);
    let positions = insts.filter_map(|(.., inst)| module.sites[inst.site].position.as_ref());
    let distance = |at: &&Position| {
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
    let later = positions.filter(|at| at.file == wanted.file && at.line >= wanted.line);
    let found = later.min_by_key(distance)?;
    let first = copies(module, def_use, found).into_iter().next()?;
    Some((found.clone(), first.func, first.point))
}

/// Each copy of the expression at `wanted`, which may be a call that has been inlined.
pub(super) fn copies(module: &Module, def_use: &DefUse, wanted: &Position) -> Vec<Instance> {
    let mut copies: Vec<Instance> = Vec::new();
    for (code @ Code { func, .. }, point, inst) in def_use.insts(module) {
        let mut sites = module.enclosing_sites(inst.site);
        let Some(site) = sites.find(|&it| module.sites[it].position.as_ref() == Some(wanted))
        else {
            continue;
        };
        let call = call_of(module, site);
        if copies.iter().all(|it| (it.func, it.call) != (func, call)) {
            let point = start(code, point, site);
            copies.push(Instance { func, point, call });
        }
    }
    copies
}

/// The values that `copy` has for the variables of the `original` function. One is known by its
/// name, or else as the operand of an instruction that both have.
pub(super) fn counterparts(
    original: Code,
    variables: &[Named],
    code: Code,
    copy: &Instance,
) -> Vec<Named> {
    let (
        written,
        Code {
            module, function, ..
        },
    ) = (original.module, code);
    let defined = defined_before(code, copy.point);
    let as_operand = |variable: Value| {
        let uses = original.function.insts().filter_map(|(_, inst)| {
            Some((inst, inst.args.iter().position(|&arg| arg == variable)?))
        });
        // Such an op is the only one of its kind that an expression makes of a variable.
        let mut uses = uses.filter(|(inst, _)| {
            matches!(
                inst.op,
                Op::Check(_) | Op::Is(_) | Op::Load(_) | Op::Call(_)
            )
        });
        uses.find_map(|(old, index)| {
            let is_same = |new: &&Inst| {
                module.sites[new.site] == written.sites[old.site]
                    && call_of(module, new.site) == copy.call
                    && std::mem::discriminant(&new.op) == std::mem::discriminant(&old.op)
            };
            let new = function.insts().map(|(_, inst)| inst).find(is_same)?;
            new.args
                .get(index)
                .copied()
                .filter(|value| defined.contains(value))
        })
    };
    let counterpart = |variable: &Named| {
        let is_named =
            |&value: &Value| function.values[value].name.as_ref() == Some(&variable.name);
        let by_name = || defined.iter().copied().find(is_named);
        let value = match copy.call {
            // The caller may have a variable of the same name.
            Some(_) => as_operand(variable.value).or_else(by_name),
            None => by_name().or_else(|| as_operand(variable.value)),
        };
        Some(Named {
            value: value.filter(|&it| code.is_traced(it))?,
            name: variable.name.clone(),
            number: variable.number,
        })
    };
    variables.iter().filter_map(counterpart).collect()
}

fn call_of(module: &Module, site: Site) -> Option<Site> {
    module.inlinings.get(&site).map(|inlining| inlining.call)
}

/// Where the expression at `site` starts to run, if its operator is applied at `point`.
/// Operands run before their operator, and stand after it in the source.
fn start(code: Code, point: Point, site: Site) -> Point {
    let module = code.module;
    let own = module.sites[site].position.as_ref();
    let mut start = point;
    for earlier in dominating(code, point) {
        let Some(inst) = code.function.inst(earlier) else {
            continue;
        };
        let is_in_copy = |&it: &Site| call_of(module, it) == call_of(module, site);
        let in_copy = module.enclosing_sites(inst.site).find(is_in_copy);
        match in_copy.map(|it| module.sites[it].position.as_ref()) {
            Some(Some(at)) if own.is_some_and(|own| at.file == own.file && at >= own) => {
                start = earlier
            }
            Some(None) if matches!(inst.op, Op::GlobalGet(_)) => start = earlier,
            _ if module.sites[inst.site].position.is_some() => break,
            _ => {}
        }
    }
    start
}

/// The program's own variables that are bound on every way to `point` and may refer to the heap.
/// Of several with one name, the latest counts. Those of other files than `file` come last.
pub(super) fn variables(code: Code, point: Point, file: &str) -> Vec<Named> {
    let position = |value| Some(&code.module.sites[code.defining_inst(value)?.site].position);
    let is_own = |&value: &Value| position(value).is_none_or(Option::is_some);
    let mut variables: Vec<(Name, Value)> = Vec::new();
    for value in defined_before(code, point).into_iter().filter(is_own) {
        if let Some(name) = &code.function.values[value].name
            && variables.iter().all(|(seen, _)| seen != name)
        {
            variables.push((name.clone(), value));
        }
    }
    variables.retain(|&(_, value)| code.is_traced(value));
    variables.reverse();
    let is_elsewhere = |position: &Position| *position.file != *file;
    variables.sort_by_key(|it| {
        position(it.1)
            .and_then(Option::as_ref)
            .is_some_and(is_elsewhere)
    });
    let numbered = variables.into_iter().enumerate();
    numbered
        .map(|(number, (name, value))| Named {
            number,
            name,
            value,
        })
        .collect()
}

/// The values that are defined on every way to `point`, from the last.
fn defined_before(code: Code, point: Point) -> Vec<Value> {
    let mut defined = Vec::new();
    for at in [point].into_iter().chain(dominating(code, point)) {
        let block = &code.function.blocks[at.block];
        match at.index.checked_sub(1) {
            Some(previous) => defined.extend(block.insts[previous].result),
            None => defined.extend(block.params.iter().rev()),
        }
    }
    defined
}

/// The points that every run passes before `point`, from the last.
fn dominating(code: Code, point: Point) -> impl Iterator<Item = Point> {
    let dominators = Dominators::new(code.graph());
    let previous = move |at: &Point| match at.index.checked_sub(1) {
        Some(index) => Some(Point { index, ..*at }),
        None => Some(code.function.end_of(dominators.parent(at.block)?)),
    };
    std::iter::successors(Some(point), previous).skip(1)
}
