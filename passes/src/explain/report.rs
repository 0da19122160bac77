//! The answer of `explain`, as text, as JSON and as a graph.

use std::fmt;

use serde::Serialize;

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
        let Explanation {
            position,
            function,
            build,
            ..
        } = self;
        writeln!(
            formatter,
            "Before {position}, in {function}, as built with {build}:"
        )?;
        match self.copies {
            0 => writeln!(formatter, "The optimiser has removed this expression.")?,
            1 => {}
            copies => writeln!(formatter, "This is the first of its {copies} copies.")?,
        }
        for variable in &self.variables {
            write!(formatter, "\n{variable}")?;
        }
        if self.variables.is_empty() {
            return writeln!(formatter, "\nNo variable here refers to the heap.");
        }
        let list = |is_listed: fn(&LinkReport) -> bool| {
            let links = self.variables.iter().flat_map(|variable| &variable.links);
            match Vec::from_iter(links.filter(|it| is_listed(it)).map(|it| &*it.link)) {
                names if names.is_empty() => "none".into(),
                names => names.join(", "),
            }
        };
        writeln!(
            formatter,
            "\nNever used again: {}",
            list(|it| it.fate != Fate::Live)
        )?;
        writeln!(formatter, "Freed here: {}", list(|it| it.freed))
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let remark = if self.optimised_away {
            " (optimised away, so described as written)"
        } else {
            ""
        };
        writeln!(
            formatter,
            "{}{remark}\n  live paths  {}",
            self.name, self.live
        )?;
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
        for LinkReport {
            link, fate, reason, ..
        } in &self.links
        {
            let fate = format!("{fate:?}").to_lowercase();
            writeln!(formatter, "  {fate:<10}  {link:<width$}  {reason}")?;
        }
        Ok(())
    }
}
