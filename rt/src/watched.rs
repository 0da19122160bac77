//! Strings whose death the expander wants to hear of. Each names an environment of `eval`.

use crate::global::Global;
use crate::layout::Value;

/// The watched strings, which this table does not keep alive.
static WATCHED: Global<Vec<Value>> = Global::new(Vec::new());
/// The texts of those that have died.
static COLLECTED: Global<Vec<String>> = Global::new(Vec::new());

#[unsafe(no_mangle)]
extern "C" fn hrac_watch(string: Value) {
    WATCHED.with(|watched| watched.push(string));
}

/// Notes the strings that marking has not reached. Their memory must still be intact.
pub(crate) fn sweep(is_marked: impl Fn(Value) -> bool) {
    WATCHED.with(|watched| {
        for dead in watched.extract_if(.., |string| !is_marked(*string)) {
            let text = String::from_iter(dead.as_string().unwrap_or_default());
            COLLECTED.with(|collected| collected.push(text));
        }
    });
}

/// The texts of the watched strings that have been collected since this was last called.
pub fn take_collected() -> Vec<String> {
    COLLECTED.with(std::mem::take)
}
