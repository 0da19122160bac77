//! A pipeline as text: the names of its passes, with commas between them.

use super::Error;
use crate::Pass;

/// Starts the first line of a reproducer. The rest of the line is its pipeline.
pub(super) const REPRODUCER_MARK: &str = "; reproducer: --passes=";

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
