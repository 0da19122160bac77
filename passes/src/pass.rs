//! What a pass and an analysis are, and what they share.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::mem;
use std::rc::Rc;
use std::time::{Duration, Instant};

use hrac_ir::{Module, Stage};
use rustc_hash::FxHashMap;

use crate::Budgets;

/// A step of the pipeline. It changes the module, and neither prints, times nor verifies.
#[derive(Clone, Copy, Debug)]
pub struct Pass {
    /// Its name on the command line.
    pub name: &'static str,
    /// What it does, in one line.
    pub summary: &'static str,
    /// The stage that it needs the module to have reached.
    pub stage: Stage,
    /// Runs it. The manager then forgets every cached analysis, unless the pass called
    /// [`Context::preserve_analyses`].
    pub run: fn(&mut Module, &mut Context),
}

/// Facts about a module. An analysis changes nothing.
pub trait Analysis: Any {
    /// Its name in timings and statistics. Analyses with the same name share a row.
    const NAME: &'static str;

    /// Computes the facts, asking `context` for those that they rest on.
    fn compute(module: &Module, context: &mut Context) -> Self;
}

/// The cached analyses of one module, their budgets, and the counters of the running pass.
#[derive(Default)]
pub struct Context {
    budgets: Budgets,
    cache: FxHashMap<TypeId, Rc<dyn Any>>,
    preserved: bool,
    /// The analyses that the running pass has kept true, whatever else it has changed.
    handed_down: Vec<TypeId>,
    work: Work,
}

impl Context {
    pub(crate) fn new(budgets: Budgets) -> Context {
        Context {
            budgets,
            ..Context::default()
        }
    }

    /// They never change, so no cached analysis was computed under others.
    pub(crate) fn budgets(&self) -> Budgets {
        self.budgets
    }

    /// The analysis `A` of `module`, computed unless it is cached.
    pub fn analysis<A: Analysis>(&mut self, module: &Module) -> Rc<A> {
        let cached = self.cache.get(&TypeId::of::<A>()).cloned();
        if let Some(Ok(analysis)) = cached.map(Rc::downcast) {
            return analysis;
        }
        let (outer, start) = (self.take_work(), Instant::now());
        let analysis = Rc::new(A::compute(module, self));
        let inner = mem::replace(&mut self.work, outer);
        self.work.add_analysis(A::NAME, start.elapsed(), inner);
        self.cache.insert(TypeId::of::<A>(), analysis.clone());
        analysis
    }

    /// Forgets every analysis. A pass calls this before it asks again about code it has changed.
    pub fn invalidate(&mut self) {
        self.cache.clear();
    }

    /// Declares that the running pass has left the code as it was.
    pub fn preserve_analyses(&mut self) {
        self.preserved = true;
    }

    /// Declares that the analysis `A`, if it is cached, still holds after the running pass.
    pub(crate) fn hand_down<A: Analysis>(&mut self) {
        self.handed_down.push(TypeId::of::<A>());
    }

    /// Adds to one of the pass statistics.
    pub fn count(&mut self, what: &'static str, amount: usize) {
        *self.work.counters.entry(what).or_default() += amount;
    }

    /// Forgets the analyses unless the pass that has just run preserved them, and gives whether
    /// it did.
    pub(crate) fn finish_pass(&mut self) -> bool {
        let handed_down = mem::take(&mut self.handed_down);
        if !self.preserved {
            self.cache
                .retain(|analysis, _| handed_down.contains(analysis));
        }
        mem::take(&mut self.preserved)
    }

    pub(crate) fn has_analyses(&self) -> bool {
        !self.cache.is_empty()
    }

    pub(crate) fn take_work(&mut self) -> Work {
        mem::take(&mut self.work)
    }
}

/// What a pass or an analysis has done so far.
#[derive(Default)]
pub(crate) struct Work {
    pub(crate) counters: BTreeMap<&'static str, usize>,
    /// The analyses that were computed for it, directly or not.
    pub(crate) analyses: Vec<AnalysisRun>,
    pub(crate) in_analyses: Duration,
}

/// One computation of an analysis, without those of the analyses that it rests on.
pub(crate) struct AnalysisRun {
    pub(crate) name: &'static str,
    pub(crate) time: Duration,
    pub(crate) counters: BTreeMap<&'static str, usize>,
}

impl Work {
    fn add_analysis(&mut self, name: &'static str, elapsed: Duration, inner: Work) {
        self.in_analyses += elapsed;
        self.analyses.extend(inner.analyses);
        self.analyses.push(AnalysisRun {
            name,
            time: elapsed.saturating_sub(inner.in_analyses),
            counters: inner.counters,
        });
    }
}
