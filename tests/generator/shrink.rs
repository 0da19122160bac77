//! Makes a failing batch small: first fewer programs, then a smaller one.

use crate::batch::{Kind, Program};
use crate::builds::Build;
use crate::check::{Checker, Failure};
use crate::datum::Datum;
use crate::evaluate::Evaluator;

/// Some programs, and how they fail together.
pub(crate) struct Counterexample<'a> {
    pub(crate) programs: Vec<Program>,
    pub(crate) failure: Failure,
    pub(crate) checker: &'a Checker,
}

impl Counterexample<'_> {
    pub(crate) fn shrink(mut self, evaluator: &mut Evaluator) -> Self {
        self.drop_programs();
        while self.programs.len() == 1 && self.simplify_each_part(evaluator) {}
        self
    }

    /// A program may fail only together with others, since the analyses see them all.
    fn drop_programs(&mut self) {
        if let Some(culprit) = self.failure.program {
            self.adopt(vec![self.programs[culprit].clone()]);
        }
        let mut length = self.programs.len().div_ceil(2);
        while self.programs.len() > 1 && length > 0 {
            let mut start = 0;
            while start < self.programs.len() {
                let mut others = self.programs.clone();
                others.drain(start..others.len().min(start + length));
                if others.is_empty() || !self.adopt(others) {
                    start += length;
                }
            }
            length = if length == 1 { 0 } else { length.div_ceil(2) };
        }
    }

    /// Goes once through the parts of the only program, and tells whether any became simpler.
    fn simplify_each_part(&mut self, evaluator: &mut Evaluator) -> bool {
        let kind = self.programs[0].kind;
        let mut position = 0;
        let mut changed = false;
        loop {
            let variants = variants(&self.programs[0].forms, &mut 0);
            let remaining = variants.into_iter().filter(|(at, _)| *at >= position);
            let mut valid = remaining
                .filter_map(|(at, forms)| Some((at, Program::new(forms, kind, evaluator)?)));
            let adopted = loop {
                let (positions, programs): (Vec<_>, Vec<_>) =
                    valid.by_ref().take(variants_per_build(kind)).unzip();
                if programs.is_empty() {
                    return changed;
                }
                if let Some(index) = self.adopt_one_of(&programs) {
                    break positions[index];
                }
            };
            (position, changed) = (adopted, true);
        }
    }

    /// Takes a program that fails by itself, if one of these does, and gives its index.
    fn adopt_one_of(&mut self, programs: &[Program]) -> Option<usize> {
        if programs.len() == 1 {
            return self.adopt(programs.to_vec()).then_some(0);
        }
        let failure = self.checker.check(programs, self.builds()).err()?;
        if let Some(culprit) = failure.program {
            return self
                .adopt_one_of(&programs[culprit..=culprit])
                .map(|_| culprit);
        }
        let (first, second) = programs.split_at(programs.len() / 2);
        let adopted = self.adopt_one_of(first);
        adopted.or_else(|| Some(first.len() + self.adopt_one_of(second)?))
    }

    /// Takes these programs if they fail at the same stage: in the compiler, or when run.
    fn adopt(&mut self, programs: Vec<Program>) -> bool {
        match self.checker.check(&programs, self.builds()) {
            Err(failure) if failure.program.is_some() == self.failure.program.is_some() => {
                (self.programs, self.failure) = (programs, failure);
                true
            }
            _ => false,
        }
    }

    fn builds(&self) -> &[Build] {
        &self.failure.builds
    }
}

/// How many variants of a program share a build. One that can reach `eval` is slow whatever it holds.
fn variants_per_build(kind: Kind) -> usize {
    if kind == Kind::Mixed { 100 } else { 12 }
}

/// Each way to make one part of `datum` smaller, with the part's number in a walk from the top.
fn variants(datum: &Datum, next_position: &mut usize) -> Vec<(usize, Datum)> {
    let items = datum.items();
    let mut found = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let position = *next_position;
        *next_position += 1;
        let with = |replacement: Option<Datum>| {
            let (before, after) = (items[..index].iter(), items[index + 1..].iter());
            Datum::list(before.cloned().chain(replacement).chain(after.cloned()))
        };
        found.push((position, with(None)));
        found.extend(
            replacements(item)
                .into_iter()
                .map(|new| (position, with(Some(new)))),
        );
        let inner = variants(item, next_position).into_iter();
        found.extend(inner.map(|(position, new)| (position, with(Some(new)))));
    }
    found
}

/// Smaller forms that might do the work of `form`.
fn replacements(form: &Datum) -> Vec<Datum> {
    let mut found = Datum::read_all("0 #t #f '() (cons 0 0) (list 0 0)");
    let mut level = vec![form];
    for _ in 0..3 {
        level = level.iter().flat_map(|part| part.items()).collect();
        found.extend(level.iter().copied().cloned());
    }
    found.retain(|new| new.size() < form.size());
    found.sort_by_key(Datum::size);
    found.dedup();
    found
}
