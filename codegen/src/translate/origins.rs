//! What Cranelift's source locations stand for: a site, and for a call its roots too.
//!
//! They are the only way to find an instruction again in the machine code.

use cranelift_codegen::ir::SourceLoc;
use hrac_ir::{Site, State, Value};
use hrac_rt::abi::Span;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The roots of a call are listed in chunks, each within this many slots, and calls share equal
/// chunks. The table then stays small when thousands of values are live across thousands of calls.
const MAX_CHUNK_SLOTS: u32 = 64;

/// The origins of the code of one function.
#[derive(Default)]
pub(crate) struct Origins {
    /// By source location: the site, and the chunks of a call's roots as parts of `roots`.
    table: Vec<(Site, SmallVec<[Span; 1]>)>,
    pub(crate) roots: Vec<Root>,
    spans: FxHashMap<Box<[Root]>, Span>,
}

/// A slot that the collector must read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Root {
    pub(crate) slot: u32,
    pub(crate) state: State,
    /// Only a profile build says, since calls could then share fewer chunks.
    pub(crate) value: Option<Value>,
}

impl Origins {
    /// Gives a new source location, for code at `site` that has these roots.
    pub(super) fn add(&mut self, site: Site, mut roots: Vec<Root>) -> SourceLoc {
        roots.sort_by_key(|root| root.slot);
        let chunks = roots.chunk_by(|x, y| x.slot / MAX_CHUNK_SLOTS == y.slot / MAX_CHUNK_SLOTS);
        let chunks = chunks.map(|chunk| self.intern(chunk)).collect();
        self.table.push((site, chunks));
        SourceLoc::new(self.table.len() as u32 - 1)
    }

    /// The site and the chunks of roots that `location` stands for.
    pub(crate) fn get(&self, location: SourceLoc) -> (Site, &[Span]) {
        let origin = self.table.get(location.bits() as usize);
        origin.map_or((Site::UNKNOWN, &[]), |(site, chunks)| (*site, chunks))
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
