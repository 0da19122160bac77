//! File tests: each `tests/files/**/NAME.{scm,hir}` is run through `hrac` and compared with
//! `NAME.expected`.
//!
//! A test starts with one or more lines such as `; RUN: opt --passes=lower-to-heap`. Each is run in
//! an empty directory, with the file's name after the first word. The expected text holds, for
//! each, standard output, standard error and the exit status unless that is 0.
//!
//! `HRAC_BLESS=1 cargo test --test files` rewrites the expected files.

mod support;

use std::path::Path;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};

use support::{HRAC, Outcome, Scratch, files_in, repository};

/// Statuses from here up tell of a panic, a hang or a signal, which no test may expect.
const CRASHED: i32 = 101;

fn main() {
    let root = repository("tests/files");
    let trials = files_in(&root, &["scm", "hir"]).into_iter().map(|path| {
        let name = path.strip_prefix(&root).unwrap_or(&path);
        Trial::test(name.display().to_string(), move || check(&path))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit()
}

fn check(path: &Path) -> Result<(), Failed> {
    let actual = transcript(path)?;
    let expected_path = path.with_extension("expected");
    if env::var_os("HRAC_BLESS").is_some_and(|value| value == "1") {
        return Ok(fs::write(expected_path, actual)?);
    }
    let advice = "if the new output is right, run again with HRAC_BLESS=1";
    let expected = fs::read_to_string(&expected_path)
        .map_err(|cause| format!("cannot read {}: {cause}\n{advice}", expected_path.display()))?;
    if actual != expected {
        let difference = similar::TextDiff::from_lines(&expected, &actual);
        return Err(format!("{}{advice}", difference.unified_diff()).into());
    }
    Ok(())
}

/// All that the commands of a test print.
fn transcript(path: &Path) -> Result<String, Failed> {
    let source = fs::read_to_string(path)?;
    let commands = source.lines().map_while(|line| line.strip_prefix("; RUN:"));
    let commands: Vec<&str> = commands.map(str::trim).collect();
    if commands.is_empty() {
        return Err("the first line must be like `; RUN: opt --passes=NAME`".into());
    }
    let name = path
        .file_name()
        .ok_or("a test is a file")?
        .to_string_lossy();
    let scratch = Scratch::new();
    scratch.write(&name, &source);

    let mut transcript = String::new();
    for command in &commands {
        let mut words = command.split_whitespace();
        let arguments = words.next().into_iter().chain([&*name]).chain(words);
        let outcome = Outcome::of(scratch.command(HRAC).args(arguments));
        if commands.len() > 1 {
            transcript += &format!("===== {command}\n");
        }
        transcript += &(outcome.output + &outcome.errors);
        match outcome.status {
            Some(0) => {}
            Some(status @ 1..CRASHED) => transcript += &format!("exit status {status}\n"),
            crash => return Err(format!("{transcript}crashed with status {crash:?}").into()),
        }
    }
    Ok(transcript)
}
