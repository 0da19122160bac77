//! Appends instructions and terminators to one function.

use hrac_ir::{Block, Edge, Function, Inst, Name, Terminator, Value};

use super::assignments::Assignments;
use crate::tree::{Variable, Variables};

pub(super) struct Builder {
    pub(super) function: Function,
    pub(super) current: Block,
    /// Instructions for the very start of the function.
    prologue: Vec<Inst>,
    assignments: Assignments,
}

impl Builder {
    pub(super) fn new(function: Function) -> Builder {
        Builder {
            function,
            current: Block::ENTRY,
            prologue: Vec::new(),
            assignments: Assignments::default(),
        }
    }

    pub(super) fn push(&mut self, inst: Inst) {
        self.function.blocks[self.current].insts.push(inst);
    }

    pub(super) fn push_at_entry(&mut self, inst: Inst) {
        self.prologue.push(inst);
    }

    pub(super) fn end(&mut self, terminator: Terminator) {
        self.function.blocks[self.current].terminator = terminator;
    }

    pub(super) fn jump(&mut self, target: Block, args: &[Value]) {
        self.end(Terminator::Jump(Edge::new(target, args)));
    }

    pub(super) fn branch(&mut self, test: Value, targets: [Block; 2]) {
        if targets[0] == targets[1] {
            return self.jump(targets[0], &[]);
        }
        self.end(Terminator::Branch(
            test,
            targets.map(|target| Edge::new(target, &[])),
        ));
    }

    /// A value keeps the first name that it is given.
    pub(super) fn name(&mut self, value: Value, name: &Option<Name>) {
        let own = &mut self.function.values[value].name;
        if own.is_none() {
            own.clone_from(name);
        }
    }

    pub(super) fn write(&mut self, variable: Variable, value: Value) {
        self.assignments.write(variable, self.current, value);
    }

    pub(super) fn read(&mut self, variable: Variable) -> Value {
        (self.assignments).read(variable, self.current, &mut self.function)
    }

    pub(super) fn finish(mut self, variables: &Variables) -> Function {
        let entry = &mut self.function.blocks[Block::ENTRY];
        entry.insts.splice(..0, self.prologue);
        self.assignments.resolve(&mut self.function, variables);
        self.function.compact();
        self.function
    }
}
