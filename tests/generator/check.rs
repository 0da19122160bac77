//! Builds a batch in several ways, and compares what each program does with the evaluator's answer
//! and across the builds.

use std::collections::hash_map::Entry;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex};

use hrac::Options;
use hrac::passes::{Budgets, Mode, OptLevel};
use rustc_hash::FxHashMap;

use crate::batch::{self, Kind, Program, SEPARATOR};
use crate::builds::{Build, Schedule};
use crate::compile::Compiler;
use crate::execute::{Conditions, Executable, Run};
use crate::tally::Tally;

const ERROR_STATUS: i32 = 70;
/// What an evaluated program has defined stays, and slows each collection of the programs after it.
const MAX_EVALUATED_PER_PROCESS: usize = 10;

/// The first difference in a batch.
pub(crate) struct Failure {
    /// The program that went wrong. There is none if the compiler failed.
    pub(crate) program: Option<usize>,
    /// The builds that it takes to see the difference.
    pub(crate) builds: Vec<Build>,
    pub(crate) description: String,
}

/// Checks batches, on any number of threads.
#[derive(Default)]
pub(crate) struct Checker {
    /// The executables that evaluate files, by their flags. Each serves any batch.
    hosts: Mutex<FxHashMap<String, Arc<Executable>>>,
}

impl Checker {
    /// Gives what the programs have exercised, if they all agree.
    pub(crate) fn check(&self, programs: &[Program], builds: &[Build]) -> Result<Tally, Failure> {
        let kind = programs[0].kind;
        let directory = tempfile::tempdir().expect("a temporary directory can be made");
        batch::write_files(&batch::inputs(programs), directory.path())
            .expect("files can be written");
        let mut compiler = Compiler::new(batch::source(programs));
        let mut tested: Vec<Tested> = Vec::new();
        let mut tally = Tally::of(programs);
        for (index, build) in builds.iter().enumerate() {
            let options = &build.options;
            let next = builds.get(index + 1).map(|next| &next.options);
            let mut make = || {
                let (module, reports) = compiling(build, || compiler.compile(options, next))?;
                for report in reports.iter().filter(|_| kind.is_compiled()) {
                    tally.note_build(report, options.budgets != Budgets::default());
                }
                compiling(build, || Executable::build(&module, options)).map(Arc::new)
            };
            let executable = match kind {
                Kind::Evaluated => self.host(build, make)?,
                _ => make()?,
            };
            tally.note_loader(build.loader, programs.len());
            for &schedule in &build.schedules {
                let mut test = Tested {
                    build,
                    schedule,
                    conditions: Conditions {
                        directory: directory.path(),
                        variables: build.variables(schedule),
                    },
                    errors: Vec::new(),
                };
                let is_tallied = (options.mode, options.level) == (Mode::Nulls, OptLevel::O0);
                if is_tallied && kind.is_compiled() && schedule == build.schedules[0] {
                    test.run_each_alone(programs, &executable, &mut tally)?;
                } else {
                    test.run_in_turn(programs, &executable)?;
                }
                tested
                    .iter()
                    .try_for_each(|other| test.compare_errors(other))?;
                tested.push(test);
            }
        }
        Ok(tally)
    }

    fn host(
        &self,
        build: &Build,
        make: impl FnOnce() -> Result<Arc<Executable>, Failure>,
    ) -> Result<Arc<Executable>, Failure> {
        let mut hosts = self.hosts.lock().expect("no worker panicked");
        Ok(match hosts.entry(build.flags()) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(place) => place.insert(make()?).clone(),
        })
    }
}

/// Runs a step of the compiler, which must neither refuse the batch nor panic.
fn compiling<T>(
    build: &Build,
    step: impl FnOnce() -> Result<T, hrac::Error>,
) -> Result<T, Failure> {
    let description = match panic::catch_unwind(AssertUnwindSafe(step)) {
        Ok(Ok(result)) => return Ok(result),
        Ok(Err(error)) => error.to_string(),
        Err(_) => "the compiler panicked".to_owned(),
    };
    Err(Failure {
        program: None,
        builds: vec![build.clone()],
        description,
    })
}

/// One build of a batch, under one schedule.
struct Tested<'a> {
    build: &'a Build,
    schedule: Schedule,
    conditions: Conditions<'a>,
    /// The number of each program that failed as it should, and its standard error.
    errors: Vec<(usize, String)>,
}

impl Tested<'_> {
    /// Runs as many programs in one process as it can. An error ends the process.
    fn run_in_turn(
        &mut self,
        programs: &[Program],
        executable: &Executable,
    ) -> Result<(), Failure> {
        let mut first = 0;
        let most = match programs[0].kind {
            Kind::Evaluated => MAX_EVALUATED_PER_PROCESS,
            _ => programs.len(),
        };
        let groups = programs.split_inclusive(|program| program.expected.error.is_some());
        for group in groups.flat_map(|group| group.chunks(most)) {
            let run = executable.run(first..first + group.len(), &self.conditions);
            self.judge(group, first, run)?;
            first += group.len();
        }
        Ok(())
    }

    fn run_each_alone(
        &mut self,
        programs: &[Program],
        executable: &Executable,
        tally: &mut Tally,
    ) -> Result<(), Failure> {
        let (_, at_start) = executable.run_with_statistics(0..0, &self.conditions);
        for (number, program) in programs.chunks(1).enumerate() {
            let (run, statistics) =
                executable.run_with_statistics(number..number + 1, &self.conditions);
            self.judge(program, number, run)?;
            if let Some((statistics, at_start)) = statistics.zip(at_start) {
                tally.note_run(&program[0], statistics, at_start);
            }
        }
        Ok(())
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
                    builds: vec![self.build()],
                    description: format!(
                        "expected {:?}, error {:?}\nfound {output:?}, {status}\n{errors}",
                        expected.output, expected.error
                    ),
                });
            }
            if expected.error.is_some() {
                self.errors.push((number, run.errors.clone()));
            }
        }
        Ok(())
    }

    /// Inlining may change a backtrace, and budgets may change inlining. Where either can
    /// differ, only the messages are compared.
    fn compare_errors(&self, other: &Tested) -> Result<(), Failure> {
        let inlining =
            |options: &Options| (options.level != OptLevel::O0).then_some(options.budgets);
        let same_frames = inlining(&self.build.options) == inlining(&other.build.options);
        for ((number, ours), (_, theirs)) in self.errors.iter().zip(&other.errors) {
            if first_line(ours) != first_line(theirs) || same_frames && ours != theirs {
                return Err(Failure {
                    program: Some(*number),
                    builds: vec![other.build(), self.build()],
                    description: format!("the errors differ:\n{theirs}\n{ours}"),
                });
            }
        }
        Ok(())
    }

    fn build(&self) -> Build {
        Build {
            schedules: vec![self.schedule],
            ..self.build.clone()
        }
    }
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or("")
}
