//! Where the evaluator keeps top-level variables, and the constants of macros.
//!
//! They are in the slots of *stores*, which are in the Scheme heap. Each environment has a store that
//! dies with it, and one more is shared. A slot is written `(own INDEX)` or `(cell INDEX)`.
//!
//! | Update | What the slot holds afterwards |
//! | --- | --- |
//! | `(new SLOT MESSAGE)` | A library's variable. The message is the error for reading it too early. |
//! | `(link SLOT NAME VARIABLE)` | The link that it had or a new one, forwarding to the variable or `#f` |
//! | `(keep SLOT INDEX)` | An object of this exchange |
//! | `(free SLOT)` | Nothing |

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use rustc_hash::FxHashMap;

use super::State;
use super::text::quoted;
use crate::expand::exposure::Access;
use crate::source::Protocol;
use crate::syntax::Syntax;
use crate::tree::Variable;

/// The number of the environment that has a store. None for the shared one.
pub(super) type Owner = Option<usize>;

pub(super) struct Places {
    /// The variables of the compiled program, by index.
    pub(super) compiled: FxHashMap<Variable, (usize, Access)>,
    pub(super) cells: FxHashMap<Variable, Slot>,
    /// The data that stand for objects of earlier exchanges.
    pub(super) constants: FxHashMap<Syntax, Slot>,
    /// The environment of this exchange.
    pub(super) current: Owner,
    stores: FxHashMap<Owner, Store>,
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    owner: Owner,
    index: usize,
}

#[derive(Default)]
struct Store {
    length: usize,
    free: Vec<usize>,
    /// The updates that the evaluator has yet to get.
    updates: String,
}

impl Places {
    pub(super) fn new(exposed: BTreeMap<Variable, Access>) -> Places {
        let indexed = exposed.into_iter().enumerate();
        Places {
            compiled: indexed
                .map(|(index, (it, access))| (it, (index, access)))
                .collect(),
            cells: FxHashMap::default(),
            constants: FxHashMap::default(),
            current: None,
            stores: FxHashMap::default(),
        }
    }

    pub(super) fn allocate(&mut self, owner: Owner) -> Slot {
        let store = self.stores.entry(owner).or_default();
        let index = store.free.pop().unwrap_or(store.length);
        store.length = store.length.max(index + 1);
        Slot { owner, index }
    }

    pub(super) fn update(&mut self, slot: Slot, update: &str) {
        if let Some(store) = self.stores.get_mut(&slot.owner) {
            store.updates += update;
        }
    }

    pub(super) fn free(&mut self, slot: Slot) {
        if let Some(store) = self.stores.get_mut(&slot.owner) {
            store.free.push(slot.index);
            store.updates += &format!("(free {slot})");
        }
    }

    pub(super) fn drop_store(&mut self, environment: usize) {
        self.stores.remove(&Some(environment));
    }

    /// Whether the evaluator has the store of `slot` at hand in this exchange.
    pub(super) fn is_at_hand(&self, slot: Slot) -> bool {
        slot.owner.is_none() || slot.owner == self.current
    }

    /// Whether `variable` is a link in the store of an environment.
    pub(super) fn is_link(&self, variable: Variable) -> bool {
        self.cells
            .get(&variable)
            .is_some_and(|it| it.owner.is_some())
    }

    /// The updates of the stores that are at hand.
    pub(super) fn take_updates(&mut self) -> String {
        let take = |owner| Some(std::mem::take(&mut self.stores.get_mut(&owner)?.updates));
        [None, self.current].into_iter().filter_map(take).collect()
    }
}

impl Display for Slot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let store = if self.owner.is_some() { "own" } else { "cell" };
        write!(formatter, "({store} {})", self.index)
    }
}

impl State {
    /// The code for a top-level variable, which gets a cell if it needs one.
    pub(super) fn place(&mut self, variable: Variable) -> String {
        let standard = self.expander.stood_for(variable);
        let data = &self.expander.variables[variable];
        match (
            self.places.cells.get(&variable),
            self.places.compiled.get(&variable),
        ) {
            (Some(&slot), _) if self.places.is_at_hand(slot) => return slot.to_string(),
            (Some(_), _) => return format!("(foreign {})", self.name(variable)),
            // Evaluated code reads a stand-in from a cell, where it can see that it is built in.
            _ if standard.is_some() => self.link(variable, None, standard),
            (_, Some((index, _))) if data.is_core => {
                return format!("(standard {index} {})", self.name(variable));
            }
            (_, Some((index, Access::Read))) if self.protocol != Protocol::First => {
                return format!("(imported {index} {})", self.name(variable));
            }
            (_, Some((index, _))) => return format!("(compiled {index})"),
            (None, None) => {
                let name = data.name.as_deref().unwrap_or_default();
                let message = format!("{name} is used before its definition has run");
                self.add_cell(variable, &message);
            }
        }
        self.place(variable)
    }

    /// Gives a cell to a variable that is no link.
    pub(super) fn add_cell(&mut self, variable: Variable, message: &str) {
        let slot = self.places.allocate(None);
        self.places.cells.insert(variable, slot);
        let message = quoted(message, '"');
        match self.protocol {
            Protocol::First => self.places.update(slot, &message),
            Protocol::Second => self.places.update(slot, &format!("(new {slot} {message})")),
        }
    }

    /// Makes `link` forward to `target`. If it has no cell yet, it gets one of `owner`.
    pub(super) fn link(&mut self, link: Variable, owner: Owner, target: Option<Variable>) {
        let target = target.map_or("#f".to_owned(), |it| self.place(it));
        let known = self.places.cells.get(&link).copied();
        let slot = known.unwrap_or_else(|| self.places.allocate(owner));
        self.places.cells.insert(link, slot);
        let update = format!("(link {slot} {} {target})", self.name(link));
        self.places.update(slot, &update);
    }

    /// Has the evaluator keep the object of this exchange that `syntax` stands for.
    pub(super) fn keep(&mut self, syntax: Syntax, owner: Owner) {
        let slot = self.places.allocate(owner);
        self.places.constants.insert(syntax, slot);
        let update = format!("(keep {slot} {})", self.objects.index(syntax));
        self.places.update(slot, &update);
    }

    /// The name of `variable`, as the text of a symbol.
    pub(super) fn name(&self, variable: Variable) -> String {
        let name = self.expander.variables[variable].name.as_deref();
        quoted(name.unwrap_or_default(), '|')
    }
}
