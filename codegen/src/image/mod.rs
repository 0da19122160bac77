//! The program's data: literals, globals, shapes, and the tables that the runtime reads.

mod statics;
mod tables;

use cranelift_codegen::binemit::Reloc;
use hrac_ir::{ShapeData, ShapeKind};
use hrac_rt::abi::{Span, Text};
use hrac_rt::layout::Value as Word;
use rustc_hash::FxHashSet;

pub(crate) use statics::{Encoding, Statics};

use crate::emit::MAILBOX_BYTES;
use crate::machine::{Code, Relocation};
use crate::program::Program;
use crate::symbol::Symbol;

/// Every piece of data that `codes` need.
pub(crate) fn build(program: &Program, codes: &[Code]) -> Vec<(Symbol, Data)> {
    let statics = program.statics.contents(program.module);
    let (shapes, tables) = tables::build(program, codes, statics.bytes.len());
    let mut mailbox = Data::default();
    mailbox.bytes.resize(MAILBOX_BYTES, 0);
    let mut pieces = vec![
        (Symbol::Statics, statics),
        (Symbol::Globals, globals(program)),
        (Symbol::Mailbox, mailbox),
        (Symbol::Shapes, shapes),
        (Symbol::Tables, tables),
    ];
    let mut seen = FxHashSet::default();
    for relocation in codes.iter().flat_map(|code| &code.relocations) {
        if let Symbol::Text(text) = &relocation.target
            && seen.insert(text)
        {
            let mut data = Data::default();
            data.table(relocation.target.clone(), size_of::<Text>(), text.len());
            data.bytes.extend(text.bytes());
            pieces.push((relocation.target.clone(), data));
        }
    }
    pieces
}

pub(crate) fn is_closure(shape: &ShapeData) -> bool {
    matches!(shape.kind, ShapeKind::Closure(_))
}

fn globals(program: &Program) -> Data {
    let mut data = Data::default();
    for global in program.module.globals.values() {
        data.value(match global.initial {
            Some(constant) => program.statics.encode(constant),
            None => Encoding::Immediate(Word::UNBOUND),
        });
    }
    data
}

/// Bytes with addresses among them. Both targets are little-endian.
#[derive(Default)]
pub(crate) struct Data {
    pub(crate) bytes: Vec<u8>,
    pub(crate) links: Vec<Relocation>,
}

impl Data {
    fn word(&mut self, word: u64) {
        self.bytes.extend(word.to_le_bytes());
    }

    fn half(&mut self, half: u32) {
        self.bytes.extend(half.to_le_bytes());
    }

    fn span(&mut self, span: Span) {
        self.half(span.start);
        self.half(span.length);
    }

    fn address(&mut self, target: Symbol, offset: usize) {
        self.links.push(Relocation {
            offset: self.bytes.len() as u32,
            kind: Reloc::Abs8,
            target,
            addend: offset as i64,
        });
        self.word(0);
    }

    fn table(&mut self, target: Symbol, offset: usize, length: usize) {
        self.address(target, offset);
        self.word(length as u64);
    }

    fn value(&mut self, encoding: Encoding) {
        match encoding {
            Encoding::Immediate(value) => self.word(value.bits()),
            Encoding::Static(offset) => self.address(Symbol::Statics, offset),
        }
    }

    fn align(&mut self, alignment: usize) {
        (self.bytes).resize(self.bytes.len().next_multiple_of(alignment), 0);
    }
}
