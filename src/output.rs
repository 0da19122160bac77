//! Writes a file in one step.

use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::Path;

use crate::Error;

/// Puts `contents` at `path`.
///
/// A file is replaced in one step: a failure leaves the old one whole, and an executable can be
/// rebuilt while it runs. A device, a pipe or a symbolic link is written through, never replaced.
pub(crate) fn write_output(path: &Path, contents: &[u8], kind: OutputKind) -> Result<(), Error> {
    let written = match fs::symlink_metadata(path) {
        Ok(old) if !old.is_file() => write_through(path, contents, kind),
        Ok(old) if old.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
        _ => replace(path, contents, kind),
    };
    written.map_err(|cause| Error::Output {
        path: path.to_owned(),
        cause,
    })
}

/// What an output is for, which decides its permissions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OutputKind {
    /// To be read.
    Data,
    /// To be run.
    Executable,
}

impl OutputKind {
    /// The permissions of a new file, before the umask.
    fn permissions(self) -> u32 {
        match self {
            OutputKind::Data => 0o666,
            OutputKind::Executable => 0o777,
        }
    }
}

fn replace(path: &Path, contents: &[u8], kind: OutputKind) -> io::Result<()> {
    let mut options = File::options();
    options
        .write(true)
        .create_new(true)
        .mode(kind.permissions());
    // Unlike `tempfile_in`, this keeps the temporary name out of the error.
    let mut draft = tempfile::Builder::new()
        .prefix(".hrac-")
        .make_in(path.parent().unwrap_or(path), |draft| options.open(draft))?;
    draft.as_file_mut().write_all(contents)?;
    Ok(draft.into_temp_path().persist(path)?)
}

fn write_through(path: &Path, contents: &[u8], kind: OutputKind) -> io::Result<()> {
    let mut file = File::create(path)?;
    file.write_all(contents)?;
    let metadata = file.metadata()?;
    if kind == OutputKind::Executable && metadata.is_file() {
        let old = metadata.permissions().mode();
        let executable_by_readers = (old & 0o444) >> 2;
        file.set_permissions(Permissions::from_mode(old | executable_by_readers))?;
    }
    Ok(())
}
