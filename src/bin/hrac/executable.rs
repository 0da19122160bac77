//! Runs a program from memory, so that nothing is left behind however it ends.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{self, Command, ExitStatus};

use hrac::Options;
use hrac::ir::Module;

use crate::failure::{Failure, Result};
use crate::interruption::uninterrupted;

/// A linked program.
pub(crate) struct Executable(MemoryFile);

impl Executable {
    pub(crate) fn new(module: &Module, options: &Options) -> Result<Executable> {
        let image = link(module, options)?;
        let mut memory = MemoryFile::new()?;
        let written = memory.0.write_all(&image);
        written.map_err(Failure::cannot("hold the executable in memory"))?;
        Ok(Executable(memory))
    }

    /// The command that runs the program, whose `(command-line)` starts with `source`.
    pub(crate) fn command(&self, source: &Path, arguments: &[OsString]) -> Command {
        let mut command = Command::new(self.0.path());
        command.arg0(source).args(arguments);
        command
    }
}

/// The executable of a compiled module.
pub(crate) fn link(module: &Module, options: &Options) -> Result<Vec<u8>> {
    let object = hrac::object(module, options)?;
    Ok(uninterrupted(|| hrac::link(&object, options))?)
}

/// Has the process of `command` end when this thread does, even if this one is killed.
pub(crate) fn tether(command: &mut Command) -> &mut Command {
    // SAFETY: between `fork` and `exec` the closure makes one system call, and allocates nothing.
    unsafe {
        command.pre_exec(|| {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            Ok(())
        })
    }
}

/// The status as a shell gives it.
pub(crate) fn exit_status(status: ExitStatus) -> u8 {
    let signalled = status.signal().map(|signal| 128 + signal);
    status.code().or(signalled).unwrap_or_default() as u8
}

/// A file in memory, which goes when this process does.
pub(crate) struct MemoryFile(File);

impl MemoryFile {
    pub(crate) fn new() -> Result<MemoryFile> {
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"hrac".as_ptr(), libc::MFD_CLOEXEC) };
        if descriptor < 0 {
            return Err(Failure::cannot("make a file in memory")(
                io::Error::last_os_error(),
            ));
        }
        // SAFETY: the descriptor is new, so nothing else owns it.
        Ok(MemoryFile(unsafe { File::from_raw_fd(descriptor) }))
    }

    /// A path by which this process and its children can open the file.
    pub(crate) fn path(&self) -> PathBuf {
        format!("/proc/{}/fd/{}", process::id(), self.0.as_raw_fd()).into()
    }

    /// The file as a child's standard output or error.
    pub(crate) fn stream(&self) -> Result<File> {
        self.0
            .try_clone()
            .map_err(Failure::cannot("share a file in memory"))
    }

    pub(crate) fn contents(&self) -> Result<Vec<u8>> {
        std::fs::read(self.path()).map_err(Failure::cannot("read a file in memory"))
    }
}
