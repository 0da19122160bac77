//! The running program: the variables that it shares with the runtime, and the tables that the
//! compiler put in its image.

use std::ops::{Index, Range};
use std::{ptr, slice};

use crate::abi::{Context, Program, Site, Span, Table};
use crate::global::Global;
use crate::layout::Value;
use crate::terminal::printable;

#[unsafe(export_name = "hrac_context")]
pub(crate) static CONTEXT: Global<Context> = Global::new(Context {
    limit: 0,
    bump: 0,
    frame: 0,
    arguments: ptr::null_mut(),
    nulls_executed: 0,
    group_sizes: [0; _],
});

static PROGRAM: Global<Option<&Program>> = Global::new(None);

pub(crate) fn set_current(program: &'static Program) {
    PROGRAM.with(|slot| *slot = Some(program));
}

pub(crate) fn current() -> &'static Program {
    PROGRAM.with(|program| program.expect("the program has started"))
}

impl Program {
    pub(crate) fn has(&self, flag: u64) -> bool {
        self.flags & flag != 0
    }

    pub(crate) fn name(&self, span: Span) -> &str {
        str::from_utf8(&self.names[span]).unwrap_or_default()
    }

    pub(crate) fn site(&self, number: usize) -> Option<&Site> {
        self.sites.all().get(number)
    }

    /// A site's position as `file:line:column`, if it has one.
    pub(crate) fn position(&self, number: usize) -> Option<String> {
        let site = self.site(number).filter(|site| site.file.length > 0)?;
        let file = printable(self.name(site.file));
        Some(format!("{file}:{}:{}", site.line, site.column))
    }

    /// The addresses of the literals.
    pub(crate) fn literals(&self) -> Range<usize> {
        let start = self.statics.start as usize;
        start..start + self.statics.length
    }

    /// The value of each global, with its state.
    pub(crate) fn global_roots(&self) -> impl Iterator<Item = (Value, u32)> {
        let states = self.global_states.all().iter().copied();
        self.globals.all().iter().copied().zip(states)
    }
}

impl<T> Table<T> {
    pub(crate) fn all(&self) -> &[T] {
        if self.length == 0 {
            return &[];
        }
        // SAFETY: the compiler emitted this many elements here, and the program, which alone
        // writes any of them, does not run while the runtime does.
        unsafe { slice::from_raw_parts(self.start, self.length) }
    }
}

impl<T> Index<Span> for Table<T> {
    type Output = [T];

    fn index(&self, span: Span) -> &[T] {
        let start = span.start as usize;
        &self.all()[start..start + span.length as usize]
    }
}
