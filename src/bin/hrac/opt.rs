//! `hrac opt`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use hrac::OutputKind;
use hrac::passes::{all_passes, manager};

use crate::destination::{Destination, print};
use crate::failure::Result;
use crate::flags::ModeFlags;

const EXAMPLES: &str = "\
Examples:
  hrac opt --list-passes
  hrac opt program.scm --passes= -o program.hir
  hrac opt program.hir --passes=lower-to-heap,finish --verify-each
  hrac opt program.scm --print-ir-after-change --timing";

/// Run passes on a program, and print its IR
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Opt {
    /// Scheme, or IR text if the name ends in .hir
    #[arg(required_unless_present = "list_passes", value_hint = ValueHint::FilePath)]
    file: Option<PathBuf>,
    /// The passes to run, which may be none; by default those of --hra and -O, or of a reproducer
    #[arg(long, value_name = "PASS,...")]
    passes: Option<String>,
    /// Print the name and purpose of every pass
    #[arg(long)]
    list_passes: bool,
    /// Where to write; by default standard output
    #[arg(short, long, value_name = "OUT", allow_hyphen_values = true)]
    output: Option<PathBuf>,
    #[command(flatten)]
    flags: ModeFlags,
}

impl Opt {
    pub(crate) fn execute(self) -> Result<()> {
        let Some(file) = self.file.filter(|_| !self.list_passes) else {
            return list_passes();
        };
        // What the flags leave open, a reproducer may say.
        let text = crate::reread(&file).unwrap_or_default();
        let budgets = self.flags.budgets().or(manager::recorded_budgets(&text));
        let names = self.passes.as_deref().or(manager::recorded_pipeline(&text));
        let mut options = self.flags.options();
        options.budgets = budgets.unwrap_or_default();
        let passes = names.map(|names| manager::parse_pipeline(names, &all_passes()));
        let passes = passes.transpose().map_err(hrac::Error::from)?;
        let mut module = hrac::load(&file)?;
        let destination = Destination::new(self.output)?;
        destination.spare_sources(&file, &module)?;
        match passes {
            Some(passes) => hrac::run_passes(&mut module, passes, &options)?,
            None => hrac::compile(&mut module, &options)?,
        };
        destination.write(module.to_string().as_bytes(), OutputKind::Data)
    }
}

fn list_passes() -> Result<()> {
    let passes = all_passes();
    let width = passes.iter().map(|pass| pass.name.len()).max().unwrap_or(0);
    let lines = passes
        .iter()
        .map(|pass| format!("{:width$}  {}\n", pass.name, pass.summary));
    print(lines.collect::<String>().as_bytes())
}
