//! Scheme source to hrac's IR, and the standard library.
//!
//! ```
//! let module = hrac_frontend::compile_source("pair.scm", "(cons 1 2)")?;
//! assert!(module.to_string().contains("scm.make !pair"));
//! # Ok::<(), hrac_ir::Diagnostic>(())
//! ```
//!
//! A program passes through four steps, each a module:
//!
//! 1. `read` turns text into syntax.
//! 2. `expand` turns syntax into a tree in the core language, with the parts of the standard
//!    library that it reaches.
//! 3. `prepare` orders definitions, simplifies, and decides how each procedure is represented.
//! 4. `lower` turns the tree into SSA form at the `scm` stage.
//!
//! Every step recurses as deep as the program nests. A program near the limit of 100,000 levels
//! needs a thread with a stack of about 1 GiB.
//!
//! This crate knows nothing of passes, or of how values look in memory.

mod decode;
mod error;
mod expand;
mod limits;
mod literals;
mod lower;
mod prepare;
mod read;
mod source;
mod span;
mod syntax;
mod tree;

use std::path::Path;

use hrac_ir::{Diagnostic, Module};

use crate::decode::Text;
use crate::source::Sources;

/// Compiles the program in the file at `path`. Files that it includes and libraries that it
/// imports are looked for beside it.
pub fn compile(path: &Path) -> Result<Module, Diagnostic> {
    compile_text(path, Text::load(path).map_err(Diagnostic::new)?)
}

/// Compiles `text` as if it were the contents of a file called `name`.
pub fn compile_source(name: &str, text: &str) -> Result<Module, Diagnostic> {
    let path = Path::new(name);
    let text = Text::decode(path, text.as_bytes()).map_err(Diagnostic::new)?;
    compile_text(path, text)
}

/// The text of a source file, as positions count it: decoded from UTF-8, UTF-16 or UTF-32, without
/// a byte-order mark, with `\n` for every line ending and U+FFFD for what cannot be decoded.
pub fn read_source(path: &Path) -> Result<String, Diagnostic> {
    Ok(Text::load(path).map_err(Diagnostic::new)?.content.into())
}

fn compile_text(path: &Path, text: Text) -> Result<Module, Diagnostic> {
    let mut sources = Sources::default();
    let mut program =
        expand::program(&mut sources, path, text).map_err(|error| sources.diagnostic(error))?;
    prepare::rewrite(&mut program);
    let plan = prepare::plan(&program.body, &mut program.variables, program.is_reentrant);
    let lowering = lower::Lowering::new(program.module, &sources, &program.variables, &plan);
    Ok(lowering.program(&program.body, program.on_failure))
}
