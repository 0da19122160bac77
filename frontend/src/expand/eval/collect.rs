//! Frees what exchanges have added to the expander's tables, once nothing can use it.
//!
//! It is a copying collector. The roots are the top levels of the program and of the environments that
//! the evaluator still has, and the libraries. What they lead to is taken out and renumbered, each
//! table is cut back to what the snapshot made, and the survivors are added again.
//!
//! A top level holds a name that a macro introduced only while some datum has that identifier.

use std::hash::Hash;
use std::rc::Rc;

use cranelift_entity::EntityRef;
use hrac_ir::Name;
use rustc_hash::FxHashMap;

use super::State;
use super::places::{Places, Slot};
use crate::expand::Expander;
use crate::expand::environment::{Entry, Macro, Meaning, Namespace, Scope, Settings};
use crate::expand::keywords::Keyword;
use crate::expand::library::Library;
use crate::limits::Budget;
use crate::source::File;
use crate::span::Span;
use crate::syntax::{ArenaSize, Datum, Identifier, Syntax, truncate};
use crate::tree::{Variable, VariableData};

/// Sizes are counted in data. This is the least growth that brings on a collection.
const MIN_GROWTH: usize = 4096;
const TEXT_BYTES_PER_DATUM: usize = 16;
/// What a slot counts for if only a collection can free it. It may hold any amount of the Scheme heap.
const HOLDER_SIZE: usize = 512;
/// What an environment's imports count for.
const NAMESPACE_SIZE: usize = 16;

/// An identifier in the source of a macro, and the keyword that it was when the macro was defined.
pub(super) type Marker = (Identifier, Keyword);

pub(super) struct Collector {
    /// What the snapshot made, which is never freed.
    permanent: Sizes,
    /// What there was after the last collection.
    old: Sizes,
    /// The work that the last collection did. The next waits for as much growth.
    work: usize,
    /// Growth that the sizes of the tables do not show.
    debt: usize,
    /// A macro is copied by parsing its source again, which these make come out the same.
    pub(super) markers: FxHashMap<Macro, Vec<Marker>>,
}

#[derive(Clone, Copy)]
struct Sizes {
    arena: ArenaSize,
    variables: usize,
    macros: usize,
    namespaces: usize,
    offsets: u32,
}

impl Sizes {
    fn of(expander: &Expander) -> Sizes {
        Sizes {
            arena: expander.arena.size(),
            variables: expander.variables.len(),
            macros: expander.macros.len(),
            namespaces: expander.environment.namespace_count(),
            offsets: expander.sources.end(),
        }
    }

    fn total(self) -> usize {
        let text = self.offsets as usize / TEXT_BYTES_PER_DATUM;
        self.arena.nodes + self.variables + self.namespaces * NAMESPACE_SIZE + text
    }
}

impl Collector {
    pub(super) fn new(state: &State) -> Collector {
        let sizes = Sizes::of(&state.expander);
        Collector {
            permanent: sizes,
            old: sizes,
            work: 0,
            debt: 0,
            markers: FxHashMap::default(),
        }
    }

    pub(super) fn note_text(&mut self, bytes: usize) {
        self.debt += bytes / TEXT_BYTES_PER_DATUM;
    }

    pub(super) fn note_holder(&mut self) {
        self.debt += HOLDER_SIZE;
    }

    /// Whether `syntax` has been made since the last collection.
    pub(super) fn is_young(&self, syntax: Syntax) -> bool {
        syntax.index() >= self.old.arena.nodes
    }

    pub(super) fn is_due(&self, state: &State) -> bool {
        let growth = Sizes::of(&state.expander).total() - self.old.total();
        growth + self.debt > MIN_GROWTH + self.work
    }

    /// Collects between two exchanges. The top levels in `cache` are no roots.
    pub(super) fn collect(
        &mut self,
        State {
            expander, places, ..
        }: &mut State,
        environments: &mut FxHashMap<usize, Scope>,
        cache: &mut FxHashMap<String, Scope>,
    ) {
        let mut copier = Copier::new(expander, self.permanent, &mut self.markers);
        for scope in environments.values_mut() {
            *scope = copier.scope(*scope);
        }
        copier.copy_program();
        while copier.copy_next().is_some() {}

        cache.retain(|_, scope| {
            let moved = copier.namespaces.moved(scope.namespace);
            moved.map(|it| *scope = Scope::top_level(it)).is_some()
        });
        let cells = std::mem::take(&mut places.cells);
        places.cells = copier.variables.sweep(cells, places);
        let constants = std::mem::take(&mut places.constants);
        places.constants = copier.data.sweep(constants, places);
        let entries = copier.entries.len();
        copier.put_back(self.permanent);
        self.old = Sizes::of(expander);
        self.work = self.old.total() - self.permanent.total() + entries;
        self.debt = 0;
    }
}

/// The entries of one table that survive, in their new order.
struct Survivors<K, V> {
    permanent: usize,
    old_keys: Vec<K>,
    new_keys: FxHashMap<K, K>,
    /// The copies of the first of them.
    copies: Vec<V>,
}

impl<K: EntityRef + Hash, V> Survivors<K, V> {
    fn new(permanent: usize) -> Self {
        Survivors {
            permanent,
            old_keys: Vec::new(),
            new_keys: FxHashMap::default(),
            copies: Vec::new(),
        }
    }

    /// The new key of an entry, if it is known to survive.
    fn moved(&self, key: K) -> Option<K> {
        if key.index() < self.permanent {
            return Some(key);
        }
        self.new_keys.get(&key).copied()
    }

    /// Lets an entry survive, and gives its new key.
    fn keep(&mut self, key: K) -> K {
        self.moved(key).unwrap_or_else(|| {
            let new = K::new(self.permanent + self.old_keys.len());
            self.old_keys.push(key);
            self.new_keys.insert(key, new);
            new
        })
    }

    /// The old key of the next survivor to copy.
    fn uncopied(&self) -> Option<K> {
        self.old_keys.get(self.copies.len()).copied()
    }

    /// Frees the slots of the entries that have died, and gives the others by their new keys.
    fn sweep(&self, slots: FxHashMap<K, Slot>, places: &mut Places) -> FxHashMap<K, Slot> {
        let mut kept = FxHashMap::default();
        for (key, slot) in slots {
            match self.moved(key) {
                Some(key) => _ = kept.insert(key, slot),
                None => places.free(slot),
            }
        }
        kept
    }
}

struct Copier<'a> {
    expander: &'a mut Expander,
    markers: &'a mut FxHashMap<Macro, Vec<Marker>>,
    data: Survivors<Syntax, (Datum, Span)>,
    identifiers: Survivors<Identifier, (Name, Option<(Identifier, Scope)>)>,
    variables: Survivors<Variable, VariableData>,
    macros: Survivors<Macro, (Syntax, Scope, Vec<Marker>)>,
    namespaces: Survivors<Namespace, Settings>,
    entries: Vec<(Scope, Entry)>,
    /// The entries that survive if their identifier does.
    waiting: FxHashMap<Identifier, Vec<(Scope, Entry)>>,
    /// The files that are not permanent, each with its new start if it survives.
    files: Vec<(File, Option<u32>)>,
    /// The new start of the next file that survives.
    next_offset: u32,
}

impl<'a> Copier<'a> {
    fn new(
        expander: &'a mut Expander,
        permanent: Sizes,
        markers: &'a mut FxHashMap<Macro, Vec<Marker>>,
    ) -> Copier<'a> {
        let files = expander.sources.split_off(permanent.offsets);
        Copier {
            expander,
            markers,
            data: Survivors::new(permanent.arena.nodes),
            identifiers: Survivors::new(permanent.arena.identifiers),
            variables: Survivors::new(permanent.variables),
            macros: Survivors::new(permanent.macros),
            namespaces: Survivors::new(permanent.namespaces),
            entries: Vec::new(),
            waiting: FxHashMap::default(),
            files: files.into_iter().map(|file| (file, None)).collect(),
            next_offset: permanent.offsets,
        }
    }

    /// Copies the libraries, and the names in the program's own top levels.
    fn copy_program(&mut self) {
        for namespace in (0..self.namespaces.permanent).map(Namespace::new) {
            if !self
                .expander
                .environment
                .is_standard(Scope::top_level(namespace))
            {
                self.copy_entries(Scope::top_level(namespace));
            }
        }
        let mut libraries = std::mem::take(&mut self.expander.libraries.known);
        for library in libraries.values_mut() {
            match library {
                Library::Declared(declarations) => {
                    for declaration in declarations {
                        *declaration = self.data.keep(*declaration);
                    }
                }
                Library::Expanded(exports) => {
                    for (name, meaning) in exports {
                        (*name, *meaning) = (self.identifiers.keep(*name), self.meaning(*meaning));
                    }
                }
                Library::Expanding => {}
            }
        }
        self.expander.libraries.known = libraries;
    }

    /// Copies one survivor, which may lead to more. None if all have been copied.
    fn copy_next(&mut self) -> Option<()> {
        if let Some(syntax) = self.data.uncopied() {
            let copy = (
                self.datum(syntax),
                self.span(self.expander.arena.span(syntax)),
            );
            self.data.copies.push(copy);
        } else if let Some(identifier) = self.identifiers.uncopied() {
            let original = self.expander.environment.original(identifier);
            let original =
                original.map(|(it, scope)| (self.identifiers.keep(it), self.scope(scope)));
            let name = self.expander.arena.name(identifier).clone();
            self.identifiers.copies.push((name, original));
            for (scope, entry) in self.waiting.remove(&identifier).unwrap_or_default() {
                self.copy_entry(scope, entry);
            }
        } else if let Some(variable) = self.variables.uncopied() {
            let data = std::mem::take(&mut self.expander.variables[variable]);
            self.variables.copies.push(data);
        } else if let Some(defined) = self.macros.uncopied() {
            let source = self.data.keep(self.expander.macro_sources[&defined]);
            let scope = self.scope(self.expander.macros[defined].scope);
            let mut markers = self.markers.remove(&defined).unwrap_or_default();
            for (identifier, _) in &mut markers {
                *identifier = self.identifiers.keep(*identifier);
            }
            self.macros.copies.push((source, scope, markers));
        } else {
            let scope = Scope::top_level(self.namespaces.uncopied()?);
            let mut settings = self.expander.environment.settings(scope);
            settings.inherited = settings.inherited.map(|it| self.namespaces.keep(it));
            self.namespaces.copies.push(settings);
            self.copy_entries(scope);
        }
        Some(())
    }

    fn copy_entries(&mut self, old: Scope) {
        let scope = self.scope(old);
        for entry in self.expander.environment.take_entries(old) {
            let is_introduced = self
                .expander
                .environment
                .original(entry.identifier)
                .is_some();
            if is_introduced && self.identifiers.moved(entry.identifier).is_none() {
                self.waiting
                    .entry(entry.identifier)
                    .or_default()
                    .push((scope, entry));
            } else {
                self.copy_entry(scope, entry);
            }
        }
    }

    fn copy_entry(&mut self, scope: Scope, entry: Entry) {
        let copy = Entry {
            identifier: self.identifiers.keep(entry.identifier),
            meaning: entry.meaning.map(|it| self.meaning(it)),
            link: entry.link.map(|it| self.variables.keep(it)),
            ..entry
        };
        self.entries.push((scope, copy));
    }

    fn datum(&mut self, syntax: Syntax) -> Datum {
        match *self.expander.arena.datum(syntax) {
            Datum::Identifier(name) => Datum::Identifier(self.identifiers.keep(name)),
            Datum::Pair(first, rest) => Datum::Pair(self.data.keep(first), self.data.keep(rest)),
            Datum::Vector(ref items) => Datum::Vector(Rc::new(
                items.iter().map(|&it| self.data.keep(it)).collect(),
            )),
            ref atom => atom.clone(),
        }
    }

    fn meaning(&mut self, meaning: Meaning) -> Meaning {
        match meaning {
            Meaning::Variable(variable) => Meaning::Variable(self.variables.keep(variable)),
            Meaning::Macro(defined) => Meaning::Macro(self.macros.keep(defined)),
            Meaning::Keyword(_) => meaning,
        }
    }

    /// No local scope is open between exchanges.
    fn scope(&mut self, scope: Scope) -> Scope {
        Scope::top_level(self.namespaces.keep(scope.namespace))
    }

    fn span(&mut self, span: Span) -> Span {
        let before = self
            .files
            .partition_point(|(file, _)| file.start <= span.start);
        let Some((file, new_start)) = self.files[..before].last_mut() else {
            return span;
        };
        let start = *new_start.get_or_insert_with(|| {
            self.next_offset += file.offsets();
            self.next_offset - file.offsets()
        });
        Span {
            start: span.start - file.start + start,
            end: span.end - file.start + start,
        }
    }

    /// Replaces all that is not permanent by the survivors.
    fn put_back(mut self, permanent: Sizes) {
        let expander = self.expander;
        let (arena, environment) = (&mut expander.arena, &mut expander.environment);
        arena.shrink_to(permanent.arena);
        environment.forget_identifiers(permanent.arena.identifiers);
        environment.forget_namespaces(permanent.namespaces);
        truncate(&mut expander.variables, permanent.variables);
        truncate(&mut expander.macros, permanent.macros);
        expander.macro_sources.clear();
        self.markers.clear();

        self.files.retain(|(_, start)| start.is_some());
        self.files.sort_by_key(|&(_, start)| start);
        for (mut file, _) in self.files {
            file.included_at = None;
            expander.sources.push(file);
        }
        for (name, original) in self.identifiers.copies {
            match original {
                Some((original, scope)) => {
                    environment.add_copy(arena.uninterned(name), original, scope)
                }
                None => _ = arena.symbol(&name),
            }
        }
        for (datum, span) in self.data.copies {
            arena.add(datum, span);
        }
        for data in self.variables.copies {
            expander.variables.push(data);
        }
        for settings in self.namespaces.copies {
            let scope = environment.add_namespace();
            *environment.settings_mut(scope) = settings;
        }
        for (scope, entry) in self.entries {
            environment.restore(scope, entry);
        }
        for (source, scope, markers) in self.macros.copies {
            let defined = parse_again(expander, source, scope, &markers);
            expander.macro_sources.insert(defined, source);
            self.markers.insert(defined, markers);
        }
    }
}

fn parse_again(expander: &mut Expander, source: Syntax, scope: Scope, markers: &[Marker]) -> Macro {
    // It has been parsed within the limits once.
    expander.budget = Budget::default();
    expander.budget.allow_source(u32::MAX as usize);
    let is_stack_low = std::mem::replace(&mut expander.is_stack_low, || false);
    expander.environment.scope = Scope::STANDARD;
    let parsed = expander.scoped(|this| {
        for &(identifier, keyword) in markers {
            this.environment.bind(identifier, Meaning::Keyword(keyword));
        }
        this.transformer(source, scope)
    });
    expander.is_stack_low = is_stack_low;
    match parsed {
        Ok(Meaning::Macro(defined)) => defined,
        other => unreachable!("a macro parses as it did before: {other:?}"),
    }
}
