//! The tables that refer to objects, and keep none alive. Each starts when it is first used.

pub(crate) mod identities;
mod sharded;
pub(crate) mod symbols;
pub(crate) mod watched;

use std::cell::{LazyCell, RefCell};

use hrac_gc::{Global, WeakTable};

pub(crate) type Weak<T> = Global<LazyCell<&'static RefCell<T>>>;

pub(crate) const fn table<T: WeakTable + Default>() -> Weak<T> {
    Global(LazyCell::new(|| hrac_gc::add_weak_table(T::default())))
}
