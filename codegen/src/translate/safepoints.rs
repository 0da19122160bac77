//! The spill slots that are roots at each safepoint.
//!
//! Roots are listed in chunks, and safepoints share equal chunks. If more values are live than a
//! word has bits, there is a chunk for each word of the live set. So thousands of values that are
//! live across thousands of calls take little time and a small table.

use cranelift_codegen::ir;
use hrac_abi::Span;
use hrac_ir::{Bits, SparseBitSet, State, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::origins::{Chunks, Root};
use super::{Step, Translator};

/// The roots that are not wholly live, or are in a slot for this call only.
type UnusualRoots = FxHashMap<Value, Root>;

impl Translator<'_, '_> {
    /// Makes `call`, which comes next on this path, a safepoint. Its roots are the live values that
    /// may be objects. Any that is not spilled is spilled for this call only.
    pub(super) fn safepoint(
        &mut self,
        step: Step,
        call: impl FnOnce(&mut Self) -> ir::Inst,
    ) -> ir::Inst {
        let mut unusual = self.spill_roots();
        for &(value, state) in &step.inst.guide {
            if let Some(root) = self.root(value, &unusual) {
                unusual.insert(value, Root { state, ..root });
            }
        }
        let chunks = self.chunks(&unusual);
        let call = call(self);
        if !chunks.is_empty() {
            let marker = self.origins.add(step.inst.site, chunks);
            self.code.builder.func.set_srcloc(call, marker);
        }
        call
    }

    /// Puts every root in a slot, and gives those that have none of their own.
    fn spill_roots(&mut self) -> UnusualRoots {
        let (slots, ranges) = (&self.plan.slots, &self.plan.live_ranges);
        let (mut free, mut borrowers) = (None, UnusualRoots::default());
        for (value, location) in self.locations.in_registers() {
            if !self.function.values[value].ty.is_traced() {
                continue;
            }
            let slot = slots.of(value).unwrap_or_else(|| {
                let free = free.get_or_insert_with(|| slots.free(&self.live, ranges));
                let slot = free.take();
                borrowers.insert(value, self.whole_root(value, slot));
                slot
            });
            self.spill_area.spill(self.code, location, slot);
        }
        borrowers
    }

    fn chunks(&mut self, unusual: &UnusualRoots) -> Chunks {
        let mut chunks = Chunks::new();
        if self.live.len() <= SparseBitSet::WORD_BITS {
            chunks.push(self.origins.intern(self.roots(self.live.iter(), unusual)));
        } else {
            let numbers = unusual
                .keys()
                .flat_map(|&it| self.plan.live_ranges.number(it));
            let unusual_words =
                FxHashSet::from_iter(numbers.map(|it| it / SparseBitSet::WORD_BITS));
            for word in self.live.words().to_vec() {
                chunks.push(if unusual_words.contains(&word.0) {
                    self.chunk(word, unusual)
                } else {
                    self.usual_chunk(word)
                });
            }
        }
        chunks.retain(|chunk| chunk.length > 0);
        chunks
    }

    fn usual_chunk(&mut self, word: (usize, Bits)) -> Span {
        if let Some(&known) = self.root_chunks.get(&word) {
            return known;
        }
        let chunk = self.chunk(word, &UnusualRoots::default());
        self.root_chunks.insert(word, chunk);
        chunk
    }

    fn chunk(&mut self, word: (usize, Bits), unusual: &UnusualRoots) -> Span {
        let roots = self.roots(SparseBitSet::members_of(word), unusual);
        self.origins.intern(roots)
    }

    /// The roots among the live values with these `numbers`.
    fn roots(&self, numbers: impl Iterator<Item = usize>, unusual: &UnusualRoots) -> Vec<Root> {
        let values = numbers.map(|number| self.plan.live_ranges.value(number));
        values.flat_map(|value| self.root(value, unusual)).collect()
    }

    fn root(&self, value: Value, unusual: &UnusualRoots) -> Option<Root> {
        let is_traced = self.function.values[value].ty.is_traced();
        let own_slot = self.plan.slots.of(value).filter(|_| is_traced);
        let usual = own_slot.map(|slot| self.whole_root(value, slot));
        unusual.get(&value).copied().or(usual)
    }

    fn whole_root(&self, value: Value, slot: u32) -> Root {
        Root {
            slot,
            state: State::EVERYTHING,
            value: self.code.program.options.profile.then_some(value),
        }
    }
}
