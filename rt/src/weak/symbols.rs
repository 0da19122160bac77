//! The weak table of symbols. A symbol that nothing else refers to is dropped from it: it can be
//! made again, and no program can tell the difference.

use std::mem::take;

use hrac_abi::layout::Value;
use hrac_gc::WeakTable;

use super::sharded::{Keyed, Sharded};

static TABLE: super::Weak<Symbols> = super::table();

struct Symbols {
    all: Sharded<Symbol>,
    /// Those made since the last collection. No other can die in a young one.
    recent: Vec<Value>,
}

/// The one symbol with this name. If there is none yet it comes from `make`, which may collect.
#[inline]
pub(crate) fn intern(name: &str, make: impl FnOnce(&str) -> Value) -> Value {
    let known = TABLE.borrow().all.get(name).map(|it| it.0);
    match known {
        Some(symbol) if !hrac_gc::is_condemned(symbol) => return symbol,
        Some(_) => TABLE.borrow_mut().all.remove(name),
        None => {}
    }
    let symbol = make(name);
    let mut table = TABLE.borrow_mut();
    table.all.insert(Symbol(symbol));
    table.recent.push(symbol);
    symbol
}

impl Default for Symbols {
    /// Those among the literals.
    fn default() -> Symbols {
        let mut all = Sharded::default();
        for &literal in hrac_gc::program().symbols.iter() {
            all.insert(Symbol(literal));
        }
        let recent = Vec::new();
        Symbols { all, recent }
    }
}

impl WeakTable for Symbols {
    fn sweep_recent(&mut self, survives: &dyn Fn(Value) -> bool) {
        for symbol in take(&mut self.recent) {
            if !survives(symbol) {
                self.all.remove(Symbol(symbol).key());
            }
        }
    }

    fn sweep_from(&mut self, shard: usize, survives: &dyn Fn(Value) -> bool) -> Option<usize> {
        self.all.retain_in(shard, |symbol| survives(symbol.0))
    }
}

/// A symbol, found by its name. Two with one name are the same symbol.
struct Symbol(Value);

impl Keyed for Symbol {
    type Key = str;

    #[inline]
    fn key(&self) -> &str {
        self.0.as_symbol().unwrap_or_default()
    }
}
