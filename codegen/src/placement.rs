//! Chooses where in a cache line each function starts, so that its short loops span few lines.
//!
//! A processor fetches a line at a time, and a short loop that straddles two can take half as long
//! again. Cranelift cannot align a block, so the whole function is moved.

use std::ops::Range;

use cranelift_codegen::CompiledCode;

/// The bytes in a cache line.
pub(crate) const LINE: u32 = 64;

/// One more line matters little to a longer loop.
const MAX_LOOP_BYTES: usize = 2 * LINE as usize;

/// How far into a line the code should start; none if that makes no difference.
pub(crate) fn best_offset(compiled: &CompiledCode) -> Option<u32> {
    let loops = short_loops(compiled);
    let lines = |offset: &u32| -> u32 {
        let span = |it: &Range<u32>| (offset + it.end - 1) / LINE - (offset + it.start) / LINE;
        loops.iter().map(span).sum()
    };
    let offsets = (0..LINE).step_by(compiled.buffer.alignment as usize);
    let worst = offsets.clone().map(|offset| lines(&offset)).max()?;
    offsets.min_by_key(lines).filter(|best| lines(best) < worst)
}

/// The code from the target of each short backward jump to the end of the jump's block.
fn short_loops(compiled: &CompiledCode) -> Vec<Range<u32>> {
    let starts = &compiled.bb_starts;
    let end_of = |block: u32| {
        let next = starts.get(starts.partition_point(|&start| start <= block));
        next.copied().unwrap_or(compiled.buffer.total_size())
    };
    let backward = compiled.bb_edges.iter().filter(|(from, to)| to <= from);
    let loops = backward.map(|&(from, to)| to..end_of(from));
    loops.filter(|it| it.len() <= MAX_LOOP_BYTES).collect()
}
