//! Where a command's result goes, and where it must not go.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::OutputKind;
use crate::ir::Module;

use super::failure::{Failure, Result};
use super::interruption::uninterrupted;

/// A file, or standard output.
pub(crate) struct Destination(Option<PathBuf>);

impl Destination {
    /// Standard output if there is no path or it is `-`.
    ///
    /// A path that plainly cannot be written is refused now, before the work is done.
    pub(crate) fn new(path: Option<PathBuf>) -> Result<Destination> {
        let Some(path) = path.filter(|path| path != "-") else {
            return Ok(Destination(None));
        };
        let directory = path.parent().filter(|&parent| parent != "");
        if let Some(missing) = directory.filter(|directory| !directory.is_dir()) {
            let reason = format!("there is no such directory as {}", missing.display());
            return Err(refusal(&path, &reason));
        }
        if path.is_dir() {
            return Err(refusal(&path, "it is a directory"));
        }
        Ok(Destination(Some(path)))
    }

    pub(crate) fn is_standard_output(&self) -> bool {
        self.0.is_none()
    }

    /// Fails if writing would destroy `file`, or another source of its module, by any path or link.
    pub(crate) fn spare_sources(&self, file: &Path, module: &Module) -> Result<()> {
        let Some(path) = self.0.as_ref().filter(|path| path.is_file()) else {
            return Ok(());
        };
        let positions = module.sites.values().flat_map(|site| &site.position);
        let mut sources: BTreeSet<&Path> = positions.map(|at| Path::new(&*at.file)).collect();
        sources.insert(file);
        // Comparing opens the files, and opening a named pipe would wait for a writer.
        sources.retain(|source| source.is_file());
        let is_output = |source: &&Path| same_file::is_same_file(source, path).unwrap_or(false);
        match sources.into_iter().find(is_output) {
            Some(source) => {
                let reason = format!("it would overwrite the source file {}", source.display());
                Err(refusal(path, &reason))
            }
            None => Ok(()),
        }
    }

    pub(crate) fn write(&self, contents: &[u8], kind: OutputKind) -> Result<()> {
        let Some(path) = &self.0 else {
            return print(contents);
        };
        let write = || Ok(crate::write_output(path, contents, kind)?);
        // A pipe or a device needs no temporary file, and may block for as long as it likes.
        if path.exists() && !path.is_file() {
            write()
        } else {
            uninterrupted(write)
        }
    }
}

/// Writes to standard output.
pub(crate) fn print(contents: &[u8]) -> Result<()> {
    let mut output = io::stdout().lock();
    let written = output.write_all(contents).and_then(|()| output.flush());
    written.map_err(Failure::cannot("write to standard output"))
}

fn refusal(path: &Path, reason: &str) -> Failure {
    Failure::new(format!("cannot write {}: {reason}", path.display()))
        .with_help("name another output")
}
