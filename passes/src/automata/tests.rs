//! The automata against brute force: sets of short words, reduced one by one.

use std::collections::BTreeSet;

use hrac_ir::{Label, Module};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

type Word = Vec<Step>;
type Words = BTreeSet<Word>;

const STEPS: [Step; 4] = [
    Step::Forward(Letter::of(0)),
    Step::Forward(Letter::of(1)),
    Step::Backward(Letter::of(0), None),
    Step::Backward(Letter::of(1), None),
];

const fn slot(index: u16) -> Letter {
    let slots = Slots {
        first: index,
        last: index,
    };
    Letter { field: 0, slots }
}

const REFINED_STEPS: [Step; 8] = [
    STEPS[0],
    Step::Forward(slot(0)),
    Step::Forward(slot(1)),
    Step::Test(Test {
        field: 0,
        first: 0,
        listed: 1,
        is_minor: false,
        excludes: false,
    }),
    Step::Test(Test {
        field: 0,
        first: 0,
        listed: 1,
        is_minor: false,
        excludes: true,
    }),
    STEPS[2],
    Step::Backward(slot(0), None),
    Step::Backward(Letter::of(0), Some(Discriminant { field: 0, value: 0 })),
];

fn reduce(word: &[Step]) -> Option<Word> {
    let mut reduced = Word::new();
    for &step in word {
        match (reduced.last(), step) {
            (Some(&Step::Backward(back, _)), Step::Forward(on)) if back.overlaps(on) => {
                _ = reduced.pop()
            }
            (Some(&Step::Backward(_, discriminant)), Step::Test(test))
                if test.may_pass(discriminant) => {}
            (Some(Step::Backward(..)), Step::Forward(_) | Step::Test(_)) => return None,
            _ => reduced.push(step),
        }
    }
    Some(reduced)
}

fn concatenate(first: &Words, second: &Words) -> Words {
    let pairs = first
        .iter()
        .flat_map(|a| second.iter().map(move |b| [&a[..], b].concat()));
    pairs.filter_map(|word| reduce(&word)).collect()
}

fn paths_of<'a>(words: impl IntoIterator<Item = &'a Word>) -> Paths {
    let spell = |word: &Word| {
        word.iter()
            .fold(Paths::here(), |paths, &step| paths.then(&Paths::step(step)))
    };
    words
        .into_iter()
        .fold(Paths::none(), |paths, word| paths.or(&spell(word)))
}

/// The words of `paths`, up to a length.
fn words_of(paths: &Paths, length: usize) -> Words {
    let mut all = Words::from([Word::new()]);
    let letters = STEPS
        .map(|step| vec![step])
        .into_iter()
        .chain([Word::new()])
        .collect();
    for _ in 0..length {
        all = concatenate(&all, &letters);
    }
    all.retain(|word| paths.contains_word(word.iter().copied()));
    all
}

fn word() -> impl Strategy<Value = Word> {
    word_over(&STEPS)
}

fn word_over(steps: &'static [Step]) -> impl Strategy<Value = Word> {
    prop::collection::vec(prop::sample::select(steps), 0..4)
}

fn words() -> impl Strategy<Value = Words> {
    words_over(&STEPS)
}

fn words_over(steps: &'static [Step]) -> impl Strategy<Value = Words> {
    let words = prop::collection::vec(word_over(steps), 0..4);
    words.prop_map(|words| words.iter().filter_map(|word| reduce(word)).collect())
}

/// A word and, perhaps, a nonterminal after it.
type Part = (Word, Option<usize>);

/// For each nonterminal, its productions.
#[derive(Debug)]
struct Grammar(Vec<Vec<Vec<Part>>>);

impl Equations for Grammar {
    type Unknown = usize;
    const FORM: Form = Form::Bipaths;

    fn productions(&self, unknown: usize) -> Vec<Production<usize>> {
        let extend = |start: Production<usize>, (word, next): &Part| {
            let known = start.then(Production::known(paths_of([word])));
            next.map(Production::unknown)
                .into_iter()
                .fold(known, Production::then)
        };
        let production =
            |parts: &Vec<Part>| parts.iter().fold(Production::known(Paths::here()), extend);
        self.0[unknown].iter().map(production).collect()
    }
}

impl Grammar {
    /// The words that derivations give without passing through one longer than `length`.
    fn derive(&self, length: usize) -> Vec<Words> {
        let mut sets = vec![Words::new(); self.0.len()];
        loop {
            let before = sets.clone();
            for (set, productions) in sets.iter_mut().zip(&self.0) {
                for parts in productions {
                    let mut product = Words::from([Word::new()]);
                    for (word, next) in parts {
                        product = concatenate(&product, &Words::from([word.clone()]));
                        product = next
                            .map_or(product.clone(), |next| concatenate(&product, &before[next]));
                        product.retain(|word| word.len() <= length);
                    }
                    set.extend(product);
                }
            }
            if sets == before {
                return sets;
            }
        }
    }
}

fn grammar(parts: usize) -> impl Strategy<Value = Grammar> {
    use prop::collection::vec;
    let part = (word(), prop::option::of(0..3usize));
    vec(vec(vec(part, 1..=parts), 1..4), 3).prop_map(Grammar)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn cancellation_agrees_with_the_reduction_rules(first in words(), second in words()) {
        let composed = paths_of(&first).then(&paths_of(&second));
        prop_assert_eq!(words_of(&composed, 7), concatenate(&first, &second));
    }

    #[test]
    fn refined_steps_cancel_by_the_same_rules(
        first in words_over(&REFINED_STEPS),
        second in words_over(&REFINED_STEPS),
    ) {
        let composed = paths_of(&first).then(&paths_of(&second));
        prop_assert_eq!(composed, paths_of(&concatenate(&first, &second)));
    }

    #[test]
    fn a_repetition_has_each_product(words in words_over(&REFINED_STEPS)) {
        let repeated = paths_of(&words).repeated();
        let cubes = concatenate(&concatenate(&words, &words), &words);
        prop_assert!(cubes.into_iter().all(|word| repeated.contains_word(word)));
    }

    #[test]
    fn equal_sets_are_equal(first in words(), second in words()) {
        let (left, right) = (paths_of(&first).repeated(), paths_of(&second));
        prop_assert_eq!(left.or(&right), right.or(&left).or(&left.then(&left)));
    }

    #[test]
    fn reversal_turns_each_word_around(words in words()) {
        let turn = |word: &Word| word.iter().rev().map(|step| step.reversed()).collect();
        let turned: Words = words.iter().map(turn).collect();
        prop_assert_eq!(words_of(&paths_of(&words).reversed(), 4), turned);
    }

    #[test]
    fn the_forward_form_is_the_prefixes_of_forward_words(words in words()) {
        let forward = words.iter().filter(|word| word.iter().all(|step| !step.is_backward()));
        let prefixes = forward.flat_map(|word| (0..=word.len()).map(|end| word[..end].to_vec()));
        prop_assert_eq!(words_of(&paths_of(&words).in_form(Form::Forward), 4), prefixes.collect());
    }

    #[test]
    fn the_approximation_contains_the_grammar(grammar in grammar(3), budget in 0..40usize) {
        let mut solver = PathSolver::new(Budgets::default()).reading_at_most(budget);
        for (unknown, words) in grammar.derive(4).into_iter().enumerate() {
            let paths = solver.solve(&grammar, unknown);
            prop_assert!(words.into_iter().all(|word| paths.contains_word(word)));
        }
    }

    #[test]
    fn the_approximation_of_a_right_linear_grammar_is_exact(grammar in grammar(1)) {
        let paths = PathSolver::new( Budgets::default()).solve(&grammar, 0);
        let mut derived = grammar.derive(10).swap_remove(0);
        derived.retain(|word| word.len() <= 1);
        prop_assert!(paths.is_widened() || words_of(&paths, 1) == derived);
    }

    #[test]
    fn widening_only_grows_a_language(
        first in words(),
        second in words_over(&REFINED_STEPS),
        max_states in 1..5usize,
    ) {
        let exact = concatenate(&first, &second);
        let widened = paths_of(&exact).widened_to(max_states);
        prop_assert!(widened.states().len() <= max_states);
        let plain = |word: Word| word.into_iter().filter_map(Step::plain);
        prop_assert!(exact.into_iter().all(|word| widened.plain().contains_word(plain(word))));
    }
}

#[test]
fn a_language_past_the_state_budget_loses_only_its_commonest_fields() {
    let module = Module::new();
    let length = Budgets::default().max_automaton_states() - 2;
    let long = Paths::along(&[Label::CDR, Label::CAR].repeat(length / 2));
    let longest = Paths::forward(Label::ELEMENT).then(&long);
    assert!(!longest.is_widened());
    let widened = longest.then(&Paths::forward(Label::CDR));
    assert!(widened.is_widened());
    assert_eq!(
        widened.describe(&module),
        "(car | cdr)*.element.(car | cdr)*"
    );
}

#[test]
fn a_solution_is_not_reused_under_other_budgets() {
    // The unknown is `car* cdr²⁰`, which has 21 states.
    let again = vec![(vec![STEPS[0]], Some(0))];
    let grammar = Grammar(vec![vec![again, vec![(vec![STEPS[1]; 20], None)]]]);
    let is_widened = |divisor: usize| {
        let budgets = Budgets::shrunk_by(divisor.try_into().unwrap());
        let mut solver = PathSolver::new(budgets);
        solver.solve(&grammar, 0).is_widened()
    };
    assert_eq!([4, 1, 4, 2].map(is_widened), [true, false, true, false]);
}

#[test]
fn large_recursive_solutions_are_rationed() {
    // Each unknown is `car* cdr²⁰`, which has 21 states.
    let unknown = |this| {
        let again = vec![(vec![STEPS[0]], Some(this))];
        vec![again, vec![(vec![STEPS[1]; 20], None)]]
    };
    let grammar = Grammar((0..1000).map(unknown).collect());
    let mut solver = PathSolver::new(Budgets::default());
    let widened: Vec<bool> = (0..1000)
        .map(|unknown| solver.solve(&grammar, unknown).is_widened())
        .collect();
    assert!(!widened[..400].contains(&true));
    assert!(widened[500..].iter().filter(|&&it| it).count() > 490);
}

#[test]
fn sets_read_as_regular_expressions() {
    let module = Module::new();
    let (car, cdr) = (Paths::forward(Label::CAR), Paths::forward(Label::CDR));
    let summary = cdr.repeated().then(&car).then(&Paths::backward(Label::CAR));
    assert_eq!(summary.describe(&module), "cdr*.car.~car");
    let live = cdr.repeated().then(&car).then(&Paths::everything());
    assert_eq!(
        live.in_form(Form::Forward).describe_live(&module),
        "cdr*.car.…"
    );
    assert_eq!(Paths::none().describe(&module), "∅");
}
