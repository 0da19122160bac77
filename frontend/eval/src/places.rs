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

use std::fmt::{self, Display};
use std::hash::Hash;
use std::mem::take;

use hrac_frontend::session::{Access, Protocol, Renumbering, Syntax, Variable};
use rustc_hash::FxHashMap;

use crate::State;
use crate::text::quoted;

/// The number of the environment that has a store. None for the shared one.
pub(crate) type Owner = Option<usize>;

#[derive(Default)]
pub(crate) struct Places {
    cells: FxHashMap<Variable, Slot>,
    /// The data that stand for objects of earlier exchanges.
    pub(crate) constants: FxHashMap<Syntax, Slot>,
    /// The environment of this exchange.
    pub(crate) current: Owner,
    stores: FxHashMap<Owner, Store>,
}

#[derive(Clone, Copy)]
pub(crate) struct Slot {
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
    fn allocate(&mut self, owner: Owner) -> Slot {
        let store = self.stores.entry(owner).or_default();
        let index = store.free.pop().unwrap_or(store.length);
        store.length = store.length.max(index + 1);
        Slot { owner, index }
    }

    fn update(&mut self, slot: Slot, update: &str) {
        if let Some(store) = self.stores.get_mut(&slot.owner) {
            store.updates += update;
        }
    }

    /// Follows a collection, and frees the slots of what has died.
    pub(crate) fn sweep(&mut self, moved: &Renumbering) {
        let (cells, constants) = (take(&mut self.cells), take(&mut self.constants));
        self.cells = self.survivors(cells, |variable| moved.variable(variable));
        self.constants = self.survivors(constants, |datum| moved.datum(datum));
    }

    fn survivors<K: Eq + Hash>(
        &mut self,
        slots: FxHashMap<K, Slot>,
        moved: impl Fn(K) -> Option<K>,
    ) -> FxHashMap<K, Slot> {
        let mut kept = FxHashMap::default();
        for (key, slot) in slots {
            if let Some(key) = moved(key) {
                kept.insert(key, slot);
            } else if let Some(store) = self.stores.get_mut(&slot.owner) {
                store.free.push(slot.index);
                store.updates += &format!("(free {slot})");
            }
        }
        kept
    }

    pub(crate) fn drop_store(&mut self, environment: usize) {
        self.stores.remove(&Some(environment));
    }

    /// Whether the evaluator has the store of `slot` at hand in this exchange.
    pub(crate) fn is_at_hand(&self, slot: Slot) -> bool {
        slot.owner.is_none() || slot.owner == self.current
    }

    /// Whether `variable` is a link in the store of an environment.
    pub(crate) fn is_link(&self, variable: Variable) -> bool {
        self.cells
            .get(&variable)
            .is_some_and(|it| it.owner.is_some())
    }

    /// The updates of the stores that are at hand.
    pub(crate) fn take_updates(&mut self) -> String {
        let updates = |owner| Some(take(&mut self.stores.get_mut(&owner)?.updates));
        [None, self.current]
            .into_iter()
            .filter_map(updates)
            .collect()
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
    pub(crate) fn place(&mut self, variable: Variable) -> String {
        let standard = self.session.stood_for(variable);
        let data = self.session.variable(variable);
        match (
            self.places.cells.get(&variable),
            self.session.exposed(variable),
        ) {
            (Some(&slot), _) if self.places.is_at_hand(slot) => return slot.to_string(),
            (Some(_), _) => return format!("(foreign {})", self.name(variable)),
            // Evaluated code reads a stand-in from a cell, where it can see that it is built in.
            _ if standard.is_some() => self.link(variable, None, standard),
            (_, Some((index, _))) if data.is_core => {
                return format!("(standard {index} {})", self.name(variable));
            }
            (_, Some((index, Access::Read))) if self.session.protocol() != Protocol::First => {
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
    pub(crate) fn add_cell(&mut self, variable: Variable, message: &str) {
        let slot = self.places.allocate(None);
        self.places.cells.insert(variable, slot);
        let message = quoted(message, '"');
        match self.session.protocol() {
            Protocol::First => self.places.update(slot, &message),
            Protocol::Second => self.places.update(slot, &format!("(new {slot} {message})")),
        }
    }

    /// Makes `link` forward to `target`. If it has no cell yet, it gets one of `owner`.
    pub(crate) fn link(&mut self, link: Variable, owner: Owner, target: Option<Variable>) {
        let target = target.map_or("#f".to_owned(), |it| self.place(it));
        let known = self.places.cells.get(&link).copied();
        let slot = known.unwrap_or_else(|| self.places.allocate(owner));
        self.places.cells.insert(link, slot);
        let update = format!("(link {slot} {} {target})", self.name(link));
        self.places.update(slot, &update);
    }

    /// Has the evaluator keep the object of this exchange that `syntax` stands for.
    pub(crate) fn keep(&mut self, syntax: Syntax, owner: Owner) {
        let slot = self.places.allocate(owner);
        self.places.constants.insert(syntax, slot);
        let update = format!("(keep {slot} {})", self.objects.index(syntax));
        self.places.update(slot, &update);
    }

    /// The name of `variable`, as the text of a symbol.
    pub(crate) fn name(&self, variable: Variable) -> String {
        let name = self.session.variable(variable).name.as_deref();
        quoted(name.unwrap_or_default(), '|')
    }
}
