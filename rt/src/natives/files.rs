//! What input and output share: tables of open files, and operations on files by name.

use std::fs::File;
use std::io;
use std::os::fd::{FromRawFd, RawFd};
use std::path::Path;

use super::{Outcome, as_index, index, text};
use crate::atoms;
use crate::layout::Value;

/// Open files by handle. The handle of a standard stream is its file descriptor.
pub(super) struct FileTable<T> {
    slots: Vec<Option<T>>,
}

/// How many handles belong to the standard streams, even when those are closed.
const STANDARD_STREAMS: usize = 3;

impl<T> FileTable<T> {
    pub(super) fn new(standard_streams: [Option<T>; STANDARD_STREAMS]) -> FileTable<T> {
        let slots = standard_streams.into();
        FileTable { slots }
    }

    /// The handle of a file that has been opened, or why it has not.
    pub(super) fn add(&mut self, opened: io::Result<T>) -> Outcome {
        let file = opened.map_err(|error| format!("cannot open the file: {}:", reason(&error)))?;
        let free = (STANDARD_STREAMS..self.slots.len()).find(|&slot| self.slots[slot].is_none());
        let handle = free.unwrap_or_else(|| {
            self.slots.push(None);
            self.slots.len() - 1
        });
        self.slots[handle] = Some(file);
        Ok(index(handle))
    }

    #[inline]
    pub(super) fn find(&mut self, handle: Value) -> Option<&mut T> {
        self.slots.get_mut(as_index(handle)?)?.as_mut()
    }

    pub(super) fn get(&mut self, handle: Value) -> Outcome<&mut T> {
        self.find(handle).ok_or_else(|| "the port is closed".into())
    }

    /// Takes a file out of the table. The standard streams stay, for the reports of errors.
    pub(super) fn remove(&mut self, handle: Value) {
        let handle = as_index(handle).filter(|&handle| handle >= STANDARD_STREAMS);
        if let Some(slot) = handle.and_then(|handle| self.slots.get_mut(handle)) {
            *slot = None;
        }
    }

    pub(super) fn files(&mut self) -> impl Iterator<Item = &mut T> {
        self.slots.iter_mut().flatten()
    }
}

/// A standard stream, for a table that is never dropped.
pub(super) fn standard_stream(descriptor: RawFd) -> File {
    // SAFETY: a table never removes a standard stream, so this file never closes its descriptor.
    unsafe { File::from_raw_fd(descriptor) }
}

/// Why a call of the system failed, without the number that Rust adds.
pub(super) fn reason(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text.make_ascii_lowercase();
    text
}

#[unsafe(no_mangle)]
extern "C" fn hrac_file_exists(path: Value) -> Value {
    Value::boolean(Path::new(&text(path)).exists())
}

#[unsafe(no_mangle)]
extern "C" fn hrac_delete_file(path: Value) -> Value {
    match std::fs::remove_file(text(path)) {
        Ok(()) => Value::UNSPECIFIED,
        Err(error) => atoms::string(&format!("cannot delete the file: {}:", reason(&error))),
    }
}
