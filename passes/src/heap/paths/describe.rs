//! Sets of paths for people: short regular expressions, and Graphviz drawings.

use std::fmt::Write;

use hrac_ir::Module;

use super::{Paths, Place, Step};

/// An expression longer than this says less than the size of its automaton does.
const LONGEST_EXPRESSION: usize = 240;

impl Paths {
    /// The set as a regular expression over field names: `.` joins steps, `~` marks a backward
    /// step, `ε` is the empty path and `…` is any path.
    pub fn describe(&self, module: &Module) -> String {
        self.expression(module, |place| place.accepts())
    }

    /// As [`Paths::describe`], for a liveness set. A prefix of a live path is live, so prefixes go
    /// without saying.
    pub fn describe_live(&self, module: &Module) -> String {
        let is_last = |place: Place| place.edges().all(|(_, next)| reaches(next, place));
        self.expression(module, is_last)
    }

    /// The automaton as the statements of a Graphviz graph. Its nodes' names start with `prefix`.
    pub(crate) fn draw(&self, prefix: &str, module: &Module) -> String {
        let mut text = String::new();
        for place in self.places() {
            let node = format!("{prefix}_{}", place.index);
            let label = if place.is_everything() { "…" } else { "" };
            let shape = if place.accepts() {
                "doublecircle"
            } else {
                "circle"
            };
            _ = writeln!(
                text,
                "  {node} [label=\"{label}\", shape={shape}, width=0.3];"
            );
            for (step, next) in place.edges() {
                let label = spell(step, module);
                _ = writeln!(
                    text,
                    "  {node} -> {prefix}_{} [label={label:?}];",
                    next.index
                );
            }
        }
        text
    }

    /// Eliminates the states from the last to the first, by Arden's rule.
    fn expression(&self, module: &Module, is_end: impl Fn(Place<'_>) -> bool) -> String {
        let count = self.states().len();
        // Row `from` has the ways to each state, and last the ways to the end.
        let mut ways = vec![vec![Expression::Nothing; count + 1]; count];
        for (place, row) in self.places().zip(&mut ways) {
            for (step, next) in place.edges() {
                row[next.index].add(Expression::atom(spell(step, module)));
            }
            if place.is_everything() {
                row[count] = Expression::atom("…".into());
            } else if is_end(place) {
                row[count] = Expression::Choice(vec![Vec::new()]);
            }
        }
        let mut answer = Expression::Nothing;
        while let Some(mut row) = ways.pop() {
            let state = ways.len();
            let again = std::mem::take(&mut row[state]).repeated();
            row.iter_mut().for_each(|way| *way = again.then(way));
            if row
                .iter()
                .any(|way| way.text().chars().count() > LONGEST_EXPRESSION)
            {
                return format!("an automaton of {count} states");
            }
            for earlier in &mut ways {
                let inward = std::mem::take(&mut earlier[state]);
                (earlier.iter_mut().zip(&row))
                    .for_each(|(way, onward)| way.add(inward.then(onward)));
            }
            answer = row.swap_remove(count);
        }
        answer.text()
    }
}

fn spell(step: Step, module: &Module) -> String {
    let mark = if step.is_forward() { "" } else { "~" };
    format!("{mark}{}", module.labels[step.label()].name)
}

fn reaches(from: Place, to: Place) -> bool {
    let mut seen = vec![from];
    let mut next = 0;
    while let Some(&place) = seen.get(next) {
        for (_, onward) in place.edges() {
            if seen.iter().all(|known| known.index != onward.index) {
                seen.push(onward);
            }
        }
        next += 1;
    }
    seen.iter().any(|place| place.index == to.index)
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
        let spell = |factors: &Vec<String>| match factors.is_empty() {
            true => "ε".into(),
            false => factors.join("."),
        };
        choices.iter().map(spell).collect::<Vec<_>>().join(" | ")
    }
}
