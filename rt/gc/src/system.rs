//! What the runtime asks of the operating system about memory.

use std::ops::Range;

use libc::{c_int, c_void};

/// The bytes in a kibibyte.
pub const KIB: usize = 1 << 10;
/// The bytes in a mebibyte.
pub const MIB: usize = 1 << 20;
/// The bytes in a gibibyte.
pub const GIB: usize = 1 << 30;
/// A multiple of the page size on every target.
pub(crate) const PAGE: usize = 64 * KIB;

/// The most bytes that one step of [`shrink_some`] gives back.
const SHRINK_STEP: usize = 256 * KIB;

/// Takes one short step in shrinking a vector to a `capacity`, and gives whether there was one to take.
/// The system needs milliseconds to take back a large one.
pub(crate) fn shrink_some<T>(vector: &mut Vec<T>, capacity: usize) -> bool {
    let before = vector.capacity();
    vector.shrink_to(capacity.max(before.saturating_sub(SHRINK_STEP / size_of::<T>())));
    vector.capacity() < before
}

/// Maps zeroed memory, which costs nothing until it is touched.
pub(crate) fn map(bytes: usize) -> Option<usize> {
    map_with(0, bytes, 0)
}

/// Maps zeroed memory over whole pages, unless anything is there already.
pub(crate) fn map_at(pages: Range<usize>) -> Option<()> {
    let address = map_with(pages.start, pages.len(), libc::MAP_FIXED_NOREPLACE)?;
    // Old kernels take the address as a hint.
    if address != pages.start {
        // SAFETY: the mapping is new.
        unsafe { unmap(address..address + pages.len()) };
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

/// Undoes a mapping.
///
/// # Safety
///
/// Nothing may refer to the pages.
pub(crate) unsafe fn unmap(pages: Range<usize>) {
    // SAFETY: the caller says so.
    unsafe { libc::munmap(pages.start as *mut c_void, pages.len()) };
}

/// Makes any access to some pages a fault.
///
/// # Safety
///
/// Nothing may refer to the pages.
pub(crate) unsafe fn forbid(pages: Range<usize>) {
    // SAFETY: the caller says so.
    unsafe { libc::mprotect(pages.start as *mut c_void, pages.len(), libc::PROT_NONE) };
}

/// Gives back the whole pages in a range. They read as zero afterwards.
///
/// # Safety
///
/// The range must hold nothing of use.
pub(crate) unsafe fn release(unused: Range<usize>) {
    // SAFETY: the caller says so.
    unsafe { advise(unused, libc::MADV_DONTNEED) };
}

/// Asks for huge pages, which save most of the cost of touching memory for the first time.
pub(crate) fn prefer_huge_pages(range: Range<usize>) {
    // SAFETY: this advice changes no contents.
    unsafe { advise(range, libc::MADV_HUGEPAGE) };
}

/// Keeps the system from gathering small pages into huge ones.
pub(crate) fn avoid_huge_pages(range: Range<usize>) {
    // SAFETY: this advice changes no contents.
    unsafe { advise(range, libc::MADV_NOHUGEPAGE) };
}

/// # Safety
///
/// The advice must drop nothing of use.
unsafe fn advise(range: Range<usize>, advice: c_int) {
    // SAFETY: the call has no preconditions.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    let pages = range.start.next_multiple_of(page)..range.end / page * page;
    if !pages.is_empty() {
        // SAFETY: the caller says so.
        unsafe { libc::madvise(pages.start as *mut c_void, pages.len(), advice) };
    }
}
