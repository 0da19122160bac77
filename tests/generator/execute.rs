//! Runs the executable of a batch, with a collection at every allocation.

use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{fs, ptr, thread};

use tempfile::TempDir;

/// Limits that only a miscompiled program reaches.
const MOST_OUTPUT_BYTES: u64 = 1 << 22;
const MOST_PROCESSOR_SECONDS: u64 = 20;

pub(crate) struct Executable {
    directory: TempDir,
}

/// What one process did.
pub(crate) struct Run {
    pub(crate) output: String,
    pub(crate) errors: String,
    pub(crate) status: ExitStatus,
}

impl Executable {
    pub(crate) fn build(
        module: &hrac::ir::Module,
        options: &hrac::Options,
    ) -> Result<Executable, hrac::Error> {
        let directory = tempfile::tempdir().expect("a temporary directory can be made");
        let executable = Executable { directory };
        hrac::build(module, options, &executable.path())?;
        Ok(executable)
    }

    /// Runs some programs in turn, until one fails.
    pub(crate) fn run(&self, programs: Range<usize>) -> Run {
        finish(&mut self.command(programs))
    }

    /// As [`Executable::run`], and also gives the number of compiled nulls that were executed.
    pub(crate) fn run_counting_nulls(&self, programs: Range<usize>) -> (Run, Option<u64>) {
        let path = self.directory.path().join("statistics.json");
        let run = finish(self.command(programs).env("HRAC_STATS", &path));
        let count = fs::read(&path).ok().and_then(|json| {
            fs::remove_file(&path).ok()?;
            serde_json::from_slice::<serde_json::Value>(&json).ok()?["nulls_executed"].as_u64()
        });
        (run, count)
    }

    fn path(&self) -> PathBuf {
        self.directory.path().join("batch")
    }

    fn command(&self, programs: Range<usize>) -> Command {
        let mut command = Command::new(self.path());
        command
            .args([programs.start as isize, programs.end as isize - 1].map(|n| n.to_string()))
            .env_clear()
            .envs([
                ("HRAC_GC_EVERY", "16"),
                ("HRAC_MAX_HEAP", "64M"),
                ("HRAC_MAX_STACK", "16M"),
            ])
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }
}

fn finish(command: &mut Command) -> Run {
    let mut child = loop {
        match command.spawn() {
            // A process that another thread is starting may still hold the file open for writing.
            Err(error) if error.kind() == ErrorKind::ExecutableFileBusy => thread::yield_now(),
            child => break child.expect("the executable starts"),
        }
    };
    limit_time(&child);
    Run {
        output: read_and_close(child.stdout.take()),
        errors: read_and_close(child.stderr.take()),
        status: child.wait().expect("the process is a child"),
    }
}

/// Processor time, unlike a timeout, does not depend on how busy the machine is.
fn limit_time(child: &Child) {
    let limit = libc::rlimit {
        rlim_cur: MOST_PROCESSOR_SECONDS,
        rlim_max: MOST_PROCESSOR_SECONDS,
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
    let mut pipe = pipe.expect("the stream is piped").take(MOST_OUTPUT_BYTES);
    pipe.read_to_end(&mut bytes).expect("a pipe can be read");
    String::from_utf8_lossy(&bytes).into_owned()
}
