//! A pipeline as text: the names of its passes, with commas between them.

use super::Error;
use crate::{Budgets, Pass};

/// Starts the first line of a reproducer. The rest of the line is its pipeline.
const REPRODUCER_MARK: &str = "; reproducer: --passes=";
/// Starts its second line, unless the budgets were the default ones.
const BUDGETS_MARK: &str = "; reproducer: --shrink-budgets=";

/// The passes among `known` that `text` names, in its order. An empty text names none.
pub fn parse_pipeline(text: &str, known: &[Pass]) -> Result<Vec<Pass>, Error> {
    let names = text.split(',').map(str::trim);
    (names.filter(|name| !name.is_empty()))
        .map(|name| find_pass(name, known))
        .collect()
}

/// The pipeline that the IR `text` asks for, if it is a reproducer.
pub fn recorded_pipeline(text: &str) -> Option<&str> {
    text.lines().next()?.strip_prefix(REPRODUCER_MARK)
}

/// The budgets that the IR `text` asks for, if it is the reproducer of a run with shrunk ones.
pub fn recorded_budgets(text: &str) -> Option<Budgets> {
    let divisor = text.lines().nth(1)?.strip_prefix(BUDGETS_MARK)?;
    divisor.parse().ok().map(Budgets::shrunk_by)
}

/// The lines that say how to replay a reproducer.
pub(super) fn reproducer_header(passes: &[Pass], budgets: Budgets) -> String {
    let mut header = format!("{REPRODUCER_MARK}{}\n", pipeline_text(passes));
    if budgets != Budgets::default() {
        header += &format!("{BUDGETS_MARK}{}\n", budgets.divisor());
    }
    header
}

pub(super) fn pipeline_text(passes: &[Pass]) -> String {
    let names: Vec<&str> = passes.iter().map(|pass| pass.name).collect();
    names.join(",")
}

pub(super) fn find_pass(name: &str, known: &[Pass]) -> Result<Pass, Error> {
    let found = known.iter().find(|pass| pass.name == name);
    found.copied().ok_or_else(|| {
        let mut known: Vec<&str> = known.iter().map(|pass| pass.name).collect();
        known.sort_unstable();
        known.dedup();
        let name = name.to_owned();
        Error::UnknownPass { name, known }
    })
}
