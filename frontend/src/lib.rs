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
mod snapshot;
mod source;
mod span;
mod syntax;
mod tree;

use std::path::Path;

use hrac_ir::{Diagnostic, Module};

use crate::decode::Text;
use crate::expand::Exposure;
pub use crate::expand::eval::Session;
use crate::snapshot::Snapshot;
use crate::source::Sources;
use crate::tree::Program;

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

/// Whether `text` ends inside a datum or a comment, so that a REPL should wait for more.
pub fn is_unfinished(text: &str) -> bool {
    read::read_text(text, &mut Default::default()).is_err_and(|error| error.is_unfinished)
}

/// The expanded and rewritten tree.
fn prepared(
    sources: &mut Sources,
    snapshot: Snapshot,
    exposure: Exposure,
) -> Result<Program, Diagnostic> {
    let program = expand::program(sources, snapshot, exposure);
    let mut program = program.map_err(|error| sources.diagnostic(error))?;
    prepare::rewrite(&mut program);
    Ok(program)
}

fn compile_text(path: &Path, text: Text) -> Result<Module, Diagnostic> {
    let mut sources = Sources::default();
    let mut program = prepared(&mut sources, Snapshot::new(path, text), Exposure::None)?;
    // Only the prepared tree shows whether `eval` can be reached, so the others pay nothing for it.
    if program.evaluates() {
        let snapshot = std::mem::take(&mut sources).snapshot();
        let exposure = Exposure::ToEval(snapshot.to_bytes());
        program = prepared(&mut sources, snapshot, exposure)?;
    }
    if let Some(error) = program.unbound.take() {
        return Err(sources.diagnostic(error));
    }
    let plan = prepare::plan(&program.body, &mut program.variables, program.is_reentrant);
    let lowering = lower::Lowering::new(program.module, &sources, &program.variables, &plan);
    Ok(lowering.program(&program.body, program.on_failure))
}
