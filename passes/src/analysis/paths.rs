//! Sets of paths in the IR's terms: the letters of the automata are the labels of fields.

use hrac_ir::{Label, Module};
use smallvec::SmallVec;

use crate::automata::{Letter, Paths, StateRef, Step};

/// The fields to follow from some value, in order.
pub(crate) type Path = SmallVec<[Label; 4]>;

impl Paths {
    /// Whether the set has the path that follows these fields.
    pub fn contains(&self, path: &[Label]) -> bool {
        self.contains_word(path.iter().map(|&label| Step::Forward(letter(label))))
    }

    /// The set as a regular expression over field names: `.` joins steps, `~` marks a backward
    /// step, `ε` is the empty path and `…` is any path.
    pub fn describe(&self, module: &Module) -> String {
        self.to_regex(&names(module))
    }

    /// As [`Paths::describe`], for a liveness set. A prefix of a live path is live, so prefixes go
    /// without saying.
    pub fn describe_live(&self, module: &Module) -> String {
        self.to_regex_without_prefixes(&names(module))
    }

    /// The automaton as the statements of a Graphviz graph. Its nodes' names start with `prefix`.
    pub(crate) fn draw(&self, prefix: &str, module: &Module) -> String {
        self.to_dot(prefix, &names(module))
    }

    pub(crate) fn forward(label: Label) -> Paths {
        Paths::step(Step::Forward(letter(label)))
    }

    pub(crate) fn backward(label: Label) -> Paths {
        Paths::step(Step::Backward(letter(label)))
    }

    /// The one path that follows these fields.
    pub(crate) fn along(path: &[Label]) -> Paths {
        let steps = path.iter().rev().map(|&label| Paths::forward(label));
        steps.fold(Paths::here(), |rest, step| step.then(&rest))
    }
}

impl<'a> StateRef<'a> {
    pub(crate) fn follow(self, label: Label) -> Option<StateRef<'a>> {
        self.after(Step::Forward(letter(label)))
    }
}

impl Step {
    /// The field that the step crosses.
    pub(crate) fn label(self) -> Label {
        Label::from_u32(self.letter().0)
    }
}

fn letter(label: Label) -> Letter {
    Letter(label.as_u32())
}

fn names(module: &Module) -> impl Fn(Letter) -> String {
    |Letter(number)| module.labels[Label::from_u32(number)].name.to_string()
}
