//! The stack slots that are roots at each call of one function.

use std::ops::Range;

use cranelift_codegen::ir::SourceLoc;
use hrac_ir::State;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The roots of a call are listed in runs, each within this many slots, and calls share equal runs.
/// Thousands of values that wait through thousands of calls then take a small table.
const RUN_SLOTS: u32 = 64;

/// The roots of the calls of one function. A call's source location is its index in `calls`.
#[derive(Default)]
pub(crate) struct Safepoints {
    /// The runs of each call, as parts of `roots`.
    pub(crate) calls: Vec<SmallVec<[Range<usize>; 1]>>,
    pub(crate) roots: Vec<Root>,
    starts: FxHashMap<Box<[Root]>, usize>,
}

/// A slot that the collector must read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Root {
    pub(crate) slot: u32,
    pub(crate) state: State,
}

impl Safepoints {
    /// Adds a call, and gives the location that marks it.
    pub(super) fn add(&mut self, mut roots: Vec<Root>) -> SourceLoc {
        roots.sort_by_key(|root| root.slot);
        let runs = roots.chunk_by(|left, right| left.slot / RUN_SLOTS == right.slot / RUN_SLOTS);
        let runs = runs.map(|run| self.place(run)).collect();
        self.calls.push(runs);
        SourceLoc::new(self.calls.len() as u32 - 1)
    }

    fn place(&mut self, run: &[Root]) -> Range<usize> {
        let start = self.starts.get(run).copied().unwrap_or_else(|| {
            self.starts.insert(run.into(), self.roots.len());
            self.roots.extend(run);
            self.roots.len() - run.len()
        });
        start..start + run.len()
    }
}
