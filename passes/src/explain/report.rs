//! The answer of `explain`, as text, as JSON and as a graph.

use std::collections::BTreeMap;
use std::fmt;

use serde::Serialize;

use crate::automata::dot_label;
use crate::manager::Report;

/// The answer of [`explain`](super::explain). It displays as a report, and serialises with the same content.
#[derive(Debug, Serialize)]
pub struct Explanation {
    pub(super) format_version: u32,
    pub(super) position: String,
    pub(super) function: String,
    /// The flags of the build that is described.
    pub(super) build: String,
    /// How many copies of the expression that build has. The first is described.
    pub(super) copies: usize,
    pub(super) variables: Vec<Variable>,
    /// What the build gives up for want of a budget, anywhere in the program.
    pub(super) cutoffs: BTreeMap<&'static str, usize>,
}

#[derive(Debug, Serialize)]
pub(super) struct Variable {
    pub(super) name: String,
    /// Whether the build has no value for it, so that it is described as it is written.
    pub(super) optimised_away: bool,
    pub(super) live: String,
    pub(super) shares: Vec<Share>,
    pub(super) available: String,
    pub(super) links: Vec<LinkReport>,
    #[serde(skip)]
    pub(super) drawing: String,
}

#[derive(Debug, Serialize)]
pub(super) struct Share {
    pub(super) with: String,
    pub(super) paths: String,
    /// The paths from this variable that the other keeps live.
    pub(super) live_through: Option<String>,
}

#[derive(Debug, Serialize)]
pub(super) struct LinkReport {
    pub(super) link: String,
    pub(super) fate: Fate,
    /// Whether a collection here frees what it leads to.
    pub(super) freed: bool,
    /// Whether the program may still use it by another route, though it is dead from its own root.
    pub(super) used_elsewhere: bool,
    pub(super) reason: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Fate {
    /// It may be used from its own root.
    Live,
    /// It is dead from its own root, but the heap may still hold what it leads to.
    Kept,
    /// It is dead, and the collector does not follow it.
    Dead,
    /// It is dead, and compiled code sets it to null.
    Nullified,
}

/// A sentence on some [`Report::cutoffs`]; none if there are none.
pub fn describe_cutoffs(cutoffs: &BTreeMap<&str, usize>) -> Option<String> {
    let counts = Vec::from_iter(
        cutoffs
            .iter()
            .map(|(what, count)| format!("{what} ({count})")),
    );
    let advice = "To see whether that keeps any data, multiply them with `--raise-budgets N`";
    (!counts.is_empty()).then(|| {
        format!(
            "This program spends some budgets: {}. {advice}.",
            counts.join(", ")
        )
    })
}

impl Explanation {
    /// Adds the cut-offs of the passes that have made the module that is described.
    #[doc(hidden)]
    pub fn add_cutoffs(&mut self, report: &Report) {
        for (what, count) in report.cutoffs() {
            self.cutoffs.entry(what).or_insert(count);
        }
    }

    /// The automaton of each variable's live paths, in the language of Graphviz.
    pub fn to_dot(&self) -> String {
        let mut graphs = String::new();
        for (number, Variable { name, drawing, .. }) in self.variables.iter().enumerate() {
            graphs += &if drawing.is_empty() {
                format!(
                    "  v{number} [label={}];\n",
                    dot_label(&format!("{name} (dead)"))
                )
            } else {
                let label = dot_label(name);
                format!("  v{number} [label={label}];\n  v{number} -> v{number}_0;\n{drawing}")
            };
        }
        let title = dot_label(&format!("live paths at {}", self.position));
        let style = "  rankdir=LR;\n  node [shape=plaintext];\n";
        format!("digraph liveness {{\n  label={title};\n{style}{graphs}}}\n")
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A name may hold any character, and must not steer the terminal.
        for line in self.lines() {
            writeln!(formatter, "{}", line.replace(char::is_control, "\u{fffd}"))?;
        }
        Ok(())
    }
}

impl Explanation {
    fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!(
            "Before {}, in {}, as built with {}:",
            self.position, self.function, self.build
        )];
        match self.copies {
            0 => lines.push("The optimiser has removed this expression.".into()),
            1 => {}
            copies => lines.push(format!("This is the first of its {copies} copies.")),
        }
        for variable in &self.variables {
            lines.push(String::new());
            lines.extend(variable.lines());
        }
        lines.push(String::new());
        lines.extend(self.summary());
        lines.extend(describe_cutoffs(&self.cutoffs));
        lines
    }

    fn summary(&self) -> Vec<String> {
        if self.variables.is_empty() {
            return vec!["No variable here refers to the heap.".into()];
        }
        let list = |is_listed: fn(&LinkReport) -> bool| {
            let links = self.variables.iter().flat_map(|variable| &variable.links);
            let names = Vec::from_iter(links.filter(|it| is_listed(it)).map(|it| &*it.link));
            (!names.is_empty()).then(|| names.join(", "))
        };
        let unused = list(|it| it.fate != Fate::Live && !it.used_elsewhere);
        let mut lines = vec![format!(
            "Never used again: {}",
            unused.as_deref().unwrap_or("none")
        )];
        if let Some(shared) = list(|it| it.used_elsewhere) {
            lines.push(format!(
                "Unused through its own variable, but perhaps used by another route: {shared}"
            ));
        }
        let freed = list(|it| it.freed);
        lines.push(format!(
            "Freed here: {}",
            freed.as_deref().unwrap_or("none")
        ));
        lines
    }
}

impl Variable {
    fn lines(&self) -> Vec<String> {
        let remark = if self.optimised_away {
            " (optimised away, so described as written)"
        } else {
            ""
        };
        let mut lines = vec![
            format!("{}{remark}", self.name),
            format!("  live paths  {}", self.live),
        ];
        for share in &self.shares {
            let mut line = format!("  shares      {} with {}", share.paths, share.with);
            if let Some(paths) = &share.live_through {
                line += &format!(", which keeps {paths} live");
            }
            lines.push(line);
        }
        lines.push(format!("  available   {}", self.available));
        let widths = self.links.iter().map(|link| link.link.chars().count());
        let width = widths.max().unwrap_or(0);
        for LinkReport {
            link, fate, reason, ..
        } in &self.links
        {
            let fate = format!("{fate:?}").to_lowercase();
            lines.push(format!("  {fate:<10}  {link:<width$}  {reason}"));
        }
        lines
    }
}
