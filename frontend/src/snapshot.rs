//! All the text that a program's expansion reads, so that it can be repeated anywhere.
//!
//! A program that calls `eval` carries its snapshot. Expanding that again gives the expander in the
//! program the macros and the variables that the compiler had.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use crate::decode::Text;

/// The name and the text of each file of `lib/`.
const LIBRARY: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

pub(crate) type Entry = (PathBuf, Text);

pub(crate) struct Snapshot {
    /// The files of the standard library.
    pub(crate) library: Vec<Entry>,
    pub(crate) program: Entry,
    /// The files that the program includes or imports. Without them, they are read from the disk.
    pub(crate) others: Option<Vec<Entry>>,
}

impl Snapshot {
    /// What is known before a program is first expanded.
    pub(crate) fn new(path: &Path, text: Text) -> Snapshot {
        let entry = |&(name, content): &(&str, &'static str)| {
            let (content, lossy) = (content.into(), false);
            (Path::new("lib").join(name), Text { content, lossy })
        };
        Snapshot {
            library: LIBRARY.iter().map(entry).collect(),
            program: (path.to_owned(), text),
            others: None,
        }
    }

    /// The number of library files, and then each path and each text after its length.
    pub(crate) fn to_bytes(&self) -> Vec<u8> {
        let number = |count: usize| (count as u32).to_le_bytes();
        let mut bytes = number(self.library.len()).to_vec();
        let others = self.others.iter().flatten();
        for (path, text) in self.library.iter().chain([&self.program]).chain(others) {
            for part in [path.as_os_str().as_bytes(), text.content.as_bytes()] {
                bytes.extend(number(part.len()));
                bytes.extend(part);
            }
        }
        bytes
    }

    pub(crate) fn from_bytes(mut bytes: &[u8]) -> Option<Snapshot> {
        let library_count = take_number(&mut bytes)?;
        let mut entries = Vec::new();
        while !bytes.is_empty() {
            let path = OsStr::from_bytes(take_part(&mut bytes)?).into();
            let content = str::from_utf8(take_part(&mut bytes)?).ok()?.to_owned();
            let (content, lossy) = (content.into(), false);
            entries.push((path, Text { content, lossy }));
        }
        let mut entries = entries.into_iter();
        Some(Snapshot {
            library: entries.by_ref().take(library_count).collect(),
            program: entries.next()?,
            others: Some(entries.collect()),
        })
    }
}

fn take_number(bytes: &mut &[u8]) -> Option<usize> {
    let number = bytes.split_off(..size_of::<u32>())?.try_into().ok()?;
    Some(u32::from_le_bytes(number) as usize)
}

fn take_part<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let length = take_number(bytes)?;
    bytes.split_off(..length)
}
