//! A pass from outside the compiler: it finds the fields that a program fills and never uses.
//!
//! ```text
//! cargo run --example unused_fields -- PROGRAM.scm [EXECUTABLE]
//! ```

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use hrac::ir::{Module, Op, Stage};
use hrac::passes::heap::Liveness;
use hrac::passes::{Context, Pass};
use hrac::{Error, ExtraPass, Options};

const UNUSED_FIELDS: Pass = Pass {
    name: "unused-fields",
    summary: "Note the fields of new objects that are never used",
    stage: Stage::Heap,
    run: note_unused_fields,
};

fn note_unused_fields(module: &mut Module, context: &mut Context) {
    let liveness = context.analysis::<Liveness>(module);
    let mut notes = Vec::new();
    for (func, function) in &module.functions {
        for (point, inst) in function.insts() {
            let (&Op::Alloc(shape), Some(object)) = (&inst.op, inst.result) else {
                continue;
            };
            let live_paths = liveness.of_value(module, func, object);
            for field in module.shapes[shape].labels() {
                if !live_paths.contains(&[field]) {
                    let name = &module.labels[field].name;
                    notes.push((func, point, format!("the {name} is never used")));
                }
            }
        }
    }
    context.count("unused fields", notes.len());
    for (func, point, note) in notes {
        module.functions[func].notes.push((point, note));
    }
    // Notes are no change to the code, so the next pass can have the same liveness.
    context.preserve_analyses();
}

/// Compiles `program` with the pass, and gives a line for each note that has a source position.
fn findings(program: &Path, executable: Option<&Path>) -> Result<Vec<String>, Error> {
    let mut options = Options::default();
    options.extra_passes.push(ExtraPass {
        pass: UNUSED_FIELDS,
        before: "finish",
    });
    let mut module = hrac::load(program)?;
    hrac::compile(&mut module, &options)?;
    if let Some(executable) = executable {
        hrac::build(&module, &options, executable)?;
    }
    let notes = module.functions.values().flat_map(|function| {
        function.notes.iter().filter_map(|(point, note)| {
            let site = &module.sites[function.inst(*point)?.site];
            Some((site.position.as_ref()?, note))
        })
    });
    // Inlining copies an allocation, and with it the note.
    let notes: BTreeSet<_> = notes.collect();
    let lines = notes.iter().map(|(place, note)| format!("{place}: {note}"));
    Ok(lines.collect())
}

fn main() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1).map(PathBuf::from);
    let (Some(program), executable) = (arguments.next(), arguments.next()) else {
        eprintln!("usage: unused_fields PROGRAM.scm [EXECUTABLE]");
        return ExitCode::from(2);
    };
    match hrac::with_compiler_stack(|| findings(&program, executable.as_deref())) {
        Ok(lines) => {
            lines.iter().for_each(|line| println!("{line}"));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn finds_the_elements_of_a_list_that_is_only_counted() {
    let directory = tempfile::tempdir().unwrap();
    let [program, executable] = ["count.scm", "count"].map(|name| directory.path().join(name));
    let source = "\
(define (counted n xs) (if (= n 0) xs (counted (- n 1) (cons n xs))))
(define (summed n xs) (if (= n 0) xs (summed (- n 1) (cons n xs))))
(+ (length (counted 100 '())) (apply + (summed 100 '())))";
    std::fs::write(&program, source).unwrap();

    let found = hrac::with_compiler_stack(|| findings(&program, Some(&executable))).unwrap();
    let expected = format!("{}:1:56: the car is never used", program.display());
    assert_eq!(found, [expected]);
    let ran = std::process::Command::new(executable).output().unwrap();
    assert_eq!(ran.stdout, b"5150\n");
}
