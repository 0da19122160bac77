//! Input from files and from the standard stream, a buffer at a time.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::os::fd::AsRawFd;

use super::files::{FileTable, reason, standard_stream};
use super::output::flush_standard_output;
use super::{index, text};
use crate::atoms;
use crate::global::Global;
use crate::layout::Value;

const STANDARD_INPUT: Value = Value::fixnum(libc::STDIN_FILENO as i64);
const READ_SIZE: usize = 32 << 10;

fn with_sources<R>(action: impl FnOnce(&mut FileTable<Source<File>>) -> R) -> R {
    static SOURCES: Global<Option<FileTable<Source<File>>>> = Global::new(None);
    let input = || Source::new(standard_stream(libc::STDIN_FILENO));
    let standard = || FileTable::new([Some(input()), None, None]);
    SOURCES.with(|sources| action(sources.get_or_insert_with(standard)))
}

struct Source<R> {
    reader: R,
    /// What has been read, of which the program has had the first `taken` bytes.
    bytes: Vec<u8>,
    taken: usize,
}

impl<R: Read> Source<R> {
    fn new(reader: R) -> Source<R> {
        let (bytes, taken) = (Vec::new(), 0);
        Source {
            reader,
            bytes,
            taken,
        }
    }

    fn pending(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }

    /// Adds to the pending bytes, and tells whether there were more.
    fn read_more(&mut self) -> io::Result<bool> {
        self.bytes.drain(..self.taken);
        self.taken = 0;
        let kept = self.bytes.len();
        self.bytes.resize(kept + READ_SIZE, 0);
        let read = loop {
            match self.reader.read(&mut self.bytes[kept..]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                read => break read,
            }
        };
        self.bytes.truncate(kept + read.as_ref().unwrap_or(&0));
        Ok(read? > 0)
    }

    /// Fills the start of `buffer`, and gives the count: zero only at the end of the file.
    fn fill_bytes(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pending().is_empty() {
            self.read_more()?;
        }
        let count = self.pending().read(buffer)?;
        self.taken += count;
        Ok(count)
    }

    /// As [`Source::fill_bytes`], from UTF-8. What is malformed becomes U+FFFD.
    fn fill_characters(&mut self, buffer: &mut [char]) -> io::Result<usize> {
        const LONGEST_CHARACTER: usize = 4;
        loop {
            let window = buffer.len().max(LONGEST_CHARACTER);
            let pending = &self.pending()[..window.min(self.pending().len())];
            let malformed = match str::from_utf8(pending) {
                Ok("") => None,
                Err(error) if error.valid_up_to() == 0 => error.error_len(),
                _ => {
                    let (bytes, count) = decode_prefix(pending, buffer);
                    self.taken += bytes;
                    return Ok(count);
                }
            };
            if malformed.is_none() && self.read_more()? {
                continue;
            }
            let skipped = malformed.unwrap_or(self.pending().len());
            self.taken += skipped;
            let slot = buffer.first_mut().filter(|_| skipped > 0);
            return Ok(slot
                .map(|slot| *slot = char::REPLACEMENT_CHARACTER)
                .map_or(0, |()| 1));
        }
    }
}

/// Decodes well-formed bytes while there is room. Gives the counts of bytes and of characters.
fn decode_prefix(bytes: &[u8], buffer: &mut [char]) -> (usize, usize) {
    if bytes.is_ascii() {
        let count = bytes.len().min(buffer.len());
        (buffer.iter_mut().zip(bytes)).for_each(|(slot, &byte)| *slot = char::from(byte));
        return (count, count);
    }
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    (buffer.iter_mut().zip(valid.chars())).fold((0, 0), |(bytes, count), (slot, character)| {
        *slot = character;
        (bytes + character.len_utf8(), count + 1)
    })
}

#[unsafe(no_mangle)]
extern "C" fn hrac_open_input(path: Value) -> Value {
    let source = File::open(text(path)).and_then(|file| match file.metadata()?.is_dir() {
        true => Err(ErrorKind::IsADirectory.into()),
        false => Ok(Source::new(file)),
    });
    let handle = with_sources(|sources| sources.add(source));
    handle.unwrap_or_else(|why| atoms::string(&why))
}

#[unsafe(no_mangle)]
extern "C" fn hrac_close_input(handle: Value) {
    with_sources(|sources| sources.remove(handle));
}

fallible! {
    fn hrac_fill_buffer(handle, buffer) {
        if handle == STANDARD_INPUT {
            flush_standard_output()?;
        }
        let mut buffer = buffer;
        let count = with_sources(|sources| {
            sources.get(handle).map(|source| match buffer.as_string_mut() {
                Some(characters) => source.fill_characters(characters),
                None => source.fill_bytes(buffer.as_bytevector_mut().unwrap_or_default()),
            })
        })?;
        count.map(index).map_err(|error| format!("cannot read: {}", reason(&error)))
    }

    fn hrac_input_ready(handle) {
        with_sources(|sources| sources.get(handle).map(|source| is_ready(source)))
    }
}

fn is_ready(source: &Source<File>) -> Value {
    let mut request = libc::pollfd {
        fd: source.reader.as_raw_fd(),
        events: libc::POLLIN,
        revents: 0,
    };
    // SAFETY: the pointer is to one request.
    Value::boolean(!source.pending().is_empty() || unsafe { libc::poll(&mut request, 1, 0) } > 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decoding_does_not_depend_on_how_the_bytes_arrive() {
        let bytes = b"a\xce\xbb\xf0\x9f\x98\x80\xffz\xe2\x82y\xe2\x82";
        for split in 0..=bytes.len() {
            for room in 1..8 {
                let (front, back) = bytes.split_at(split);
                let mut source = Source::new(front.chain(back));
                let (mut buffer, mut text) = (vec![' '; room], String::new());
                while let count @ 1.. = source.fill_characters(&mut buffer).unwrap() {
                    text.extend(&buffer[..count]);
                }
                assert_eq!(text, String::from_utf8_lossy(bytes));
            }
        }
    }
}
