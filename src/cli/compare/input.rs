//! Gives the same standard input to many runs.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::process::ChildStdin;

/// Standard input, recorded as it is read.
///
/// It is not read to its end beforehand, because it may have none: a caller that has nothing to
/// say often leaves its pipe open.
pub(super) struct Input {
    recorded: Vec<u8>,
    /// None once it has ended.
    rest: Option<File>,
}

impl Input {
    /// A terminal counts as empty, since no prompt of the program would be seen.
    pub(super) fn new() -> Input {
        let descriptor = io::stdin().as_fd().try_clone_to_owned().ok();
        Input {
            recorded: Vec::new(),
            rest: descriptor
                .map(File::from)
                .filter(|file| !file.is_terminal()),
        }
    }

    /// Whether any run has been given anything.
    pub(super) fn was_fed(&self) -> bool {
        !self.recorded.is_empty()
    }

    /// Writes the input to a program, until it ends or the program does.
    pub(super) fn feed(&mut self, mut program: ChildStdin) -> io::Result<()> {
        let mut fed = 0;
        let mut chunk = [0; 1 << 16];
        // A write fails only when the program has ended, and it need not read all its input.
        while program.write_all(&self.recorded[fed..]).is_ok() {
            fed = self.recorded.len();
            let Some(rest) = &mut self.rest else { break };
            if !wait_for_input(rest, &program)? {
                break;
            }
            match rest.read(&mut chunk)? {
                0 => self.rest = None,
                length => self.recorded.extend(&chunk[..length]),
            }
        }
        Ok(())
    }
}

/// Waits until `input` can be read, and is false if the program ends first.
fn wait_for_input(input: &File, program: &ChildStdin) -> io::Result<bool> {
    // A pipe that has lost its reader reports an error, whichever events are asked for.
    let watched = [(input.as_raw_fd(), libc::POLLIN), (program.as_raw_fd(), 0)];
    let mut watched = watched.map(|(fd, events)| libc::pollfd {
        fd,
        events,
        revents: 0,
    });
    // SAFETY: the pointer and the length are those of one array.
    if unsafe { libc::poll(watched.as_mut_ptr(), watched.len() as libc::nfds_t, -1) } < 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(watched[1].revents == 0)
}
