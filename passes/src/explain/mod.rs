//! What the analyses know at one place in the source, in the source's names.

mod locate;
mod reasons;

use std::fmt;

use hrac_ir::{Module, Position, Value};
use serde::Serialize;

use reasons::Reasons;

use crate::analysis::{Availability, DefUse};
use crate::automata::{Form, Paths};
use crate::manager::Context;

/// Explains the moment before the expression at `position` runs, in a module at the heap stage.
/// Gives none if nothing is computed on that line or after it.
pub fn explain(module: &Module, position: &Position) -> Option<Explanation> {
    let context = &mut Context::default();
    let def_use = context.analysis::<DefUse>(module);
    let availability = context.analysis::<Availability>(module);
    let (func, point, found) = locate::locate(module, &def_use, position)?;
    let (function, chains) = (&module.functions[func], &def_use[func]);
    let availability = availability.of(module, func);
    let reasons = Reasons::new(module, context, (func, point), chains, &availability);
    let named = locate::variables(module, function, chains, point);
    let live = |value: Value| reasons.live(value);
    let share = |from: Value, to: Value| {
        let bipaths = reasons.links.sharing.between(module, func, from, to);
        let through = bipaths.then(&live(to)).in_form(Form::Forward);
        (!bipaths.is_empty() && (from != to || bipaths != Paths::here())).then(|| Share {
            with: reasons.name(to),
            paths: bipaths.describe(module),
            live_through: (from != to && !through.is_empty())
                .then(|| through.describe_live(module)),
        })
    };
    let variables = named
        .iter()
        .enumerate()
        .map(|(number, &(ref name, value))| Variable {
            name: name.to_string(),
            live: live(value).describe_live(module),
            shares: named
                .iter()
                .filter_map(|&(_, other)| share(value, other))
                .collect(),
            available: availability.cells(point, value).describe(module),
            links: reasons.links_of(value, &live(value)),
            drawing: live(value).draw(&format!("v{number}"), module),
        });
    Some(Explanation {
        format_version: 1,
        position: found.to_string(),
        function: function.name.to_string(),
        variables: variables.collect(),
    })
}

/// The answer of [`explain`]. It displays as a report, and serialises with the same content.
#[derive(Debug, Serialize)]
pub struct Explanation {
    format_version: u32,
    position: String,
    function: String,
    variables: Vec<Variable>,
}

#[derive(Debug, Serialize)]
struct Variable {
    name: String,
    live: String,
    shares: Vec<Share>,
    available: String,
    links: Vec<LinkReport>,
    #[serde(skip)]
    drawing: String,
}

#[derive(Debug, Serialize)]
struct Share {
    with: String,
    paths: String,
    /// The paths from this variable that the other keeps live.
    live_through: Option<String>,
}

#[derive(Debug, Serialize)]
struct LinkReport {
    link: String,
    fate: Fate,
    reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Fate {
    /// It may be used from its own root.
    Live,
    /// It is dead from its own root, but perhaps not from all others.
    Kept,
    Dead,
    /// It is dead, and compiled code sets it to null.
    Nullified,
}

impl Explanation {
    /// The automaton of each variable's live paths, in the language of Graphviz.
    pub fn to_dot(&self) -> String {
        let mut graphs = String::new();
        for (number, Variable { name, drawing, .. }) in self.variables.iter().enumerate() {
            graphs += &if drawing.is_empty() {
                format!("  v{number} [label={:?}];\n", format!("{name} (dead)"))
            } else {
                format!("  v{number} [label={name:?}];\n  v{number} -> v{number}_0;\n{drawing}")
            };
        }
        let title = format!("live paths at {}", self.position);
        let style = "  rankdir=LR;\n  node [shape=plaintext];\n";
        format!("digraph liveness {{\n  label={title:?};\n{style}{graphs}}}\n")
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "Before {}, in {}:", self.position, self.function)?;
        for variable in &self.variables {
            write!(formatter, "\n{variable}")?;
        }
        let links = self.variables.iter().flat_map(|variable| &variable.links);
        let dead = links.filter(|link| matches!(link.fate, Fate::Dead | Fate::Nullified));
        let dead: Vec<&str> = dead.map(|link| &*link.link).collect();
        match (self.variables.is_empty(), dead.is_empty()) {
            (true, _) => writeln!(formatter, "\nNo variable here refers to the heap."),
            (_, true) => writeln!(formatter, "\nDead links: none"),
            _ => writeln!(formatter, "\nDead links: {}", dead.join(", ")),
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "{}\n  live paths  {}", self.name, self.live)?;
        for share in &self.shares {
            write!(
                formatter,
                "  shares      {} with {}",
                share.paths, share.with
            )?;
            if let Some(paths) = &share.live_through {
                write!(formatter, ", which keeps {paths} live")?;
            }
            writeln!(formatter)?;
        }
        writeln!(formatter, "  available   {}", self.available)?;
        let widths = self.links.iter().map(|link| link.link.chars().count());
        let width = widths.max().unwrap_or(0);
        for LinkReport { link, fate, reason } in &self.links {
            let fate = format!("{fate:?}").to_lowercase();
            writeln!(formatter, "  {fate:<10}  {link:<width$}  {reason}")?;
        }
        Ok(())
    }
}
