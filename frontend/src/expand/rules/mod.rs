//! `syntax-rules`: macros that rewrite by pattern and template.

mod pattern;
mod template;

use rustc_hash::FxHashMap;

use self::pattern::{Matcher, Pattern};
use self::template::{RuleTemplate, Transcriber};
use super::environment::{Meaning, Scope};
use super::keywords::Keyword;
use super::{Expander, Form};
use crate::error::Result;
use crate::syntax::{Identifier, Syntax};

/// A macro.
pub(super) struct Rules {
    /// Where it was defined, which gives its literals and its templates their meanings.
    pub(super) scope: Scope,
    rules: Vec<Rule>,
}

impl Rules {
    /// The identifiers that a use may introduce.
    pub(super) fn introduced(&self) -> Vec<Identifier> {
        let mut identifiers = Vec::new();
        for rule in &self.rules {
            rule.template.add_identifiers(&mut identifiers);
        }
        identifiers
    }
}

struct Rule {
    /// For the use without its keyword.
    pattern: Pattern,
    template: RuleTemplate,
    variable_count: usize,
}

/// What the pattern and the template of a rule are parsed with.
struct RuleContext<'a> {
    ellipsis: Option<Identifier>,
    literals: &'a [Identifier],
    /// For each pattern variable: its index, by which patterns and templates refer to it, and the
    /// innermost ellipsis that it is under.
    variables: FxHashMap<Identifier, (usize, Option<Repetition>)>,
    /// For each ellipsis of the pattern, the one around it.
    enclosing: Vec<Option<Repetition>>,
}

/// An ellipsis of a pattern, by its index.
type Repetition = usize;

/// What a pattern variable has matched.
#[derive(Clone)]
enum Match {
    One(Syntax),
    /// One match for each repetition of an ellipsis.
    Many(Vec<Match>),
}

impl RuleContext<'_> {
    fn is_ellipsis(&self, expander: &Expander, syntax: Syntax) -> bool {
        match (expander.arena.identifier(syntax), self.ellipsis) {
            (Some(name), _) if self.literals.contains(&name) => false,
            (name, Some(ellipsis)) => name == Some(ellipsis),
            (_, None) => expander.is_keyword(syntax, Keyword::Ellipsis),
        }
    }
}

impl Expander<'_> {
    /// What `syntax` makes a keyword mean: a `syntax-rules` form in `scope`, or another keyword.
    pub(super) fn transformer(&mut self, syntax: Syntax, scope: Scope) -> Result<Meaning> {
        let syntax = self.expand_head(syntax)?;
        if let Some(keyword @ (Meaning::Keyword(_) | Meaning::Macro(_))) = self.meaning(syntax) {
            return Ok(keyword);
        }
        match self.form(syntax)? {
            Some(form) if form.keyword == Keyword::SyntaxRules => {
                let rules = self.syntax_rules(&form)?;
                let defined = self.macros.push(Rules { scope, rules }.into());
                Ok(Meaning::Macro(defined))
            }
            _ => Err(self.error(syntax, "a macro must be defined by `syntax-rules`")),
        }
    }

    fn syntax_rules(&mut self, form: &Form) -> Result<Vec<Rule>> {
        let first = form.operands.first();
        let ellipsis = first.and_then(|&first| self.arena.identifier(first));
        let [literals, ref rules @ ..] = form.operands[usize::from(ellipsis.is_some())..] else {
            return Err(self.malformed(form));
        };
        let literals = self.parts(form, literals)?.into_iter();
        let literals = literals.map(|literal| self.identifier(literal));
        let literals = literals.collect::<Result<Vec<_>>>()?;
        let rule = |&rule: &Syntax| {
            let [pattern, template] = self.parts(form, rule)?[..] else {
                return Err(self.malformed_part(form, rule));
            };
            let Some((_, operands)) = self.arena.pair(pattern) else {
                let message = "a pattern must be a list that starts with the keyword";
                return Err(self.error(pattern, message));
            };
            let mut context = RuleContext {
                ellipsis,
                literals: &literals,
                variables: FxHashMap::default(),
                enclosing: Vec::new(),
            };
            Ok(Rule {
                pattern: self.parse_pattern(operands, &mut context, None)?,
                template: self.parse_template(template, &context)?,
                variable_count: context.variables.len(),
            })
        };
        rules.iter().map(rule).collect()
    }

    /// Rewrites the macro use `syntax` by the first of `rules` that matches.
    pub(super) fn transcribe(&mut self, rules: &Rules, syntax: Syntax) -> Result<Syntax> {
        let (keyword, operands) = self.arena.pair(syntax).expect("a macro use is a pair");
        let span = self.arena.span(syntax);
        for rule in &rules.rules {
            let mut matcher = Matcher::new(self, rules.scope, rule.variable_count);
            let matched = matcher.matches(&rule.pattern, operands);
            let Matcher { matches, steps, .. } = matcher;
            self.budget.spend(steps, span)?;
            if matched {
                let transcriber = Transcriber::new(self, rules.scope, keyword, span);
                return transcriber.expansion(&rule.template, &matches);
            }
        }
        let message = format!("no rule of `{}` matches this use", self.written(keyword));
        Err(self.error(syntax, message))
    }

    /// A fresh copy of `original` that means what it does in `scope`, unless it is bound again.
    pub(super) fn introduce(&mut self, original: Identifier, scope: Scope) -> Identifier {
        let copy = self.arena.copy_of(original);
        self.environment.add_copy(copy, original, scope);
        copy
    }

    /// The items of a list in a rule, and what ends it.
    fn rule_spine(&self, list: Syntax) -> Result<(Vec<Syntax>, Syntax)> {
        let spine = self.arena.spine(list);
        spine.ok_or_else(|| self.error(list, "a rule cannot be circular"))
    }
}
