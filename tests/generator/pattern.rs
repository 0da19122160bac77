//! Patterns and templates over S-expressions, as in `syntax-rules`.
//!
//! An atom that starts with a capital is a variable. In a pattern, `...` may end a list, and does
//! not nest.

use crate::datum::Datum;

/// What each variable stands for. One that precedes `...` stands for the list of its matches.
#[derive(Clone, Default)]
pub(crate) struct Bindings(Vec<(Datum, Datum)>);

impl Bindings {
    /// The bindings that make `pattern` equal to `datum`, if there are any.
    pub(crate) fn of(pattern: &Datum, datum: &Datum) -> Option<Bindings> {
        let mut bindings = Bindings::default();
        bindings.bind(pattern, datum).then_some(bindings)
    }

    /// Adds what makes `pattern` equal to `datum`. If that fails, a part may have been added.
    pub(crate) fn bind(&mut self, pattern: &Datum, datum: &Datum) -> bool {
        if is_variable(pattern) {
            if let Some(bound) = self.get(pattern) {
                return bound == datum;
            }
            self.0.push((pattern.clone(), datum.clone()));
            return true;
        }
        let (Datum::List(patterns), Datum::List(items)) = (pattern, datum) else {
            return pattern == datum;
        };
        match &**patterns {
            [fixed @ .., repeated, dots] if dots.text() == "..." => {
                let parts = items.split_at_checked(fixed.len());
                parts.is_some_and(|(first, rest)| {
                    self.bind_each(fixed, first) && self.bind_repeated(repeated, rest)
                })
            }
            _ => patterns.len() == items.len() && self.bind_each(patterns, items),
        }
    }

    /// The template with its bound variables replaced.
    pub(crate) fn fill(&self, template: &Datum) -> Datum {
        let Datum::List(templates) = template else {
            return self.get(template).unwrap_or(template).clone();
        };
        let mut items = Vec::with_capacity(templates.len());
        let mut templates = templates.iter().peekable();
        while let Some(template) = templates.next() {
            if templates.next_if(|next| next.text() == "...").is_none() {
                items.push(self.fill(template));
                continue;
            }
            let matches = |variable: &Datum| self.get(variable).map(Datum::items);
            let count = matches(template.find(&is_variable)[0]).map_or(0, <[_]>::len);
            items
                .extend((0..count).map(|index| {
                    template.replace(&mut |part| Some(matches(part)?[index].clone()))
                }));
        }
        Datum::list(items)
    }

    fn get(&self, variable: &Datum) -> Option<&Datum> {
        let binding = self.0.iter().find(|(name, _)| name == variable);
        binding.map(|(_, datum)| datum)
    }

    fn bind_each(&mut self, patterns: &[Datum], items: &[Datum]) -> bool {
        let mut pairs = patterns.iter().zip(items);
        pairs.all(|(pattern, item)| self.bind(pattern, item))
    }

    fn bind_repeated(&mut self, pattern: &Datum, items: &[Datum]) -> bool {
        let each = items.iter().map(|item| Bindings::of(pattern, item));
        let Some(each) = each.collect::<Option<Vec<_>>>() else {
            return false;
        };
        for variable in pattern.find(&is_variable) {
            let matches = Datum::list(each.iter().map(|bindings| bindings.fill(variable)));
            self.0.push((variable.clone(), matches));
        }
        true
    }
}

pub(crate) fn is_variable(datum: &Datum) -> bool {
    let text = datum.text();
    text.starts_with(|first: char| first.is_ascii_uppercase())
}
