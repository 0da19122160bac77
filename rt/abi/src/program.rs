//! The description of a program, which the compiler puts in its image.

use std::ops::Range;

use crate::layout::Value;
use crate::terminal::printable;
use crate::{Case, LiveSlots, Span, State, Table, Transition};

/// Everything that the runtime knows of a program.
#[derive(Debug)]
#[repr(C)]
pub struct Program {
    /// The code to run: `tail () -> Value`.
    pub main: usize,
    /// The sum of [`Program::CHECKED`], [`Program::PROFILE`] and [`Program::HANDLES_FAILURE`].
    pub flags: u64,
    /// The greatest number of arguments in any call, `apply` aside.
    pub max_arguments: usize,
    /// All literals and closures without captures, in one writable piece aligned to a granule.
    pub statics: Table<u8>,
    /// The symbols among the literals.
    pub symbols: Table<Value>,
    /// The globals that may hold objects. They are writable.
    pub globals: Table<Value>,
    /// The state of the guiding automaton for each of those globals.
    pub global_states: Table<u32>,
    /// The functions, in the module's order. Stubs are left out.
    pub functions: Table<Function>,
    /// The safepoints of all functions.
    pub safepoints: Table<Safepoint>,
    /// The roots of all safepoints.
    pub roots: Table<Root>,
    /// What each of those roots is. It is empty unless this is a profile build.
    pub variables: Table<Variable>,
    /// The calls of all functions.
    pub calls: Table<Call>,
    /// The states of the guiding automaton. State zero means everything, whatever it lists.
    pub states: Table<State>,
    /// The live links of all states; those of one state are sorted by label.
    pub transitions: Table<Transition>,
    /// The live slots of the states that tell slots apart.
    pub slots: Table<LiveSlots>,
    /// The cases of the states that switch on a tag.
    pub cases: Table<Case>,
    /// The sites, by number.
    pub sites: Table<Site>,
    /// In a profile build, a byte for each site, which the code there sets when it runs.
    pub coverage: Table<u8>,
    /// UTF-8 for the names in `functions` and `sites`.
    pub names: Table<u8>,
}

impl Program {
    /// Nulls are poisons, and the collector checks itself.
    pub const CHECKED: u64 = 1;
    /// The code reports allocations and uses.
    pub const PROFILE: u64 = 2;
    /// The module has an `on_failure`.
    pub const HANDLES_FAILURE: u64 = 4;

    /// Whether [`Program::flags`] has `flag`.
    pub fn has(&self, flag: u64) -> bool {
        self.flags & flag != 0
    }

    /// A part of [`Program::names`].
    pub fn name(&self, span: Span) -> &str {
        str::from_utf8(span.of(&self.names)).unwrap_or_default()
    }

    /// A site's position as `file:line:column`, if it has one.
    pub fn position(&self, number: usize) -> Option<String> {
        let site = self.sites.get(number).filter(|site| site.file.length > 0)?;
        let file = printable(self.name(site.file));
        Some(format!("{file}:{}:{}", site.line, site.column))
    }

    /// The addresses of the literals.
    pub fn literals(&self) -> Range<usize> {
        let Range { start, end } = self.statics.as_ptr_range();
        start as usize..end as usize
    }
}

/// What the first word of a record or a closure points to. It is aligned to a word.
#[derive(Debug)]
#[repr(C)]
pub struct Shape {
    /// The code of a closure; zero for a record.
    pub entry: usize,
    /// The number of fields.
    pub field_count: u32,
    /// The label of the first field. The others follow in order.
    pub first_label: u32,
    /// The name of the procedure or the record type, in [`Program::names`].
    pub name: Span,
    /// How many arguments a closure takes, in words, in [`Program::names`].
    pub arity: Span,
    /// Bit `n` is set if a closure takes `n` arguments.
    pub small_arities: u64,
}

/// A piece of generated code.
#[derive(Debug)]
#[repr(C)]
pub struct Function {
    /// Its address.
    pub code: usize,
    /// Its length in bytes.
    pub size: usize,
    /// Its part of [`Program::safepoints`], sorted by offset.
    pub safepoints: Span,
    /// Its part of [`Program::calls`], sorted by offset.
    pub calls: Span,
    /// What a backtrace calls it, in [`Program::names`]. Empty to leave it out of backtraces.
    pub name: Span,
}

/// The site of a call, and of those that follow it up to the next entry.
#[derive(Debug)]
#[repr(C)]
pub struct Call {
    /// The return address, from the start of the function.
    pub offset: u32,
    /// The number of the site.
    pub site: u32,
}

/// Some roots of a call during which a collection may happen. A call has any number of these.
#[derive(Debug)]
#[repr(C)]
pub struct Safepoint {
    /// The return address, from the start of the function.
    pub offset: u32,
    /// Its part of [`Program::roots`]. Safepoints can share one.
    pub roots: Span,
}

/// A stack slot that holds a value.
#[derive(Debug)]
#[repr(C)]
pub struct Root {
    /// How many bytes below the function's frame pointer it is.
    pub depth: u32,
    /// How much of the value is live.
    pub state: u32,
}

impl Root {
    /// The state in which all of a value is live.
    pub const EVERYTHING: u32 = 0;
}

/// What a [`Root`] holds.
#[derive(Debug)]
#[repr(C)]
pub struct Variable {
    /// The number of the value in its function.
    pub value: u32,
    /// What it is to the programmer.
    pub kind: VariableKind,
}

/// What a value is to the programmer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum VariableKind {
    /// A variable of the top level that needs no global.
    TopLevel,
    /// Any other variable of the program.
    Local,
    /// An intermediate result, or a variable of the library.
    Temporary,
}

/// What a failure blames.
#[derive(Debug)]
#[repr(C)]
pub struct Site {
    /// The path of the source file, in [`Program::names`]. Empty if there is no position.
    pub file: Span,
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1.
    pub column: u32,
    /// The procedure that was called there, in [`Program::names`]. It may be empty.
    pub who: Span,
    /// If the code was inlined, the procedure that it is from, in [`Program::names`]. Else empty.
    pub procedure: Span,
    /// If the code was inlined, the site of the call that it has replaced.
    pub call: u32,
}
