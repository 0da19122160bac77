//! Solves equations between sets of paths, as the paper's appendix does.
//!
//! The equations are a context-free grammar. A depth-first search reads it, and solves each
//! component as soon as it is complete, so only the productions of unsolved unknowns are ever kept.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::recursion::{LargeSolutions, Recursion};
use super::{Form, Paths, cache};
use crate::Budgets;

/// A grammar that is written down only as far as it is asked about.
pub trait Equations {
    /// A nonterminal.
    type Unknown: Copy + Eq + Hash;

    /// The form of the solutions. With [`Form::Forward`], an unknown may only end a production.
    const FORM: Form;

    /// Unknowns that are asked about together should have the same partition, which keeps their
    /// numbers close in memory. Partitions count from 0.
    fn partition(_: Self::Unknown) -> usize {
        0
    }

    /// A small index that no other unknown of its partition has. An unknown without one is hashed.
    fn dense_index(&self, _: Self::Unknown) -> Option<usize> {
        None
    }

    /// The productions whose union `unknown` is.
    fn productions(&self, unknown: Self::Unknown) -> Vec<Production<Self::Unknown>>;
}

/// Known sets and unknowns, whose paths follow each other.
#[derive(Clone, Debug)]
pub struct Production<Unknown>(SmallVec<[Symbol<Unknown>; 3]>);

#[derive(Clone, Debug)]
enum Symbol<Unknown> {
    Known(Paths),
    Unknown(Unknown),
}

impl<Unknown> Production<Unknown> {
    /// These paths.
    pub fn known(paths: Paths) -> Self {
        Production(smallvec![Symbol::Known(paths)])
    }

    /// The paths of `unknown`.
    pub fn unknown(unknown: Unknown) -> Self {
        Production(smallvec![Symbol::Unknown(unknown)])
    }

    /// Each path of this production, followed by each of `next`.
    #[inline]
    pub fn then(mut self, mut next: Self) -> Self {
        // Nearly always it has one symbol, for which `append` is slow.
        match next.0.len() {
            1 => self.0.push(next.0.swap_remove(0)),
            _ => self.0.append(&mut next.0),
        }
        self
    }

    /// The known start, and the unknown that ends it if one does. It has no other unknown.
    pub(crate) fn split(&self) -> (Paths, Option<&Unknown>) {
        let start = (Paths::here(), None);
        self.0
            .iter()
            .fold(start, |(known, _), symbol| match symbol {
                Symbol::Known(paths) => (known.then(paths), None),
                Symbol::Unknown(unknown) => (known, Some(unknown)),
            })
    }

    fn may_have_word(&self) -> bool {
        let is_empty = |it: &Symbol<_>| matches!(it, Symbol::Known(paths) if paths.is_empty());
        !self.0.iter().any(is_empty)
    }
}

/// Puts `guard` before each of the `productions`, which are not made if it is empty.
pub(crate) fn guarded<Unknown>(
    guard: Paths,
    productions: impl FnOnce() -> Vec<Production<Unknown>>,
) -> Vec<Production<Unknown>> {
    if guard.is_empty() {
        return Vec::new();
    }
    let mut productions = productions();
    for production in productions.iter_mut().filter(|_| !guard.is_here()) {
        production.0.insert(0, Symbol::Known(guard.clone()));
    }
    productions
}

/// Solves one set of [`Equations`] on demand, and keeps the solutions.
pub struct PathSolver<Unknown> {
    partitions: Vec<Partition<Unknown>>,
    progress: Vec<Progress<Unknown>>,
    /// The unknowns that have been read but not solved, in the order of reading.
    open: Vec<Rule>,
    /// How many more productions may be read. After that, new unknowns are widened.
    productions_left: usize,
    budgets: Budgets,
    large_solutions: LargeSolutions,
}

/// The numbers of some unknowns, which index [`PathSolver::progress`].
struct Partition<Unknown> {
    indexed: Vec<Option<u32>>,
    hashed: FxHashMap<Unknown, Option<u32>>,
}

enum Progress<Unknown> {
    Unread(Unknown),
    /// Its rule has this position among the open ones.
    Open(usize),
    Solved(Paths),
}

struct Rule {
    number: usize,
    productions: Vec<Production<usize>>,
}

/// An open rule on the stack of Tarjan's search.
struct Visit {
    position: usize,
    /// The position of the first open rule that it is known to lead to.
    lowest: usize,
    /// The production, and the symbol in it, to look at next.
    next: (usize, usize),
    is_recursive: bool,
}

impl<Unknown: Copy + Eq + Hash> PathSolver<Unknown> {
    /// A solver that widens a set when it passes the `budgets`.
    pub fn new(budgets: Budgets) -> PathSolver<Unknown> {
        cache::make_room_for(budgets);
        PathSolver {
            partitions: Vec::new(),
            progress: Vec::new(),
            open: Vec::new(),
            productions_left: usize::MAX,
            budgets,
            large_solutions: LargeSolutions::default(),
        }
    }

    /// The same solver, which widens every new unknown once it has read `count` productions.
    pub(crate) fn reading_at_most(mut self, count: usize) -> Self {
        self.productions_left = count;
        self
    }

    /// The solution of `unknown`, which is found now if need be.
    pub fn solve<E>(&mut self, equations: &E, unknown: Unknown) -> Paths
    where
        E: Equations<Unknown = Unknown>,
    {
        let number = self.number(equations, unknown);
        self.search(equations, number);
        self.solution(number).clone()
    }

    /// Solves `unknowns`, and all that they depend on.
    pub(crate) fn solve_all<E>(&mut self, equations: &E, unknowns: impl Iterator<Item = Unknown>)
    where
        E: Equations<Unknown = Unknown>,
    {
        // The budget for large solutions depends on how many unknowns there are, so all are counted first.
        let numbers: Vec<usize> = unknowns
            .map(|unknown| self.number(equations, unknown))
            .collect();
        numbers
            .into_iter()
            .for_each(|number| self.search(equations, number));
    }

    /// The union of `productions`, whose unknowns are solved now if need be.
    pub(crate) fn union<E>(&mut self, equations: &E, productions: &[Production<Unknown>]) -> Paths
    where
        E: Equations<Unknown = Unknown>,
    {
        let mut sum = Paths::none();
        for production in productions.iter().filter(|it| it.may_have_word()) {
            let factors = production.0.iter().rev().map(|symbol| match *symbol {
                Symbol::Known(ref paths) => paths.clone(),
                Symbol::Unknown(unknown) => self.solve(equations, unknown),
            });
            let product = factors.fold(Paths::here(), |rest, factor| factor.then(&rest));
            sum = sum.or(&product.in_form(E::FORM));
        }
        sum.within(self.budgets)
    }

    /// The solutions that have been widened.
    pub(crate) fn widened(&self) -> impl Iterator<Item = &Paths> {
        self.progress.iter().filter_map(|progress| match progress {
            Progress::Solved(paths) if paths.is_widened() => Some(paths),
            _ => None,
        })
    }

    /// Solves the unknown with this number, unless it is solved.
    fn search<E: Equations<Unknown = Unknown>>(&mut self, equations: &E, number: usize) {
        let Progress::Unread(unknown) = self.progress[number] else {
            return;
        };
        let mut stack = vec![self.read(equations, number, unknown)];
        while let Some(visit) = stack.last_mut() {
            let Some(used) = visit.next_unknown(&self.open[visit.position]) else {
                let Visit { lowest, .. } = *visit;
                if lowest == visit.position {
                    self.close(visit, E::FORM);
                }
                stack.pop();
                stack.last_mut().into_iter().for_each(|it| it.reach(lowest));
                continue;
            };
            match self.progress[used] {
                Progress::Unread(unknown) => stack.push(self.read(equations, used, unknown)),
                Progress::Open(position) => visit.reach(position),
                Progress::Solved(_) => {}
            }
        }
    }

    /// Opens the rule of an unread unknown.
    fn read<E>(&mut self, equations: &E, number: usize, unknown: Unknown) -> Visit
    where
        E: Equations<Unknown = Unknown>,
    {
        let productions = match self.productions_left {
            0 => vec![Production::known(Paths::widened())],
            _ => equations.productions(unknown),
        };
        self.productions_left = self.productions_left.saturating_sub(1 + productions.len());
        let (position, productions) = (self.open.len(), self.numbered(equations, productions));
        self.progress[number] = Progress::Open(position);
        self.open.push(Rule {
            number,
            productions,
        });
        Visit {
            position,
            lowest: position,
            next: (0, 0),
            is_recursive: false,
        }
    }

    /// Solves the component of the open rules from that of `first` on.
    fn close(&mut self, first: &Visit, form: Form) {
        let members = &self.open[first.position..];
        let solutions: SmallVec<[Paths; 1]> = if first.is_recursive {
            let languages = self.recursion(first.position, form).languages();
            self.large_solutions
                .allow(languages, self.progress.len(), self.budgets)
                .into()
        } else {
            let paths = self.evaluate(&members[0].productions, form);
            smallvec![paths.within(self.budgets)]
        };
        for (rule, paths) in self.open.drain(first.position..).zip(solutions) {
            self.progress[rule.number] = Progress::Solved(paths);
        }
    }

    /// The component of the open rules from `first` on, with the solved unknowns filled in.
    fn recursion(&self, first: usize, form: Form) -> Recursion {
        let member = |symbol: &Symbol<usize>| match *symbol {
            Symbol::Unknown(number) => match self.progress[number] {
                Progress::Open(position) => Some(position - first),
                _ => None,
            },
            Symbol::Known(_) => None,
        };
        let mut recursion = Recursion::new(self.open.len() - first, form, self.budgets);
        for (head, rule) in self.open[first..].iter().enumerate() {
            for Production(production) in &rule.productions {
                let pieces = production.split(|symbol| member(symbol).is_some());
                let pieces = pieces.map(|piece| self.product(piece)).collect();
                recursion.add(head, pieces, production.iter().filter_map(member));
            }
        }
        recursion
    }

    fn evaluate(&self, productions: &[Production<usize>], form: Form) -> Paths {
        let products = productions.iter().map(|it| self.product(&it.0));
        products.fold(Paths::none(), |sum, product| sum.or(&product.in_form(form)))
    }

    fn product(&self, symbols: &[Symbol<usize>]) -> Paths {
        let factors = symbols.iter().rev().map(|symbol| match symbol {
            Symbol::Known(paths) => paths,
            Symbol::Unknown(number) => self.solution(*number),
        });
        factors.fold(Paths::here(), |rest, factor| factor.then(&rest))
    }

    fn solution(&self, number: usize) -> &Paths {
        match &self.progress[number] {
            Progress::Solved(paths) => paths,
            _ => unreachable!("a component is solved after all that it uses"),
        }
    }

    /// The productions that may have a word, with numbers for their unknowns.
    fn numbered<E>(
        &mut self,
        equations: &E,
        productions: Vec<Production<Unknown>>,
    ) -> Vec<Production<usize>>
    where
        E: Equations<Unknown = Unknown>,
    {
        let mut numbered = |symbol| match symbol {
            Symbol::Known(paths) => Symbol::Known(paths),
            Symbol::Unknown(unknown) => Symbol::Unknown(self.number(equations, unknown)),
        };
        productions
            .into_iter()
            .filter(Production::may_have_word)
            .map(|it| Production(it.0.into_iter().map(&mut numbered).collect()))
            .collect()
    }

    fn number<E: Equations<Unknown = Unknown>>(
        &mut self,
        equations: &E,
        unknown: Unknown,
    ) -> usize {
        let partition = E::partition(unknown);
        if self.partitions.len() <= partition {
            self.partitions.resize_with(partition + 1, || Partition {
                indexed: Vec::new(),
                hashed: FxHashMap::default(),
            });
        }
        let Partition { indexed, hashed } = &mut self.partitions[partition];
        let number = match equations.dense_index(unknown) {
            Some(dense_index) => {
                indexed.resize(indexed.len().max(dense_index + 1), None);
                &mut indexed[dense_index]
            }
            None => hashed.entry(unknown).or_default(),
        };
        *number.get_or_insert_with(|| {
            self.progress.push(Progress::Unread(unknown));
            self.progress.len() as u32 - 1
        }) as usize
    }
}

impl Visit {
    fn next_unknown(&mut self, rule: &Rule) -> Option<usize> {
        loop {
            let (production, symbol) = self.next;
            self.next.1 += 1;
            match rule.productions.get(production)?.0.get(symbol) {
                Some(Symbol::Unknown(number)) => return Some(*number),
                Some(Symbol::Known(_)) => {}
                None => self.next = (production + 1, 0),
            }
        }
    }

    /// Notes that the rule leads to the one that is, or was, open at `position`.
    fn reach(&mut self, position: usize) {
        self.is_recursive |= position <= self.position;
        self.lowest = self.lowest.min(position);
    }
}
