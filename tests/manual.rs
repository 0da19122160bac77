//! Runs the commands that the README and the pages under `docs/` show, and checks their links.
//!
//! Each page runs from top to bottom in a scratch directory that has the examples and the tests.
//! What a fenced block means depends on the words after its opening fence:
//!
//! - `sh`: each line is a command that must succeed.
//! - `console`: each line after `$ ` is a command, and the lines shown below it must be among what
//!   it prints, in order; `...` stands for any text. It may fail only if they show an error. Of
//!   measurements, which vary, only the first word of each line counts.
//! - any block with `file=NAME` is saved under that name.
//! - any block with `no-run` is left out: its commands need tools or files that a test has not.
//!
//! `cargo run` stands for the compiler under test. Other uses of Cargo would start these very tests
//! or take minutes, so they are only checked to name a target that exists.

mod support;

use std::fs;
use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

use support::{Scratch, files_in, repository};

const FUNCTIONS: &str = r#"cargo() {
  case " $* " in
    *" --test "* | *" --bench "* | *" --example "*)
      until [[ $1 =~ ^--(test|bench|example)$ ]]; do shift; done
      local directory=${1#--}s
      directory=${directory/benchs/benches}
      [ -e "$directory/$2.rs" ] || [ -e "$directory/$2/main.rs" ] ;;
    " run "*) while [ $# -gt 0 ] && [ "$1" != -- ]; do shift; done; hrac "${@:2}" ;;
    *) [[ $1 =~ ^(build|test|bench|doc|install|package|fmt|clippy)$ ]] ;;
  esac
}
# The figures of a comparison are not checked, so a few runs will do.
hrac() {
  if [ "$1" = compare ]; then set -- compare --runs 1 --samples 5 "${@:2}"; fi
  command hrac "$@"
}"#;

/// Commands whose output holds times or sizes that vary.
const MEASURING: [&str; 4] = [" compare ", " profile ", "--gc-stats", "--timing"];

fn main() -> ExitCode {
    let mut pages = files_in(&repository("docs"), &["md"]);
    pages.push(repository("README.md"));
    let trials = pages.into_iter().map(|page| {
        let name = page
            .strip_prefix(repository(""))
            .unwrap()
            .display()
            .to_string();
        Trial::test(name, move || {
            check_links(&page);
            follow(&page);
            Ok(())
        })
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

/// Each relative link leads to a file that exists, and to one of its headings if it has an anchor.
fn check_links(page: &Path) {
    let link = regex_lite::Regex::new(r"\]\(([^):]+)\)").unwrap();
    for found in link.captures_iter(&prose(page)) {
        let target = &found[1];
        let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
        let path = if file.is_empty() {
            page.to_owned()
        } else {
            page.parent().unwrap().join(file)
        };
        assert!(path.exists(), "`{target}` leads to no file");
        let has_heading = anchor.is_empty() || anchors(&path).iter().any(|name| name == anchor);
        assert!(has_heading, "`{target}` leads to no heading");
    }
}

/// The anchors of a page's headings, as GitHub spells them.
fn anchors(page: &Path) -> Vec<String> {
    let is_dropped = |c: char| !c.is_alphanumeric() && !"-_ ".contains(c);
    prose(page)
        .lines()
        .filter(|line| line.starts_with('#'))
        .map(|line| line.replace(is_dropped, ""))
        .map(|title| title.trim().to_lowercase().replace(' ', "-"))
        .collect()
}

/// The text of a page, without its fenced blocks.
fn prose(page: &Path) -> String {
    let text = fs::read_to_string(page).unwrap();
    text.split("\n```").step_by(2).collect()
}

fn follow(page: &Path) {
    let scratch = Scratch::new();
    for directory in ["benches", "examples", "tests"] {
        symlink(repository(directory), scratch.path(directory)).unwrap();
    }
    let text = format!("\n{}", fs::read_to_string(page).unwrap());
    for block in text.split("\n```").skip(1).step_by(2) {
        let (fence, body) = block.split_once('\n').unwrap_or((block, ""));
        let words: Vec<&str> = fence.split_whitespace().collect();
        if let Some(name) = words.iter().find_map(|word| word.strip_prefix("file=")) {
            scratch.write(name, &format!("{body}\n"));
            continue;
        }
        let body = body.replace("\\\n", "");
        match words[..] {
            _ if words.contains(&"no-run") => {}
            ["sh" | "bash" | "shell", ..] => {
                body.lines().for_each(|line| check(&scratch, line, ""))
            }
            ["console", ..] => {
                for exchange in format!("\n{body}").split("\n$ ").skip(1) {
                    let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
                    check(&scratch, command, shown);
                }
            }
            _ => assert!(
                !body.lines().any(|line| ["$ ", "hrac ", "cargo "]
                    .iter()
                    .any(|start| line.starts_with(start))),
                "mark this block of commands `sh`, `console` or `no-run`:\n{body}"
            ),
        }
    }
}

fn check(scratch: &Scratch, command: &str, shown: &str) {
    let outcome = scratch.shell(&format!("exec 2>&1\n{FUNCTIONS}\n{command}"));
    let printed = &outcome.output;
    let may_fail = shown.contains("error: ");
    assert!(
        outcome.status == Some(0) || may_fail,
        "`{command}` fails:\n{printed}"
    );
    let is_only_named = command.contains("cargo ") && !command.contains(" -- ")
        || ["--test ", "--bench ", "--example "]
            .iter()
            .any(|flag| command.contains(flag));
    if is_only_named {
        return;
    }
    let varies = MEASURING.iter().any(|word| command.contains(word));
    let mut lines = printed.lines();
    for expected in shown
        .lines()
        .map(str::trim)
        .filter(|line| !["", "..."].contains(line))
    {
        let first_word = expected
            .split(|c: char| !c.is_alphabetic())
            .next()
            .unwrap_or_default();
        let found = if varies {
            first_word.is_empty() || lines.any(|line| line.trim().starts_with(first_word))
        } else {
            lines.any(|line| matches(line.trim(), expected))
        };
        assert!(found, "`{command}` does not print `{expected}`:\n{printed}");
    }
}

fn matches(line: &str, pattern: &str) -> bool {
    let pieces: Vec<String> = pattern.split("...").map(regex_lite::escape).collect();
    regex_lite::Regex::new(&format!("^{}$", pieces.join(".*")))
        .unwrap()
        .is_match(line)
}
