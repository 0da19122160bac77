//! How many bytes were in some condition at evenly spaced times, in bounded memory.

/// The samples move further apart as time goes on, but each stays exact.
#[derive(Default)]
pub(super) struct Curve<const MAX_SAMPLES: usize> {
    /// Sample `n` is at time `n << spacing`.
    spacing: u32,
    /// How much each sample exceeds the one before.
    changes: Vec<isize>,
}

impl<const MAX_SAMPLES: usize> Curve<MAX_SAMPLES> {
    /// Counts `bytes` at the times after `from`, up to and including `to`.
    pub(super) fn add(&mut self, from: usize, to: usize, bytes: usize) {
        while (to >> self.spacing) + 1 >= MAX_SAMPLES {
            // The first sample is always zero, and pairs up with none.
            let merged = self.changes.get(1..).unwrap_or_default().chunks(2);
            let merged = merged.map(|pair| pair.iter().sum());
            self.changes = std::iter::once(0).chain(merged).collect();
            self.spacing += 1;
        }
        let (first, after) = ((from >> self.spacing) + 1, (to >> self.spacing) + 1);
        if self.changes.len() <= after {
            self.changes.resize(after + 1, 0);
        }
        self.changes[first] += bytes as isize;
        self.changes[after] -= bytes as isize;
    }

    /// Each sample's time and bytes.
    pub(super) fn samples(&self) -> impl Iterator<Item = (usize, usize)> {
        let mut bytes = 0;
        self.changes.iter().enumerate().map(move |(index, change)| {
            bytes += change;
            (index << self.spacing, bytes as usize)
        })
    }

    pub(super) fn peak(&self) -> usize {
        self.samples().map(|(_, bytes)| bytes).max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_stay_exact_as_they_thin_out() {
        let spans = (0..500).map(|start| (start, start + start % 37));
        let mut curve = Curve::<16>::default();
        for (from, to) in spans.clone() {
            curve.add(from, to, 1);
        }
        assert_eq!(curve.spacing, 6);
        for (time, bytes) in curve.samples() {
            let open = spans
                .clone()
                .filter(|&(from, to)| from < time && time <= to);
            assert_eq!(bytes, open.count(), "at {time}");
        }
    }
}
