//! The table of open files.
//!
//! A file is closed when the object that owns its handle is collected. That happens sooner with the
//! pass than without, so what reaches a file must not depend on when a buffer is written out. The
//! table therefore acts as if there were no output buffers: before a file is opened, read or
//! written through one handle, what any other handle has buffered for it is flushed.

mod descriptor;
mod sink;
mod source;

use std::cell::LazyCell;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::fd::{FromRawFd, RawFd};

pub(crate) use descriptor::{Descriptor, reserve_standard_descriptors};
pub(crate) use sink::{Buffering, Sink};
pub(crate) use source::{Element, Source};

use crate::weak::{self, Weak};
use hrac_abi::layout::Value;
use hrac_gc::WeakTable;

use descriptor::Identity;

/// The number of a file's descriptor.
pub(crate) type Handle = usize;

pub(crate) const STANDARD_INPUT: Handle = 0;
pub(crate) const STANDARD_OUTPUT: Handle = 1;
pub(crate) const STANDARD_ERROR: Handle = 2;

/// About how many bytes are read or written at a time.
pub(crate) const BUFFER_SIZE: usize = 32 << 10;

static FILES: Weak<Files> = weak::table();

pub(crate) struct Files {
    /// By handle.
    open: Vec<Option<OpenFile>>,
    count: usize,
    /// The first failure to flush a dropped file. It is reported when the program ends.
    unreported: Option<io::Error>,
}

struct OpenFile {
    descriptor: Descriptor,
    direction: Direction,
    identity: Option<Identity>,
    /// Whether the same file has been open through another handle too.
    is_shared: bool,
    owner: Option<Value>,
}

enum Direction {
    Input(Source),
    Output(Sink),
}

/// Lends the table to `action`, which must not allocate in the heap, since that may sweep it.
#[inline]
pub(crate) fn with<R>(action: impl FnOnce(&mut Files) -> R) -> R {
    action(&mut FILES.borrow_mut())
}

/// The table, if the program has used it, even in the midst of a use.
///
/// # Safety
///
/// The process must end without going back to that use.
pub(crate) unsafe fn seize() -> Option<&'static mut Files> {
    // SAFETY: the caller says so.
    LazyCell::get(&FILES).map(|files| unsafe { hrac_gc::seize(files) })
}

/// Whether writing failed because a standard stream is a pipe that nobody reads any more.
pub(crate) fn is_broken_standard_pipe(handle: Handle, error: &io::Error) -> bool {
    handle <= STANDARD_ERROR && error.kind() == ErrorKind::BrokenPipe
}

/// Why a call of the system failed, without the number that Rust adds.
pub(crate) fn reason(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error").unwrap_or(text.len()));
    text.make_ascii_lowercase();
    text
}

impl Default for Files {
    /// The standard streams.
    fn default() -> Files {
        let [input, output, error] =
            [STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR].map(Descriptor::standard);
        let buffering = if output.is_terminal() {
            Buffering::Lines
        } else {
            Buffering::Blocks
        };
        let mut files = Files {
            open: Vec::new(),
            count: 0,
            unreported: None,
        };
        files.add(input, Direction::Input(Source::new()));
        files.add(output, Direction::Output(Sink::new(buffering)));
        files.add(error, Direction::Output(Sink::new(Buffering::None)));
        files
    }
}

impl WeakTable for Files {
    /// Flushes and closes each file whose owner has died.
    fn sweep_recent(&mut self, survives: &dyn Fn(Value) -> bool) {
        for handle in 0..self.open.len() {
            let owner = self.get(handle).and_then(|file| file.owner);
            if owner.is_some_and(|owner| !survives(owner)) {
                let failure = self.flush(handle).err();
                self.unreported = self.unreported.take().or(failure);
                self.close(handle);
            }
        }
    }
}

impl Files {
    /// How many files are open.
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn add_input(&mut self, file: File) -> io::Result<Handle> {
        if file.metadata()?.is_dir() {
            return Err(ErrorKind::IsADirectory.into());
        }
        let source = Direction::Input(Source::new());
        Ok(self.add(Descriptor::new(file), source).handle())
    }

    /// Also empties the file.
    pub(crate) fn add_output(&mut self, file: File) -> io::Result<Handle> {
        let sink = Direction::Output(Sink::new(Buffering::Blocks));
        // Adding it flushes the earlier handles, whose bytes must go with the rest.
        let descriptor = self.add(Descriptor::new(file), sink);
        let handle = descriptor.handle();
        descriptor.truncate().inspect_err(|_| self.close(handle))?;
        Ok(handle)
    }

    /// Adds a descriptor for input, or for `output` that is so buffered. It says whether that has
    /// worked, which it has not if the descriptor is a file's of this table. A standard stream is shared.
    ///
    /// # Safety
    ///
    /// The descriptor must be open, and nothing else may close it.
    pub(crate) unsafe fn adopt(&mut self, handle: Handle, output: Option<Buffering>) -> bool {
        if self.get(handle).is_some() {
            return handle <= STANDARD_ERROR;
        }
        let direction = match output {
            Some(buffering) => Direction::Output(Sink::new(buffering)),
            None => Direction::Input(Source::new()),
        };
        // SAFETY: the caller says so.
        let file = unsafe { File::from_raw_fd(handle as RawFd) };
        self.add(Descriptor::new(file), direction);
        true
    }

    /// The input of `handle`, and the file to read more from.
    pub(crate) fn source(&mut self, handle: Handle) -> Option<(&mut Source, &mut Descriptor)> {
        self.flush_others(handle);
        let file = self.get(handle)?;
        match &mut file.direction {
            Direction::Input(source) => Some((source, &mut file.descriptor)),
            Direction::Output(_) => None,
        }
    }

    /// The output of `handle`. Before its buffer gets a first byte, call [`Files::flush_others`].
    #[inline]
    pub(crate) fn sink(&mut self, handle: Handle) -> Option<&mut Sink> {
        match &mut self.get(handle)?.direction {
            Direction::Output(sink) => Some(sink),
            Direction::Input(_) => None,
        }
    }

    /// Writes out the buffer of `handle`, if it has one. What cannot be written stays there.
    pub(crate) fn flush(&mut self, handle: Handle) -> io::Result<()> {
        self.get(handle).map_or(Ok(()), OpenFile::flush)
    }

    /// Writes out every buffer, and gives the first failure. A broken pipe on a standard stream does
    /// not count: its reader has read all that it wants.
    pub(crate) fn flush_all(&mut self) -> io::Result<()> {
        let mut first = self.unreported.take();
        for handle in 0..self.open.len() {
            let failure = self.flush(handle).err();
            first = first.or(failure.filter(|error| !is_broken_standard_pipe(handle, error)));
        }
        first.map_or(Ok(()), Err)
    }

    /// Writes out every buffer. What cannot be written stays, so its next write meets the failure.
    pub(crate) fn flush_quietly(&mut self) {
        for file in self.open.iter_mut().flatten() {
            _ = file.flush();
        }
    }

    /// Flushes the other handles of the same file.
    #[inline]
    pub(crate) fn flush_others(&mut self, handle: Handle) {
        if self.get(handle).is_some_and(|file| file.is_shared) {
            self.flush_aliases(handle);
        }
    }

    /// Has the file of `handle` closed once `owner` is collected.
    pub(crate) fn set_owner(&mut self, handle: Handle, owner: Value) {
        if let Some(file) = self.get(handle) {
            file.owner = Some(owner);
        }
    }

    /// Closes a file without flushing it. The standard streams stay open.
    pub(crate) fn close(&mut self, handle: Handle) {
        if handle > STANDARD_ERROR && self.get(handle).is_some() {
            self.open[handle] = None;
            self.count -= 1;
        }
    }

    #[inline]
    fn get(&mut self, handle: Handle) -> Option<&mut OpenFile> {
        self.open.get_mut(handle)?.as_mut()
    }

    fn add(&mut self, descriptor: Descriptor, direction: Direction) -> &Descriptor {
        let handle = descriptor.handle();
        self.open
            .resize_with(self.open.len().max(handle + 1), || None);
        self.open[handle] = Some(OpenFile {
            identity: descriptor.identity(),
            descriptor,
            direction,
            is_shared: false,
            owner: None,
        });
        self.count += 1;
        &self.flush_aliases(handle).descriptor
    }

    /// Flushes the other handles of the same file as `handle`, and notes whether there are any.
    fn flush_aliases(&mut self, handle: Handle) -> &OpenFile {
        let mut file = self.open[handle].take().expect("the handle is open");
        file.is_shared = false;
        for other in self.open.iter_mut().flatten() {
            if other.identity == file.identity {
                (file.is_shared, other.is_shared) = (true, true);
                // A failure leaves the bytes in the buffer, so the other handle meets it itself.
                _ = other.flush();
            }
        }
        self.open[handle].insert(file)
    }
}

impl OpenFile {
    fn flush(&mut self) -> io::Result<()> {
        match &mut self.direction {
            Direction::Output(sink) => sink.flush(&mut self.descriptor),
            Direction::Input(_) => Ok(()),
        }
    }
}
