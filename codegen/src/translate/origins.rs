//! What Cranelift's source locations stand for: a site, and for a call its roots too.
//!
//! They are the only way to find an instruction again in the machine code.

use cranelift_codegen::ir::SourceLoc;
use hrac_abi::Span;
use hrac_ir::{Site, State, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// The roots of a call, as parts of [`Origins::roots`].
pub(super) type Chunks = SmallVec<[Span; 1]>;

/// The origins of the code of one function.
#[derive(Default)]
pub(crate) struct Origins {
    /// By source location: the site, and a call's roots.
    table: Vec<(Site, Chunks)>,
    pub(crate) roots: Vec<Root>,
    spans: FxHashMap<Vec<Root>, Span>,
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
    pub(super) fn add(&mut self, site: Site, chunks: Chunks) -> SourceLoc {
        self.table.push((site, chunks));
        SourceLoc::new(self.table.len() as u32 - 1)
    }

    /// The site and the chunks of roots that `location` stands for.
    pub(crate) fn get(&self, location: SourceLoc) -> (Site, &[Span]) {
        let origin = self.table.get(location.bits() as usize);
        origin.map_or((Site::UNKNOWN, &[]), |(site, chunks)| (*site, chunks))
    }

    /// The part of `roots` that has those of `chunk`.
    pub(super) fn intern(&mut self, mut chunk: Vec<Root>) -> Span {
        chunk.sort_unstable_by_key(|root| root.slot);
        *self.spans.entry(chunk).or_insert_with_key(|chunk| {
            let (start, length) = (self.roots.len() as u32, chunk.len() as u32);
            self.roots.extend(chunk);
            Span { start, length }
        })
    }
}
