//! Runs the executable of a batch, under an emulator if it is for another machine.

use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{env, fs, ptr, thread};

use hrac::Triple;
use tempfile::TempDir;

/// Limits that only a miscompiled program reaches.
const MAX_OUTPUT_BYTES: u64 = 1 << 22;
const MAX_PROCESSOR_SECONDS: u64 = 60;

pub(crate) struct Executable {
    directory: TempDir,
    emulator: Vec<String>,
}

/// Where and how an executable runs.
pub(crate) struct Conditions<'a> {
    /// The current directory, which has any files that the programs read.
    pub(crate) directory: &'a Path,
    pub(crate) variables: Vec<(&'static str, &'static str)>,
}

/// What one process did.
pub(crate) struct Run {
    pub(crate) output: String,
    pub(crate) errors: String,
    pub(crate) status: ExitStatus,
}

/// What one process has counted.
#[derive(Clone, Copy)]
pub(crate) struct Statistics {
    /// The compiled nulls that were executed.
    pub(crate) nulls: u64,
    pub(crate) young_collections: u64,
    pub(crate) peak_live_bytes: u64,
}

/// The words that go before an executable for `target` to run it here.
pub(crate) fn emulator(target: &Triple) -> Vec<String> {
    let architecture = target.architecture;
    if architecture == Triple::host().architecture {
        Vec::new()
    } else {
        let libraries = format!("/usr/{architecture}-linux-gnu");
        vec![format!("qemu-{architecture}"), "-L".to_owned(), libraries]
    }
}

/// Builds and runs a program that does nothing, so that a missing tool is not taken for a fault of
/// some batch.
pub(crate) fn check_tools(options: &hrac::Options) -> Result<(), String> {
    let build = || {
        let mut module = hrac::load_text("nothing.scm", "(newline)")?;
        hrac::compile(&mut module, options)?;
        Executable::build(&module, options)
    };
    let target = &options.target;
    let executable = build().map_err(|error| format!("cannot build for {target}: {error}"))?;
    let conditions = Conditions {
        directory: executable.directory.path(),
        variables: Vec::new(),
    };
    let mut command = executable.command(0..0, &conditions);
    let runner = command.get_program().display().to_string();
    let problem = match start(&mut command).map(finish) {
        Ok(run) if run.status.success() => return Ok(()),
        Ok(run) => format!("{}\n{}", run.status, run.errors),
        Err(error) => error.to_string(),
    };
    Err(format!(
        "cannot run programs for {target}: {runner}: {problem}"
    ))
}

impl Executable {
    pub(crate) fn build(
        module: &hrac::ir::Module,
        options: &hrac::Options,
    ) -> Result<Executable, hrac::Error> {
        let directory = tempfile::tempdir().expect("a temporary directory can be made");
        let executable = Executable {
            directory,
            emulator: emulator(&options.target),
        };
        hrac::build(module, options, &executable.path())?;
        Ok(executable)
    }

    /// Runs some programs in turn, until one fails.
    pub(crate) fn run(&self, programs: Range<usize>, conditions: &Conditions) -> Run {
        run(&mut self.command(programs, conditions))
    }

    /// As [`Executable::run`], and also gives the statistics, unless the process wrote none.
    pub(crate) fn run_with_statistics(
        &self,
        programs: Range<usize>,
        conditions: &Conditions,
    ) -> (Run, Option<Statistics>) {
        let path = conditions.directory.join("statistics.json");
        let run = run(self.command(programs, conditions).env("HRAC_STATS", &path));
        let statistics = fs::read(&path).ok().and_then(|json| {
            fs::remove_file(&path).ok()?;
            let json: serde_json::Value = serde_json::from_slice(&json).ok()?;
            let count = |key: &str| json[key].as_u64();
            Some(Statistics {
                nulls: count("nulls_executed")?,
                young_collections: count("collections")? - count("full_collections")?,
                peak_live_bytes: count("peak_live_bytes")?,
            })
        });
        (run, statistics)
    }

    fn path(&self) -> PathBuf {
        self.directory.path().join("batch")
    }

    fn command(&self, programs: Range<usize>, conditions: &Conditions) -> Command {
        let emulator = self.emulator.iter().map(PathBuf::from);
        let words: Vec<_> = emulator.chain([self.path()]).collect();
        let mut command = Command::new(&words[0]);
        command
            .args(&words[1..])
            .args([programs.start as isize, programs.end as isize - 1].map(|n| n.to_string()))
            .env_clear()
            .current_dir(conditions.directory)
            .envs(conditions.variables.iter().copied())
            .envs([("HRAC_MAX_HEAP", "64M"), ("HRAC_MAX_STACK", "16M")])
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        if !self.emulator.is_empty() {
            command.envs(env::var_os("PATH").map(|path| ("PATH", path)));
        }
        command
    }
}

fn run(command: &mut Command) -> Run {
    finish(start(command).expect("the executable starts"))
}

fn start(command: &mut Command) -> io::Result<Child> {
    loop {
        match command.spawn() {
            // A process that another thread is starting may still hold the file open for writing.
            Err(error) if error.kind() == ErrorKind::ExecutableFileBusy => thread::yield_now(),
            child => return child,
        }
    }
}

fn finish(mut child: Child) -> Run {
    limit_time(&child);
    let (output, errors) = (child.stdout.take(), child.stderr.take());
    // Either pipe may fill while the other is still open.
    thread::scope(|scope| {
        let errors = scope.spawn(|| read_and_close(errors));
        Run {
            output: read_and_close(output),
            errors: errors.join().expect("a pipe can be read"),
            status: child.wait().expect("the process is a child"),
        }
    })
}

/// Processor time, unlike a timeout, does not depend on how busy the machine is.
fn limit_time(child: &Child) {
    let limit = libc::rlimit {
        rlim_cur: MAX_PROCESSOR_SECONDS,
        rlim_max: MAX_PROCESSOR_SECONDS,
    };
    // SAFETY: `limit` outlives the call, and the old limit is not asked for.
    unsafe {
        libc::prlimit(
            child.id().cast_signed(),
            libc::RLIMIT_CPU,
            &limit,
            ptr::null_mut(),
        )
    };
}

fn read_and_close(pipe: Option<impl Read>) -> String {
    let mut bytes = Vec::new();
    let mut pipe = pipe.expect("the stream is piped").take(MAX_OUTPUT_BYTES);
    pipe.read_to_end(&mut bytes).expect("a pipe can be read");
    String::from_utf8_lossy(&bytes).into_owned()
}
