//! What the analyses know, in the source's names.

mod holders;
mod locate;
mod reasons;
mod report;
pub mod retention;
mod tables;
pub mod vocabulary;

use hrac_ir::{Module, Name, Point, Position, Value};

use crate::Budgets;
use crate::analysis::{Availability, Code, DefUse};
use crate::automata::{Form, Paths};
use crate::manager::{Context, Report};
use reasons::Reasons;
use report::{Share, Variable};
use tables::Tables;

pub use report::{Explanation, describe_cutoffs};

/// What a build does about dead data.
#[derive(Clone)]
pub struct Build {
    /// The flags that ask for it.
    pub flags: String,
    /// Whether compiled code stores nulls.
    pub has_nulls: bool,
    /// Whether the collector skips dead links.
    pub is_guided: bool,
    /// How much work the analyses may do.
    pub budgets: Budgets,
}

/// Explains the moment before the expression at `position` runs, in a module at the heap stage.
/// Gives none if nothing is computed on that line or after it.
pub fn explain(module: &Module, position: &Position) -> Option<Explanation> {
    let build = Build {
        flags: "--hra guided".into(),
        has_nulls: true,
        is_guided: true,
        budgets: Budgets::default(),
    };
    explain_build([module, module], position, &build)
}

/// As [`explain`], for the module as it is written and as the passes of `build` have made it.
///
/// The first gives the variables. Each is described from the second, if that still has it.
pub fn explain_build(
    [written, built]: [&Module; 2],
    position: &Position,
    build: &Build,
) -> Option<Explanation> {
    let [mut context, mut built_context] =
        [(); 2].map(|()| Context::new(build.budgets, Vec::new()));
    let def_use = context.analysis::<DefUse>(written);
    let (found, func, point) = locate::expression(written, &def_use, position)?;
    let original = def_use.of(written, func);
    let named = locate::variables(original, point, &found.file);
    let mut variables = describe(original, point, &named, build, &mut context);

    let built_def_use = built_context.analysis::<DefUse>(built);
    let copies = locate::copies(built, &built_def_use, &found);
    if let Some(copy) = copies.first() {
        let code = built_def_use.of(built, copy.func);
        let named = locate::counterparts(original, &named, code, copy);
        for variable in describe(code, copy.point, &named, build, &mut built_context) {
            let slot = variables.iter_mut().find(|it| it.name == variable.name)?;
            *slot = Variable {
                optimised_away: false,
                ..variable
            };
        }
    }
    Some(Explanation {
        format_version: 1,
        position: found.to_string(),
        function: written.functions[func].name.to_string(),
        build: build.flags.clone(),
        copies: copies.len(),
        variables,
        cutoffs: Report::of_analyses(&mut built_context).cutoffs(),
    })
}

/// A variable, with its number among those that are listed.
struct Named {
    number: usize,
    name: Name,
    value: Value,
}

fn describe(
    code: Code,
    point: Point,
    named: &[Named],
    build: &Build,
    context: &mut Context,
) -> Vec<Variable> {
    let Code { module, func, .. } = code;
    let availability = context.analysis::<Availability>(module);
    let availability = availability.of(module, func);
    let reasons = Reasons::new(code, point, &availability, named, build, context);
    let tables = Tables::new(module);
    let live = |value: Value| reasons.live(value);
    let share = |from: Value, to: Value| {
        let bipaths = reasons.links.sharing.between(module, func, from, to);
        let through = bipaths.then(&live(to)).in_form(Form::Forward);
        (!bipaths.is_empty() && (from != to || bipaths != Paths::here())).then(|| Share {
            with: reasons.name(to),
            paths: bipaths.describe(module),
            live_through: (from != to && !through.is_empty()).then(|| tables.describe(&through)),
        })
    };
    let variable = |variable: &Named| {
        let (value, live) = (variable.value, live(variable.value));
        let shares = named.iter().filter_map(|other| share(value, other.value));
        Variable {
            name: variable.name.to_string(),
            optimised_away: true,
            live: tables.describe(&live),
            shares: shares.collect(),
            available: availability.cells(point, value).describe(module),
            links: reasons.links_of(&variable.name, value, &live),
            drawing: tables.draw(&live, &format!("v{}", variable.number)),
        }
    };
    named.iter().map(variable).collect()
}
