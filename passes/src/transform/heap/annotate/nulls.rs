//! Says why each null is safe, from the liveness of the code that has it.

use hrac_ir::{Constant, Func, Function, Inst, Module, Op, Point, Role, Value, ValueNames};

use crate::analysis::{DefUse, Liveness, Sharing, Use};
use crate::manager::Context;

/// A note before each `heap.nullify` of `func`, and before each null that stands for a dead value.
pub(super) fn null_reasons(
    module: &Module,
    context: &mut Context,
    func: Func,
) -> Vec<(Point, String)> {
    let liveness = context.analysis::<Liveness>(module);
    let sharing = context.analysis::<Sharing>(module);
    let def_use = context.analysis::<DefUse>(module);
    let function = &module.functions[func];
    let names = ValueNames::new(function);
    let mut notes = Vec::new();
    for (point, inst) in def_use[func].insts(function) {
        match (&inst.op, inst.result) {
            (Op::Nullify(link), _) => {
                let root = inst.args[0];
                let steps = link
                    .path
                    .iter()
                    .map(|&label| format!(".{}", module.labels[label].name));
                let link = names[root].to_owned() + &String::from_iter(steps);
                let mut roots = liveness.at(module, func, point.next());
                roots.retain(|&(other, _)| !sharing.between(module, func, root, other).is_empty());
                let uses = roots.iter().map(|(other, live)| {
                    format!("{} from {}", live.describe_live(module), &names[*other])
                });
                let uses = match uses.collect::<Vec<_>>().join(", and ") {
                    uses if uses.is_empty() => "nothing of it".to_owned(),
                    uses => format!("only {uses}"),
                };
                notes.push((
                    point,
                    format!("{link} is dead: from here on the code uses {uses}"),
                ));
            }
            // A null without a position is the library's, or the end of a list that a loop builds.
            (Op::Const(Constant::Null), Some(null))
                if module.sites[inst.site].position.is_some() =>
            {
                let live = |object| {
                    liveness
                        .of_value(module, func, object)
                        .describe_live(module)
                };
                for &usage in def_use[func].uses(null) {
                    let reason = why_unused(module, function, usage, live);
                    notes.push((point, format!("a dead value: {reason}")));
                }
            }
            _ => {}
        }
    }
    notes
}

fn why_unused(
    module: &Module,
    function: &Function,
    usage: Use,
    live: impl Fn(Value) -> String,
) -> String {
    let (point, index) = match usage {
        Use::Operand(point, index) => (point, index),
        Use::Returned(_) => return "no caller uses the result".into(),
        Use::Passed(_, _) | Use::Tested(_) => {
            return "the code after the jump never uses it".into();
        }
    };
    let Inst { op, result, .. } = &function.blocks[point.block].insts[point.index];
    match (op.role(index, module), *result) {
        (Role::Held(label), Some(object)) => {
            let (field, live) = (&module.labels[label].name, live(object));
            format!("the new object's {field} is never used; its live paths are {live}")
        }
        (Role::Written(label), _) => format!(
            "nothing uses what this stores in the {}",
            module.labels[label].name
        ),
        (Role::Assigned(global), _) => {
            format!("nothing uses {} again", module.globals[global].name)
        }
        (Role::Argument, _) => "the callee never uses this argument".into(),
        _ => "nothing uses what is made of it".into(),
    }
}
