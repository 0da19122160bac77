//! The table of symbols. Those made at run time lie outside the heap, and are never collected.

use std::collections::HashMap;
use std::ops::Range;

use crate::global::Global;
use crate::heap::marks;
use crate::heap::region::{HEAP, Region};
use crate::layout::{AtomKind, Tag, Value};
use crate::system::GIB;
use crate::{failure, machine};

/// The addresses of the symbols that are not literals.
pub(crate) const SYMBOLS: Range<usize> = HEAP.start - 16 * GIB..HEAP.start;

static TABLE: Global<Option<SymbolTable>> = Global::new(None);

/// The one symbol with this name.
pub(crate) fn intern(name: &str) -> Value {
    TABLE.with(|table| table.get_or_insert_with(SymbolTable::new).intern(name))
}

struct SymbolTable {
    by_name: HashMap<&'static str, Value>,
    region: Region,
    free: usize,
}

impl SymbolTable {
    fn new() -> SymbolTable {
        let literals = machine::program().symbols.all().iter();
        let named = literals.filter_map(|&symbol| Some((symbol.as_symbol()?, symbol)));
        SymbolTable {
            by_name: named.collect(),
            region: Region::new(SYMBOLS),
            free: SYMBOLS.start,
        }
    }

    fn intern(&mut self, name: &str) -> Value {
        if let Some(&symbol) = self.by_name.get(name) {
            return symbol;
        }
        let (start, size) = (self.free, AtomKind::Symbol.size(name.len()));
        self.free += size;
        if self.region.extend_to(self.free).is_none() {
            failure::out_of_memory();
        }
        marks::fill(start..self.free, marks::OLD);
        let symbol = Value::object(start, Tag::Atom);
        // SAFETY: the memory is mapped and unused, and has room for the header and the name.
        unsafe {
            (symbol.words()).write(Value(AtomKind::Symbol.header(name.len())));
            (symbol.words().add(1).cast::<u8>()).copy_from(name.as_ptr(), name.len());
        }
        self.by_name.extend(symbol.as_symbol().zip(Some(symbol)));
        symbol
    }
}
