//! What becomes of a language that costs too much: it gives up as little as it can.
//!
//! The first things to go are its minor tests, and next all the refinement of its steps. Then the fields that it mentions most are
//! *forgotten*: the language is solved without them, and they may then be crossed anywhere. A path
//! through any other field stays as dead as it was. Only if all that fails is the answer everything.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::nfa::{Ends, Nfa};
use super::step::Step;
use super::subsets::Wanted;
use super::{Form, Paths, cache};

/// What one attempt gives up, beyond what those before it have.
#[derive(Clone, Copy)]
enum Loss {
    MinorTests,
    /// All refinement, and so many fields. The first two are nearly always a pair's.
    Fields(usize),
}

const LOSSES: [Loss; 5] = [
    Loss::MinorTests,
    Loss::Fields(0),
    Loss::Fields(2),
    Loss::Fields(8),
    Loss::Fields(usize::MAX),
];

/// The size of an automaton from which it pays to merge states first.
const MIN_STATES_TO_MERGE: usize = 48;

impl Nfa {
    /// The reduced language from `start` to `end`.
    pub(super) fn language(self, start: usize, end: usize, form: Form) -> Paths {
        let wanted = Wanted::within(cache::budgets(), form);
        self.languages(vec![(start, end)], wanted).remove(0)
    }

    /// The reduced language between each pair of `ends`, widened if it is too costly.
    pub(super) fn languages(mut self, mut ends: Vec<Ends>, wanted: Wanted) -> Vec<Paths> {
        let mut languages = self.attempt(&mut ends, |_| true, wanted);
        let mut forgotten = BTreeSet::new();
        for loss in LOSSES {
            if languages.iter().all(Option::is_some) {
                break;
            }
            let has_changed = match loss {
                Loss::MinorTests => self.drop_minor_tests(),
                Loss::Fields(count) => self.coarsen(count, &mut forgotten),
            };
            if !has_changed {
                continue;
            }
            let unsolved = Vec::from_iter((0..ends.len()).filter(|&it| languages[it].is_none()));
            let coarse = self.attempt(&mut ends, |it| languages[it].is_none(), wanted);
            let mut restored = FxHashMap::default();
            for (index, paths) in unsolved.into_iter().zip(coarse) {
                languages[index] = paths.and_then(|paths| {
                    let restore = |it: &Paths| it.crossing(&forgotten, wanted);
                    restored.entry(paths).or_insert_with_key(restore).clone()
                });
            }
        }
        let languages = languages.into_iter();
        Vec::from_iter(languages.map(|paths| paths.unwrap_or_else(Paths::widened)))
    }

    /// The exact languages between those of the `ends` that are unsolved, by their indices.
    fn attempt(
        &mut self,
        ends: &mut [Ends],
        is_unsolved: impl Fn(usize) -> bool,
        wanted: Wanted,
    ) -> Vec<Option<Paths>> {
        let indices = (0..ends.len()).filter(|&index| is_unsolved(index));
        if self.edges.len() > wanted.budgets.max_automaton_edges(ends.len()) {
            return vec![None; indices.count()];
        } else if self.state_count >= MIN_STATES_TO_MERGE {
            self.merge_empty_cycles(ends);
        }
        let ends = Vec::from_iter(indices.map(|index| ends[index]));
        self.exact_languages(&ends, wanted)
    }

    /// Gives whether there were any.
    fn drop_minor_tests(&mut self) -> bool {
        let count = self.edges.len();
        self.map_steps(|step| (!matches!(step, Step::Test(test) if test.is_minor)).then_some(step));
        self.edges.len() < count
    }

    /// Makes every step plain, and moves the steps of the `count` commonest fields to `forgotten`.
    /// Gives whether that has changed anything.
    fn coarsen(&mut self, count: usize, forgotten: &mut BTreeSet<Step>) -> bool {
        let mut steps = FxHashMap::<Step, usize>::default();
        for &(_, step, _) in &self.edges {
            *steps.entry(step).or_default() += 1;
        }
        let mut uses = BTreeMap::<u32, usize>::new();
        for (step, count) in &steps {
            if let Some(letter) = step.letter() {
                *uses.entry(letter.field).or_default() += count;
            }
        }
        let mut fields = Vec::from_iter(uses.keys().copied());
        fields.sort_by_key(|field| Reverse(uses[field]));
        let fields = FxHashSet::from_iter(fields.into_iter().take(count));
        let is_forgotten = |step: &Step| step.letter().is_some_and(|it| fields.contains(&it.field));
        let coarsened = |step: Step| step.plain().filter(|it| !is_forgotten(it));

        let plain = steps.keys().filter_map(|step| step.plain());
        forgotten.extend(plain.filter(is_forgotten));
        self.map_steps(coarsened);
        self.widened = true;
        steps.keys().any(|&step| coarsened(step) != Some(step))
    }
}

impl Paths {
    /// These paths, with any of the `steps` taken anywhere on the way.
    fn crossing(&self, steps: &BTreeSet<Step>, wanted: Wanted) -> Option<Paths> {
        let (mut nfa, ends) = Nfa::of(self);
        for state in Nfa::EVERYTHING + 1..nfa.state_count {
            let steps = steps.iter();
            for &step in steps.filter(|step| wanted.form == Form::Bipaths || !step.is_backward()) {
                nfa.add_edge(state, step, state);
            }
        }
        nfa.exact_languages(&[ends], wanted).remove(0)
    }
}
