//! Builds a batch in several ways, and compares what each program does with the evaluator's answer
//! and across the builds.

use std::panic::{self, AssertUnwindSafe};

use hrac::ir::Module;
use hrac::passes::{Mode, OptLevel};
use hrac::{ExtraPass, Options};

use crate::batch::{self, Program, SEPARATOR};
use crate::compile::Compiler;
use crate::execute::{Executable, Run};

const ERROR_STATUS: i32 = 70;

/// The first difference in a batch.
pub(crate) struct Failure {
    /// The program that went wrong. There is none if the compiler failed.
    pub(crate) program: Option<usize>,
    /// The builds that it takes to see the difference.
    pub(crate) builds: Vec<Options>,
    pub(crate) description: String,
}

/// Checked builds in every mode and at both levels.
pub(crate) fn all_builds(extra_passes: &[ExtraPass], verify_each: bool) -> Vec<Options> {
    let build = |level, mode| {
        let mut options = Options::default();
        (options.level, options.mode, options.checked) = (level, mode, true);
        options.extra_passes = extra_passes.to_vec();
        options.instruments.verify_each = verify_each;
        options
    };
    let modes = |level| [Mode::Off, Mode::Nulls, Mode::Guided].map(|mode| build(level, mode));
    [OptLevel::O0, OptLevel::O2].map(modes).concat()
}

/// The command-line flags that make the same build.
pub(crate) fn flags(options: &Options) -> String {
    let mode = format!("{:?}", options.mode).to_lowercase();
    format!("--hra {mode} -{:?} --checked", options.level)
}

/// Gives the number of programs that executed a compiled null with `--hra nulls -O0`.
pub(crate) fn check(programs: &[Program], builds: &[Options]) -> Result<usize, Failure> {
    let source = batch::source(programs);
    let module = compiling(&builds[0], || hrac::load_text("batch.scm", &source))?;
    let mut compiler = Compiler::new(module);
    let mut tested: Vec<Tested> = Vec::new();
    let mut with_nulls = 0;
    for (index, options) in builds.iter().enumerate() {
        let module = compiling(options, || compiler.compile(options, builds.get(index + 1)))?;
        let is_same =
            |other: &Tested| other.options.level == options.level && other.module == module;
        if tested.iter().any(is_same) {
            continue;
        }
        let executable = compiling(options, || Executable::build(&module, options))?;
        let mut test = Tested {
            options,
            module,
            errors: Vec::new(),
        };
        if (options.mode, options.level) == (Mode::Nulls, OptLevel::O0) {
            with_nulls = test.run_each_alone(programs, &executable)?;
        } else {
            test.run_in_turn(programs, &executable)?;
        }
        tested
            .iter()
            .try_for_each(|other| test.compare_errors(other))?;
        tested.push(test);
    }
    Ok(with_nulls)
}

/// Runs a step of the compiler, which must neither refuse the batch nor panic.
fn compiling<T>(
    options: &Options,
    step: impl FnOnce() -> Result<T, hrac::Error>,
) -> Result<T, Failure> {
    let description = match panic::catch_unwind(AssertUnwindSafe(step)) {
        Ok(Ok(result)) => return Ok(result),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "the compiler panicked".to_owned(),
    };
    Err(Failure {
        program: None,
        builds: vec![options.clone()],
        description,
    })
}

/// One build of a batch.
struct Tested<'a> {
    options: &'a Options,
    module: Module,
    /// The number of each program that failed as it should, and its standard error.
    errors: Vec<(usize, String)>,
}

impl Tested<'_> {
    /// Starts a new process only after a program that ends in an error.
    fn run_in_turn(
        &mut self,
        programs: &[Program],
        executable: &Executable,
    ) -> Result<(), Failure> {
        let mut first = 0;
        for group in programs.split_inclusive(|program| program.expected.error.is_some()) {
            self.judge(group, first, executable.run(first..first + group.len()))?;
            first += group.len();
        }
        Ok(())
    }

    fn run_each_alone(
        &mut self,
        programs: &[Program],
        executable: &Executable,
    ) -> Result<usize, Failure> {
        // What the batch's own start-up executes is no program's doing.
        let (_, at_start) = executable.run_counting_nulls(0..0);
        let mut with_nulls = 0;
        for (number, program) in programs.chunks(1).enumerate() {
            let (run, nulls) = executable.run_counting_nulls(number..number + 1);
            self.judge(program, number, run)?;
            with_nulls += usize::from(nulls > Some(at_start.unwrap_or(0)));
        }
        Ok(with_nulls)
    }

    /// Judges a run of the programs from number `first` on, of which only the last may fail.
    fn judge(&mut self, programs: &[Program], first: usize, run: Run) -> Result<(), Failure> {
        let mut outputs = run.output.split_inclusive(SEPARATOR);
        for (number, Program { expected, .. }) in (first..).zip(programs) {
            let output = outputs.next().unwrap_or("");
            let is_last = number + 1 == first + programs.len();
            let is_right = match &expected.error {
                None => {
                    output.strip_suffix(SEPARATOR) == Some(&expected.output)
                        && (!is_last || run.status.success() && run.errors.is_empty())
                }
                Some(message) => {
                    output == expected.output
                        && run.status.code() == Some(ERROR_STATUS)
                        && first_line(&run.errors).contains(&batch::qualify(message, number))
                }
            };
            if !is_right {
                let Run { status, errors, .. } = &run;
                return Err(Failure {
                    program: Some(number),
                    builds: vec![self.options.clone()],
                    description: format!(
                        "expected {expected:?}\nfound {output:?}, {status}\n{errors}"
                    ),
                });
            }
            if expected.error.is_some() {
                self.errors.push((number, run.errors.clone()));
            }
        }
        Ok(())
    }

    /// Inlining may change a backtrace, so only the messages are compared across levels.
    fn compare_errors(&self, other: &Tested) -> Result<(), Failure> {
        let same_level = self.options.level == other.options.level;
        for ((number, ours), (_, theirs)) in self.errors.iter().zip(&other.errors) {
            if first_line(ours) != first_line(theirs) || same_level && ours != theirs {
                return Err(Failure {
                    program: Some(*number),
                    builds: vec![other.options.clone(), self.options.clone()],
                    description: format!("the errors differ:\n{theirs}\n{ours}"),
                });
            }
        }
        Ok(())
    }
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or("")
}
