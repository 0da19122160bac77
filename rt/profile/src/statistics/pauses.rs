//! The record of a run's collections, in bounded memory.

use std::collections::BTreeMap;

use crate::json::Json;

const MAX_HISTORY_LENGTH: usize = 1024;
/// How many leading bits of a pause's length the percentiles keep.
const SIGNIFICANT_BITS: u32 = 8;

#[derive(Clone, Copy)]
pub(super) struct Pause {
    pub(super) start_ns: usize,
    pub(super) pause_ns: usize,
    pub(super) allocated_bytes: usize,
    pub(super) live_bytes: usize,
    pub(super) heap_bytes: usize,
    pub(super) full: bool,
}

#[derive(Default)]
pub(super) struct Pauses {
    pub(super) count: usize,
    pub(super) total_ns: usize,
    pub(super) longest_ns: usize,
    /// How many pauses had each length.
    lengths: BTreeMap<usize, usize>,
    /// One of each group of successive collections.
    history: Vec<Pause>,
    /// How often the groups have doubled in size.
    halvings: u32,
}

impl Pauses {
    pub(super) fn add(&mut self, collection: Pause) {
        let pause = collection.pause_ns;
        let dropped = (pause | 1).ilog2().saturating_sub(SIGNIFICANT_BITS - 1);
        *self.lengths.entry(pause >> dropped << dropped).or_default() += 1;
        self.total_ns += pause;
        self.longest_ns = self.longest_ns.max(pause);

        if self.count >> self.halvings == MAX_HISTORY_LENGTH {
            let pairs = self.history.as_chunks().0.iter();
            self.history = pairs
                .map(|&[one, other]| representative(one, other))
                .collect();
            self.halvings += 1;
        }
        match self.history.get_mut(self.count >> self.halvings) {
            Some(best) => *best = representative(*best, collection),
            None => self.history.push(collection),
        }
        self.count += 1;
    }

    /// The least length that `percent` of the pauses do not exceed, or zero if there were none.
    pub(super) fn percentile(&self, percent: usize) -> usize {
        let rank = (self.count * percent).div_ceil(100);
        let mut seen = 0;
        let mut lengths = self.lengths.iter();
        let found = lengths.find(|&(_, count)| {
            seen += count;
            seen >= rank
        });
        found.map_or(0, |(&length, _)| length)
    }

    pub(super) fn history(&self) -> Json {
        let entries = self.history.iter().map(|collection| {
            Json::Object(vec![
                ("start_ns", collection.start_ns.into()),
                ("pause_ns", collection.pause_ns.into()),
                ("allocated_bytes", collection.allocated_bytes.into()),
                ("live_bytes", collection.live_bytes.into()),
                ("heap_bytes", collection.heap_bytes.into()),
                ("full", Json::Boolean(collection.full)),
            ])
        });
        Json::Array(entries.collect())
    }
}

/// The one to keep in the history: a full one, since only that shows what is live, or the longer.
fn representative(one: Pause, other: Pause) -> Pause {
    std::cmp::max_by_key(other, one, |collection| {
        (collection.full, collection.pause_ns)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_keeps_its_percentiles_and_its_longest_pause() {
        let mut pauses = Pauses::default();
        for index in 0..10_000 {
            pauses.add(Pause {
                start_ns: index,
                pause_ns: if index == 77 { 9999 } else { index % 100 },
                allocated_bytes: 0,
                live_bytes: 0,
                heap_bytes: 0,
                full: false,
            });
        }
        assert_eq!([pauses.percentile(50), pauses.percentile(99)], [49, 99]);
        assert_eq!(pauses.history.len(), 625);
        assert_eq!(pauses.history[77 / 16].pause_ns, 9999);
    }
}
