//! The censuses of the heap that a profile build takes for `hrac profile`.
//!
//! A *census* visits every live object, and sorts the objects by the path that leads to them. The
//! paths form a tree of [`Node`]s, in which repetition is folded: all the pairs of a list are at one
//! node, and all its elements at a child of that.
//!
//! The program keeps its [`Log`] in a shared file, and always has a whole census there. So the
//! command can report however the program ends. Both come from one compiler, and the file is never
//! stored, so it has no version.

use std::fs::File;
use std::io;
use std::ops::{Deref, DerefMut};
use std::os::fd::AsRawFd;
use std::os::unix::fs::FileExt;

/// The environment variable that names the file.
pub const VARIABLE: &str = "HRAC_CENSUS";

/// The most nodes, and the most groups, of one census.
pub const MAX_GROUPS: usize = 1 << 16;

/// All that the program records. Zeros are an empty log.
#[repr(C)]
pub struct Log {
    /// How far the program has come.
    pub progress: Progress,
    /// The live heap has never been larger than this.
    pub peak_at_most_bytes: u64,
    /// Whether the program has ended because its heap was exhausted.
    pub is_exhausted: bool,
    /// Which of `censuses` is the largest so far. The other is for the next.
    pub peak: usize,
    /// The largest census, and the latest or an unfinished one.
    pub censuses: [Census; 2],
    /// Some censuses in brief, in order.
    pub samples: List<Sample, 128>,
    /// For each site, whether its code had run before the largest census.
    pub coverage: List<u8, { 1 << 20 }>,
}

/// What can be read while the program runs.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Progress {
    /// The size of all objects so far.
    pub allocated_bytes: u64,
    /// The size of the largest census so far.
    pub peak_bytes: u64,
}

/// The live heap at one moment.
#[repr(C)]
pub struct Census {
    /// The moment.
    pub allocated_bytes: u64,
    /// The tree of paths. A parent comes before its children, and the roots are those of [`TOP`].
    pub nodes: List<Node, MAX_GROUPS>,
    /// The objects.
    pub groups: List<Group, MAX_GROUPS>,
}

/// The number of the node above the roots, and of the empty group there.
pub const TOP: u16 = 0;

/// A path from a root.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Node {
    /// All but its last step.
    pub parent: u16,
    /// Its last step.
    pub link: Link,
    /// Whether some of its objects lead to others of it, as the pairs of a list do.
    pub repeats: bool,
}

/// One step of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Link {
    /// To what the runtime itself holds, or what no other root has room for.
    Other,
    /// To what has been stored in a literal.
    Literal,
    /// To the value of a global.
    Global(u32),
    /// To a value of a frame: one that waits on the stack, or one of a continuation.
    Variable {
        /// The frame's function.
        function: u32,
        /// The value.
        value: u32,
        /// The site at which the frame waits, or the program's call that has led to it.
        call: u32,
    },
    /// To a large object that is about to be made at this site.
    Allocation(u32),
    /// To the field with this label, or to any element of a long vector.
    Field(u32),
    /// To the element of a short vector at this index.
    Slot(u32),
}

/// The objects that a census does not tell apart.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Group {
    /// Who holds them.
    pub holding: Holding,
    /// Where they were allocated. It is no valid site if a native has yet to return them.
    pub site: u32,
    /// The group of the object that led to the first of them. It is an earlier one.
    pub from: u16,
    /// The step from that object.
    pub link: Link,
    /// All of them.
    pub held: Amount,
    /// Those that the program has used since the census.
    pub used: Amount,
}

/// The paths that lead to an object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct Holding {
    /// The first that was found.
    pub node: u16,
    /// The longest with which all those from the same root begin.
    pub dominator: u16,
    /// Another root that leads to it, or [`TOP`].
    pub sharer: u16,
    /// Whether a third does.
    pub has_more_sharers: bool,
}

/// Some objects.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Amount {
    /// How many.
    pub objects: u64,
    /// Their size.
    pub bytes: u64,
}

/// A census in brief.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Sample {
    /// When it was taken.
    pub allocated_bytes: u64,
    /// The size of the live heap.
    pub live_bytes: u64,
    /// The largest roots, with the bytes that were first found from each.
    pub roots: [(Link, u64); 12],
}

/// A vector in place.
#[repr(C)]
pub struct List<T, const CAPACITY: usize> {
    length: usize,
    items: [T; CAPACITY],
}

impl Log {
    /// The log in `file`, which is made long enough for one. It stays mapped for good.
    ///
    /// # Safety
    ///
    /// The file must be empty or hold a log, and no other process may write it from now on.
    pub unsafe fn map(file: &File) -> io::Result<&'static mut Log> {
        let (size, access) = (size_of::<Log>(), libc::PROT_READ | libc::PROT_WRITE);
        file.set_len(size as u64)?;
        let (anywhere, file) = (std::ptr::null_mut(), file.as_raw_fd());
        // SAFETY: a new mapping replaces nothing, and the caller vouches for what it holds.
        unsafe {
            match libc::mmap(anywhere, size, access, libc::MAP_SHARED, file, 0) {
                libc::MAP_FAILED => Err(io::Error::last_os_error()),
                start => Ok(&mut *start.cast()),
            }
        }
    }
}

impl Progress {
    /// That of the log in `file`, once there is one.
    pub fn read(file: &File) -> Option<Progress> {
        let mut words = [[0; 8]; 2];
        file.read_exact_at(words.as_flattened_mut(), 0).ok()?;
        let [allocated_bytes, peak_bytes] = words.map(u64::from_ne_bytes);
        Some(Progress {
            allocated_bytes,
            peak_bytes,
        })
    }
}

impl Census {
    /// The size of the live heap.
    pub fn live_bytes(&self) -> u64 {
        self.groups.iter().map(|group| group.held.bytes).sum()
    }

    /// `node`, and those above it as far as its root.
    pub fn ancestors(&self, node: u16) -> impl Iterator<Item = u16> {
        let parent = |&node: &u16| Some(self.nodes.get(usize::from(node))?.parent);
        std::iter::successors(Some(node), parent).take_while(|&node| node != TOP)
    }

    /// The root that `node` starts from.
    pub fn root(&self, node: u16) -> u16 {
        self.ancestors(node).last().unwrap_or(TOP)
    }
}

impl<T, const CAPACITY: usize> List<T, CAPACITY> {
    /// Adds an item, if there is room, and gives its index.
    pub fn push(&mut self, item: T) -> Option<usize> {
        *self.items.get_mut(self.length)? = item;
        self.length += 1;
        Some(self.length - 1)
    }

    /// Keeps at most the first `length` items.
    pub fn truncate(&mut self, length: usize) {
        self.length = self.length.min(length);
    }

    /// Whether there is no room for more.
    pub fn is_full(&self) -> bool {
        self.length == CAPACITY
    }
}

impl<T, const CAPACITY: usize> Deref for List<T, CAPACITY> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items[..self.length]
    }
}

impl<T, const CAPACITY: usize> DerefMut for List<T, CAPACITY> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[..self.length]
    }
}
