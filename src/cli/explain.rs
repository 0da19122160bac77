//! `hrac explain`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::ir::{Module, Name, Position, Stage};
use crate::passes::manager::Report;
use crate::passes::{Mode, OptLevel, default_pipeline, heap};
use clap::{Args, ValueHint};

use super::destination::print;
use super::failure::{Failure, Result};
use super::flags::ModeFlags;
use super::program;

const EXAMPLES: &str = "\
Examples:
  hrac explain program.scm --at 9:7
  hrac explain program.scm --at lib/queue.sld:12 --hra nulls -O0
  hrac explain program.scm --at 9:7 --dot | dot -Tsvg > live.svg";

/// Show what is live, shared and dead at a place in a program, and why
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Explain {
    /// Scheme, or IR text if the name ends in .hir
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// The expression before which to look; without a column, the first of the line
    ///
    /// FILE names a library or an included file, by the end of its path.
    #[arg(long, value_name = "[FILE:]LINE:COL", value_parser = parse_place)]
    at: Place,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Draw the automata of the live paths, for Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
    #[command(flatten)]
    flags: ModeFlags,
}

#[derive(Clone)]
struct Place {
    file: Option<PathBuf>,
    line: u32,
    column: u32,
}

impl Explain {
    pub(crate) fn execute(self) -> Result<()> {
        let options = self.flags.options();
        let mut written = program::load(&self.file, &options)?;
        let mut built = written.clone();
        if written.stage == Stage::Scm {
            let lowering = default_pipeline(OptLevel::O0, Mode::Off);
            crate::run_passes(&mut written, lowering, &crate::Options::default())?;
        }
        let mut report = Report::default();
        if built.stage != Stage::Final {
            // The nulls are explained from the code in which they are planned.
            let passes = options.pipeline()?.into_iter();
            let passes = passes.take_while(|pass| pass.name != "null-dead-values");
            report = crate::run_passes(&mut built, passes.collect(), &options)?;
        }
        let build = heap::Build {
            flags: format!("-O{} --hra {}", options.level.name(), options.mode.name()),
            has_nulls: options.mode >= Mode::Nulls,
            is_guided: options.mode == Mode::Guided,
            budgets: options.budgets,
        };
        let Place { file, line, column } = self.at;
        let file = source_file(&written, &self.file, file.as_deref())?;
        let position = Position { file, line, column };
        let mut explanation = heap::explain_build([&written, &built], &position, &build)
            .ok_or_else(|| {
                Failure::new(format!(
                    "the program computes nothing at or after {position}"
                ))
                .with_help("give the position of a call, in code that the program can reach")
            })?;
        explanation.add_cutoffs(&report);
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
fn source_file(module: &Module, program: &Path, named: Option<&Path>) -> Result<Name> {
    let positions = module.sites.values().flat_map(|site| &site.position);
    let files = Vec::from_iter(positions.map(|position| &position.file));
    let find =
        |is_wanted: &dyn Fn(&Path) -> bool| files.iter().find(|it| is_wanted(Path::new::<str>(it)));
    let Some(named) = named else {
        let is_ir = program == "-" || crate::is_ir(program, "");
        let first = files.first().filter(|_| is_ir);
        return Ok(first.map_or(program.to_string_lossy().into(), |&file| file.clone()));
    };
    let whole = named.canonicalize().ok();
    let found = find(&|file| whole.is_some() && file.canonicalize().ok() == whole)
        .or_else(|| find(&|file| file.ends_with(named)));
    found.map(|&file| file.clone()).ok_or_else(|| {
        let known = BTreeSet::from_iter(files.iter().map(|file| &***file));
        Failure::new(format!("the program runs no code of {}", named.display())).with_help(format!(
            "its files are: {}",
            Vec::from_iter(known).join(", ")
        ))
    })
}

fn parse_place(text: &str) -> std::result::Result<Place, String> {
    let is_number =
        |part: &&str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = Vec::from_iter(text.split(':'));
    let count = parts
        .iter()
        .copied()
        .rev()
        .take(2)
        .take_while(is_number)
        .count();
    let (file, numbers) = parts.split_at(parts.len() - count);
    let number = |text: &&str| text.parse().ok().filter(|&number| number > 0);
    let place = numbers
        .first()
        .and_then(number)
        .zip(numbers.get(1).map_or(Some(1), number));
    let (line, column) = place.ok_or("expected a line and a column, both from 1, such as 9:7")?;
    let file = (!file.is_empty()).then(|| file.join(":").into());
    Ok(Place { file, line, column })
}
