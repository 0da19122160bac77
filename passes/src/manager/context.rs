//! What a running pass has besides the module: analyses, counters, and a way to fail.

use std::any::{Any, TypeId};
use std::collections::{BTreeMap, BTreeSet};
use std::mem;
use std::rc::Rc;
use std::time::{Duration, Instant};

use hrac_ir::{Module, Name, Site};
use rustc_hash::FxHashMap;

use super::change_limit::ChangeLimit;
use super::{Cutoff, Cutoffs};
use crate::Budgets;
use crate::rewrite::{OpHooks, Pattern};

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
    cutoffs: Cutoffs,
    patterns: Vec<Pattern>,
    pub(super) ops: Vec<OpHooks>,
    pub(super) change_limit: ChangeLimit,
    cache: FxHashMap<TypeId, Rc<dyn Any>>,
    preserved: bool,
    /// The analyses that the running pass has kept true, whatever else it has changed.
    kept_valid: Vec<TypeId>,
    work: Work,
    /// The first error that the running pass has reported.
    pub(super) error: Option<(Site, String)>,
}

impl Context {
    pub(crate) fn new(budgets: Budgets, patterns: Vec<Pattern>) -> Context {
        Context {
            budgets,
            patterns,
            ..Context::default()
        }
    }

    /// They never change, so no cached analysis was computed under others.
    pub(crate) fn budgets(&self) -> Budgets {
        self.budgets
    }

    /// Where to say that a budget has been spent.
    pub(crate) fn cutoffs(&self) -> Cutoffs {
        self.cutoffs.clone()
    }

    /// The patterns from outside the compiler.
    pub(crate) fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    /// The hooks of the custom ops.
    pub(crate) fn ops(&self) -> &[OpHooks] {
        &self.ops
    }

    /// Whether `--change-limit` lets the pass make one more change, of the kind `what`, at `site`.
    /// Ask before each change that the program can do without.
    pub fn may_change(&mut self, what: &'static str, site: Site) -> bool {
        self.change_limit.admit(what, site)
    }

    /// The analysis `A` of `module`, computed unless it is cached.
    pub fn analysis<A: Analysis>(&mut self, module: &Module) -> Rc<A> {
        let cached = self.cache.get(&TypeId::of::<A>()).cloned();
        if let Some(Ok(analysis)) = cached.map(Rc::downcast) {
            return analysis;
        }
        let (outer, start) = (self.take_work(), Instant::now());
        let analysis = Rc::new(A::compute(module, self));
        let inner = self.take_work();
        self.work = outer;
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
    pub(crate) fn preserve<A: Analysis>(&mut self) {
        self.kept_valid.push(TypeId::of::<A>());
    }

    /// Declares that of every analysis that is cached now.
    pub(crate) fn keep_analyses(&mut self) {
        self.kept_valid.extend(self.cache.keys());
    }

    /// Adds to one of the pass statistics.
    pub fn count(&mut self, what: &'static str, amount: usize) {
        *self.work.counters.entry(what).or_default() += amount;
    }

    /// Notes what the values called `name` stand for, which no module says.
    pub(crate) fn note_replaced(&mut self, name: Name, field: ReplacedField) {
        self.work.replaced.push((name, field));
    }

    /// Refuses the program, for what it does at `site`. The pipeline stops when the pass returns,
    /// and gives the first such error with its position.
    pub fn error(&mut self, site: Site, message: impl Into<String>) {
        self.error.get_or_insert_with(|| (site, message.into()));
    }

    /// Forgets the analyses unless the pass that has just run preserved them, and gives whether
    /// it did.
    pub(super) fn finish_pass(&mut self) -> bool {
        let kept_valid = mem::take(&mut self.kept_valid);
        if !self.preserved {
            self.cache
                .retain(|analysis, _| kept_valid.contains(analysis));
        }
        mem::take(&mut self.preserved)
    }

    pub(super) fn has_analyses(&self) -> bool {
        !self.cache.is_empty()
    }

    /// Adds what another thread has done for the running pass.
    pub(super) fn add_work(&mut self, work: Work) {
        for (what, amount) in work.counters {
            self.count(what, amount);
        }
        self.work.replaced.extend(work.replaced);
    }

    pub(super) fn take_work(&mut self) -> Work {
        for (cutoff, count) in self.cutoffs.take() {
            self.count(cutoff.name(), count);
            self.work.spent.insert(cutoff);
        }
        mem::take(&mut self.work)
    }
}

/// What a pass or an analysis has done so far.
#[derive(Default)]
pub(super) struct Work {
    pub(super) counters: BTreeMap<&'static str, usize>,
    /// The kinds of cut-off among its counters, and among those of its analyses.
    pub(super) spent: BTreeSet<Cutoff>,
    /// The analyses that were computed for it, directly or not.
    pub(super) analyses: Vec<AnalysisRun>,
    pub(super) in_analyses: Duration,
    pub(super) replaced: Vec<(Name, ReplacedField)>,
}

/// A field of a variable's object, for which a pass has made a value of its own.
#[derive(Clone, Debug)]
pub(crate) struct ReplacedField {
    pub(crate) variable: Name,
    pub(crate) shape: Name,
    pub(crate) field: Name,
}

/// One computation of an analysis, without those of the analyses that it rests on.
pub(super) struct AnalysisRun {
    pub(super) name: &'static str,
    pub(super) time: Duration,
    pub(super) counters: BTreeMap<&'static str, usize>,
}

impl Work {
    fn add_analysis(&mut self, name: &'static str, elapsed: Duration, inner: Work) {
        self.in_analyses += elapsed;
        self.spent.extend(inner.spent);
        self.analyses.extend(inner.analyses);
        self.analyses.push(AnalysisRun {
            name,
            time: elapsed.saturating_sub(inner.in_analyses),
            counters: inner.counters,
        });
    }
}
