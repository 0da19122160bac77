//! Interned languages and memoised operations, for each thread.
//!
//! Languages are canonical, so the cache changes no answer and may be emptied at any time.

use std::cell::{Cell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::dfa::{Acceptance, StateData};
use super::{Paths, Step};
use crate::Budgets;

/// Enough that a large program's second analysis, after specialisation, finds the first one's work.
pub(super) const CAPACITY: usize = 500_000;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Step(Step),
    Or(Paths, Paths),
    Then(Paths, Paths),
    Repeated(Paths),
    Reversed(Paths),
    Forward(Paths),
    Plain(Paths),
    Widened(Paths, usize),
}

pub(super) struct Common {
    pub(super) none: Paths,
    pub(super) here: Paths,
    pub(super) everything: Paths,
    pub(super) widened: Paths,
}

#[derive(Default)]
struct Cache {
    languages: FxHashSet<Paths>,
    results: FxHashMap<Operation, Paths>,
}

thread_local! {
    static CACHE: RefCell<Cache> = RefCell::default();
    static BUDGETS: Cell<Budgets> = Cell::default();
    static COMMON: Common = {
        let one_state = |acceptance| vec![StateData { acceptance, edges: Vec::new() }];
        Common {
            none: Paths::from_states(Vec::new(), false),
            here: Paths::from_states(one_state(Acceptance::Accepted), false),
            everything: Paths::from_states(one_state(Acceptance::Everything), false),
            widened: Paths::from_states(one_state(Acceptance::Everything), true),
        }
    };
}

/// Those at which the operations on sets widen.
pub(super) fn budgets() -> Budgets {
    BUDGETS.get()
}

/// Lets the operations make sets as large as `budgets` allow, or the default ones if those are more.
pub(super) fn make_room_for(budgets: Budgets) {
    let budgets = if budgets.divisor().get() > 1 {
        Budgets::default()
    } else {
        budgets
    };
    if BUDGETS.replace(budgets) != budgets {
        CACHE.take();
    }
}

pub(super) fn common(choose: impl FnOnce(&Common) -> &Paths) -> Paths {
    COMMON.with(|common| choose(common).clone())
}

/// The one copy of `paths`, which compares to itself without a look at its states.
pub(super) fn interned(paths: Paths) -> Paths {
    CACHE.with_borrow_mut(|cache| {
        if cache.results.len().max(cache.languages.len()) >= CAPACITY {
            *cache = Cache::default();
        }
        cache.languages.insert(paths.clone());
        cache.languages.get(&paths).cloned().unwrap_or(paths)
    })
}

pub(super) fn memoised(operation: Operation, compute: impl FnOnce() -> Paths) -> Paths {
    let known = CACHE.with_borrow(|cache| cache.results.get(&operation).cloned());
    known.unwrap_or_else(|| {
        let result = compute();
        CACHE.with_borrow_mut(|cache| cache.results.insert(operation, result.clone()));
        result
    })
}
