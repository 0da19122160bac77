//! Which code of an expanded program may run.

use cranelift_entity::{EntitySet, SecondaryMap};
use hrac_ir::Constant;

use super::{Expr, Statement, Variable};

/// Calls `visit` with each expression that may be evaluated. A `lambda` that is bound or assigned
/// to a variable may only be called if that variable may be read.
pub(crate) fn for_each_reachable<'a>(body: &'a Expr, mut visit: impl FnMut(&'a Expr)) {
    let mut read = EntitySet::<Variable>::new();
    let mut waiting = SecondaryMap::<Variable, Vec<&Expr>>::new();
    let mut pending = vec![body];
    while let Some(expr) = pending.pop() {
        visit(expr);
        let mut stores = Vec::new();
        match expr {
            &Expr::Variable(variable, _) if read.insert(variable) => {
                pending.append(&mut waiting[variable]);
            }
            Expr::Assign(variable, value) => stores.push((*variable, &**value)),
            Expr::If(parts) if let Expr::Constant(test) = parts[0] => {
                pending.push(&parts[1 + usize::from(test == Constant::Boolean(false))]);
            }
            Expr::Block(statements, result) | Expr::Letrec(statements, result) => {
                pending.push(result);
                for statement in statements {
                    match statement {
                        Statement::Bind(variable, value) => stores.push((*variable, value)),
                        Statement::Effect(value) => pending.push(value),
                        _ => {}
                    }
                }
            }
            _ => expr.for_each_child(|child| pending.push(child)),
        }
        for (variable, value) in stores {
            if matches!(value, Expr::Lambda(_)) && !read.contains(variable) {
                waiting[variable].push(value);
            } else {
                pending.push(value);
            }
        }
    }
}
