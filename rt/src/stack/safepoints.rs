//! Finds the function and the roots that belong to a return address.

use crate::abi::{Function, Program, Root, Safepoint};

const CACHE_SIZE: usize = 512;

pub(super) struct Safepoints {
    program: &'static Program,
    /// Sorted by address, when it is first needed.
    functions: Vec<&'static Function>,
    /// Recent answers, by the low bits of the address. A deep stack repeats a few calls.
    cache: Box<[Answer; CACHE_SIZE]>,
}

#[derive(Clone, Copy, Default)]
struct Answer {
    return_address: usize,
    /// The roots of the call's first safepoint. Only a very large frame has others.
    roots: &'static [Root],
    others: &'static [Safepoint],
}

impl Safepoints {
    pub(super) fn new(program: &'static Program) -> Safepoints {
        Safepoints {
            program,
            functions: Vec::new(),
            cache: Box::new([Answer::default(); CACHE_SIZE]),
        }
    }

    pub(super) fn function(&mut self, return_address: usize) -> Option<&'static Function> {
        if self.functions.is_empty() {
            self.functions.extend(self.program.functions.all());
            self.functions
                .sort_unstable_by_key(|function| function.code);
        }
        // A call that never returns may be a function's last instruction.
        let after = (self.functions).partition_point(|function| function.code < return_address);
        let function = *self.functions[..after].last()?;
        (return_address <= function.code + function.size).then_some(function)
    }

    #[inline]
    pub(super) fn for_each_root(&mut self, return_address: usize, mut visit: impl FnMut(&Root)) {
        // Calls are at least four bytes apart, or nearly always so.
        let place = return_address / 4 % CACHE_SIZE;
        if self.cache[place].return_address != return_address {
            let found = self.search(return_address).unwrap_or_default();
            self.cache[place] = Answer {
                return_address,
                ..found
            };
        }
        let Answer {
            mut roots,
            mut others,
            ..
        } = self.cache[place];
        loop {
            roots.iter().for_each(&mut visit);
            let Some(next) = others.split_off_first() else {
                return;
            };
            roots = &self.program.roots[next.roots];
        }
    }

    #[cold]
    fn search(&mut self, return_address: usize) -> Option<Answer> {
        let function = self.function(return_address)?;
        let all = &self.program.safepoints[function.safepoints];
        let offset = (return_address - function.code) as u32;
        let start = all.partition_point(|safepoint| safepoint.offset < offset);
        let end = all.partition_point(|safepoint| safepoint.offset <= offset);
        let (first, others) = all[start..end].split_first()?;
        Some(Answer {
            return_address,
            roots: &self.program.roots[first.roots],
            others,
        })
    }
}
