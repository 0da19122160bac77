//! A whole program: its top level, and what is done once all of it is expanded.

use hrac_ir::{Op, Prim};

use super::Expander;
use super::body::Target;
use super::keywords::Keyword;
use super::reachable::for_each_reachable;
use crate::error::{Error, Result};
use crate::snapshot::Snapshot;
use crate::source::Sources;
use crate::syntax::Syntax;
use crate::tree::{Blame, Expr, Program, Statement, Variable};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Run,
    /// Every library in the file is expanded too, and all its exports count as used.
    Check,
}

pub(crate) struct Expansion {
    /// None if an error has ended the expansion.
    pub(crate) program: Option<Program>,
    pub(crate) errors: Vec<Error>,
    /// Some if the program may call `eval`.
    pub(crate) evaluation: Option<Evaluation>,
}

#[derive(Clone, Copy)]
pub(crate) struct Evaluation {
    /// Whether evaluated code may name a SRFI: the program quotes such a name, or reads data.
    pub(crate) may_import_srfis: bool,
}

/// Expands a program, with all that it includes, imports and uses. If it `evaluates`, it gets what
/// `eval` needs.
pub(crate) fn program(
    sources: &mut Sources,
    snapshot: Snapshot,
    purpose: Purpose,
    evaluates: bool,
) -> Expansion {
    let mut expander = Expander::new(sources, &snapshot);
    let (body, on_failure) = match expander.whole_program(snapshot, purpose, evaluates) {
        Ok(expanded) => expanded,
        Err(error) => {
            expander.errors.push(error);
            return Expansion {
                program: None,
                errors: expander.errors,
                evaluation: None,
            };
        }
    };
    let names_srfi = super::srfi::quotes_srfi_name(&expander.module);
    let program = Program {
        body,
        on_failure,
        variables: expander.variables,
        module: expander.module,
        is_reentrant: false,
    };
    let mut expands = false;
    if program.standard("eval").is_some() {
        let is_expansion = |expr: &Expr| matches!(expr, Expr::Op(Op::Checked(Prim::Expand), ..));
        for_each_reachable(&program.body, |expr| expands |= is_expansion(expr));
    }
    Expansion {
        evaluation: expands.then(|| Evaluation {
            may_import_srfis: names_srfi || program.standard("read").is_some(),
        }),
        program: Some(program),
        errors: expander.errors,
    }
}

impl Expander<'_> {
    /// The body of the program, and its handler of failures.
    fn whole_program(
        &mut self,
        snapshot: Snapshot,
        purpose: Purpose,
        evaluates: bool,
    ) -> Result<(Expr, Option<Variable>)> {
        let bytes = evaluates.then(|| snapshot.to_bytes());
        let mut statements = self.own_statements(snapshot, purpose)?;
        statements.splice(..0, bytes.map(|snapshot| self.expose(snapshot)));
        let mut own = Expr::Letrec(statements, Box::new(Expr::UNSPECIFIED));
        let mut before = self.report_unbound(&mut own);
        let (standard, on_failure) = self.reached_definitions()?;
        // Mentioning the failure handler keeps it in the program.
        if let (Expr::Letrec(_, result), Some(handler)) = (&mut own, on_failure) {
            **result = Expr::variable(handler);
        }
        before.append(&mut self.literals.initialisers);
        Ok((
            Expr::Letrec(standard, Box::new(Expr::block(before, own))),
            on_failure,
        ))
    }

    /// The statements of the program and of its libraries. It ends at the program's top level.
    pub(super) fn own_statements(
        &mut self,
        snapshot: Snapshot,
        purpose: Purpose,
    ) -> Result<Vec<Statement>> {
        self.sources.recorded = snapshot.others;
        self.load_standard(snapshot.library)?;
        let (path, text) = snapshot.program;
        let forms = self.read(&path, text, None, false)?;
        self.open_top_level();
        if !forms.iter().any(|&form| self.is_import(form)) {
            self.import_everything();
        }
        self.declare_libraries(&forms)?;

        let mut items = Vec::new();
        self.scan(&forms, &mut items)?;
        let has_result = matches!(items.last(), Some(last) if last.target == Target::Nothing);
        let mut statements = self.top_level_statements(items)?;
        if has_result
            && !self.libraries.any_import
            && let Some(Statement::Effect(last)) = statements.last_mut()
        {
            *last = self.call_standard("%print-result", vec![last.take()], Blame::CALLER);
        }
        if purpose == Purpose::Check {
            statements.extend(self.use_libraries(&path, &forms)?);
        }
        if snapshot.has_all_srfis {
            self.expand_all_srfis()?;
        }
        self.libraries.statements.append(&mut statements);
        Ok(std::mem::take(&mut self.libraries.statements))
    }

    /// Starts a top level that can import and define libraries, and has nothing else.
    pub(super) fn open_top_level(&mut self) {
        self.environment.scope = self.environment.add_namespace();
        self.import_keyword("import", Keyword::Import);
        self.import_keyword("define-library", Keyword::DefineLibrary);
        self.import_keyword("cond-expand", Keyword::CondExpand);
    }

    /// Whether `form` is an import, and not the call of a procedure of that name.
    fn is_import(&self, form: Syntax) -> bool {
        let is_set = |&set| matches!(self.arena.headed(set), Some((head, _)) if head != "quote");
        matches!(self.arena.headed(form), Some(("import", sets)) if sets.iter().any(is_set))
    }

    pub(super) fn import_everything(&mut self) {
        for (_, exports) in &self.standard.libraries {
            for &(name, meaning) in exports {
                self.environment.import(name, meaning);
            }
        }
        self.import_keyword("nil", Keyword::Nil);
        self.import_keyword("λ", Keyword::Lambda);
    }
}
