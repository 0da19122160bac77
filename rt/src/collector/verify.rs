//! What a checked build does after each collection: poison free memory, and verify the rest.

use std::ops::Range;
use std::slice;

use crate::abi::Program;
use crate::exit;
use crate::heap::marks;
use crate::layout::{Poison, Value, WORD};
use crate::segment::Segment;

const FREED: Value = Value::poison(Poison::Freed);
/// The mark of an object that has been verified. No other object has it just after a collection.
const VERIFIED: u8 = marks::REMEMBERED;

pub(super) fn poison(free: Range<usize>) {
    // SAFETY: the memory is mapped, and no object lies in it.
    unsafe { slice::from_raw_parts_mut(free.start as *mut Value, free.len() / WORD) }.fill(FREED);
}

/// Follows every link from the roots, live or not, and stops the program at one that dangles.
/// It shares no code with the markers, so it does not share their mistakes.
pub(super) struct Verifier {
    heap: Range<usize>,
    literals: Range<usize>,
    pending: Vec<Value>,
    /// The segments whose frames the caller has yet to check.
    pub(super) segments: Vec<&'static Segment>,
}

impl Verifier {
    pub(super) fn new(program: &Program, heap: Range<usize>) -> Verifier {
        Verifier {
            heap,
            literals: program.literals(),
            pending: Vec::new(),
            segments: Vec::new(),
        }
    }

    pub(super) fn check(&mut self, root: Value) {
        self.visit(root, None);
        while let Some(object) = self.pending.pop() {
            for &link in object.links().iter().rev() {
                self.visit(link, Some(object));
            }
        }
    }

    fn visit(&mut self, value: Value, parent: Option<Value>) {
        if let Err(fault) = self.try_visit(value) {
            let word = value.bits();
            let referrer = match parent {
                Some(object) => format!("the object {:#x}", object.bits()),
                None => "a root".to_owned(),
            };
            exit::fatal(format_args!(
                "heap verification failed: {referrer} holds {word:#x}, which {fault}"
            ));
        }
    }

    fn try_visit(&mut self, value: Value) -> Result<(), &'static str> {
        let start = value.address();
        if value == FREED {
            return Err("was read from freed memory");
        }
        if !value.is_object() || self.literals.contains(&start) {
            return Ok(());
        }
        if !self.heap.contains(&start) {
            return Err("is outside the heap");
        }
        match marks::of(value) {
            VERIFIED => return Ok(()),
            marks::OLD => {}
            _ => return Err("has been freed"),
        }
        let end = start.saturating_add(value.size());
        let all_old = |marks: &mut [u8]| marks.iter().all(|&mark| mark == marks::OLD);
        if end > self.heap.end || !marks::with(start..end, all_old) {
            return Err("overlaps free memory or another object");
        }
        marks::set(start, VERIFIED);
        self.pending.push(value);
        self.segments.extend(value.as_segment());
        Ok(())
    }

    pub(super) fn finish(self) {
        marks::with(self.heap, |marks| {
            for mark in marks {
                *mark = marks::OLD.min(*mark);
            }
        });
    }
}
