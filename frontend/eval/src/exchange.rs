//! One request and its reply, and the environments that last from one to the next.

use std::path::{Path, PathBuf};
use std::vec;

use hrac_frontend::session::{
    Change, Datum, Expr, Part, Result, Scope, Session, Syntax, SyntaxArena,
};
use rustc_hash::FxHashMap;

use crate::code::Encoder;
use crate::{Server, State, count, load, number_or_false};

/// The most data in import sets that are worth remembering.
const MAX_REMEMBERED_IMPORTS: usize = 256;

#[derive(Default)]
pub(crate) struct Exchanges {
    /// The top level of each environment, by its number.
    environments: FxHashMap<usize, Scope>,
    next_number: usize,
    /// The top levels that environments inherit, by the text of their import sets. They are no roots.
    imports: FxHashMap<String, Scope>,
    /// The parts of the file that has just been opened, which the evaluator has yet to take.
    parts: vec::IntoIter<Part>,
}

impl Server for Exchanges {
    fn reply(&mut self, state: &mut State, text: &str) -> Option<String> {
        if let Some(moved) = state.session.collect(self.environments.values_mut()) {
            self.imports
                .retain(|_, scope| moved.scope(*scope).map(|it| *scope = it).is_some());
            state.places.sweep(&moved);
        }
        let request = state.receive(text)?;
        let session = &mut state.session;
        let (passed, rest) = session.arena().pair(request.task)?;
        let (loading, task) = session.arena().pair(rest)?;
        let loading = PathBuf::from(session.arena().string(loading)?);
        session.catch_up(count(session.arena(), passed)?, &loading);
        let number = match request.environment {
            Some(number) => Ok(number),
            None => self.add_environment(session, request.imports.as_deref()),
        };
        state.places.current = number.as_ref().ok().copied();
        let code = match number {
            Ok(number) => self.perform(state, task, *self.environments.get(&number)?, &loading)?,
            Err(error) => Err(error),
        };
        let code =
            code.unwrap_or_else(|error| state.session.failure(error.to_string(), error.span));
        let expansion = state.session.finish(code);

        if expansion.has_libraries {
            self.imports.clear();
        }
        for change in expansion.changes {
            self.apply(state, change);
        }
        let code = Encoder::reply(state, &expansion.code);
        state.objects = Default::default();
        Some(format!(
            "({} {code})",
            number_or_false(state.places.current)
        ))
    }

    fn drop_environment(&mut self, state: &mut State, number: usize) {
        self.environments.remove(&number);
        state.places.drop_store(number);
    }
}

impl Exchanges {
    /// The code for a task. None if it is malformed.
    fn perform(
        &mut self,
        state: &mut State,
        task: Syntax,
        scope: Scope,
        loading: &Path,
    ) -> Option<Result<Expr>> {
        let session = &mut state.session;
        let (kind, rest) = session.arena().pair(task)?;
        let answer = match session.arena().spelling(kind)? {
            "eval" => return Some(session.expand(&[rest], scope)),
            "read" => {
                let forms = session.read(load::part(session.arena(), rest)?, loading);
                return Some(forms.and_then(|forms| session.expand(&forms, scope)));
            }
            "open" => state.open(rest, loading, &mut self.parts)?,
            "next-part" => state.part(self.parts.next()?),
            "split" => state.split(rest)?,
            "explain" => {
                let error = session.explain(session.arena().pair(rest)?.0, scope)?;
                state.string(error.to_string())
            }
            _ => return None,
        };
        Some(Ok(Expr::Quoted(answer)))
    }

    fn add_environment(
        &mut self,
        session: &mut Session,
        imports: Option<&[Syntax]>,
    ) -> Result<usize> {
        let scope = match session.script().filter(|_| imports.is_none()) {
            Some(scope) => scope,
            None => {
                let inherited = self.top_level_with(session, imports)?;
                session.environment(inherited)
            }
        };
        self.next_number += 1;
        self.environments.insert(self.next_number, scope);
        Ok(self.next_number)
    }

    /// A top level that has `imports`, and never changes.
    fn top_level_with(
        &mut self,
        session: &mut Session,
        imports: Option<&[Syntax]>,
    ) -> Result<Scope> {
        let key = match imports {
            Some(sets) => text_of(session.arena(), sets),
            None => Some("#t".to_owned()),
        };
        if let Some(&scope) = key.as_ref().and_then(|key| self.imports.get(key)) {
            return Ok(scope);
        }
        let scope = session.import(imports)?;
        self.imports.extend(key.map(|key| (key, scope)));
        Ok(scope)
    }

    fn apply(&self, state: &mut State, change: Change) {
        let current = state.places.current;
        let owner = |scope| current.filter(|number| self.environments[number] == scope);
        match change {
            Change::Unbound(variable, error) => state.add_cell(variable, &error.to_string()),
            Change::Link(link, scope, target) => state.link(link, owner(scope), target),
            Change::Constant(datum, scope) => state.keep(datum, scope.and_then(owner)),
        }
    }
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
