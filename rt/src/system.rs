//! What the runtime asks of the operating system about memory and time.

use std::fs;
use std::ops::Range;
use std::time::Duration;

use libc::{c_int, c_void};

pub(crate) const KIB: usize = 1 << 10;
pub(crate) const MIB: usize = 1 << 20;
pub(crate) const GIB: usize = 1 << 30;
/// A multiple of the page size on every target.
pub(crate) const PAGE: usize = 64 * KIB;

/// Maps zeroed memory, which costs nothing until it is touched.
pub(crate) fn map(bytes: usize) -> Option<usize> {
    map_with(0, bytes, 0)
}

/// Maps zeroed memory over whole pages, unless anything is there already.
pub(crate) fn map_at(pages: Range<usize>) -> Option<()> {
    let address = map_with(pages.start, pages.len(), libc::MAP_FIXED_NOREPLACE)?;
    // Old kernels take the address as a hint.
    if address != pages.start {
        unmap(address..address + pages.len());
        return None;
    }
    Some(())
}

fn map_with(address: usize, bytes: usize, flags: c_int) -> Option<usize> {
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    let access = libc::PROT_READ | libc::PROT_WRITE;
    // SAFETY: without `MAP_FIXED`, a mapping replaces nothing.
    let start = unsafe { libc::mmap(address as *mut c_void, bytes, access, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start as usize)
}

/// Undoes a mapping that was never used.
pub(crate) fn unmap(pages: Range<usize>) {
    // SAFETY: nothing refers to the pages.
    unsafe { libc::munmap(pages.start as *mut c_void, pages.len()) };
}

/// Makes any access to some unused pages a fault.
pub(crate) fn forbid(pages: Range<usize>) {
    // SAFETY: nothing refers to the pages.
    unsafe { libc::mprotect(pages.start as *mut c_void, pages.len(), libc::PROT_NONE) };
}

/// Gives back the whole pages in a range that holds nothing of use. They read as zero afterwards.
pub(crate) fn release(unused: Range<usize>) {
    advise(unused, libc::MADV_DONTNEED);
}

/// Asks for huge pages, which save most of the cost of touching memory for the first time.
pub(crate) fn prefer_huge_pages(range: Range<usize>) {
    advise(range, libc::MADV_HUGEPAGE);
}

/// Keeps the system from gathering small pages into huge ones.
pub(crate) fn avoid_huge_pages(range: Range<usize>) {
    advise(range, libc::MADV_NOHUGEPAGE);
}

fn advise(range: Range<usize>, advice: c_int) {
    let page = configuration(libc::_SC_PAGESIZE);
    let pages = range.start.next_multiple_of(page)..range.end / page * page;
    if !pages.is_empty() {
        // SAFETY: the pages are the runtime's own, and are dropped only if unused.
        unsafe { libc::madvise(pages.start as *mut c_void, pages.len(), advice) };
    }
}

pub(crate) fn configuration(name: c_int) -> usize {
    // SAFETY: the call has no preconditions.
    unsafe { libc::sysconf(name) as usize }
}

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
