//! The patterns of `syntax-rules`: parsing and matching.

use std::ops::Range;

use super::{Match, Repetition, RuleContext};
use crate::error::Result;
use crate::expand::Expander;
use crate::expand::environment::{Meaning, Scope};
use crate::expand::keywords::Keyword;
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

#[derive(Default)]
pub(super) struct Items {
    before: Vec<Pattern>,
    /// The pattern that an ellipsis follows, and the variables in it.
    repeated: Option<(Pattern, Range<usize>)>,
    after: Vec<Pattern>,
}

impl Expander<'_> {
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
                parsed.repeated = Some((pattern, first..context.variables.len()));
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
    expander: &'a Expander<'a>,
    /// Where the macro was defined.
    scope: Scope,
    /// What each pattern variable has matched so far.
    pub(super) matches: Vec<Match>,
    pub(super) steps: usize,
}

/// Walking a list costs far less than matching its items.
const ITEMS_PER_STEP: usize = 8;

const UNMATCHED: Match = Match::Many(Vec::new());

impl<'a> Matcher<'a> {
    pub(super) fn new(expander: &'a Expander, scope: Scope, variable_count: usize) -> Matcher<'a> {
        Matcher {
            expander,
            scope,
            matches: vec![UNMATCHED; variable_count],
            steps: 0,
        }
    }

    pub(super) fn matches(&mut self, pattern: &Pattern, syntax: Syntax) -> bool {
        self.steps += 1;
        match (pattern, self.expander.arena.datum(syntax)) {
            (Pattern::Anything, _) => true,
            (&Pattern::Variable(index), _) => {
                self.matches[index] = Match::One(syntax);
                true
            }
            (&Pattern::Literal(literal), &Datum::Identifier(name)) => {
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
        if items.repeated.is_none() {
            return self.matches(tail, syntax);
        }
        let Some((rest, end)) = arena.spine(syntax) else {
            return false;
        };
        self.steps += rest.len() / ITEMS_PER_STEP;
        self.matches_rest(items, &rest) && self.matches(tail, end)
    }

    /// Matches what follows the items before the ellipsis.
    fn matches_rest(&mut self, items: &Items, rest: &[Syntax]) -> bool {
        let Some((pattern, variables)) = &items.repeated else {
            return rest.is_empty();
        };
        let Some(count) = rest.len().checked_sub(items.after.len()) else {
            return false;
        };
        let mut columns = vec![Vec::new(); variables.len()];
        for &item in &rest[..count] {
            if !self.matches(pattern, item) {
                return false;
            }
            for (column, index) in columns.iter_mut().zip(variables.clone()) {
                column.push(std::mem::replace(&mut self.matches[index], UNMATCHED));
            }
        }
        for (column, index) in columns.into_iter().zip(variables.clone()) {
            self.matches[index] = Match::Many(column);
        }
        self.matches_each(&items.after, &rest[count..])
    }

    fn matches_each(&mut self, patterns: &[Pattern], items: &[Syntax]) -> bool {
        let mut pairs = patterns.iter().zip(items);
        pairs.all(|(pattern, &item)| self.matches(pattern, item))
    }
}
