//! Lifetime segregation: keeps the objects of long-lived allocation sites beside older survivors.
//!
//! A program may keep one small object now and then, amid garbage. Each would split a hole, until
//! only small holes are left. One that is put at the end of a hole splits none.
//!
//! A site is *diverted* by making its entry in [`Context::group_sizes`] too large for any run, so
//! that it takes its slow path. While holes are many, every site is diverted for one sample. It
//! stays diverted for as long as it allocates seldom, and its objects mostly survive.
//!
//! [`Context::group_sizes`]: hrac_abi::Context::group_sizes

use std::ops::Range;

use hrac_abi::AllocationSite;

use crate::heap::holes;
use crate::heap::marks::{LASTING, OLD};
use crate::program::CONTEXT;

/// What is added to the size of a diverted site.
const DIVERTED: usize = 1 << 62;
/// How often a site may be diverted between two collections. Survivors that come more often than
/// this lie close together anyway.
const MAX_SAMPLES: u8 = u8::MAX;
/// How many holes are swept between two samples of all sites. That costs far more than the samples.
const SAMPLING_INTERVAL: usize = 1 << 16;
/// The interval in a checked build, so that small tests divert their sites too.
const CHECKED_SAMPLING_INTERVAL: usize = 1 << 6;

pub(crate) struct Segregation {
    /// What the diverted sites have allocated since the last collection.
    samples: Vec<(AllocationSite, Range<usize>)>,
    /// How many more times each site may be diverted before the next collection.
    quotas: Vec<u8>,
    sampling_interval: usize,
    /// How many holes had been swept when all sites were last sampled.
    last_sampled: usize,
}

impl Segregation {
    pub(crate) fn new(is_checked: bool) -> Segregation {
        let mut segregation = Segregation {
            samples: Vec::new(),
            quotas: vec![0; AllocationSite::COUNT],
            sampling_interval: if is_checked {
                CHECKED_SAMPLING_INTERVAL
            } else {
                SAMPLING_INTERVAL
            },
            last_sampled: 0,
        };
        AllocationSite::all().for_each(|site| segregation.set_quota(site, 0));
        segregation
    }

    /// If `site` is diverted, has its group go at the end of the current run, which has room for it.
    pub(crate) fn place(&mut self, site: AllocationSite) {
        if let Some(quota) = self.quotas[site.index()].checked_sub(1) {
            self.samples.push((site, holes::enter_end(site.bytes())));
            self.set_quota(site, quota);
        }
    }

    /// Learns from a collection that has just marked, when so many holes have been `swept` in all.
    pub(crate) fn collected(&mut self, swept: usize) {
        self.judge_samples(|group| LASTING.read(group).any(|mark| mark == OLD));
        if swept - self.last_sampled >= self.sampling_interval {
            self.last_sampled = swept;
            for site in AllocationSite::all() {
                self.set_quota(site, self.quotas[site.index()].max(1));
            }
        }
    }

    fn judge_samples(&mut self, has_survived: impl Fn(Range<usize>) -> bool) {
        let mut samples = std::mem::take(&mut self.samples);
        samples.sort_unstable_by_key(|(site, _)| site.index());
        for groups in samples.chunk_by(|one, other| one.0 == other.0) {
            let survivors = groups.iter().filter(|it| has_survived(it.1.clone()));
            let is_long_lived = 2 * survivors.count() > groups.len();
            let stays = is_long_lived && groups.len() < MAX_SAMPLES.into();
            self.set_quota(groups[0].0, if stays { MAX_SAMPLES } else { 0 });
        }
    }

    fn set_quota(&mut self, site: AllocationSite, quota: u8) {
        self.quotas[site.index()] = quota;
        let size = site.bytes() + if quota > 0 { DIVERTED } else { 0 };
        CONTEXT.group_sizes[site.index()].set(size);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_site_stays_diverted_if_it_allocates_seldom_and_its_objects_survive() {
        let [kept, dropped, frequent] = [0, 1, 2].map(|number| AllocationSite::new(16, number));
        let (live, dead) = (0..16, 16..32);
        let mut segregation = Segregation::new(false);
        let samples = &mut segregation.samples;
        samples.extend([&live, &dead, &live].map(|group| (kept, group.clone())));
        samples.extend([&live, &dead].map(|group| (dropped, group.clone())));
        samples.extend((0..MAX_SAMPLES).map(|_| (frequent, live.clone())));
        segregation.judge_samples(|group| group == live);
        let sizes = [kept, dropped, frequent].map(|site| CONTEXT.group_sizes[site.index()].get());
        assert_eq!(sizes, [16 + DIVERTED, 16, 16]);
    }
}
