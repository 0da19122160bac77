//! Finds the function and the roots that belong to a return address.

use crate::abi::{Function, Program, Root};

const CACHE_SIZE: usize = 512;

pub(super) struct Safepoints {
    program: &'static Program,
    /// Sorted by address, when it is first needed.
    functions: Vec<&'static Function>,
    /// Recent answers, by the low bits of the address. A deep stack repeats a few calls.
    cache: Box<[(usize, &'static [Root]); CACHE_SIZE]>,
}

impl Safepoints {
    pub(super) fn new(program: &'static Program) -> Safepoints {
        Safepoints {
            program,
            functions: Vec::new(),
            cache: Box::new([(0, &[]); CACHE_SIZE]),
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
    pub(super) fn roots(&mut self, return_address: usize) -> &'static [Root] {
        // Calls are at least four bytes apart, or nearly always so.
        let place = return_address / 4 % CACHE_SIZE;
        if self.cache[place].0 != return_address {
            let roots = self.search(return_address).unwrap_or_default();
            self.cache[place] = (return_address, roots);
        }
        self.cache[place].1
    }

    #[cold]
    fn search(&mut self, return_address: usize) -> Option<&'static [Root]> {
        let function = self.function(return_address)?;
        let safepoints = &self.program.safepoints[function.safepoints];
        let offset = (return_address - function.code) as u32;
        let index = safepoints.binary_search_by_key(&offset, |safepoint| safepoint.offset);
        Some(&self.program.roots[safepoints[index.ok()?].roots])
    }
}
