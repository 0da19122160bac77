//! The weak table of symbols. A symbol that nothing else refers to is dropped from it: it can be
//! made again, and no program can tell the difference.

use std::hash::{Hash, Hasher};

use hrac_abi::layout::Value;
use hrac_gc::WeakTable;
use rustc_hash::FxHashSet;

static TABLE: super::Weak<Symbols> = super::table();

struct Symbols {
    all: FxHashSet<Entry>,
    /// Those made since the last collection. No other can die in a young one.
    young: Vec<Value>,
}

/// The one symbol with this name. If there is none yet it comes from `make`, which may collect.
pub(crate) fn intern(name: &str, make: impl FnOnce(&str) -> Value) -> Value {
    if let Some(entry) = TABLE.borrow().all.get(name) {
        return entry.0;
    }
    let symbol = make(name);
    let mut table = TABLE.borrow_mut();
    table.all.insert(Entry(symbol));
    table.young.push(symbol);
    symbol
}

impl Default for Symbols {
    /// Those among the literals.
    fn default() -> Symbols {
        let literals = hrac_gc::program().symbols.iter();
        Symbols {
            all: literals.copied().map(Entry).collect(),
            young: Vec::new(),
        }
    }
}

impl WeakTable for Symbols {
    fn sweep(&mut self, full: bool, survives: &dyn Fn(Value) -> bool) {
        if full {
            self.all.retain(|entry| survives(entry.0));
            self.all.shrink_to(2 * self.all.len());
            self.young = Vec::new();
        }
        for symbol in self.young.drain(..).filter(|&symbol| !survives(symbol)) {
            self.all.remove(&Entry(symbol));
        }
    }
}

/// A symbol, found by its name. Two with one name are the same symbol.
#[derive(PartialEq, Eq)]
struct Entry(Value);

impl std::borrow::Borrow<str> for Entry {
    fn borrow(&self) -> &str {
        self.0.as_symbol().unwrap_or_default()
    }
}

impl Hash for Entry {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.as_symbol().unwrap_or_default().hash(hasher);
    }
}
