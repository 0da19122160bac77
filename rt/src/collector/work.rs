//! The marker's explicit stack.

use crate::heap::marks;
use crate::layout::Value;

/// How many links of one object are looked at together. The rest wait as one entry, so a long
/// vector does not flood the stack.
const BATCH: usize = 64;
/// How many entries a stack keeps room for between collections.
const KEPT: usize = 4096;

/// What is left to mark. Each entry carries an `S`, which says how much of it.
#[derive(Default)]
pub(super) struct Work<S> {
    objects: Vec<(Value, S)>,
    links: Vec<(&'static [Value], S)>,
}

impl<S: Copy> Work<S> {
    /// Puts off an object, and meanwhile has it fetched into the cache.
    #[inline]
    pub(super) fn push(&mut self, object: Value, state: S) {
        prefetch(object.address());
        self.objects.push((object, state));
    }

    /// Puts off one of a pair's links, and gives the link to follow at once.
    ///
    /// That is usually the cdr, which was made last and so lies nearest; meanwhile the cars are
    /// fetched. After a batch of cars the cdr goes beneath them, or a long list would flood the stack.
    #[inline]
    pub(super) fn fork(&mut self, (car, state): (Value, S), cdr: (Value, S)) -> (Value, S) {
        self.push(car, state);
        let depth = self.objects.len();
        match depth % BATCH {
            0 => std::mem::replace(&mut self.objects[depth - BATCH], cdr),
            _ => cdr,
        }
    }

    /// Puts off those of `links` that are pending, so that the first is taken first.
    #[inline]
    pub(super) fn push_all(&mut self, links: &'static [Value], state: S) {
        let (now, later) = links.split_at(links.len().min(BATCH));
        if !later.is_empty() {
            self.links.push((later, state));
        }
        for &link in now.iter().rev() {
            if is_pending(link) {
                self.push(link, state);
            }
        }
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<(Value, S)> {
        loop {
            if let Some(entry) = self.objects.pop() {
                return Some(entry);
            }
            let (links, state) = self.links.pop()?;
            self.push_all(links, state);
        }
    }

    pub(super) fn shrink(&mut self) {
        self.objects.shrink_to(KEPT);
        self.links.shrink_to(KEPT);
    }
}

/// Whether `value` is an object that has not been marked with all that it reaches.
#[inline]
pub(super) fn is_pending(value: Value) -> bool {
    value.is_object() && marks::of(value) != marks::OLD
}

#[inline]
fn prefetch(address: usize) {
    // SAFETY: a prefetch has no effect that a program can see.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("prefetcht0 [{}]", in(reg) address, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nomem, nostack, preserves_flags));
    }
}
