//! One request and its reply, and the environments that last from one to the next.

use std::path::{Path, PathBuf};
use std::vec;

use hrac_ir::{Constant, LiteralData};
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Encoder;
use super::collect::{Collector, Marker};
use super::load::Part;
use super::places::Owner;
use super::{Request, State, count, one_line};
use crate::error::Result;
use crate::expand::environment::{Definition, LateNames, Macro, Meaning, Scope, Settings};
use crate::expand::keywords::Keyword;
use crate::expand::library::Library;
use crate::syntax::{Datum, Syntax, SyntaxArena};
use crate::tree::{Expr, Statement};

/// The most data in import sets that are worth remembering.
const MAX_REMEMBERED_IMPORTS: usize = 256;

pub(super) struct Exchanges {
    /// The top level of each environment, by its number.
    environments: FxHashMap<usize, Scope>,
    next_number: usize,
    /// The top levels that environments inherit, by the text of their import sets.
    imports: FxHashMap<String, Scope>,
    collector: Collector,
    /// The definitions of the compiled program, if it shares its top level.
    definitions: Vec<Definition>,
    /// How many of those it had passed at the last request.
    passed: usize,
    /// The parts of the file that has just been opened, which the evaluator has yet to take.
    parts: vec::IntoIter<Part>,
}

impl Exchanges {
    pub(super) fn new(state: &mut State) -> Exchanges {
        let definitions = state.expander.shared_definitions();
        if let Some(scope) = state.interaction {
            open_to_definitions(state, scope, &definitions);
        }
        Exchanges {
            environments: FxHashMap::default(),
            next_number: 0,
            imports: FxHashMap::default(),
            collector: Collector::new(state),
            definitions,
            passed: 0,
            parts: vec::IntoIter::default(),
        }
    }

    pub(super) fn drop_environment(&mut self, state: &mut State, number: usize) {
        self.environments.remove(&number);
        state.places.drop_store(number);
    }

    pub(super) fn reply(&mut self, state: &mut State, text: &str) -> Option<String> {
        if self.collector.is_due(state) {
            self.collector
                .collect(state, &mut self.environments, &mut self.imports);
        }
        self.collector.note_text(text.len());
        let (macros, library_changes) = (
            state.expander.macros.len(),
            state.expander.libraries.changes,
        );
        let request = state.receive(text)?;
        let received = state.objects.len();
        let arena = &state.expander.arena;
        let (passed, rest) = arena.pair(request.task)?;
        let (loading, task) = arena.pair(rest)?;
        let loading = PathBuf::from(arena.string(loading)?);
        self.catch_up(state, count(arena, passed)?);
        let directory_count = state.expander.libraries.directories.len();
        state.expander.libraries.search_beside(&loading);
        let number = match request.environment {
            Some(number) => Ok(number),
            None => self.add_environment(state, &request),
        };
        state.places.current = number.as_ref().ok().copied();
        let expanded = match number {
            Ok(number) => {
                let scope = *self.environments.get(&number)?;
                state.expander.environment.scope = scope;
                let expanded = self.perform(state, task, &loading)?;
                state.expander.environment.close_to(scope);
                expanded
            }
            Err(error) => Err(error),
        };
        state
            .expander
            .libraries
            .directories
            .truncate(directory_count);

        for (variable, unbound) in std::mem::take(&mut state.expander.unbound) {
            state.add_cell(variable, &one_line(unbound.error));
        }
        self.apply_link_changes(state);
        self.keep_macros(state, macros, received);
        if state.expander.libraries.changes != library_changes {
            self.imports.clear();
            self.keep_declarations(state, received);
        }
        let expr = state.with_libraries(expanded);
        let code = Encoder::reply(state, &expr);
        state.objects = Default::default();
        self.collector.note_text(code.len());
        let number = state
            .places
            .current
            .map_or("#f".to_owned(), |it| it.to_string());
        Some(format!("({number} {code})"))
    }

    /// Makes the definitions that the compiled program has passed since the last request.
    fn catch_up(&mut self, state: &mut State, passed: usize) {
        let range = std::mem::replace(&mut self.passed, passed)..passed;
        let (Some(scope), Some(definitions)) = (state.interaction, self.definitions.get(range))
        else {
            return;
        };
        let environment = &mut state.expander.environment;
        environment.scope = scope;
        for definition in definitions {
            environment.bind(definition.identifier, definition.meaning);
            environment.tick();
            if let Meaning::Variable(own) = definition.meaning {
                environment.links(scope).insert(definition.identifier, own);
            }
        }
    }

    /// The code for a task. None if it is malformed.
    fn perform(&mut self, state: &mut State, task: Syntax, loading: &Path) -> Option<Result<Expr>> {
        let arena = &state.expander.arena;
        let (kind, rest) = arena.pair(task)?;
        let answer = match arena.spelling(kind)? {
            "eval" => return Some(state.expand(&[rest])),
            "read" => return Some(state.read(rest, loading)?.and_then(|it| state.expand(&it))),
            "open" => state.open(rest, loading, &mut self.parts)?,
            "next-part" => state.part(self.parts.next()?),
            "split" => state.split(rest, loading)?,
            "explain" => {
                let name = arena.identifier(arena.pair(rest)?.0)?;
                let error = state.expander.unbound(name, state.nowhere);
                state.string(one_line(error))
            }
            _ => return None,
        };
        Some(Ok(Expr::Quoted(answer)))
    }

    fn add_environment(&mut self, state: &mut State, request: &Request) -> Result<usize> {
        let imports = request.imports.as_deref();
        let scope = match state.interaction.filter(|_| imports.is_none()) {
            Some(scope) => scope,
            None => {
                let inherited = Some(self.top_level_with(state, imports)?.namespace);
                let environment = &mut state.expander.environment;
                let scope = environment.add_namespace();
                let late_names = LateNames::All;
                *environment.settings_mut(scope) = Settings {
                    late_names,
                    inherited,
                };
                scope
            }
        };
        self.next_number += 1;
        self.environments.insert(self.next_number, scope);
        Ok(self.next_number)
    }

    /// A top level that has `imports`, and never changes.
    fn top_level_with(&mut self, state: &mut State, imports: Option<&[Syntax]>) -> Result<Scope> {
        let key = match imports {
            Some(sets) => text_of(&state.expander.arena, sets),
            None => Some("#t".to_owned()),
        };
        if let Some(&scope) = key.as_ref().and_then(|key| self.imports.get(key)) {
            return Ok(scope);
        }
        state.open_top_level(imports)?;
        let scope = state.expander.environment.scope;
        self.imports.extend(key.map(|key| (key, scope)));
        Ok(scope)
    }

    /// The store for what the top level `scope` defines.
    fn owner(&self, state: &State, scope: Scope) -> Owner {
        let current = state.places.current;
        current.filter(|number| self.environments[number] == scope)
    }

    fn apply_link_changes(&mut self, state: &mut State) {
        for change in std::mem::take(&mut state.expander.links.changes) {
            match change.target {
                // Compiled code follows no link, so it gets the value that is imported.
                Some(target) if state.places.compiled.contains_key(&change.link) => {
                    let expander = &mut state.expander;
                    let copy = Statement::Bind(change.link, Expr::variable(target));
                    expander.libraries.statements.push(copy);
                    if expander.variables[target].assigned {
                        expander
                            .environment
                            .links(change.scope)
                            .remove(&change.name);
                    }
                }
                target => state.link(change.link, self.owner(state, change.scope), target),
            }
            if state.expander.environment.original(change.name).is_some() {
                self.collector.note_holder();
            }
        }
    }

    /// Makes the macros after the first `count` fit to outlast this exchange.
    fn keep_macros(&mut self, state: &mut State, count: usize, received: usize) {
        for defined in (count..state.expander.macros.len()).map(|it| Macro::from_u32(it as u32)) {
            let Some(&source) = state.expander.macro_sources.get(&defined) else {
                continue;
            };
            let scope = state.expander.macros[defined].scope;
            state.expander.environment.scope = scope;
            let parts = parts_of(&state.expander.arena, &[source]);
            self.collector
                .markers
                .insert(defined, markers(state, source, &parts));
            self.keep_constants(state, &parts, self.owner(state, scope), received);
        }
    }

    /// Does the same for the libraries that are declared, and not yet imported.
    fn keep_declarations(&mut self, state: &mut State, received: usize) {
        self.collector.note_holder();
        let mut declarations = Vec::new();
        for library in state.expander.libraries.known.values() {
            if let Library::Declared(own) = library {
                declarations.extend(own.iter().filter(|&&it| self.collector.is_young(it)));
            }
        }
        let parts = parts_of(&state.expander.arena, &declarations);
        self.keep_constants(state, &parts, None, received);
    }

    /// Keeps those of `parts` that are among the `received` objects, and that no text can make again.
    fn keep_constants(
        &mut self,
        state: &mut State,
        parts: &[Syntax],
        owner: Owner,
        received: usize,
    ) {
        for &part in parts {
            let has_identity = match state.expander.arena.datum(part) {
                Datum::Immediate(constant) => *constant == Constant::Unspecified,
                Datum::Object(data) => {
                    matches!(**data, LiteralData::String(_) | LiteralData::Bytevector(_))
                }
                _ => false,
            };
            if has_identity
                && state
                    .objects
                    .find(part)
                    .is_some_and(|index| index < received)
                && !state.places.constants.contains_key(&part)
            {
                state.keep(part, owner);
                self.collector.note_holder();
            }
        }
    }
}

/// Takes the compiled program's top level back to before its `definitions`, and binds its names late.
/// Its own variables are their links.
fn open_to_definitions(state: &mut State, scope: Scope, definitions: &[Definition]) {
    let (environment, links) = (&mut state.expander.environment, &state.expander.links);
    environment.settings_mut(scope).late_names = LateNames::All;
    environment.forget_definitions(scope);
    for mut entry in environment.take_entries(scope) {
        if let Some(Meaning::Variable(standard)) = entry.meaning {
            entry.link = links.stand_ins.get(&standard).copied();
        }
        environment.restore(scope, entry);
    }
    for definition in definitions.iter().rev() {
        if let Meaning::Variable(own) = definition.meaning {
            environment.links(scope).insert(definition.identifier, own);
        }
    }
}

/// What the identifiers among `parts` that steer the parsing of the macro `source` mean now.
fn markers(State { expander, .. }: &State, source: Syntax, parts: &[Syntax]) -> Vec<Marker> {
    let head = expander.arena.pair(source).map(|(head, _)| head);
    let marker = |&part: &Syntax| {
        let name = expander.arena.identifier(part)?;
        let mut keywords = [Keyword::Ellipsis, Keyword::Underscore].into_iter();
        let keyword = match keywords.find(|&it| expander.is_keyword(part, it)) {
            _ if Some(part) == head => Keyword::SyntaxRules,
            Some(keyword) => keyword,
            // Any other keyword is an ordinary name in a rule.
            None if matches!(expander.arena.spelling(part), Some("..." | "_")) => Keyword::Else,
            None => return None,
        };
        Some((name, keyword))
    };
    let markers: FxHashMap<_, _> = parts.iter().filter_map(marker).collect();
    markers.into_iter().collect()
}

/// The data that `roots` lead to, each once.
fn parts_of(arena: &SyntaxArena, roots: &[Syntax]) -> Vec<Syntax> {
    let (mut pending, mut seen) = (roots.to_vec(), FxHashSet::default());
    while let Some(syntax) = pending.pop() {
        match arena.datum(syntax) {
            _ if !seen.insert(syntax) => {}
            &Datum::Pair(first, rest) => pending.extend([first, rest]),
            Datum::Vector(items) => pending.extend(items.iter()),
            _ => {}
        }
    }
    seen.into_iter().collect()
}

/// A text that only these import sets have. None if they are very large, or malformed.
fn text_of(arena: &SyntaxArena, sets: &[Syntax]) -> Option<String> {
    let (mut pending, mut text) = (sets.to_vec(), String::new());
    for _ in 0..MAX_REMEMBERED_IMPORTS {
        let Some(syntax) = pending.pop() else {
            return Some(text);
        };
        match *arena.datum(syntax) {
            Datum::Pair(first, rest) => {
                text.push('(');
                pending.extend([rest, first]);
            }
            Datum::Identifier(name) => text += &format!("{:?}", arena.name(name)),
            Datum::Immediate(constant) => text += &format!("{constant:?} "),
            _ => return None,
        }
    }
    None
}
