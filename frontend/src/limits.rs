//! The limits that turn an absurd or endless input into an error.

use crate::error::{Error, ErrorKind, Result};
use crate::span::Span;

/// The most source text in a program, with all that it includes and imports.
pub(crate) const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The deepest nesting of data or expressions. Each clause of a `cond` or `case` and each operand
/// of an `and` is one level deeper than the one before.
const MAX_NESTING: usize = 100_000;

/// The most steps that expansion may take beyond what the size of the source accounts for. A step
/// takes out or builds one piece of a macro use.
const MAX_EXPANSION_STEPS: usize = 20_000_000;

/// Work is counted in visits to a piece of syntax. A visit keeps no memory, so it costs less than a step.
pub(crate) const VISITS_PER_STEP: usize = 16;

/// The steps that a level of nesting costs. It takes about that much more memory.
const STEPS_PER_LEVEL: usize = 4;

const ENDLESS_MACRO_HELP: &str = "a macro may be expanding into itself without end";

/// How much of the limits a recursive walk over syntax has used.
#[derive(Default)]
pub(crate) struct Budget {
    /// The current nesting. Whoever calls [`Budget::descend`] puts it back.
    pub(crate) depth: usize,
    visits: usize,
    /// The copied pairs that still count as a step each.
    copies: usize,
    source_bytes: usize,
}

impl Budget {
    /// Makes room for the expansion of more source text.
    pub(crate) fn allow_source(&mut self, bytes: usize) {
        self.source_bytes += bytes;
    }

    /// Goes one level deeper, and gives the depth to go back to.
    pub(crate) fn descend(&mut self, span: Span) -> Result<usize> {
        check_nesting(self.depth, span).map_err(|error| error.help(ENDLESS_MACRO_HELP))?;
        self.spend(STEPS_PER_LEVEL, span)?;
        self.depth += 1;
        Ok(self.depth - 1)
    }

    pub(crate) fn spend(&mut self, steps: usize, span: Span) -> Result<()> {
        self.spend_visits(steps * VISITS_PER_STEP, span)
    }

    /// Pays for the copy of a list, which costs little but its memory.
    pub(crate) fn spend_on_copies(&mut self, pairs: usize, span: Span) -> Result<()> {
        self.copies += pairs;
        self.spend(pairs, span)
    }

    /// Notes that so many pieces have been freed. A freed copy has cost only a visit.
    pub(crate) fn refund_copies(&mut self, freed: usize) {
        let refunded = freed.min(self.copies);
        self.copies -= refunded;
        self.visits -= refunded * (VISITS_PER_STEP - 1);
    }

    pub(crate) fn visits_left(&self) -> usize {
        self.max_visits().saturating_sub(self.visits)
    }

    fn max_visits(&self) -> usize {
        (MAX_EXPANSION_STEPS + self.source_bytes * STEPS_PER_LEVEL) * VISITS_PER_STEP
    }

    pub(crate) fn spend_visits(&mut self, visits: usize, span: Span) -> Result<()> {
        self.visits += visits;
        if self.visits <= self.max_visits() {
            return Ok(());
        }
        let message = format!("macro expansion passes the limit of {MAX_EXPANSION_STEPS} steps");
        Err(Error::new(span, message)
            .kind(ErrorKind::Limit)
            .help(ENDLESS_MACRO_HELP))
    }
}

/// Fails if nothing more may be nested inside `depth` levels.
pub(crate) fn check_nesting(depth: usize, span: Span) -> Result<()> {
    if depth < MAX_NESTING {
        return Ok(());
    }
    let message = format!("nesting passes the limit of {MAX_NESTING} levels");
    Err(Error::new(span, message).kind(ErrorKind::Limit))
}
