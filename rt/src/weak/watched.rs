//! Strings whose death the expander wants to hear of. Each names an environment of `eval`.

use hrac_abi::layout::Value;
use hrac_gc::WeakTable;

static TABLE: super::Weak<Watched> = super::table();

#[derive(Default)]
struct Watched {
    strings: Vec<Value>,
    /// The texts of those that have died.
    collected: Vec<String>,
}

#[unsafe(no_mangle)]
extern "C" fn hrac_watch(string: Value) {
    TABLE.borrow_mut().strings.push(string);
}

/// The texts of the watched strings that have been collected since this was last called.
pub fn take_collected() -> Vec<String> {
    std::mem::take(&mut TABLE.borrow_mut().collected)
}

impl WeakTable for Watched {
    fn sweep_recent(&mut self, survives: &dyn Fn(Value) -> bool) {
        for dead in self.strings.extract_if(.., |string| !survives(*string)) {
            let text = String::from(dead.as_string().unwrap_or_default());
            self.collected.push(text);
        }
    }
}
