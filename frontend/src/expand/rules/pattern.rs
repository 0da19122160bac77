//! The patterns of `syntax-rules`: parsing and matching.

use std::iter::successors;
use std::ops::Range;

use hrac_ir::Constant;

use super::{Match, Reference, Repetition, RuleContext};
use crate::error::Result;
use crate::expand::Expander;
use crate::expand::environment::{Meaning, Scope};
use crate::expand::keywords::Keyword;
use crate::limits::VISITS_PER_STEP;
use crate::syntax::{Datum, Identifier, Syntax};

pub(super) enum Pattern {
    Anything,
    Variable(usize),
    Literal(Identifier),
    Constant(Datum),
    /// Items and a tail.
    List(Box<Items>, Box<Pattern>),
    Vector(Box<Items>),
}

impl Pattern {
    pub(super) fn is_empty_list(&self) -> bool {
        matches!(self, Pattern::Constant(constant) if *constant == Datum::EMPTY)
    }

    pub(super) fn for_each_reference(&mut self, mut visit: impl FnMut(Reference)) {
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            let items = match pattern {
                Pattern::List(items, tail) => {
                    pending.push(tail);
                    items
                }
                Pattern::Vector(items) => items,
                Pattern::Literal(identifier) => {
                    visit(Reference::Identifier(identifier));
                    continue;
                }
                Pattern::Anything | Pattern::Variable(_) | Pattern::Constant(_) => continue,
            };
            pending.extend(items.before.iter_mut().chain(&mut items.after));
            if let Some(repeated) = &mut items.repeated {
                visit(Reference::Datum(&mut repeated.source));
                pending.push(&mut repeated.pattern);
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Items {
    pub(super) before: Vec<Pattern>,
    pub(super) repeated: Option<Repeated>,
    pub(super) after: Vec<Pattern>,
}

/// A pattern that an ellipsis follows.
pub(super) struct Repeated {
    pub(super) pattern: Pattern,
    pub(super) variables: Range<usize>,
    /// Whether its items are a [run](super::runs). The pattern then has no literal, so a list that
    /// has matched it always will.
    pub(super) is_run: bool,
    source: Syntax,
}

impl Expander {
    /// Parses a pattern, and adds its variables to `context`.
    pub(super) fn parse_pattern(
        &mut self,
        syntax: Syntax,
        context: &mut RuleContext,
        within: Option<Repetition>,
    ) -> Result<Pattern> {
        self.nested(self.arena.span(syntax), |this| {
            Ok(match this.arena.datum(syntax).clone() {
                Datum::Identifier(name) if context.literals.contains(&name) => {
                    Pattern::Literal(name)
                }
                Datum::Identifier(_) if context.is_ellipsis(this, syntax) => {
                    let message = "an ellipsis must follow a pattern, and only once in a list";
                    return Err(this.error(syntax, message));
                }
                Datum::Identifier(_) if this.is_keyword(syntax, Keyword::Underscore) => {
                    Pattern::Anything
                }
                Datum::Identifier(name) if context.variables.contains_key(&name) => {
                    let message =
                        format!("`{}` appears twice in this pattern", this.arena.name(name));
                    return Err(this.error(syntax, message));
                }
                Datum::Identifier(name) => {
                    let index = context.variables.len();
                    context.variables.insert(name, (index, within));
                    Pattern::Variable(index)
                }
                Datum::Pair(..) => {
                    let (items, tail) = this.rule_spine(syntax)?;
                    let items = this.parse_items(&items, context, within)?;
                    Pattern::List(items, Box::new(this.parse_pattern(tail, context, within)?))
                }
                Datum::Vector(items) => Pattern::Vector(this.parse_items(&items, context, within)?),
                Datum::Immediate(Constant::Unspecified) => {
                    let message = "this object cannot be a part of a pattern";
                    return Err(this.error(syntax, message));
                }
                constant => Pattern::Constant(constant),
            })
        })
    }

    fn parse_items(
        &mut self,
        items: &[Syntax],
        context: &mut RuleContext,
        within: Option<Repetition>,
    ) -> Result<Box<Items>> {
        let mut parsed = Box::<Items>::default();
        let mut items = items.iter().copied().peekable();
        while let Some(item) = items.next() {
            let is_ellipsis = |&next: &Syntax| context.is_ellipsis(self, next);
            if parsed.repeated.is_some() {
                let pattern = self.parse_pattern(item, context, within)?;
                parsed.after.push(pattern);
            } else if items.next_if(is_ellipsis).is_some() {
                let first = context.variables.len();
                let repetition = Some(context.enclosing.len());
                context.enclosing.push(within);
                let pattern = self.parse_pattern(item, context, repetition)?;
                parsed.repeated = Some(Repeated {
                    pattern,
                    variables: first..context.variables.len(),
                    is_run: false,
                    source: item,
                });
            } else {
                let pattern = self.parse_pattern(item, context, within)?;
                parsed.before.push(pattern);
            }
        }
        Ok(parsed)
    }
}

/// One attempt to match a macro use.
pub(super) struct Matcher<'a> {
    expander: &'a Expander,
    /// Where the macro was defined.
    scope: Scope,
    /// What each pattern variable has matched so far.
    pub(super) matches: Vec<Match>,
    /// The lists that it has found to match the pattern of a run, each with that.
    pub(super) matched_lists: Vec<(Syntax, Syntax)>,
    pub(super) visits: usize,
    /// Shared syntax can make one match take very long, so it gives up once the budget is spent.
    max_visits: usize,
}

/// Fewer items than this are no run: they are built again, and so get the template's positions.
/// It is also how far apart the tails of a list are that are noted as having matched.
const MIN_RUN: usize = 32;

/// What it costs to keep the match of a variable under an ellipsis, until the use is rewritten.
const VISITS_PER_MATCH: usize = VISITS_PER_STEP / 2;

const UNMATCHED: Match = Match::Many(Vec::new());

impl<'a> Matcher<'a> {
    pub(super) fn new(expander: &'a Expander, scope: Scope, variable_count: usize) -> Matcher<'a> {
        Matcher {
            expander,
            scope,
            matches: vec![UNMATCHED; variable_count],
            matched_lists: Vec::new(),
            visits: VISITS_PER_STEP + variable_count,
            max_visits: expander.budget.visits_left(),
        }
    }

    pub(super) fn matches(&mut self, pattern: &Pattern, syntax: Syntax) -> bool {
        self.visits += 1;
        match (pattern, self.expander.arena.datum(syntax)) {
            _ if self.visits > self.max_visits => false,
            (Pattern::Anything, _) => true,
            (&Pattern::Variable(index), _) => {
                self.matches[index] = Match::One(syntax);
                true
            }
            (&Pattern::Literal(literal), &Datum::Identifier(name)) => {
                self.visits += VISITS_PER_STEP;
                self.is_literal(name, literal)
            }
            (Pattern::Constant(constant), datum) => constant == datum,
            (Pattern::List(items, tail), _) => self.matches_list(items, tail, syntax),
            (Pattern::Vector(items), Datum::Vector(elements)) => {
                let parts = elements.split_at_checked(items.before.len());
                parts.is_some_and(|(before, rest)| {
                    self.matches_each(&items.before, before) && self.matches_rest(items, rest)
                })
            }
            _ => false,
        }
    }

    /// Whether both have the same binding, or have none and are spelled alike.
    fn is_literal(&self, name: Identifier, literal: Identifier) -> bool {
        let (environment, arena) = (&self.expander.environment, &self.expander.arena);
        let same_spelling = arena.name(name) == arena.name(literal);
        let defined = environment.resolve_in(literal, self.scope);
        match (environment.resolve(name), defined) {
            (Some(first), Some(second)) => first == second,
            // An auxiliary keyword such as `else` need not have been imported.
            (None, None | Some(Meaning::Keyword(_))) => same_spelling,
            _ => false,
        }
    }

    fn matches_list(&mut self, items: &Items, tail: &Pattern, mut syntax: Syntax) -> bool {
        let arena = &self.expander.arena;
        for pattern in &items.before {
            match arena.pair(syntax) {
                Some((first, rest)) if self.matches(pattern, first) => syntax = rest,
                _ => return false,
            }
        }
        let Some(repeated) = &items.repeated else {
            return self.matches(tail, syntax);
        };
        let mut pairs = successors(arena.pair(syntax), |&(_, rest)| arena.pair(rest));
        let is_rest = repeated.is_run && items.after.is_empty() && tail.is_empty_list();
        if is_rest && pairs.nth(MIN_RUN).is_some() {
            return self.matches_whole_list(repeated, syntax);
        }
        let Some((rest, end)) = arena.spine(syntax) else {
            self.visits += arena.node_count();
            return false;
        };
        self.visits += rest.len();
        self.matches_rest(items, &rest) && self.matches(tail, end)
    }

    /// Matches a run that is all of `list`, as far as the first tail that has matched before.
    fn matches_whole_list(&mut self, run: &Repeated, list: Syntax) -> bool {
        let arena = &self.expander.arena;
        let (mut rest, mut length, mut tails) = (list, 0, Vec::new());
        while !arena.is_empty(rest) && !arena.matched_lists.contains(&(rest, run.source)) {
            if length % MIN_RUN == 0 {
                tails.push((rest, run.source));
            }
            length += 1;
            let is_circular = length > arena.node_count();
            match arena.pair(rest) {
                Some((item, next)) if !is_circular && self.matches(&run.pattern, item) => {
                    rest = next;
                }
                _ => return false,
            }
        }
        // The last is near the end, or near a tail that is noted already.
        tails.pop();
        self.matched_lists.extend(tails);
        self.bind_run(run, Match::Rest(list));
        true
    }

    fn bind_run(&mut self, run: &Repeated, items: Match) {
        if !run.variables.is_empty() {
            self.matches[run.variables.start] = items;
        }
    }

    /// Matches what follows the items before the ellipsis.
    fn matches_rest(&mut self, items: &Items, rest: &[Syntax]) -> bool {
        let Some(repeated) = &items.repeated else {
            return rest.is_empty();
        };
        let Some(count) = rest.len().checked_sub(items.after.len()) else {
            return false;
        };
        let (many, after) = rest.split_at(count);
        self.matches_repeated(repeated, many) && self.matches_each(&items.after, after)
    }

    fn matches_repeated(&mut self, repeated: &Repeated, items: &[Syntax]) -> bool {
        let (pattern, variables) = (&repeated.pattern, &repeated.variables);
        if repeated.is_run && items.len() > MIN_RUN {
            let matched = items.iter().all(|&item| self.matches(pattern, item));
            self.bind_run(repeated, Match::Run(items.to_vec()));
            return matched;
        }
        let mut columns = vec![Vec::new(); variables.len()];
        for &item in items {
            if !self.matches(pattern, item) {
                return false;
            }
            self.visits += variables.len() * VISITS_PER_MATCH;
            for (column, index) in columns.iter_mut().zip(variables.clone()) {
                column.push(std::mem::replace(&mut self.matches[index], UNMATCHED));
            }
        }
        for (column, index) in columns.into_iter().zip(variables.clone()) {
            self.matches[index] = Match::Many(column);
        }
        true
    }

    fn matches_each(&mut self, patterns: &[Pattern], items: &[Syntax]) -> bool {
        let mut pairs = patterns.iter().zip(items);
        pairs.all(|(pattern, &item)| self.matches(pattern, item))
    }
}
