//! The bytes of a piece of data, and the addresses among them that the linker fills in.

use cranelift_codegen::binemit::Reloc;
use hrac_abi::Span;
use hrac_abi::layout::Value as Word;

use crate::symbol::Symbol;

/// Bytes with addresses among them. Both targets are little-endian.
#[derive(Default)]
pub(crate) struct Data {
    pub(crate) bytes: Vec<u8>,
    pub(crate) relocations: Vec<Relocation>,
}

impl Data {
    pub(crate) fn word(&mut self, word: u64) {
        self.bytes.extend(word.to_le_bytes());
    }

    pub(crate) fn u32(&mut self, number: u32) {
        self.bytes.extend(number.to_le_bytes());
    }

    pub(crate) fn span(&mut self, span: Span) {
        self.u32(span.start);
        self.u32(span.length);
    }

    pub(crate) fn address(&mut self, target: Symbol, offset: usize) {
        self.relocations.push(Relocation {
            offset: self.bytes.len() as u32,
            kind: Reloc::Abs8,
            target,
            addend: offset as i64,
        });
        self.word(0);
    }

    pub(crate) fn table(&mut self, target: Symbol, offset: usize, length: usize) {
        self.address(target, offset);
        self.word(length as u64);
    }

    pub(crate) fn value(&mut self, encoding: Encoding) {
        match encoding {
            Encoding::Immediate(value) => self.word(value.bits()),
            Encoding::Static(offset) => self.address(Symbol::Statics, offset),
        }
    }

    pub(crate) fn align(&mut self, alignment: usize) {
        let length = self.bytes.len().next_multiple_of(alignment);
        self.bytes.resize(length, 0);
    }
}

/// Where the linker is to put the address of a symbol, in code or in data.
pub(crate) struct Relocation {
    pub(crate) offset: u32,
    pub(crate) kind: Reloc,
    pub(crate) target: Symbol,
    pub(crate) addend: i64,
}

/// The word of a constant.
#[derive(Clone, Copy)]
pub(crate) enum Encoding {
    Immediate(Word),
    /// So many bytes past the start of the statics, the tag included.
    Static(usize),
}
