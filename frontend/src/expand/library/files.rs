//! Where the file of a library is sought.

use std::path::PathBuf;

use super::name::LibraryName;
use crate::error::{Error, Result};
use crate::expand::Expander;
use crate::span::Span;

const EXTENSIONS: [&str; 3] = ["sld", "sls", "scm"];

/// Where Akku installs the libraries of a project.
const AKKU_FOLDER: &str = ".akku/lib";

impl Expander {
    /// The files that exist and may hold a library, in the order in which they are tried.
    pub(crate) fn library_files(&mut self, name: &LibraryName) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        for directory in &self.libraries.directories {
            for directory in [directory.clone(), directory.join(AKKU_FOLDER)] {
                for stem in name.stems() {
                    paths.extend(EXTENSIONS.map(|end| directory.join(format!("{stem}.{end}"))));
                }
            }
        }
        paths.retain(|path| self.sources.exists(path));
        paths
    }

    /// Declares a library from the first of its files that defines it, and says whether one does.
    pub(crate) fn load_library(&mut self, name: &LibraryName, span: Span) -> Result<bool> {
        for path in self.library_files(name) {
            let forms = self.load(&path, span, false)?;
            self.declare_libraries(&forms)?;
            if self.libraries.known.contains_key(name) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(crate) fn missing_library(&mut self, name: &LibraryName, span: Span) -> Error {
        if let Some(path) = self.library_files(name).first() {
            let message = format!("{} does not define the library {name}", path.display());
            return Error::new(span, message);
        }
        let file = format!("{}.{}", name.stems()[0], EXTENSIONS[0]);
        let tried = self.libraries.directories.iter();
        let tried = Vec::from_iter(tried.map(|it| it.join(&file).display().to_string()));
        Error::new(span, format!("unknown library {name}")).help(format!(
            "it is not built in, and there is no file {} (or .sls or .scm); \
             name its directory with -I or in HRAC_PATH",
            tried.join(" or ")
        ))
    }
}
