//! Takes the DWARF, the bitcode and the backtraces of Rust's standard library out of a runtime.
//!
//! The DWARF would triple the size of an executable, and the linker's `--strip-debug` would take the
//! program's own with it. The two are also most of the archive, which every link writes to a file.

use std::collections::HashMap;

use object::read::archive::{ArchiveFile, ArchiveKind};
use object::read::elf::{FileHeader, SectionHeader};
use object::{LittleEndian, archive, bytes_of, bytes_of_slice, elf};

use crate::Result;

/// How the names of the sections of DWARF and of bitcode start.
const UNUSED: [&str; 3] = [".debug_", ".rela.debug_", ".llvmbc"];

/// A part of the name of the function that prints Rust's own backtraces. The runtime's panic hook and
/// allocator keep it from ever running, but the linker cannot know that. Without its relocations it
/// leads nowhere, and each program is spared 200 KB that read DWARF.
const BACKTRACE_PRINTER: &[u8] = b"DisplayBacktrace";

const HEADER_SIZE: usize = size_of::<archive::Header>();

/// A GNU archive, with each member stripped.
pub(crate) fn archive(original: &[u8]) -> Result<Vec<u8>> {
    let file = ArchiveFile::parse(original)?;
    if file.kind() != ArchiveKind::Gnu {
        return Err("the runtime is not a GNU archive".into());
    }
    let mut stripped = Vec::new();
    let mut new_offsets = HashMap::new();
    for member in file.members() {
        let member = member?;
        let offset = member.file_range().0 as usize - HEADER_SIZE;
        if stripped.is_empty() {
            // The index of symbols and the table of long names come before the first member.
            stripped.extend(&original[..offset]);
        }
        new_offsets.insert(offset as u32, stripped.len() as u32);
        let contents = object_file(member.data(original)?)?;
        let mut header = *member.header().ok_or("a member has no header")?;
        header.size = format!("{:<10}", contents.len()).as_bytes().try_into()?;
        stripped.extend(bytes_of(&header));
        stripped.extend(contents);
    }
    // The index starts with a count, and then has the offset of the member of each symbol.
    let (words, _) = stripped[archive::MAGIC.len() + HEADER_SIZE..].as_chunks_mut();
    let count = u32::from_be_bytes(words[0]) as usize;
    for offset in &mut words[1..=count] {
        *offset = new_offsets[&u32::from_be_bytes(*offset)].to_be_bytes();
    }
    Ok(stripped)
}

/// The unused sections stay, but empty, so that no section changes its number. The result has an
/// even length, as a member of an archive must.
fn object_file(original: &[u8]) -> Result<Vec<u8>> {
    let endian = LittleEndian;
    let mut header = *elf::FileHeader64::<LittleEndian>::parse(original)?;
    let table = header.sections(endian, original)?;
    let mut sections = Vec::from_iter(table.iter().copied());
    let mut stripped = bytes_of(&header).to_vec();
    for section in &mut sections {
        let name = table.section_name(endian, section)?;
        if is_unused(name) {
            let flags = section.sh_flags(endian) | u64::from(elf::SHF_EXCLUDE);
            section.sh_flags.set(endian, flags);
            section.sh_size.set(endian, 0);
        }
        let contents = section.data(endian, original)?;
        section
            .sh_offset
            .set(endian, append(&mut stripped, contents));
    }
    header
        .e_shoff
        .set(endian, append(&mut stripped, bytes_of_slice(&sections)));
    stripped[..size_of_val(&header)].copy_from_slice(bytes_of(&header));
    Ok(stripped)
}

fn is_unused(section: &[u8]) -> bool {
    let mut parts = section.windows(BACKTRACE_PRINTER.len());
    UNUSED.iter().any(|it| section.starts_with(it.as_bytes()))
        || section.starts_with(b".rela.text.") && parts.any(|it| it == BACKTRACE_PRINTER)
}

/// Adds `contents` at the next multiple of eight, which suits every table of ELF, and gives that.
fn append(file: &mut Vec<u8>, contents: &[u8]) -> u64 {
    let offset = file.len().next_multiple_of(8);
    file.resize(offset, 0);
    file.extend(contents);
    offset as u64
}
