//! Sets of paths in the IR's terms: the letters of the automata are the labels of fields.

use hrac_ir::{Label, Module, Role};
use smallvec::SmallVec;

use crate::automata::{Letter, Paths, Slots, StateRef, Step};

/// The fields to follow from some value, in order.
pub(crate) type Path = SmallVec<[Label; 4]>;

impl Paths {
    /// Whether the set has the path that follows these fields.
    pub fn contains(&self, path: &[Label]) -> bool {
        self.plain().always_contains(path)
    }

    /// Whether the set has that path whatever the discriminants and the indices on the way.
    pub(crate) fn always_contains(&self, path: &[Label]) -> bool {
        self.contains_word(path.iter().map(|&label| Step::Forward(letter(label))))
    }

    /// The set as a regular expression over field names: `.` joins steps, `~` marks a backward
    /// step, `ε` is the empty path and `…` is any path.
    pub fn describe(&self, module: &Module) -> String {
        self.plain().to_regex(&|step| spell(step, module))
    }

    /// As [`Paths::describe`], for a liveness set. A prefix of a live path is live, so prefixes go
    /// without saying.
    pub fn describe_live(&self, module: &Module) -> String {
        self.plain()
            .to_regex_without_prefixes(&|step| spell(step, module))
    }

    /// The step from an object to what its field holds.
    pub fn forward(label: Label) -> Paths {
        Paths::step(Step::Forward(letter(label)))
    }

    /// The step from what a field holds to the object that has the field.
    pub fn backward(label: Label) -> Paths {
        Paths::step(Step::Backward(letter(label), None))
    }

    /// The one path that follows these fields.
    pub(crate) fn along(path: &[Label]) -> Paths {
        let steps = path.iter().rev().map(|&label| Paths::forward(label));
        steps.fold(Paths::here(), |rest, step| step.then(&rest))
    }
}

impl<'a> StateRef<'a> {
    /// Where the field leads, in a set of plain steps.
    pub(crate) fn follow(self, label: Label) -> Option<StateRef<'a>> {
        self.after(Step::Forward(letter(label)))
    }
}

impl Letter {
    pub(crate) fn new(label: Label, slots: Slots) -> Letter {
        let field = label.as_u32();
        Letter { field, slots }
    }

    pub(crate) fn label(self) -> Label {
        Label::from_u32(self.field)
    }
}

fn letter(label: Label) -> Letter {
    Letter::of(label.as_u32())
}

/// A step such as `~car` or `element[2]`. Only the analysis that made a test can spell that.
pub(crate) fn spell(step: Step, module: &Module) -> String {
    let letter = step.letter().expect("the step crosses a link");
    let mark = if step.is_backward() { "~" } else { "" };
    let slots = match letter.slots {
        Slots::ALL => String::new(),
        slots if let Some(index) = slots.single() => format!("[{index}]"),
        Slots { first, last } => format!("[{first}..{last}]"),
    };
    format!("{mark}{}{slots}", module.labels[letter.label()].name)
}

/// A path from a variable, such as `items.cdr.car`.
pub(crate) fn spell_path(variable: &str, path: &[Label], module: &Module) -> String {
    let fields = path.iter().map(|&label| &*module.labels[label].name);
    Vec::from_iter([variable].into_iter().chain(fields)).join(".")
}

/// The plain bipaths from an operand in `role` to the result of its instruction, unless that is a call.
pub(crate) fn through(role: Role) -> Paths {
    match role {
        Role::Read(label) => Paths::forward(label),
        Role::Held(label) => Paths::backward(label),
        Role::Forwarded => Paths::here(),
        Role::Appended => Paths::backward(Label::CDR).then(&Paths::backward(Label::CDR).repeated()),
        Role::Inspected | Role::Written(_) | Role::Assigned(_) | Role::Thrown => Paths::none(),
        Role::Argument => unreachable!("the callees say what becomes of an argument"),
    }
}
