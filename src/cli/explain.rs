//! `hrac explain`.

use std::path::{Path, PathBuf};

use crate::ir::{Module, Name, Position, Stage};
use crate::passes::{Mode, OptLevel, default_pipeline, heap};
use clap::{Args, ValueHint};

use super::destination::print;
use super::failure::{Failure, Result};
use super::program::{self, SourceFlags};

const EXAMPLES: &str = "\
Examples:
  hrac explain program.scm --at 9:7
  hrac explain program.scm --at 9:7 --dot | dot -Tsvg > live.svg";

/// Show what is live, shared and dead at a place in a program, and why
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Explain {
    /// Scheme, or IR text if the name ends in .hir
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The expression before which to look; without a column, the first of the line
    #[arg(long, value_name = "LINE:COL", value_parser = parse_place)]
    at: (u32, u32),
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Draw the automata of the live paths, for Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    #[command(flatten)]
    source: SourceFlags,
}

impl Explain {
    pub(crate) fn execute(self) -> Result<()> {
        let mut module = program::load(&self.file, &self.source.options())?;
        if module.stage == Stage::Scm {
            let lowering = default_pipeline(OptLevel::O0, Mode::Off);
            crate::run_passes(&mut module, lowering, &crate::Options::default())?;
        }
        let (file, (line, column)) = (source_file(&module, &self.file), self.at);
        let position = Position { file, line, column };
        let explanation = heap::explain(&module, &position).ok_or_else(|| {
            Failure::new(format!(
                "the program computes nothing at or after {position}"
            ))
            .with_help("give the position of a call, in code that the program can reach")
        })?;
        let text = match (self.json, self.dot) {
            (true, _) => {
                serde_json::to_string_pretty(&explanation).expect("an explanation is plain data")
                    + "\n"
            }
            (_, true) => explanation.to_dot(),
            _ => explanation.to_string(),
        };
        print(text.as_bytes())
    }
}

/// The file that `--at` means. IR text keeps the positions of the source that it came from.
fn source_file(module: &Module, given: &Path) -> Name {
    let given = Name::from(given.to_string_lossy());
    let positions = module.sites.values().flat_map(|site| &site.position);
    let files: Vec<&Name> = positions.map(|position| &position.file).collect();
    match files.first() {
        Some(&first) if !files.contains(&&given) => first.clone(),
        _ => given,
    }
}

fn parse_place(text: &str) -> std::result::Result<(u32, u32), String> {
    let number = |text: &str| text.parse().ok().filter(|&number| number > 0);
    let (line, column) = text.split_once(':').unwrap_or((text, "1"));
    let place = number(line).zip(number(column));
    place.ok_or_else(|| "expected a line and a column, both from 1, such as 9:7".into())
}
