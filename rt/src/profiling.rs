//! What a profile build calls at each allocation and each use of an object.
//!
//! It serves the censuses of the heap if those are asked for, and otherwise measures lifetimes.

use crate::collector::profiler;
use crate::layout::Value;
use crate::statistics::lifetimes;

#[unsafe(no_mangle)]
extern "C" fn hrac_profile_allocation(result: Value, site: usize) {
    let is_new = |object: &Value| {
        let granule = object.heap_granule();
        granule.is_some_and(|granule| {
            profiler::with(|it| it.note_birth(granule, site as u32))
                .unwrap_or_else(|| lifetimes::note_birth(*object, granule, site))
        })
    };
    // A rest list is made in one step, and so are the segments of a continuation.
    let mut next = Some(result);
    while let Some(object) = next.filter(is_new) {
        let next_segment = object.as_segment().map(|segment| segment.next);
        next = object.as_pair().map(|[_, cdr]| cdr).or(next_segment);
    }
}

#[unsafe(no_mangle)]
pub(crate) extern "C" fn hrac_profile_use(value: Value) {
    if let Some(granule) = value.heap_granule() {
        profiler::with(|it| it.note_use(value, granule))
            .unwrap_or_else(|| lifetimes::note_use(granule));
    }
}
