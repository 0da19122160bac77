//! Derives one program from the grammar, by filling holes from the outside in.
//!
//! Types and expressions are taken from what is in scope wherever they can be. That is what makes
//! arguments alias, structures share, and callers read what they have passed on.

use std::rc::Rc;

use fastrand::Rng;

use super::grammar::{Feature, Rule, expand_rows, is_hole, is_type};
use crate::batch::defined_names;
use crate::datum::Datum;
use crate::pattern::{Bindings, is_variable};

const PROGRAM_SIZES: std::ops::Range<usize> = 8..32;
/// With the two parameters that a rule may have beside a row, a procedure has up to 40.
const ROW_LENGTHS: std::ops::RangeInclusive<usize> = 2..=38;
const MAX_TYPE_SIZE: usize = 14;
const MAX_PATH_LENGTH: usize = 3;
/// Bounds the search when goals cannot be met.
const MAX_STEPS: usize = 1_000;
/// The weight of calling a function that the program has defined already.
const REUSE_WEIGHT: u32 = 200;

/// A list of top-level forms, of which the last calls the main procedure.
pub(super) fn program(mix: &[&Feature], random: &mut Rng) -> Option<Datum> {
    let size = random.usize(PROGRAM_SIZES);
    // The rarer a feature, the more it may dominate the programs that have it.
    let emphasis = |feature: &&Feature| random.u32(1..=150 / feature.percent).pow(2).min(10);
    let emphasis = mix.iter().map(emphasis).collect();
    let mut derivation = Derivation {
        mix,
        emphasis,
        random,
        definitions: Vec::new(),
        calls: Vec::new(),
        globals: Vec::new(),
        locals: Vec::new(),
        raised: Datum::atom("int"),
        steps: 0,
    };
    derivation.raised = derivation.random_type()?;
    let call = derivation.meet(&Datum::atom("program"), size)?;
    let mut forms = derivation.definitions;
    forms.push(call);
    for definition in mix.iter().flat_map(|feature| &feature.definitions).rev() {
        if forms.iter().any(|form| mentions(form, definition)) {
            forms.insert(0, definition.clone());
        }
    }
    Some(Datum::list(forms))
}

/// Whether `form` has a name that `definition` defines.
fn mentions(form: &Datum, definition: &Datum) -> bool {
    let names = defined_names(definition);
    !form.find(&|part| names.contains(&part)).is_empty()
}

struct Derivation<'a> {
    mix: &'a [&'a Feature],
    /// For each feature, a factor on the weights of its rules.
    emphasis: Vec<u32>,
    random: &'a mut Rng,
    definitions: Vec<Datum>,
    /// A rule for each function that is complete, so no recursion arises but the grammar's own.
    calls: Vec<Rc<Rule>>,
    globals: Vec<InScope>,
    locals: Vec<InScope>,
    raised: Datum,
    steps: usize,
}

/// A variable, or a path from one.
struct InScope {
    expression: Datum,
    type_: Datum,
}

impl Derivation<'_> {
    fn meet(&mut self, goal: &Datum, size: usize) -> Option<Datum> {
        self.steps += 1;
        if self.steps > MAX_STEPS {
            return None;
        }
        let reuse_percent = match size {
            0 => 90,
            1..=2 => 50,
            _ => 10,
        };
        if self.chance(reuse_percent)
            && let Some(found) = self.reuse(goal)
        {
            return Some(found);
        }
        (0..3)
            .find_map(|_| self.apply_some_rule(goal, size))
            .or_else(|| self.reuse(goal))
    }

    fn reuse(&mut self, goal: &Datum) -> Option<Datum> {
        if goal.text() == "type" {
            return self
                .known_type(&Datum::atom("A"))
                .filter(|_| self.chance(60));
        }
        let scope = self.globals.iter().chain(&self.locals);
        let found: Vec<_> = scope.filter(|known| known.type_ == *goal).collect();
        // The later of two draws favours the innermost variables.
        let mut draw = || self.random.choice(0..found.len());
        Some(found[draw()?.max(draw()?)].expression.clone())
    }

    fn apply_some_rule(&mut self, goal: &Datum, size: usize) -> Option<Datum> {
        let (mix, calls) = (self.mix, self.calls.clone());
        let features = mix.iter().zip(&self.emphasis);
        let rules = features
            .flat_map(|(feature, &emphasis)| feature.rules.iter().map(move |rule| (rule, emphasis)))
            .chain(calls.iter().map(|call| (&**call, 1)));
        let (head, goal_is_type) = (goal.head(), is_type(goal));
        let applies = |(rule, _): &(&Rule, u32)| {
            (rule.is_leaf || rule.cost <= size)
                && if is_variable(&rule.goal) {
                    goal_is_type
                } else {
                    rule.goal.head() == head && Bindings::of(&rule.goal, goal).is_some()
                }
        };
        let weighted = |(rule, emphasis): (&Rule, u32)| rule.weight * emphasis;
        let rules: Vec<_> = rules.filter(applies).collect();
        let mut ticket = self
            .random
            .choice(0..rules.iter().copied().map(weighted).sum())?;
        let (rule, _) = rules.into_iter().find(|&rule| {
            let is_drawn = ticket < weighted(rule);
            ticket = ticket.saturating_sub(weighted(rule));
            is_drawn
        })?;
        self.apply(rule, goal, size.saturating_sub(rule.cost))
    }

    fn apply(&mut self, rule: &Rule, goal: &Datum, size: usize) -> Option<Datum> {
        let mut bindings = Bindings::of(&rule.goal, goal)?;
        bindings.bind(&Datum::atom("E"), &self.raised);
        let both = Datum::list([rule.template.clone(), rule.definitions.clone()]);
        let (many, others) = (
            self.random.usize(ROW_LENGTHS),
            self.random.usize(ROW_LENGTHS),
        );
        let both = expand_rows(&both, many, others);
        let holes = both.find(&is_hole);
        for hole in &holes {
            self.choose_types(&hole.items()[1], &mut bindings)?;
        }
        let mut sizes = self.share(size, &holes).into_iter();

        let suffix = self.steps;
        self.steps += 1;
        let generic = both.replace(&mut |part| {
            let name = part.text().strip_prefix('_')?;
            Some(Datum::atom(&format!("{name}-{suffix}")))
        });
        let typed = bindings.fill(&generic);
        let expression = self.fill_holes(&typed.items()[0], &mut sizes)?;
        if rule.definitions.items().is_empty() {
            return Some(expression);
        }

        let locals = std::mem::take(&mut self.locals);
        let definitions = self.fill_holes(&typed.items()[1], &mut sizes);
        self.locals = locals;
        self.definitions.extend_from_slice(definitions?.items());
        if rule.definitions.find(&is_hole).is_empty() {
            self.offer(rule.goal.clone(), &generic.items()[0]);
        } else {
            self.offer(goal.clone(), &typed.items()[0]);
        }
        Some(expression)
    }

    /// Lets the rest of the program use a new global or function.
    fn offer(&mut self, goal: Datum, template: &Datum) {
        if let Datum::Atom(_) = template {
            let paths = self.paths(template, &goal, MAX_PATH_LENGTH);
            return self.globals.extend(paths);
        }
        self.calls.push(Rc::new(Rule {
            is_leaf: false,
            weight: REUSE_WEIGHT,
            goal,
            template: template.clone(),
            definitions: Datum::list([]),
            cost: 1,
        }));
    }

    /// Splits a size among holes at random.
    fn share(&mut self, size: usize, holes: &[&Datum]) -> Vec<usize> {
        let tickets = holes.iter().enumerate().flat_map(|(index, hole)| {
            std::iter::repeat_n(index, if hole.head() == "??" { 4 } else { 1 })
        });
        let tickets: Vec<_> = tickets.collect();
        let mut sizes = vec![0; holes.len()];
        for &index in (0..size).filter_map(|_| self.random.choice(&tickets)) {
            sizes[index] += 1;
        }
        sizes
    }

    fn fill_holes(
        &mut self,
        form: &Datum,
        sizes: &mut impl Iterator<Item = usize>,
    ) -> Option<Datum> {
        if !is_hole(form) {
            let Datum::List(items) = form else {
                return Some(form.clone());
            };
            let items = items.iter().map(|item| self.fill_holes(item, sizes));
            return items.collect::<Option<_>>().map(Datum::List);
        }
        let outer = self.locals.len();
        for known in &form.items()[2..] {
            let paths = self.paths(&known.items()[0], &known.items()[1], MAX_PATH_LENGTH);
            self.locals.extend(paths);
        }
        let filling = self.meet(&form.items()[1], sizes.next()?);
        self.locals.truncate(outer);
        filling
    }

    /// An expression, after the parts of it that are at most `length` steps away.
    fn paths(&self, expression: &Datum, type_: &Datum, length: usize) -> Vec<InScope> {
        let mut paths = Vec::new();
        let parts = self.mix.iter().flat_map(|feature| &feature.parts);
        for part in parts.filter(|_| length > 0) {
            if let Some(mut bindings) = Bindings::of(&part.whole, type_) {
                bindings.bind(&Datum::atom("X"), expression);
                let (step, type_) = (bindings.fill(&part.template), bindings.fill(&part.type_));
                paths.extend(self.paths(&step, &type_, length - 1));
            }
        }
        let (expression, type_) = (expression.clone(), type_.clone());
        paths.push(InScope { expression, type_ });
        paths
    }

    /// Binds the variables that are still open in the goal of a hole.
    fn choose_types(&mut self, goal: &Datum, bindings: &mut Bindings) -> Option<()> {
        let goal = bindings.fill(goal);
        let open = goal.find(&is_variable);
        if !open.is_empty()
            && self.chance(if is_variable(&goal) { 50 } else { 70 })
            && let Some(known) = self.known_type(&goal)
        {
            bindings.bind(&goal, &known);
            return Some(());
        }
        for variable in open {
            bindings.bind(variable, &self.random_type()?);
        }
        Some(())
    }

    /// The type of something in scope or of a function's result, which matches `pattern`.
    fn known_type(&mut self, pattern: &Datum) -> Option<Datum> {
        let scope = self.globals.iter().chain(&self.locals);
        let scope = scope.map(|known| &known.type_);
        let results = self.calls.iter().map(|call| &call.goal);
        let results = results.filter(|result| result.find(&is_variable).is_empty());
        let fits = |type_: &&Datum| {
            if is_variable(pattern) {
                is_type(type_) && type_.text() != "int"
            } else {
                Bindings::of(pattern, type_).is_some()
            }
        };
        let types = scope.chain(results).filter(fits);
        let types: Vec<_> = types
            .filter(|type_| type_.size() <= MAX_TYPE_SIZE)
            .collect();
        self.random.choice(types).cloned()
    }

    fn random_type(&mut self) -> Option<Datum> {
        let size = self.random.usize(..4);
        let type_ = self.meet(&Datum::atom("type"), size)?;
        if type_.size() <= MAX_TYPE_SIZE {
            Some(type_)
        } else {
            self.random_type()
        }
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }
}
