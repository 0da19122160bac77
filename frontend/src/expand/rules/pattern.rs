//! The patterns of `syntax-rules`: parsing and matching.

use std::ops::Range;

use super::{Match, Notation, Repetition};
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
    /// Parses a pattern, and adds its variables to `notation`.
    pub(super) fn parse_pattern(
        &mut self,
        syntax: Syntax,
        notation: &mut Notation,
        within: Option<Repetition>,
    ) -> Result<Pattern> {
        self.nested(self.forest.span(syntax), |this| {
            Ok(match this.forest.datum(syntax).clone() {
                Datum::Identifier(name) if notation.literals.contains(&name) => {
                    Pattern::Literal(name)
                }
                Datum::Identifier(_) if notation.is_ellipsis(this, syntax) => {
                    let message = "an ellipsis must follow a pattern, and only once in a list";
                    return Err(this.error(syntax, message));
                }
                Datum::Identifier(_) if this.is_keyword(syntax, Keyword::Underscore) => {
                    Pattern::Anything
                }
                Datum::Identifier(name) if notation.variables.contains_key(&name) => {
                    let message =
                        format!("`{}` appears twice in this pattern", this.forest.name(name));
                    return Err(this.error(syntax, message));
                }
                Datum::Identifier(name) => {
                    let index = notation.variables.len();
                    notation.variables.insert(name, (index, within));
                    Pattern::Variable(index)
                }
                Datum::Pair(..) => {
                    let (items, tail) = this.rule_spine(syntax)?;
                    let items = this.parse_items(&items, notation, within)?;
                    Pattern::List(items, Box::new(this.parse_pattern(tail, notation, within)?))
                }
                Datum::Vector(items) => {
                    Pattern::Vector(this.parse_items(&items, notation, within)?)
                }
                constant => Pattern::Constant(constant),
            })
        })
    }

    fn parse_items(
        &mut self,
        items: &[Syntax],
        notation: &mut Notation,
        within: Option<Repetition>,
    ) -> Result<Box<Items>> {
        let mut parsed = Box::<Items>::default();
        let mut items = items.iter().copied().peekable();
        while let Some(item) = items.next() {
            if parsed.repeated.is_some() {
                parsed
                    .after
                    .push(self.parse_pattern(item, notation, within)?);
            } else if (items.next_if(|&next| notation.is_ellipsis(self, next))).is_some() {
                let first = notation.variables.len();
                let repetition = Some(notation.enclosing.len());
                notation.enclosing.push(within);
                let pattern = self.parse_pattern(item, notation, repetition)?;
                parsed.repeated = Some((pattern, first..notation.variables.len()));
            } else {
                parsed
                    .before
                    .push(self.parse_pattern(item, notation, within)?);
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

const NOTHING: Match = Match::Many(Vec::new());

impl<'a> Matcher<'a> {
    pub(super) fn new(expander: &'a Expander, scope: Scope, variable_count: usize) -> Matcher<'a> {
        Matcher {
            expander,
            scope,
            matches: vec![NOTHING; variable_count],
            steps: 0,
        }
    }

    pub(super) fn matches(&mut self, pattern: &Pattern, syntax: Syntax) -> bool {
        self.steps += 1;
        match (pattern, self.expander.forest.datum(syntax)) {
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
                (elements.split_at_checked(items.before.len())).is_some_and(|(before, rest)| {
                    self.matches_each(&items.before, before) && self.matches_rest(items, rest)
                })
            }
            _ => false,
        }
    }

    /// Whether both have the same binding, or have none and are spelled alike.
    fn is_literal(&self, name: Identifier, literal: Identifier) -> bool {
        let Expander {
            environment,
            forest,
            ..
        } = self.expander;
        let same_spelling = forest.name(name) == forest.name(literal);
        match (
            environment.resolve(name),
            environment.resolve_in(literal, self.scope),
        ) {
            (Some(first), Some(second)) => first == second,
            // An auxiliary keyword such as `else` need not have been imported.
            (None, None | Some(Meaning::Keyword(_))) => same_spelling,
            _ => false,
        }
    }

    fn matches_list(&mut self, items: &Items, tail: &Pattern, mut syntax: Syntax) -> bool {
        let forest = &self.expander.forest;
        for pattern in &items.before {
            match forest.pair(syntax) {
                Some((first, rest)) if self.matches(pattern, first) => syntax = rest,
                _ => return false,
            }
        }
        if items.repeated.is_none() {
            return self.matches(tail, syntax);
        }
        let Some((rest, end)) = forest.spine(syntax) else {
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
                column.push(std::mem::replace(&mut self.matches[index], NOTHING));
            }
        }
        for (column, index) in columns.into_iter().zip(variables.clone()) {
            self.matches[index] = Match::Many(column);
        }
        self.matches_each(&items.after, &rest[count..])
    }

    fn matches_each(&mut self, patterns: &[Pattern], items: &[Syntax]) -> bool {
        (patterns.iter().zip(items)).all(|(pattern, &item)| self.matches(pattern, item))
    }
}
