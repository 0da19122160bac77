//! Buffered output to files and to the standard streams.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Write};

use super::files::{FileTable, reason, standard_stream};
use super::spelling::spell;
use super::{Outcome, character, characters, part, text};
use crate::global::Global;
use crate::layout::Value;
use crate::{atoms, failure, machine};

/// Writes out what every open file has buffered, and gives the first error but a closed pipe.
/// It is for the end of the program only.
pub(crate) fn flush_all() -> io::Result<()> {
    let errors: Vec<_> = with_sinks(|sinks| {
        sinks
            .files()
            .filter_map(|sink| sink.flush().err())
            .collect()
    });
    let error = (errors.into_iter()).find(|error| error.kind() != ErrorKind::BrokenPipe);
    error.map_or(Ok(()), Err)
}

/// Shows what has been written so far, as a prompt should be before the program waits for input.
pub(super) fn flush_standard_output() -> Outcome {
    with_sink(STANDARD_OUTPUT, Sink::flush)
}

const STANDARD_OUTPUT: Value = Value::fixnum(libc::STDOUT_FILENO as i64);
const BUFFER_SIZE: usize = 32 << 10;

static SINKS: Global<Option<FileTable<Sink>>> = Global::new(None);

#[inline]
fn with_sinks<R>(action: impl FnOnce(&mut FileTable<Sink>) -> R) -> R {
    SINKS.with(|sinks| action(sinks.get_or_insert_with(standard_sinks)))
}

#[cold]
fn standard_sinks() -> FileTable<Sink> {
    let output = standard_stream(libc::STDOUT_FILENO);
    let pace = if output.is_terminal() {
        Pace::Lines
    } else {
        Pace::Blocks
    };
    let error = Sink::new(standard_stream(libc::STDERR_FILENO), Pace::AtOnce);
    FileTable::new([None, Some(Sink::new(output, pace)), Some(error)])
}

struct Sink {
    file: File,
    buffer: Vec<u8>,
    pace: Pace,
}

/// When a buffer is written out.
#[derive(Clone, Copy, PartialEq)]
enum Pace {
    Blocks,
    Lines,
    /// After each operation, and after standard output, so that the two streams stay in order.
    AtOnce,
}

impl Sink {
    fn new(file: File, pace: Pace) -> Sink {
        let buffer = Vec::new();
        Sink { file, buffer, pace }
    }

    #[inline]
    fn push(&mut self, character: char) {
        if character.is_ascii() {
            self.buffer.push(character as u8);
        } else {
            self.buffer
                .extend(character.encode_utf8(&mut [0; 4]).bytes());
        }
    }

    /// Adds a character if that takes no encoding, no more room and no flush.
    #[inline]
    fn try_push(&mut self, character: char) -> bool {
        let length = self.buffer.len();
        let has_room = length != self.buffer.capacity() && length < BUFFER_SIZE;
        let is_simple = has_room && character.is_ascii() && self.pace == Pace::Blocks;
        if is_simple {
            self.buffer.push(character as u8);
        }
        is_simple
    }

    fn push_all(&mut self, characters: &[char]) {
        // Both loops of the common case are simple enough to be vectorised.
        let all_bits = (characters.iter()).fold(0, |bits, &character| bits | character as u32);
        if all_bits < 0x80 {
            (self.buffer).extend(characters.iter().map(|&character| character as u8));
        } else {
            characters
                .iter()
                .for_each(|&character| self.push(character));
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        let written = self.file.write_all(&self.buffer);
        self.buffer.clear();
        written
    }
}

/// Lets `fill` add to the buffer of a file, and writes that out if it is due.
#[inline]
fn write(handle: Value, fill: impl FnOnce(&mut Sink)) -> Outcome {
    let (pace, old_length, length) = with_sinks(|sinks| -> Outcome<_> {
        let sink = sinks.get(handle)?;
        let old_length = sink.buffer.len();
        fill(sink);
        Ok((sink.pace, old_length, sink.buffer.len()))
    })?;
    match pace {
        Pace::AtOnce => flush_standard_output().and(with_sink(handle, Sink::flush)),
        _ if length >= BUFFER_SIZE => with_sink(handle, Sink::flush),
        Pace::Lines => with_sink(handle, |sink| {
            let has_line = sink.buffer[old_length..].contains(&b'\n');
            if has_line { sink.flush() } else { Ok(()) }
        }),
        Pace::Blocks => Ok(Value::UNSPECIFIED),
    }
}

#[inline(never)]
fn with_sink(handle: Value, action: impl FnOnce(&mut Sink) -> io::Result<()>) -> Outcome {
    match with_sinks(|sinks| sinks.get(handle).map(action))? {
        Ok(()) => Ok(Value::UNSPECIFIED),
        // Whoever closes a pipe has read all that they want.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => machine::exit(0),
        Err(error) => Err(format!("cannot write: {}", reason(&error))),
    }
}

#[unsafe(no_mangle)]
extern "C" fn hrac_open_output(path: Value) -> Value {
    let sink = File::create(text(path)).map(|file| Sink::new(file, Pace::Blocks));
    let handle = with_sinks(|sinks| sinks.add(sink));
    handle.unwrap_or_else(|why| atoms::string(&why))
}

/// Programs write whole files this way, so the common case makes no call.
#[unsafe(no_mangle)]
extern "C" fn hrac_write_char(handle: Value, value: Value) -> Value {
    let character = character(value);
    let is_done = SINKS.with(|sinks| {
        let sink = sinks.as_mut().and_then(|sinks| sinks.find(handle));
        sink.is_some_and(|sink| sink.try_push(character))
    });
    if is_done {
        Value::UNSPECIFIED
    } else {
        write_any_char(handle, character)
    }
}

#[cold]
#[inline(never)]
fn write_any_char(handle: Value, character: char) -> Value {
    write(handle, |sink| sink.push(character)).unwrap_or_else(failure::native)
}

fallible! {
    fn hrac_write_byte(handle, byte) {
        write(handle, |sink| sink.buffer.push(byte.as_fixnum().unwrap_or_default() as u8))
    }

    fn hrac_write_slice(handle, sequence, start, end) {
        if let Some(bytes) = sequence.as_bytevector() {
            for chunk in part(bytes, start, end)?.chunks(BUFFER_SIZE) {
                write(handle, |sink| sink.buffer.extend_from_slice(chunk))?;
            }
        } else {
            for chunk in part(characters(&sequence), start, end)?.chunks(BUFFER_SIZE) {
                write(handle, |sink| sink.push_all(chunk))?;
            }
        }
        Ok(Value::UNSPECIFIED)
    }

    fn hrac_write_atom(handle, value, as_datum) {
        match value.as_string() {
            Some(characters) if as_datum == Value::FALSE => {
                write(handle, |sink| sink.push_all(characters))
            }
            _ => {
                let text = spell(value, as_datum != Value::FALSE);
                write(handle, |sink| sink.buffer.extend_from_slice(text.as_bytes()))
            }
        }
    }

    fn hrac_flush_output(handle) {
        with_sink(handle, Sink::flush)
    }

    fn hrac_close_output(handle) {
        let flushed = with_sink(handle, Sink::flush);
        with_sinks(|sinks| sinks.remove(handle));
        flushed
    }
}
