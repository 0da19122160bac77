//! From the expanded tree to one that can be lowered in a single walk, and the plan for that walk.

mod captures;
mod continuations;
mod definitions;
mod free;
mod inlining;
mod simplify;
mod stack_checks;
mod usage;

use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

pub(crate) use self::captures::plan;
pub(crate) use self::continuations::assign_letrec_variables;
use crate::span::Span;
use crate::tree::{Expr, Lambda, Program, Variable};

/// Rewrites the expanded tree so that it can be planned and lowered.
pub(crate) fn rewrite(program: &mut Program) {
    if program.standard(continuations::CALL_CC).is_some() {
        assign_letrec_variables(&mut program.body, &mut program.variables);
    }
    stack_checks::insert_stack_checks(program);
    definitions::order_definitions(program);
    simplify::simplify(program);
    continuations::classify_continuations(program);
}

/// How each procedure and each variable of a program is represented.
#[derive(Default)]
pub(crate) struct Plan<'a> {
    /// The procedures that are used, by their variables.
    pub(crate) procedures: FxHashMap<Variable, Procedure<'a>>,
    /// The fields of each record that procedures share, by its variable.
    pub(crate) environments: FxHashMap<Variable, Rc<[Variable]>>,
    pub(crate) storage: SecondaryMap<Variable, Storage>,
    /// Whether a continuation can run code again, even at the top level.
    pub(crate) is_reentrant: bool,
}

pub(crate) struct Procedure<'a> {
    pub(crate) lambda: &'a Lambda,
    pub(crate) representation: Representation,
    /// Whether any call names it.
    pub(crate) called: bool,
    /// Where it becomes a value, if there is only one such place.
    pub(crate) escapes_only_at: Option<Span>,
    /// For each clause, its size if calls are replaced by its body.
    pub(crate) inlined: Vec<Option<usize>>,
}

/// Each holds variables from outside the procedure, in sorted order.
#[derive(Clone)]
pub(crate) enum Representation {
    /// A block in the one function that calls it, which must have these variables.
    Contified(Rc<[Variable]>),
    /// Functions that take these after their arguments. If there are none, it may also be used as
    /// a value, which is a constant closure.
    Lifted(Rc<[Variable]>),
    /// Functions that take one record of their free variables after their arguments.
    Environment(Variable),
    /// A closure that captures these.
    Closure(Rc<[Variable]>),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Storage {
    /// One SSA value.
    #[default]
    Value,
    /// An SSA value for each assignment, since only one function sees it.
    Mutable,
    /// A record of one field.
    Boxed,
    Global,
}

impl Plan<'_> {
    /// The storage of a variable that changes, unless a second function uses it. A continuation
    /// would take an SSA value back to what it was at the capture.
    fn changing_storage(&self) -> Storage {
        if self.is_reentrant {
            Storage::Boxed
        } else {
            Storage::Mutable
        }
    }

    /// The procedure and the index of the clause that a call enters, if they are known.
    pub(crate) fn callee(&self, operator: &Expr, count: usize) -> Option<(Variable, usize)> {
        let &Expr::Variable(variable, _) = operator else {
            return None;
        };
        let clause = self.procedures.get(&variable)?.lambda.clause_for(count)?;
        Some((variable, clause))
    }
}

impl Representation {
    /// The variables that a caller must have, apart from the closure if there is one.
    pub(crate) fn needs(&self) -> &[Variable] {
        match self {
            Representation::Contified(variables) | Representation::Lifted(variables) => variables,
            Representation::Environment(environment) => std::slice::from_ref(environment),
            Representation::Closure(_) => &[],
        }
    }
}
