//! Verifies that a function is in SSA form, given that its handles are in range.

use cranelift_entity::SecondaryMap;

use super::{AnyEntity, Check, Violation, require};
use crate::{Dominators, FlowGraph, Func, Function, Point, Value};

type Definitions = SecondaryMap<Value, Option<Point>>;

pub(super) fn check(func: Func, function: &Function) -> Result<(), Violation> {
    let defined_at = definitions(func, function)?;
    let graph = FlowGraph::new(function);
    let dominators = Dominators::new(&graph);
    let check_use = |value: Value, point: Point| -> Check {
        let defined: Point = defined_at[value].ok_or("this uses a value that is never defined")?;
        let comes_first = if defined.block == point.block {
            defined.index <= point.index
        } else {
            graph.rank(point.block).is_none() || dominators.dominates(defined.block, point.block)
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
            AnyEntity::Point(func, point)
                .blame(uses.try_for_each(|&used| check_use(used, point)))?;
            point = point.next();
        }
        let mut uses = data.terminator.uses();
        AnyEntity::Point(func, point).blame(uses.try_for_each(|used| check_use(used, point)))?;
    }
    Ok(())
}

/// The point just after the definition of each value.
fn definitions(func: Func, function: &Function) -> Result<Definitions, Violation> {
    let mut defined_at = Definitions::with_capacity(function.values.len());
    let mut define = |value: Value, point: Point| -> Check {
        let earlier = defined_at[value].replace(point);
        require!(earlier.is_none(), "a value is defined twice");
        Ok(())
    };
    for (block, data) in &function.blocks {
        for &param in &data.params {
            AnyEntity::start_of(func, block).blame(define(param, Point::start(block)))?;
        }
    }
    for (point, inst) in function.insts() {
        if let Some(result) = inst.result {
            AnyEntity::Point(func, point).blame(define(result, point.next()))?;
        }
    }
    Ok(defined_at)
}
