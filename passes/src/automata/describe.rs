//! Sets of paths for people: short regular expressions, and Graphviz drawings.

use std::collections::VecDeque;
use std::fmt::Write;

use rustc_hash::FxHashSet;

use super::nfa::Nfa;
use super::{Form, Paths, StateRef, Step};
use crate::dataflow::reach;

/// An expression longer than this says less than a few of its paths do.
const MAX_EXPRESSION_LENGTH: usize = 240;
const MAX_BEGINNINGS: usize = 6;

/// Spells a step.
type Names<'a> = &'a dyn Fn(Step) -> String;

/// `text` as a quoted label. Graphviz reads escapes and entities in one, and has none for a control
/// character.
pub(crate) fn dot_label(text: &str) -> String {
    let text = text.replace('\\', r"\\").replace('"', r#"\""#);
    let text = text.replace('&', "&amp;");
    format!("\"{}\"", text.replace(char::is_control, "\u{fffd}"))
}

impl Paths {
    /// The set as a regular expression.
    pub(crate) fn to_regex(&self, names: Names) -> String {
        self.expression(names, |state| state.accepts())
    }

    /// A regular expression whose words and their prefixes make up the set.
    pub(crate) fn to_regex_without_prefixes(&self, names: Names) -> String {
        let is_last = |state: StateRef| state.edges().all(|(_, next)| reaches(next, state));
        self.expression(names, is_last)
    }

    /// The automaton as the statements of a Graphviz graph. Its nodes' names start with `prefix`.
    pub(crate) fn to_dot(&self, prefix: &str, names: Names) -> String {
        let mut text = String::new();
        for state in self.state_refs() {
            let node = format!("{prefix}_{}", state.index);
            let label = if state.is_everything() { "…" } else { "" };
            let shape = if state.accepts() {
                "doublecircle"
            } else {
                "circle"
            };
            _ = writeln!(
                text,
                "  {node} [label=\"{label}\", shape={shape}, width=0.3];"
            );
            for (step, next) in state.edges() {
                let label = dot_label(&names(step));
                _ = writeln!(text, "  {node} -> {prefix}_{} [label={label}];", next.index);
            }
        }
        text
    }

    /// A liveness set without its hidden steps, and with one more step for each of the `phrases`.
    pub(crate) fn abbreviated(
        &self,
        phrases: &[(Vec<Step>, Step)],
        is_hidden: impl Fn(Step) -> bool,
    ) -> Paths {
        if self.is_empty() || phrases.is_empty() {
            return self.clone();
        }
        let mut nfa = Nfa::new();
        let copy = |state: StateRef| {
            if state.is_everything() {
                Nfa::EVERYTHING
            } else {
                nfa.add_state()
            }
        };
        let (copies, end) = (Vec::from_iter(self.state_refs().map(copy)), nfa.add_state());
        for state in self.state_refs().filter(|it| !it.is_everything()) {
            let shortcuts = phrases.iter().filter_map(|(phrase, step)| {
                Some((
                    *step,
                    phrase.iter().copied().try_fold(state, StateRef::after)?,
                ))
            });
            for (step, next) in state.edges().filter(|it| !is_hidden(it.0)).chain(shortcuts) {
                nfa.add_edge(copies[state.index], step, copies[next.index]);
            }
            nfa.add_empty_edge(copies[state.index], end);
        }
        nfa.language(copies[0], end, Form::Forward)
    }

    /// How its paths begin, for a set whose expression is too long.
    fn beginnings(&self, names: Names) -> String {
        let mut words = VecDeque::from_iter(self.start().map(|start| (Vec::new(), start)));
        let mut whole = Vec::new();
        for _ in 0..MAX_BEGINNINGS * MAX_BEGINNINGS {
            let Some((word, state)) = words.pop_front() else {
                break;
            };
            let longer = state
                .edges()
                .map(|(step, next)| ([&word[..], &[names(step)]].concat(), next));
            let known = words.len();
            words.extend(longer);
            whole.extend((words.len() == known).then_some(word));
            if whole.len() + words.len() >= MAX_BEGINNINGS {
                break;
            }
        }
        let words = whole.into_iter().chain(words.into_iter().map(|it| it.0));
        let words = Vec::from_iter(words.take(MAX_BEGINNINGS).map(|word| word.join(".")));
        format!("many paths, of which some begin {}", words.join(" | "))
    }

    /// Eliminates the states from the last to the first, by Arden's rule.
    fn expression(&self, names: Names, is_end: impl Fn(StateRef<'_>) -> bool) -> String {
        let count = self.states().len();
        // Row `from` has the expression that leads to each state, and last the one to the end.
        let mut rows = vec![vec![Expression::Nothing; count + 1]; count];
        for (state, row) in self.state_refs().zip(&mut rows) {
            for (step, next) in state.edges() {
                row[next.index].add(Expression::atom(names(step)));
            }
            if state.is_everything() {
                row[count] = Expression::atom("…".into());
            } else if is_end(state) {
                row[count] = Expression::Choice(vec![Vec::new()]);
            }
        }
        let mut answer = Expression::Nothing;
        while let Some(mut row) = rows.pop() {
            let state = rows.len();
            let again = std::mem::take(&mut row[state]).repeated();
            row.iter_mut().for_each(|entry| *entry = again.then(entry));
            if row
                .iter()
                .any(|entry| entry.text().chars().count() > MAX_EXPRESSION_LENGTH)
            {
                return self.beginnings(names);
            }
            for earlier in &mut rows {
                let inward = std::mem::take(&mut earlier[state]);
                earlier
                    .iter_mut()
                    .zip(&row)
                    .for_each(|(entry, onward)| entry.add(inward.then(onward)));
            }
            answer = row.swap_remove(count);
        }
        answer.text()
    }
}

fn reaches(from: StateRef, to: StateRef) -> bool {
    let reached: FxHashSet<_> = reach([from], |state, next| {
        next.extend(state.edges().map(|(_, onward)| onward))
    });
    reached.contains(&to)
}

#[derive(Clone, Default)]
enum Expression {
    #[default]
    Nothing,
    /// Alternatives, each a sequence of factors that need no brackets.
    Choice(Vec<Vec<String>>),
}

impl Expression {
    fn atom(text: String) -> Expression {
        Expression::Choice(vec![vec![text]])
    }

    fn add(&mut self, other: Expression) {
        match (&mut *self, other) {
            (Expression::Choice(own), Expression::Choice(others)) => own.extend(others),
            (Expression::Nothing, other) => *self = other,
            (_, Expression::Nothing) => {}
        }
    }

    fn then(&self, other: &Expression) -> Expression {
        match (self, other) {
            (Expression::Choice(first), _) if first == &[Vec::<String>::new()] => other.clone(),
            (Expression::Choice(_), Expression::Choice(_)) => {
                Expression::Choice(vec![[self.factors(), other.factors()].concat()])
            }
            _ => Expression::Nothing,
        }
    }

    fn repeated(&self) -> Expression {
        match &self.factors()[..] {
            [] => Expression::Choice(vec![Vec::new()]),
            [only] if !only.ends_with('*') => Expression::atom(format!("{only}*")),
            _ => Expression::atom(format!("({})*", self.text())),
        }
    }

    fn factors(&self) -> Vec<String> {
        match self {
            Expression::Nothing => Vec::new(),
            Expression::Choice(choices) if choices.len() == 1 => choices[0].clone(),
            Expression::Choice(_) => vec![format!("({})", self.text())],
        }
    }

    fn text(&self) -> String {
        let Expression::Choice(choices) = self else {
            return "∅".into();
        };
        let spell = |factors: &Vec<String>| {
            if factors.is_empty() {
                "ε".into()
            } else {
                factors.join(".")
            }
        };
        choices.iter().map(spell).collect::<Vec<_>>().join(" | ")
    }
}
