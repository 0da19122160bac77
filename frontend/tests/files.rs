//! Source files as people save them.

use std::fs;
use std::path::Path;

use hrac_frontend::{Options, Source};

const PROGRAM: &str = "; café\n(define (greet)\n  (display \"λ\n\"))\n(greet)\n";

fn compile(path: &Path) -> Result<hrac_ir::Module, hrac_ir::Diagnostic> {
    Ok(hrac_frontend::compile(Source::read(path)?, &Options::default())?.0)
}

fn compile_bytes(path: &Path, bytes: &[u8]) -> Result<hrac_ir::Module, String> {
    fs::write(path, bytes).unwrap();
    compile(path).map_err(|error| error.to_string())
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_variant_is_the_same_program() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("-a program.scm");
    let expected = compile_bytes(&path, PROGRAM.as_bytes()).unwrap();
    let marked = format!("\u{FEFF}{PROGRAM}");
    let (_, code) = PROGRAM.split_once('\n').unwrap();
    let variants: [(&str, Vec<u8>); 16] = [
        ("byte-order mark", marked.clone().into()),
        ("CRLF", PROGRAM.replace('\n', "\r\n").into()),
        ("CR", PROGRAM.replace('\n', "\r").into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16", utf16(PROGRAM, u16::to_le_bytes)),
        (
            "UTF-32",
            marked
                .chars()
                .flat_map(|next| u32::from(next).to_le_bytes())
                .collect(),
        ),
        (
            "Latin-1 comment",
            [b"; caf\xE9\n", code.as_bytes()].concat(),
        ),
        (
            "Latin-1 block comment",
            [b"#| \xE9|#\n", code.as_bytes()].concat(),
        ),
        (
            "tabs and form feeds",
            PROGRAM.replace("  ", "\t\x0C").into(),
        ),
        ("no-break spaces", PROGRAM.replace("  ", "\u{A0} ").into()),
        ("no final newline", PROGRAM.trim_end().into()),
        ("Control-Z", format!("{PROGRAM}\x1A").into()),
        ("#! line", format!("#!/usr/bin/env hrac\n{code}").into()),
        ("datum comment", format!("#;(old code)\n{code}").into()),
        (
            "square brackets",
            PROGRAM.replace('(', "[").replace(')', "]").into(),
        ),
    ];
    for (name, bytes) in variants {
        assert!(
            compile_bytes(&path, &bytes).as_ref() == Ok(&expected),
            "{name}"
        );
    }
}

#[test]
fn an_empty_file_is_a_program() {
    let file = tempfile::NamedTempFile::new().unwrap();
    assert_eq!(compile(file.path()).unwrap().functions.len(), 1);
}

#[test]
fn a_code_page_is_not_guessed() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let error = compile_bytes(file.path(), b"1\n(display \"caf\xE9\")").unwrap_err();
    assert!(
        error.ends_with(":2:14: this character is not valid UTF-8"),
        "{error}"
    );
}

#[test]
fn a_huge_file_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 30).unwrap();
    let error = compile(file.path()).unwrap_err();
    assert!(
        error
            .message
            .ends_with("the limit for a program's source is 64 MiB"),
        "{error}"
    );
}

#[test]
fn a_cycle_of_includes_is_refused() {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("b.scm"), "\n(include \"a.scm\")").unwrap();
    let error = compile_bytes(&directory.path().join("a.scm"), b"(include \"b.scm\")").unwrap_err();
    assert!(
        error.contains("b.scm:2:10: ") && error.ends_with("a.scm includes itself"),
        "{error}"
    );
}
