//! Compiles and runs IR that no Scheme program would give, and checks the properties of the output.

use std::fmt::Write;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::sync::Mutex;

use hrac_codegen::{Error, Options, Triple, assembly, clif, object};
use hrac_ir::Module;

use crate::support::Scratch;

const SUM: &str = "
func @main() {
  %0 = core.const 100000
  %1 = core.call @build(%0)
  %2 = core.call @sum(%1)
  %3 = core.const 251
  %4: fixnum = generic.modulo(%2, %3)
  %5 = runtime.exit(%4)
  unreachable
}

func @build(%n) {
  %0 = core.const 0
  %1 = generic.equal(%n, %0)
  branch %1, ^1, ^2
^1:
  %2 = core.const empty
  return %2
^2:
  %3 = heap.alloc !pair(%n, %n)
  %4 = core.const 1
  %5 = generic.sub(%n, %4)
  %6 = core.call @build(%5)
  %7 = heap.alloc !pair(%3, %6)
  return %7
}

func @sum(%list) {
  %0 = core.const 0
  jump ^1(%list, %0)
^1(%rest, %sum):
  %1 = core.is pair(%rest)
  branch %1, ^2, ^3
^2:
  %2 = heap.load car(%rest)
  %3 = heap.load cdr(%2)
  %4 = generic.add(%sum, %3)
  %5 = heap.load cdr(%rest)
  jump ^1(%5, %4)
^3:
  return %sum
}";

#[test]
fn roots_survive_collections() {
    for options in [Options::default(), checked()] {
        let outcome = run(SUM, &options, "256K");
        assert_eq!(outcome, ((5_000_050_000_u64 % 251) as i32, String::new()));
    }
}

#[test]
fn a_checked_null_says_where_it_was_used_and_inserted() {
    let text = "
func @main() {
  %0 = core.const 1
  %1 = heap.alloc !pair(%0, %0)
  heap.nullify cdr(%1) at 3:5
  %2 = heap.load cdr(%1)
  %3 = heap.alloc !pair(%2, %2) at 5:1
  %4 = core.is pair(%2) at 7:9 pair?
  return %4
}";
    let (status, errors) = run(text, &checked(), "16");
    assert_eq!(status, 70);
    assert!(errors.starts_with("test.scm:7:9: "), "{errors}");
    assert!(errors.contains("test.scm:3:5"), "{errors}");
}

#[test]
fn a_guarded_null_stops_at_a_missing_cell() {
    let text = "
func @main() {
  %0 = core.const 9
  %1 = heap.alloc !pair(%0, %0)
  %2 = heap.alloc !pair(%1, %1)
  heap.nullify cdr(%2)
  %3: pair = heap.load cdr(%2)
  heap.nullify guarded car(%3)
  heap.nullify guarded cdr.car(%2)
  heap.nullify guarded car.car.car(%2)
  %4: fixnum = heap.load car(%1)
  %5 = runtime.exit(%4)
  unreachable
}";
    for options in [Options::default(), checked()] {
        assert_eq!(run(text, &options, "16"), (9, String::new()));
    }
}

#[test]
fn a_guide_reaches_the_marker() {
    let with_guide = |state: &str| {
        let text = format!(
            "
state q1 = {{{state}}}
func @main() {{
  %0 = core.const 4
  %1 = heap.alloc !pair(%0, %0)
  %2 = heap.alloc !pair(%1, %0)
  %3 = core.call @churn() guide {{%2: q1}}
  %4 = heap.load car(%2)
  %5: fixnum = heap.load car(%4) at 2:2 car
  %6 = runtime.exit(%5)
  unreachable
}}
func @churn() {{
  %0 = core.const 100
  %1 = heap.make-vector(%0, %0)
  %2 = heap.make-vector(%0, %0)
  return %2
}}"
        );
        run(&text, &checked(), "16")
    };
    assert_eq!(with_guide("car: all"), (4, String::new()));
    let (status, errors) = with_guide("cdr: all");
    assert_eq!(status, 70);
    assert!(errors.starts_with("test.scm:2:2: "), "{errors}");
}

#[test]
fn a_profile_build_keeps_a_passed_site_until_it_reports_the_allocation() {
    let text = "
func @main() {
  %0 = core.const 3
  %1 = core.call @make(%0) at 1:1 make
  return %1
}
func @make(%n: fixnum) library {
  %0 = heap.make-vector(%n, %n) at caller
  return %0
}";
    let options = Options {
        profile: true,
        ..Options::default()
    };
    assert_eq!(run(text, &options, "16"), (0, String::new()));
}

#[test]
fn a_loop_may_have_two_entries() {
    let text = "
func @main() {
  %start = core.const 0
  %kept = core.call @box(%start)
  %odd = core.is fixnum(%kept)
  branch %odd, ^1(%start), ^2(%start)
^1(%a: fixnum):
  %boxed = core.call @box(%a)
  %same: fixnum = heap.load car(%boxed)
  jump ^2(%same)
^2(%b: fixnum):
  %one = core.const 1
  %next = num.fx-add(%b, %one)
  %spare = heap.alloc !pair(%kept, %next)
  %limit = core.const 20
  %more = num.fx-less(%next, %limit)
  branch %more, ^1(%next), ^3
^3:
  %zero: fixnum = heap.load car(%kept)
  %status = num.fx-add(%zero, %next)
  %never = runtime.exit(%status)
  unreachable
}
func @box(%x) {
  %0 = heap.alloc !pair(%x, %x)
  return %0
}";
    assert_eq!(run(text, &checked(), "16"), (20, String::new()));
}

#[test]
fn size_grows_in_step_with_a_function_that_keeps_every_result() {
    let size = |count: usize| {
        let mut text =
            String::from("func @main() {\n%n = core.const 1\n%flag = core.call @main()\n");
        for index in 0..count {
            let (call, next) = (2 * index + 1, 2 * index + 2);
            writeln!(text, "branch %flag, ^{call}, ^{next}(%n)\n^{call}:").unwrap();
            writeln!(
                text,
                "%c{index} = core.call @main()\njump ^{next}(%c{index})"
            )
            .unwrap();
            writeln!(text, "^{next}(%a{index}):").unwrap();
            writeln!(text, "%b{index} = generic.add(%a{index}, %n)").unwrap();
        }
        let all = Vec::from_iter((0..count).map(|index| format!("%b{index}")));
        write!(text, "%v = heap.vector({})\nreturn %v\n}}", all.join(", ")).unwrap();
        object(&module(&text), &Options::default()).unwrap().len()
    };
    assert!(size(600) < 7 * size(100));
}

#[test]
fn a_dense_chain_of_comparisons_becomes_a_jump_table() {
    // The keys have gaps, and the first of two equal keys must win.
    let program = |subject: &str| {
        let mut text = format!(
            "func @main() {{
  %0 = core.const {subject}
  %1: fixnum = core.call @choose(%0)
  %2 = runtime.exit(%1)
  unreachable
}}
func @choose(%x) {{\n"
        );
        for (case, key) in (1..).zip([-2, 0, 1, 4, 4, 9, 10]) {
            writeln!(
                text,
                "%key.{case} = core.const {key}
  %same.{case} = heap.eq(%x, %key.{case})
  branch %same.{case}, ^yes.{case}, ^no.{case}
^yes.{case}:
  %case.{case} = core.const {case}
  return %case.{case}
^no.{case}:"
            )
            .unwrap();
        }
        text + "%none = core.const 0\nreturn %none\n}"
    };
    let options = Options::default();
    let listing = clif(&module(&program("0")), &options, &|_| true).unwrap();
    assert!(listing.contains("br_table"), "{listing}");
    let cases = [("-2", 1), ("4", 4), ("10", 7)];
    let misses = ["-3", "2", "11", "4294967294", "false"].map(|subject| (subject, 0));
    for (subject, case) in cases.into_iter().chain(misses) {
        assert_eq!(run(&program(subject), &options, "16").0, case, "{subject}");
    }
}

#[test]
fn output_does_not_depend_on_the_number_of_threads() {
    let scratch = Scratch::new();
    scratch.write("p.scm", "(write (map list (read)))");
    let with_threads = |count| {
        let build = format!("RAYON_NUM_THREADS={count} hrac build p.scm --emit obj -o p.o");
        scratch.shell(&build).success();
        fs::read(scratch.path("p.o")).unwrap()
    };
    assert_eq!(with_threads(1), with_threads(4));
}

#[test]
fn every_thread_of_a_client_may_wait_for_a_build() {
    let build = || object(&module(SUM), &Options::default()).unwrap();
    let objects = rayon::broadcast(|_| hrac::with_compiler_stack(build));
    assert_eq!(objects[0], build());
}

#[test]
fn each_target_gets_its_own_object_file_and_readable_listings() {
    for (architecture, machine, call) in [("x86_64", 62, "call"), ("aarch64", 183, "bl")] {
        let options = for_target(&format!("{architecture}-unknown-linux-gnu"));
        let module = module(SUM);
        assert_eq!(object(&module, &options).unwrap()[18], machine);
        let shown = |function: &hrac_ir::Function| &*function.name == "main";
        let assembly = assembly(&module, &options, &shown).unwrap();
        let mut lines = assembly.lines().map(str::split_whitespace);
        assert!(lines.any(|words| words.eq([call, "build"])), "{assembly}");
        assert!(!assembly.contains("sum:"));
        let clif = clif(&module, &options, &shown).unwrap();
        assert!(clif.contains("function %main(") && clif.contains(" sum "));
    }
}

#[test]
fn other_targets_are_refused() {
    for target in ["riscv64gc-unknown-linux-gnu", "aarch64-apple-darwin"] {
        let refusal = object(&module(SUM), &for_target(target));
        assert!(matches!(refusal, Err(Error::UnsupportedTarget(_))));
    }
}

fn checked() -> Options {
    Options {
        checked: true,
        ..Options::default()
    }
}

fn for_target(target: &str) -> Options {
    Options {
        target: target.parse::<Triple>().unwrap(),
        ..Options::default()
    }
}

#[test]
fn code_after_a_failure_may_lead_into_two_loops() {
    let body = r#"global $flag = false
literal #message = string "never"

func @main() {
  jump ^1
^1:
  %0 = core.global-get $flag
  branch %0, ^2, ^3
^2:
  %1 = core.const #message
  %2 = heap.fail(%1, %0)
  branch %0, ^5, ^7
^3:
  %3 = core.global-get $flag
  branch %3, ^4, ^6
^4:
  %4 = core.global-get $flag
  branch %4, ^5, ^8
^5:
  jump ^4
^6:
  %5 = core.global-get $flag
  branch %5, ^7, ^8
^7:
  jump ^6
^8:
  %6 = core.global-get $flag
  branch %6, ^1, ^9
^9:
  return %6
}"#;
    assert_eq!(run(body, &Options::default(), "1M"), (0, String::new()));
}

fn module(body: &str) -> Module {
    let text = format!("hir 1\nstage final\nsource \"test.scm\"\nmain @main\n{body}\n");
    hrac_ir::parse("test.hir", &text).unwrap()
}

/// The exit status and the standard error of the program.
fn run(body: &str, options: &Options, collect_every: &str) -> (i32, String) {
    // A process that starts while an executable is being written would keep it open and busy.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let object = object(&module(body), options).unwrap();
    let _turn = ONE_AT_A_TIME.lock();
    let scratch = tempfile::tempdir().unwrap();
    let path = scratch.path().join("program");
    fs::write(
        &path,
        hrac::link(&object, &hrac::Options::default()).unwrap(),
    )
    .unwrap();
    fs::set_permissions(&path, PermissionsExt::from_mode(0o700)).unwrap();
    let mut command = Command::new(&path);
    let outcome = command
        .env("HRAC_GC_EVERY", collect_every)
        .output()
        .unwrap();
    let status = outcome.status.code().expect("no signal ends a program");
    (status, String::from_utf8(outcome.stderr).unwrap())
}
