//! Says why each null is safe, from the liveness of the code that has it.

use hrac_ir::{Constant, Inst, Op, Point, Role, ValueNames};

use crate::analysis::{Code, Liveness, Sharing, Use, spell_path};
use crate::manager::Context;

/// A note before each `heap.nullify` of `func`, and before each null that stands for a dead value.
pub(super) fn null_reasons(
    code: Code,
    names: &ValueNames,
    context: &mut Context,
) -> Vec<(Point, String)> {
    let Code { module, func, .. } = code;
    let liveness = context.analysis::<Liveness>(module);
    let sharing = context.analysis::<Sharing>(module);
    let mut notes = Vec::new();
    for (point, inst) in code.insts() {
        match (&inst.op, inst.result) {
            (Op::Nullify(link), _) => {
                let root = inst.args[0];
                let link = spell_path(&names[root], &link.path, module);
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
                for &usage in code.uses(null) {
                    let reason = why_unused(code, &liveness, usage);
                    notes.push((point, format!("a dead value: {reason}")));
                }
            }
            _ => {}
        }
    }
    notes
}

fn why_unused(code: Code, liveness: &Liveness, usage: Use) -> String {
    let Code { module, func, .. } = code;
    let (point, index) = match usage {
        Use::Operand(point, index) => (point, index),
        Use::Returned(_) => return "no caller uses the result".into(),
        Use::Passed(_, _) | Use::Tested(_) => {
            return "the code after the jump never uses it".into();
        }
    };
    let Inst { op, result, .. } = code.inst(point);
    match (op.role(index, module), *result) {
        (Role::Held(label), Some(object)) => {
            let field = &module.labels[label].name;
            let live = liveness
                .of_value(module, func, object)
                .describe_live(module);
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
