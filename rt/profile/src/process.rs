//! What the operating system knows of this process.

use std::fs;
use std::time::Duration;

use hrac_gc::KIB;

/// The most memory that has been resident. `getrusage` would count the parent process's too.
pub(crate) fn peak_resident_bytes() -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let (_, figure) = status.split_once("VmHWM:")?;
    let kibibytes: usize = figure.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * KIB)
}

/// How long the program has run on a processor.
pub(crate) fn processor_time() -> Duration {
    let mut time = libc::timespec {
        tv_sec: 0,
        tv_nsec: 0,
    };
    // SAFETY: the call only fills in the structure.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}
