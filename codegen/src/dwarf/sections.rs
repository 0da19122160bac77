//! Puts DWARF in an object file, with its relocations.

use cranelift_object::object::write::{self, Object, SymbolId};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind, SectionKind};
use gimli::LittleEndian;
use gimli::write::{
    DwarfUnit, EndianVec, FrameTable, RelocateWriter, Relocation, RelocationTarget, Sections,
};
use rustc_hash::FxHashMap;

/// Every address in `dwarf` and `frames` is relative to the symbol `base`.
pub(super) fn write(
    dwarf: &mut DwarfUnit,
    frames: &FrameTable,
    object: &mut Object,
    base: SymbolId,
) -> Result<(), Box<dyn std::error::Error>> {
    let mut sections = Sections::new(Section {
        bytes: EndianVec::new(LittleEndian),
        relocations: Vec::new(),
    });
    dwarf.write(&mut sections)?;
    frames.write_debug_frame(&mut sections.debug_frame)?;
    let mut added = FxHashMap::default();
    sections.for_each(|id, section| {
        if !section.bytes.slice().is_empty() {
            let new = object.add_section(Vec::new(), id.name().into(), SectionKind::Debug);
            object.append_section_data(new, section.bytes.slice(), 1);
            added.insert(id, new);
        }
        Ok::<_, write::Error>(())
    })?;
    Ok(sections.for_each(|id, section| {
        section.relocations.iter().try_for_each(|relocation| {
            let relocation = write::Relocation {
                offset: relocation.offset as u64,
                symbol: match relocation.target {
                    RelocationTarget::Symbol(_) => base,
                    RelocationTarget::Section(target) => object.section_symbol(added[&target]),
                },
                addend: relocation.addend,
                flags: RelocationFlags::Generic {
                    kind: RelocationKind::Absolute,
                    encoding: RelocationEncoding::Generic,
                    size: relocation.size * 8,
                },
            };
            object.add_relocation(added[&id], relocation)
        })
    })?)
}

#[derive(Clone)]
struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}
