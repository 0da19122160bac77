//! The stack slots that are roots at each call of one function.

use cranelift_codegen::ir::SourceLoc;
use hrac_ir::State;
use hrac_rt::abi::Span;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The roots of a call are listed in chunks, each within this many slots, and calls share equal
/// chunks. The table then stays small when thousands of values are live across thousands of calls.
const MAX_CHUNK_SLOTS: u32 = 64;

/// The roots of the calls of one function. A call's source location is its index in `calls`.
#[derive(Default)]
pub(crate) struct Safepoints {
    /// The chunks of each call, as parts of `roots`.
    pub(crate) calls: Vec<SmallVec<[Span; 1]>>,
    pub(crate) roots: Vec<Root>,
    spans: FxHashMap<Box<[Root]>, Span>,
}

/// A slot that the collector must read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Root {
    pub(crate) slot: u32,
    pub(crate) state: State,
}

impl Safepoints {
    /// Adds a call, and gives the source location that marks it.
    pub(super) fn add(&mut self, mut roots: Vec<Root>) -> SourceLoc {
        roots.sort_by_key(|root| root.slot);
        let chunks = roots.chunk_by(|x, y| x.slot / MAX_CHUNK_SLOTS == y.slot / MAX_CHUNK_SLOTS);
        let chunks = chunks.map(|chunk| self.intern(chunk)).collect();
        self.calls.push(chunks);
        SourceLoc::new(self.calls.len() as u32 - 1)
    }

    fn intern(&mut self, chunk: &[Root]) -> Span {
        self.spans.get(chunk).copied().unwrap_or_else(|| {
            let (start, length) = (self.roots.len() as u32, chunk.len() as u32);
            self.roots.extend(chunk);
            self.spans.insert(chunk.into(), Span { start, length });
            Span { start, length }
        })
    }
}
