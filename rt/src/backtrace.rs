//! The backtrace of a run-time error.

use crate::abi::Program;
use crate::collector;
use crate::exit::report;
use crate::program::{self, CONTEXT};
use crate::stack::{self, Place};
use crate::terminal::printable;

const MAX_LENGTH: usize = 10;

/// Names each procedure on the stack once, so that the depth of a recursion does not show. That
/// depth differs with how much of the recursion has been inlined or turned into a loop.
#[unsafe(no_mangle)]
pub(crate) extern "C" fn hrac_print_backtrace() {
    let (program, innermost) = (program::current(), CONTEXT.with(|context| context.frame));
    let mut shown = Vec::new();
    collector::with(|collector| {
        let places = stack::frames(innermost).filter_map(|(_, at)| collector.stack.place(at));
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
    });
}

/// The procedures that share one frame, from the innermost, each with the site at which it waits.
fn procedures(program: &Program, place: Place) -> impl Iterator<Item = (&str, usize)> {
    let own = program.functions.all()[place.function as usize].name;
    let inlined = |site| program.site(site).filter(|it| it.procedure.length > 0);
    let outward = move |&site: &usize| Some(inlined(site)?.call as usize);
    std::iter::successors(Some(place.site as usize), outward).map(move |site| {
        (
            program.name(inlined(site).map_or(own, |it| it.procedure)),
            site,
        )
    })
}
