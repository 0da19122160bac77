//! DWARF for debuggers and profilers: the line table, the functions, their inlined calls and frames.
//!
//! The whole program is one compilation unit. Its paths are as the user gave them, and its directory
//! is `.`, so the object file does not depend on where it was built.

mod frames;
mod sections;

use std::collections::BTreeMap;

use cranelift_object::object::write::{Object, SymbolId};
use gimli::write::{
    Address, AttributeValue, DwarfUnit, FileId, LineProgram, LineString, Range, RangeList,
    UnitEntryId,
};
use gimli::{DwAt, DwTag, Encoding, Format, LineEncoding};
use hrac_ir::{Function, Inlining, Module, Name, Site};
use rustc_hash::FxHashMap;

use crate::machine::Code;
use crate::symbol::Symbol;

const ENCODING: Encoding = Encoding {
    format: Format::Dwarf32,
    version: 4,
    address_size: 8,
};

/// Describes `codes`, which `object` defines as `symbols`, in that order and in one section.
pub(crate) fn add(
    object: &mut Object,
    module: &Module,
    codes: &[Code],
    symbols: &[SymbolId],
) -> Result<(), Box<dyn std::error::Error>> {
    let mut positions = module.sites.values().flat_map(|site| &site.position);
    let (Some(first), Some(&start)) = (positions.next(), symbols.first()) else {
        return Ok(());
    };
    let mut unit = Unit::new(module, &first.file);
    let mut end = 0;
    let mut extents = Vec::new();
    for (code, &symbol) in codes.iter().zip(symbols) {
        let offset = object.symbol(symbol).value - object.symbol(start).value;
        if let Symbol::Function(func) = code.symbol {
            unit.function(&module.functions[func], code, offset);
        }
        end = offset + code.bytes.len() as u64;
        extents.push((offset, code.bytes.len() as u32));
    }
    unit.set_extent(unit.dwarf.unit.root(), 0, end);
    let frames = frames::table(object.architecture(), &extents);
    sections::write(&mut unit.dwarf, &frames, object, start)
}

struct Unit<'a> {
    module: &'a Module,
    dwarf: DwarfUnit,
    files: FxHashMap<Name, FileId>,
    /// The entry that the inlined copies of each procedure refer to.
    abstract_instances: FxHashMap<Name, UnitEntryId>,
}

impl<'a> Unit<'a> {
    fn new(module: &'a Module, file: &str) -> Unit<'a> {
        let mut dwarf = DwarfUnit::new(ENCODING);
        let [directory, source] = [".", file].map(|it| LineString::String(text(it)));
        dwarf.unit.line_program = LineProgram::new(
            ENCODING,
            LineEncoding::default(),
            directory,
            None,
            source,
            None,
        );
        let root = dwarf.unit.root();
        let root = dwarf.unit.get_mut(root);
        root.set(gimli::DW_AT_producer, AttributeValue::String(text("hrac")));
        // DWARF has no code for Scheme, and debuggers assume least of C.
        root.set(
            gimli::DW_AT_language,
            AttributeValue::Language(gimli::DW_LANG_C),
        );
        root.set(gimli::DW_AT_name, AttributeValue::String(text(file)));
        root.set(gimli::DW_AT_comp_dir, AttributeValue::String(text(".")));
        Unit {
            module,
            dwarf,
            files: FxHashMap::default(),
            abstract_instances: FxHashMap::default(),
        }
    }

    fn function(&mut self, function: &Function, code: &Code, offset: u64) {
        let module = self.module;
        let has_position = |site: Site| module.sites[site].position.is_some();
        if !has_position(function.site) && !code.sites.iter().any(|run| has_position(run.1)) {
            return;
        }
        self.lines(function, code, offset);
        let entry = self.subprogram(&function.name);
        self.set_extent(entry, offset, code.bytes.len() as u64);
        self.inlined_calls(entry, code, offset);
    }

    fn lines(&mut self, function: &Function, code: &Code, offset: u64) {
        self.dwarf
            .unit
            .line_program
            .begin_sequence(Some(address(offset)));
        let runs = code.sites.iter().map(|(range, site)| (range.start, *site));
        for (start, site) in [(0, function.site)].into_iter().chain(runs) {
            let position = self.module.sites[site].position.as_ref();
            let file = position.map(|position| self.file(&position.file));
            let lines = &mut self.dwarf.unit.line_program;
            let row = lines.row();
            row.address_offset = start.into();
            row.file = file.unwrap_or(row.file);
            // Line zero is code that has no line: that of the library.
            (row.line, row.column) =
                position.map_or((0, 0), |at| (at.line.into(), at.column.into()));
            lines.generate_row();
        }
        let size = code.bytes.len() as u64;
        self.dwarf.unit.line_program.end_sequence(size);
    }

    /// Without these entries, a breakpoint would stop in only one copy of an inlined line.
    fn inlined_calls(&mut self, function: UnitEntryId, code: &Code, offset: u64) {
        // A call's site comes before those of the calls in its body, so parents come first.
        let mut calls = BTreeMap::<(Site, &Name), Vec<Range>>::new();
        for (range, site) in &code.sites {
            let [begin, end] = [range.start, range.end].map(|it| offset + u64::from(it));
            for Inlining { procedure, call } in self.module.inlined_calls(*site) {
                let ranges = calls.entry((*call, procedure)).or_default();
                match ranges.last_mut() {
                    Some(Range::OffsetPair { end: last, .. }) if *last == begin => *last = end,
                    _ => ranges.push(Range::OffsetPair { begin, end }),
                }
            }
        }
        let mut entries = FxHashMap::default();
        for ((call, procedure), ranges) in calls {
            let outer = self.module.inlinings.get(&call);
            let parent = outer.map_or(function, |it| entries[&(it.call, &it.procedure)]);
            let origin = self.abstract_instance(procedure);
            let ranges = self.dwarf.unit.ranges.add(RangeList(ranges));
            let mut attributes = vec![
                (
                    gimli::DW_AT_abstract_origin,
                    AttributeValue::UnitRef(origin),
                ),
                (gimli::DW_AT_ranges, AttributeValue::RangeListRef(ranges)),
            ];
            if let Some(at) = &self.module.sites[call].position {
                let file = AttributeValue::FileIndex(Some(self.file(&at.file)));
                attributes.push((gimli::DW_AT_call_file, file));
                attributes.push((
                    gimli::DW_AT_call_line,
                    AttributeValue::Udata(at.line.into()),
                ));
            }
            let entry = self.entry(parent, gimli::DW_TAG_inlined_subroutine, attributes);
            entries.insert((call, procedure), entry);
        }
    }

    fn abstract_instance(&mut self, procedure: &Name) -> UnitEntryId {
        if let Some(&entry) = self.abstract_instances.get(procedure) {
            return entry;
        }
        let entry = self.subprogram(procedure);
        let inlined = AttributeValue::Inline(gimli::DW_INL_inlined);
        self.dwarf
            .unit
            .get_mut(entry)
            .set(gimli::DW_AT_inline, inlined);
        self.abstract_instances.insert(procedure.clone(), entry);
        entry
    }

    fn subprogram(&mut self, name: &str) -> UnitEntryId {
        let name = (gimli::DW_AT_name, AttributeValue::String(text(name)));
        self.entry(self.dwarf.unit.root(), gimli::DW_TAG_subprogram, vec![name])
    }

    fn entry(
        &mut self,
        parent: UnitEntryId,
        tag: DwTag,
        attributes: Vec<(DwAt, AttributeValue)>,
    ) -> UnitEntryId {
        let entry = self.dwarf.unit.add(parent, tag);
        for (name, value) in attributes {
            self.dwarf.unit.get_mut(entry).set(name, value);
        }
        entry
    }

    fn set_extent(&mut self, entry: UnitEntryId, offset: u64, size: u64) {
        let entry = self.dwarf.unit.get_mut(entry);
        entry.set(
            gimli::DW_AT_low_pc,
            AttributeValue::Address(address(offset)),
        );
        entry.set(gimli::DW_AT_high_pc, AttributeValue::Udata(size));
    }

    fn file(&mut self, path: &Name) -> FileId {
        let lines = &mut self.dwarf.unit.line_program;
        *self.files.entry(path.clone()).or_insert_with(|| {
            lines.add_file(
                LineString::String(text(path)),
                lines.default_directory(),
                None,
            )
        })
    }
}

/// The address that is `offset` past the first function, which is the only symbol that is used.
fn address(offset: u64) -> Address {
    Address::Symbol {
        symbol: 0,
        addend: offset as i64,
    }
}

/// A string ends at a zero byte, and a list of them at an empty one.
fn text(name: &str) -> Vec<u8> {
    match name {
        "" => b"?".into(),
        _ => name.replace(char::is_control, "?").into(),
    }
}
