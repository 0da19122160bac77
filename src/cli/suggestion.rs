//! Command lines that a message suggests, written so that they can be pasted into a shell.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use crate::Options;
use crate::passes::{Mode, OptLevel};

/// The line that has `command` build `file` as `options` do but in `mode`, and run it with `arguments`.
pub(crate) fn rerun(
    command: &str,
    file: &Path,
    mode: Mode,
    options: &Options,
    arguments: &[OsString],
) -> String {
    let mut line = format!("hrac {command} {} --hra {}", path(file), mode.name());
    if options.level != OptLevel::default() {
        line += &format!(" -O{}", options.level.name());
    }
    if let Some((flag, number)) = options.budgets.flag() {
        line += &format!(" {flag} {number}");
    }
    // This has the directories of `HRAC_PATH` too, which may have been set for one command only.
    for directory in &options.library_path {
        line += &format!(" -I {}", path(directory));
    }
    if options.allow_unbound {
        line += " --allow-unbound";
    }
    if !arguments.is_empty() {
        line += " --";
    }
    for argument in arguments {
        line += &format!(" {}", quote(argument));
    }
    line
}

/// A path as one word, which cannot be taken for a flag.
pub(crate) fn path(path: &Path) -> String {
    if path != "-" && path.as_os_str().as_encoded_bytes().starts_with(b"-") {
        quote(Path::new(".").join(path).as_os_str())
    } else {
        quote(path.as_os_str())
    }
}

/// `word` as one word. What a terminal could not show is escaped.
pub(crate) fn quote(word: &OsStr) -> String {
    let text = word.to_str().filter(|it| !it.contains(char::is_control));
    match text.and_then(|text| shlex::try_quote(text).ok()) {
        Some(quoted) => quoted.into(),
        None => format!("$'{}'", word.as_encoded_bytes().escape_ascii()),
    }
}
