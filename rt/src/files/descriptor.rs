//! File descriptors that wait, even if whoever passed them on has made them non-blocking.

use std::fs::File;
use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd, RawFd};
use std::os::unix::fs::MetadataExt;

use libc::{c_int, c_short};

use super::{Handle, STANDARD_ERROR};

/// Dropping one closes it, unless it is a standard stream. Those stay for the reports of errors.
pub(crate) struct Descriptor(ManuallyDrop<File>);

/// The device and the inode of a file.
pub(super) type Identity = (u64, u64);

impl Descriptor {
    pub(super) fn new(file: File) -> Descriptor {
        Descriptor(ManuallyDrop::new(file))
    }

    pub(crate) fn standard(handle: Handle) -> Descriptor {
        // SAFETY: the standard descriptors are open from the start, and are never closed.
        Descriptor::new(unsafe { File::from_raw_fd(handle as RawFd) })
    }

    pub(super) fn handle(&self) -> Handle {
        self.0.as_raw_fd() as Handle
    }

    pub(super) fn identity(&self) -> Option<Identity> {
        let metadata = self.0.metadata().ok()?;
        Some((metadata.dev(), metadata.ino()))
    }

    pub(super) fn is_terminal(&self) -> bool {
        self.0.is_terminal()
    }

    /// Empties a regular file, and leaves any other as it is.
    pub(super) fn truncate(&self) -> io::Result<()> {
        let metadata = self.0.metadata()?;
        if !metadata.is_file() {
            return Ok(());
        }
        if metadata.len() > 0 {
            return self.0.set_len(0);
        }
        // Ext4 starts to write a file out when it is closed, if it has been truncated. That is
        // slow, so an empty one only gets the new time that truncation would give it.
        // SAFETY: a null pointer asks for the present time.
        unsafe { libc::futimens(self.0.as_raw_fd(), std::ptr::null()) };
        Ok(())
    }

    /// Whether a read would not wait.
    pub(crate) fn is_readable(&self) -> bool {
        self.poll(libc::POLLIN, 0)
    }

    /// Waits for an event for so many milliseconds, or for ever if that is negative.
    fn poll(&self, events: c_short, milliseconds: c_int) -> bool {
        let mut request = libc::pollfd {
            fd: self.0.as_raw_fd(),
            events,
            revents: 0,
        };
        // SAFETY: the pointer is to one request.
        unsafe { libc::poll(&mut request, 1, milliseconds) > 0 }
    }

    fn retry(
        &self,
        event: c_short,
        mut transfer: impl FnMut(&File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        loop {
            match transfer(&self.0) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => _ = self.poll(event, -1),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }
}

impl Read for Descriptor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(libc::POLLIN, |mut file| file.read(buffer))
    }
}

impl Write for Descriptor {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(libc::POLLOUT, |mut file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Descriptor {
    fn drop(&mut self) {
        if self.handle() > STANDARD_ERROR {
            // SAFETY: the file is not used again.
            unsafe { ManuallyDrop::drop(&mut self.0) };
        }
    }
}

/// Fills the place of each standard stream that the program was started without, so that no file
/// takes it. Reading or writing the stand-in fails just as it does on a closed descriptor.
pub(crate) fn reserve_standard_descriptors() {
    for descriptor in 0..=STANDARD_ERROR as RawFd {
        // SAFETY: the path is a C string. `open` takes the lowest free descriptor, which is this.
        unsafe {
            if libc::fcntl(descriptor, libc::F_GETFD) < 0 {
                libc::open(c"/".as_ptr(), libc::O_PATH);
            }
        }
    }
}
