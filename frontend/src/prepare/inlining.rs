//! Which built-in procedures are expanded where they are called, at every level of optimisation.
//!
//! These are the ones that only wrap primitives, such as `cadr` and the accessors of records.

use super::Plan;
use crate::tree::{Clause, Expr, Lambda, Statement};

/// The most ops and branches that one call may expand to.
const MAX_INLINED_SIZE: usize = 8;

/// For each clause of `lambda`, its size if it is inlined. Only calls of procedures that are
/// already in `plan` count as primitives, so nothing recursive is.
pub(super) fn inlined_sizes(lambda: &Lambda, plan: &Plan) -> Vec<Option<usize>> {
    if !lambda.built_in {
        return vec![None; lambda.clauses.len()];
    }
    let size = |clause: &Clause| size(&clause.body, plan).filter(|&size| size <= MAX_INLINED_SIZE);
    lambda.clauses.iter().map(size).collect()
}

/// None unless `expr` is a nest of primitives.
fn size(expr: &Expr, plan: &Plan) -> Option<usize> {
    let is_plain =
        |statement: &Statement| matches!(statement, Statement::Effect(_) | Statement::Bind(..));
    let own = match expr {
        Expr::Constant(_) | Expr::Variable(..) => 0,
        Expr::Block(statements, _) if statements.iter().all(is_plain) => 0,
        Expr::If(_) | Expr::Or(..) | Expr::Op(..) => 1,
        Expr::Call(operator, operands, _) => {
            let (callee, clause) = plan.callee(operator, operands.len())?;
            plan.procedures[&callee].inlined[clause]?
        }
        _ => return None,
    };
    let mut total = Some(own);
    expr.for_each_child(|child| total = total.and_then(|total| Some(total + size(child, plan)?)));
    total
}
