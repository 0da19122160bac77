//! The weak table of symbols. A symbol that nothing else refers to is dropped from it: it can be
//! made again, and no program can tell the difference.

use std::borrow::Borrow;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashSet;

use crate::global::Global;
use crate::layout::Value;
use crate::program;

static TABLE: Global<Option<SymbolTable>> = Global::new(None);

/// The one symbol with this name. If there is none yet it comes from `make`, which may collect.
pub(crate) fn intern(name: &str, make: impl FnOnce(&str) -> Value) -> Value {
    if let Some(symbol) = with_table(|table| table.all.get(name).map(|entry| entry.0)) {
        return symbol;
    }
    let symbol = make(name);
    with_table(|table| {
        table.all.insert(Entry(symbol));
        table.young.push(symbol);
    });
    symbol
}

/// Forgets the symbols that marking has not reached. Their memory must still be intact.
pub(crate) fn sweep(full: bool, is_marked: impl Fn(Value) -> bool) {
    TABLE.with(|table| {
        let Some(SymbolTable { all, young }) = table else {
            return;
        };
        if full {
            all.retain(|entry| is_marked(entry.0));
            all.shrink_to(2 * all.len());
            *young = Vec::new();
        }
        for symbol in young.drain(..).filter(|&symbol| !is_marked(symbol)) {
            all.remove(&Entry(symbol));
        }
    });
}

struct SymbolTable {
    all: FxHashSet<Entry>,
    /// Those made since the last collection. No other can die in a young one.
    young: Vec<Value>,
}

fn with_table<R>(action: impl FnOnce(&mut SymbolTable) -> R) -> R {
    let literals = || {
        let symbols = program::current().symbols.all();
        SymbolTable {
            all: symbols.iter().copied().map(Entry).collect(),
            young: Vec::new(),
        }
    };
    TABLE.with(|table| action(table.get_or_insert_with(literals)))
}

/// A symbol, found by its name. Two with one name are the same symbol.
#[derive(PartialEq, Eq)]
struct Entry(Value);

impl Borrow<str> for Entry {
    fn borrow(&self) -> &str {
        self.0.as_symbol().unwrap_or_default()
    }
}

impl Hash for Entry {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        str::hash(self.borrow(), hasher);
    }
}
