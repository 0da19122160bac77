//! Finds the function, the site and the roots that belong to a return address.

use crate::abi::{Function, Program, Root, Safepoint};

const CACHE_SIZE: usize = 512;

/// A call in progress, by the numbers of the function that makes it and of its site.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) function: u32,
    pub(crate) site: u32,
}

pub(super) struct Safepoints {
    program: &'static Program,
    /// Sorted by address, when it is first needed.
    functions: Vec<&'static Function>,
    /// Recent lookups, by the low bits of the address. A deep stack repeats a few calls.
    cache: Box<[CacheEntry; CACHE_SIZE]>,
}

#[derive(Clone, Copy, Default)]
struct CacheEntry {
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
            cache: Box::new([CacheEntry::default(); CACHE_SIZE]),
        }
    }

    pub(super) fn place(&mut self, return_address: usize) -> Option<Place> {
        let function = self.function(return_address)?;
        let calls = &self.program.calls[function.calls];
        let offset = (return_address - function.code) as u32;
        let call = calls[..calls.partition_point(|call| call.offset <= offset)].last()?;
        Some(Place {
            function: self.program.functions.all().element_offset(function)? as u32,
            site: call.site,
        })
    }

    fn function(&mut self, return_address: usize) -> Option<&'static Function> {
        let functions = &mut self.functions;
        if functions.is_empty() {
            functions.extend(self.program.functions.all());
            functions.sort_unstable_by_key(|function| function.code);
        }
        // A call that never returns may be a function's last instruction.
        let after = functions.partition_point(|function| function.code < return_address);
        let function = *functions[..after].last()?;
        (return_address <= function.code + function.size).then_some(function)
    }

    #[inline]
    pub(super) fn for_each_root(&mut self, return_address: usize, mut visit: impl FnMut(&Root)) {
        // Calls are at least four bytes apart, or nearly always so.
        let index = return_address / 4 % CACHE_SIZE;
        if self.cache[index].return_address != return_address {
            let found = self.search(return_address).unwrap_or_default();
            self.cache[index] = CacheEntry {
                return_address,
                ..found
            };
        }
        let (mut roots, mut others) = (self.cache[index].roots, self.cache[index].others);
        loop {
            roots.iter().for_each(&mut visit);
            let Some(next) = others.split_off_first() else {
                return;
            };
            roots = &self.program.roots[next.roots];
        }
    }

    #[cold]
    fn search(&mut self, return_address: usize) -> Option<CacheEntry> {
        let function = self.function(return_address)?;
        let all = &self.program.safepoints[function.safepoints];
        let offset = (return_address - function.code) as u32;
        let start = all.partition_point(|safepoint| safepoint.offset < offset);
        let end = all.partition_point(|safepoint| safepoint.offset <= offset);
        let (first, others) = all[start..end].split_first()?;
        Some(CacheEntry {
            return_address,
            roots: &self.program.roots[first.roots],
            others,
        })
    }
}
