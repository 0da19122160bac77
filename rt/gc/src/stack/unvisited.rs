//! The frames beyond the innermost barrier that an incremental cycle has yet to visit.

use super::activation::{Activation, waiting_from};
use super::barriers::{self, Barrier};

pub(crate) struct UnvisitedFrames {
    /// From the outermost.
    runs: Vec<Run>,
    /// Each frame from this address outwards is in a run, or has been visited since it last ran.
    known_from: usize,
}

/// Adjacent frames, from the `first` up to the address `end`.
struct Run {
    first: Barrier,
    end: usize,
}

impl UnvisitedFrames {
    /// The most frames that one call visits.
    pub(crate) const BATCH_SIZE: usize = 128;

    pub(crate) fn new() -> UnvisitedFrames {
        UnvisitedFrames {
            runs: Vec::new(),
            known_from: usize::MAX,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// Forgets the frames that may have run. It must be called before a collection places barriers.
    pub(crate) fn note_returns(&mut self) {
        let Some(barrier) = barriers::innermost() else {
            *self = UnvisitedFrames::new();
            return;
        };
        let address = barrier.caller.address();
        self.known_from = self.known_from.max(address);
        while self.runs.pop_if(|run| run.end <= address).is_some() {}
        if let Some(run) = self.runs.last_mut()
            && run.first.caller.address() < address
        {
            run.first = barrier;
        }
    }

    /// Adds the frames that have come to lie beyond a barrier.
    pub(crate) fn note_calls(&mut self) {
        if let Some(first) = barriers::innermost()
            && first.caller.address() < self.known_from
        {
            let end = std::mem::replace(&mut self.known_from, first.caller.address());
            self.runs.push(Run { first, end });
        }
    }

    /// Calls `visit` with a batch of the innermost.
    pub(crate) fn visit_some<'a>(&mut self, mut visit: impl FnMut(Activation<'a>)) {
        let Some(Run { first, end }) = self.runs.pop() else {
            return;
        };
        let mut frames = waiting_from(first).take_while(|(it, _)| it.caller.address() < end);
        for (_, activation) in frames.by_ref().take(Self::BATCH_SIZE) {
            visit(activation);
        }
        let rest = frames.next().map(|(first, _)| Run { first, end });
        self.runs.extend(rest);
    }
}
