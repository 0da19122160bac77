//! Finds the function, the site and the roots that belong to a return address.

use std::cell::{Cell, LazyCell};

use hrac_abi::{Function, Root, Safepoint};

use crate::global::Global;
use crate::program::program;

const CACHE_SIZE: usize = 512;

/// The program's functions, by address.
static FUNCTIONS: Global<LazyCell<Vec<&Function>>> = Global(LazyCell::new(|| {
    let mut functions = Vec::from_iter(program().functions.iter());
    functions.sort_unstable_by_key(|function| function.code);
    functions
}));

/// Recent lookups, by the low bits of the address. A deep stack repeats a few calls.
static CACHE: Global<[Cell<Option<StackMap>>; CACHE_SIZE]> = Global([const { Cell::new(None) }; _]);

/// A call in progress.
#[derive(Clone, Copy)]
pub struct Place {
    /// The number of the function that makes it.
    pub function: u32,
    /// The number of its site.
    pub site: u32,
}

#[derive(Clone, Copy)]
struct StackMap {
    return_address: usize,
    /// The roots of the call's first safepoint. Only a very large frame has others.
    roots: &'static [Root],
    others: &'static [Safepoint],
}

pub(super) fn place(return_address: usize) -> Option<Place> {
    let (function, offset) = locate(return_address)?;
    let calls = function.calls.of(&program().calls);
    let call = calls[..calls.partition_point(|call| call.offset <= offset)].last()?;
    Some(Place {
        function: program().functions.element_offset(function)? as u32,
        site: call.site,
    })
}

#[inline]
pub(super) fn for_each_root(return_address: usize, mut visit: impl FnMut(&Root)) {
    // Calls are at least four bytes apart, or nearly always so.
    let entry = &CACHE[return_address / 4 % CACHE_SIZE];
    let mut map = match entry.get() {
        Some(map) if map.return_address == return_address => map,
        _ => search(return_address, entry),
    };
    loop {
        map.roots.iter().for_each(&mut visit);
        let Some(next) = map.others.split_off_first() else {
            return;
        };
        map.roots = next.roots.of(&program().roots);
    }
}

#[cold]
fn search(return_address: usize, entry: &Cell<Option<StackMap>>) -> StackMap {
    let mut safepoints = locate(return_address).map_or(&[][..], |(function, offset)| {
        let all = function.safepoints.of(&program().safepoints);
        let start = all.partition_point(|safepoint| safepoint.offset < offset);
        &all[start..all.partition_point(|safepoint| safepoint.offset <= offset)]
    });
    let first = safepoints.split_off_first();
    let map = StackMap {
        return_address,
        roots: first.map_or(&[], |first| first.roots.of(&program().roots)),
        others: safepoints,
    };
    entry.set(Some(map));
    map
}

/// The function that a call returns to, and the offset in it.
fn locate(return_address: usize) -> Option<(&'static Function, u32)> {
    // A call that never returns may be a function's last instruction.
    let after = FUNCTIONS.partition_point(|function| function.code < return_address);
    let function = *FUNCTIONS[..after].last()?;
    let offset = return_address - function.code;
    (offset <= function.size).then_some((function, offset as u32))
}
