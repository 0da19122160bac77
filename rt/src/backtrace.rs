//! The backtrace of a run-time error.

use hrac_abi::Program;
use hrac_abi::terminal::printable;
use hrac_gc::{Activation, Place};

use crate::exit::report;

const MAX_LENGTH: usize = 10;

/// Names each procedure on the stack once, so that the depth of a recursion does not show. That
/// depth differs with how much of the recursion has been inlined or turned into a loop.
///
/// # Safety
///
/// Generated code must have called the runtime through a stub.
#[unsafe(no_mangle)]
pub(crate) unsafe extern "C" fn hrac_print_backtrace() {
    let program = hrac_gc::program();
    // SAFETY: the caller says so.
    let places = unsafe { hrac_gc::activations() }.filter_map(Activation::place);
    let mut shown = Vec::new();
    for (name, site) in places.flat_map(|place| procedures(program, place)) {
        if name.is_empty() || shown.contains(&name) {
            continue;
        }
        if shown.len() == MAX_LENGTH {
            return report("  ...");
        }
        shown.push(name);
        let name = printable(name);
        match program.position(site) {
            Some(position) => report(format_args!("  in {name} at {position}")),
            None => report(format_args!("  in {name}")),
        }
    }
}

/// The procedures that share one frame, from the innermost, each with the site at which it waits.
fn procedures(program: &Program, place: Place) -> impl Iterator<Item = (&str, usize)> {
    let own = program.functions[place.function as usize].name;
    let inlined = |site: usize| program.sites.get(site).filter(|it| it.procedure.length > 0);
    let outward = move |&site: &usize| Some(inlined(site)?.call as usize);
    std::iter::successors(Some(place.site as usize), outward).map(move |site| {
        (
            program.name(inlined(site).map_or(own, |it| it.procedure)),
            site,
        )
    })
}
