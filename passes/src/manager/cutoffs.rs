//! The one record of the budgets that have been spent.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

/// What an analysis or a pass gives up when it has spent one of its [`Budgets`](crate::Budgets).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cutoff {
    MergedLocation,
    UnknownLocation,
    CallingContext,
    PassedTest,
    Summary,
    LiveSet,
    UntrackedRoot,
    Sharing,
    LinkSearch,
    AliasSearch,
    Availability,
    SlotSearch,
    ClearedGlobal,
    PassedGlobal,
    Clone,
    MarkerState,
}

impl Cutoff {
    /// What a count of them is called.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Cutoff::MergedLocation => "locations merged",
            Cutoff::UnknownLocation => "locations made unknown",
            Cutoff::CallingContext => "calls left without a context",
            Cutoff::PassedTest => "tests of discriminants forgotten",
            Cutoff::Summary => "summaries widened",
            Cutoff::LiveSet => "live sets widened",
            Cutoff::UntrackedRoot => "roots untracked",
            Cutoff::Sharing => "shared sets widened",
            Cutoff::LinkSearch => "searches for dead links cut short",
            Cutoff::AliasSearch => "searches for aliases cut short",
            Cutoff::Availability => "searches for available paths cut short",
            Cutoff::SlotSearch => "searches for dead slots cut short",
            Cutoff::ClearedGlobal => "globals left uncleared",
            Cutoff::PassedGlobal => "globals left unpassed",
            Cutoff::Clone => "calls left without a clone",
            Cutoff::MarkerState => "marker states made coarser",
        }
    }
}

/// Counts cut-offs. An analysis that works on demand keeps a copy, which shares the counts.
#[derive(Clone, Default)]
pub(crate) struct Cutoffs(Rc<RefCell<BTreeMap<Cutoff, usize>>>);

impl Cutoffs {
    /// Gives `is_affordable`, and counts a cut-off if that is false.
    pub(crate) fn allow(&self, is_affordable: bool, otherwise: Cutoff) -> bool {
        self.add(otherwise, usize::from(!is_affordable));
        is_affordable
    }

    pub(crate) fn add(&self, cutoff: Cutoff, count: usize) {
        if count > 0 {
            *self.0.borrow_mut().entry(cutoff).or_default() += count;
        }
    }

    /// The counts since they were last taken.
    pub(super) fn take(&self) -> BTreeMap<Cutoff, usize> {
        self.0.take()
    }
}
