//! Verifies that a function is in SSA form, given that its handles are in range.

use cranelift_entity::SecondaryMap;

use super::{Check, Fault, Place, require};
use crate::{Dominators, FlowGraph, Func, Function, Point, Value};

pub(super) fn check(func: Func, function: &Function) -> Result<(), Fault> {
    let born = births(func, function)?;
    let graph = FlowGraph::new(function);
    let dominators = Dominators::new(&graph);
    let check_use = |value: Value, point: Point| -> Check {
        let birth: Point = born[value].ok_or("this uses a value that is never defined")?;
        let comes_first = match birth.block == point.block {
            true => birth.index <= point.index,
            false => {
                graph.rank(point.block).is_none() || dominators.dominates(birth.block, point.block)
            }
        };
        let name = function.values[value].name.as_deref();
        require!(
            comes_first,
            "{} is used where its definition may not have run",
            name.map_or("a value".to_owned(), |name| format!("`{name}`"))
        );
        Ok(())
    };
    for (block, data) in &function.blocks {
        let mut point = Point::start(block);
        for inst in &data.insts {
            let roots = inst.guide.iter().map(|(root, _)| root);
            let mut uses = inst.args.iter().chain(roots);
            Place::Point(func, point).blame(uses.try_for_each(|&used| check_use(used, point)))?;
            point = point.next();
        }
        let mut uses = data.terminator.uses();
        Place::Point(func, point).blame(uses.try_for_each(|used| check_use(used, point)))?;
    }
    Ok(())
}

/// The first point at which each value exists.
fn births(func: Func, function: &Function) -> Result<SecondaryMap<Value, Option<Point>>, Fault> {
    let mut born = SecondaryMap::<Value, Option<Point>>::with_capacity(function.values.len());
    let mut define = |value: Value, point: Point| -> Check {
        require!(
            born[value].replace(point).is_none(),
            "a value is defined twice"
        );
        Ok(())
    };
    for (block, data) in &function.blocks {
        for &param in &data.params {
            Place::start_of(func, block).blame(define(param, Point::start(block)))?;
        }
    }
    for (point, inst) in function.insts() {
        if let Some(result) = inst.result {
            Place::Point(func, point).blame(define(result, point.next()))?;
        }
    }
    Ok(born)
}
