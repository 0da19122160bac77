//! The program's data: literals, globals, shapes, and the tables that the runtime reads.

mod tables;
mod variables;

use hrac_abi::Text;
use hrac_abi::layout::Value as Word;
use rustc_hash::FxHashSet;

use crate::data::{Data, Encoding};
use crate::emit::OPERAND_BUFFER_BYTES;
use crate::machine::Code;
use crate::program::Program;
use crate::symbol::Symbol;

/// Every piece of data that `codes` need.
pub(crate) fn build(program: &Program, codes: &[Code]) -> Vec<(Symbol, Data)> {
    let statics = program.statics.contents(program.module);
    let mut pieces = Vec::from(tables::build(program, codes, statics.bytes.len()));
    pieces.push((Symbol::Statics, statics));
    pieces.push((Symbol::Globals, globals(program)));
    pieces.push((Symbol::OperandBuffer, zeros(OPERAND_BUFFER_BYTES)));
    pieces.push((Symbol::Coverage, zeros(coverage_size(program))));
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

fn zeros(size: usize) -> Data {
    let mut data = Data::default();
    data.bytes.resize(size, 0);
    data
}

fn coverage_size(program: &Program) -> usize {
    usize::from(program.options.profile) * program.module.sites.len()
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
