//! Orders the definitions of a program that uses `eval`, and shares them out to the two sides.

use fastrand::Rng;

use crate::batch::{EVALUATED, Kind};
use crate::datum::Datum;

pub(super) fn for_kind(program: Datum, kind: Kind, random: &mut Rng) -> Datum {
    if kind.is_compiled() {
        return program;
    }
    let mut forms = program.items().to_vec();
    let (_, definitions) = forms.split_last_mut().expect("a program ends in a call");
    // A derivation defines a name before it uses it. A procedure that comes first refers forward.
    let is_procedure =
        |form: &Datum| form.head() == "define" && !form.items()[1].items().is_empty();
    definitions.sort_by_cached_key(|form| !(is_procedure(form) && random.bool()));
    if kind == Kind::Mixed {
        let certain = random.usize(..definitions.len());
        for (index, definition) in definitions.iter_mut().enumerate() {
            if index == certain || random.u32(..3) == 0 {
                *definition = Datum::list([Datum::atom(EVALUATED), definition.clone()]);
            }
        }
    }
    Datum::list(forms)
}
