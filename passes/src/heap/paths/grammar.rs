//! Solves equations between sets of paths, as the paper's appendix does.
//!
//! The equations are a context-free grammar. Its components are solved bottom-up, and each
//! recursive one is first made regular by the approximation of Mohri and Nederhof, which is exact
//! for a component that recurses only on the left or only on the right.

use std::collections::hash_map::Entry;
use std::hash::Hash;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::nfa::Nfa;
use super::{Form, Paths};

/// The solutions of recursive components that have more states than this are rationed.
const SMALL_STATES: usize = 8;
/// The ration: this many states, and one more for every few unknowns.
const FIRST_RATION: usize = 10_000;
const UNKNOWNS_PER_STATE: usize = 8;

/// A grammar that is written down only as far as it is asked about.
pub(crate) trait Equations {
    /// A nonterminal.
    type Unknown: Copy + Eq + Hash;

    /// The form of the solutions. With [`Form::Forward`], an unknown may only end a production.
    const FORM: Form;

    /// The productions whose union `unknown` is.
    fn productions(&self, unknown: Self::Unknown) -> Vec<Production<Self::Unknown>>;
}

/// Symbols whose paths follow each other.
pub(crate) type Production<Unknown> = SmallVec<[Symbol<Unknown>; 3]>;

#[derive(Clone, Debug)]
pub(crate) enum Symbol<Unknown> {
    Known(Paths),
    Unknown(Unknown),
}

/// The solutions found so far.
pub(crate) struct Solver<Unknown> {
    indices: FxHashMap<Unknown, usize>,
    solutions: Vec<Paths>,
    /// How many more productions may be read. After that, new unknowns are widened.
    budget: usize,
    /// How much of the ration is used.
    large_states: usize,
}

impl<Unknown: Copy + Eq + Hash> Solver<Unknown> {
    pub(crate) fn new(budget: usize) -> Solver<Unknown> {
        Solver {
            indices: FxHashMap::default(),
            solutions: Vec::new(),
            budget,
            large_states: 0,
        }
    }

    /// The solution of `unknown`, which is found now if need be.
    pub(crate) fn solve<E>(&mut self, equations: &E, unknown: Unknown) -> Paths
    where
        E: Equations<Unknown = Unknown>,
    {
        if !self.indices.contains_key(&unknown) {
            self.solve_all(equations, [unknown]);
        }
        self.solutions[self.indices[&unknown]].clone()
    }

    /// The union of `productions`, whose unknowns are solved now if need be.
    pub(crate) fn union<E>(&mut self, equations: &E, productions: Vec<Production<Unknown>>) -> Paths
    where
        E: Equations<Unknown = Unknown>,
    {
        let mut solved = |symbol| match symbol {
            Symbol::Known(paths) => Symbol::Known(paths),
            Symbol::Unknown(unknown) => Symbol::Known(self.solve(equations, unknown)),
        };
        let productions = productions.into_iter();
        let productions: Vec<Production<usize>> = productions
            .map(|symbols| symbols.into_iter().map(&mut solved).collect())
            .collect();
        self.evaluate(&productions, E::FORM)
    }

    /// How many of the solutions have been widened.
    pub(crate) fn widened(&self) -> usize {
        self.solutions
            .iter()
            .filter(|paths| paths.is_widened())
            .count()
    }

    /// Solves `unknowns`, and all that they depend on.
    pub(crate) fn solve_all<E>(
        &mut self,
        equations: &E,
        unknowns: impl IntoIterator<Item = Unknown>,
    ) where
        E: Equations<Unknown = Unknown>,
    {
        let first = self.solutions.len();
        let rules = self.explore(equations, unknowns);
        self.solutions.resize(first + rules.len(), Paths::none());
        let mut graph = DiGraph::<(), ()>::with_capacity(rules.len(), rules.len());
        rules.iter().for_each(|_| _ = graph.add_node(()));
        for (index, productions) in rules.iter().enumerate() {
            for used in unknowns_in(productions).filter_map(|used| used.checked_sub(first)) {
                graph.add_edge(NodeIndex::new(index), NodeIndex::new(used), ());
            }
        }
        for component in petgraph::algo::kosaraju_scc(&graph) {
            let members = component.iter().map(|node| node.index());
            let members: Vec<Rule> =
                (members.map(|index| (first + index, &rules[index][..]))).collect();
            match members[..] {
                [(only, productions)] if !unknowns_in(productions).any(|used| used == only) => {
                    self.solutions[only] = self.evaluate(productions, E::FORM);
                }
                _ => self.approximate(&members, E::FORM),
            }
        }
    }

    /// Numbers the new unknowns that `unknowns` lead to, and gives their productions in order.
    fn explore<E: Equations<Unknown = Unknown>>(
        &mut self,
        equations: &E,
        unknowns: impl IntoIterator<Item = Unknown>,
    ) -> Vec<Vec<Production<usize>>> {
        let first = self.solutions.len();
        let mut order = Vec::new();
        let mut number = |unknown, order: &mut Vec<Unknown>| match self.indices.entry(unknown) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                order.push(unknown);
                *entry.insert(first + order.len() - 1)
            }
        };
        unknowns
            .into_iter()
            .for_each(|unknown| _ = number(unknown, &mut order));
        let mut rules = Vec::new();
        while let Some(&unknown) = order.get(rules.len()) {
            let mut productions = match self.budget {
                0 => vec![[Symbol::Known(Paths::widened())].into_iter().collect()],
                _ => equations.productions(unknown),
            };
            self.budget = self.budget.saturating_sub(1 + productions.len());
            let is_empty = |symbol: &_| matches!(symbol, Symbol::Known(paths) if paths.is_empty());
            productions.retain(|production| !production.iter().any(is_empty));
            let mut numbered = |symbol| match symbol {
                Symbol::Known(paths) => Symbol::Known(paths),
                Symbol::Unknown(unknown) => Symbol::Unknown(number(unknown, &mut order)),
            };
            let productions = productions.into_iter();
            let numbered =
                productions.map(|symbols| symbols.into_iter().map(&mut numbered).collect());
            rules.push(numbered.collect());
        }
        rules
    }

    fn evaluate(&self, productions: &[Production<usize>], form: Form) -> Paths {
        let products = productions
            .iter()
            .map(|production| self.product(production));
        products.fold(Paths::none(), |sum, product| sum.or(&product.in_form(form)))
    }

    fn product(&self, symbols: &[Symbol<usize>]) -> Paths {
        symbols
            .iter()
            .rev()
            .fold(Paths::here(), |rest, symbol| match symbol {
                Symbol::Known(paths) => paths.then(&rest),
                Symbol::Unknown(solved) => self.solutions[*solved].then(&rest),
            })
    }

    /// Gives each member an entry and an exit state. A production leads from its head's entry,
    /// through the entry and the exit of each member in it, to its head's exit. What is forgotten
    /// is which use of a member an exit should return to.
    fn approximate(&mut self, members: &[Rule], form: Form) {
        let mut nfa = Nfa::new();
        let only_exit = (form == Form::Forward).then(|| nfa.add_state());
        let ends: Vec<(usize, usize)> = (members.iter())
            .map(|_| {
                (
                    nfa.add_state(),
                    only_exit.unwrap_or_else(|| nfa.add_state()),
                )
            })
            .collect();
        let ends_of: FxHashMap<usize, (usize, usize)> = (members
            .iter()
            .map(|&(member, _)| member)
            .zip(ends.iter().copied()))
        .collect();
        let inner = |symbol: &Symbol<usize>| match symbol {
            Symbol::Unknown(unknown) => ends_of.get(unknown).copied(),
            Symbol::Known(_) => None,
        };
        for (&(_, productions), &(entry, exit)) in members.iter().zip(&ends) {
            for production in productions {
                let pieces = production.split(|symbol| inner(symbol).is_some());
                let pieces: SmallVec<[Paths; 3]> =
                    pieces.map(|piece| self.product(piece)).collect();
                if pieces.iter().any(Paths::is_empty) {
                    continue;
                }
                let mut from = entry;
                let stops = production.iter().filter_map(inner).chain([(exit, exit)]);
                for (piece, (arrival, departure)) in pieces.iter().zip(stops) {
                    nfa.embed(from, piece, arrival);
                    from = departure;
                }
            }
        }
        let languages = self.rationed(nfa.languages(&ends, form));
        for (&(member, _), paths) in members.iter().zip(languages) {
            self.solutions[member] = paths;
        }
    }

    /// Widens the large languages if the ration cannot pay for them. Otherwise, in a long chain of
    /// recursive functions, each would build on a language of nearly the greatest size.
    fn rationed(&mut self, mut languages: Vec<Paths>) -> Vec<Paths> {
        let is_large = |paths: &Paths| paths.states().len() > SMALL_STATES;
        let large: FxHashSet<&Paths> = languages.iter().filter(|it| is_large(it)).collect();
        let cost: usize = large.iter().map(|paths| paths.states().len()).sum();
        if self.large_states + cost <= FIRST_RATION + self.solutions.len() / UNKNOWNS_PER_STATE {
            self.large_states += cost;
        } else {
            let large = languages.iter_mut().filter(|paths| is_large(paths));
            large.for_each(|paths| *paths = Paths::widened());
        }
        languages
    }
}

/// The number of an unknown, and its productions.
type Rule<'a> = (usize, &'a [Production<usize>]);

fn unknowns_in(productions: &[Production<usize>]) -> impl Iterator<Item = usize> + '_ {
    productions
        .iter()
        .flatten()
        .filter_map(|symbol| match symbol {
            Symbol::Unknown(unknown) => Some(*unknown),
            Symbol::Known(_) => None,
        })
}
