//! The limits on the work of the heap analyses, and of the passes that act on them.

use std::num::NonZero;

const SHRINK: &str = "--shrink-budgets";
const RAISE: &str = "--raise-budgets";

/// How much work the analyses may do before they give a safe, coarse answer.
///
/// Only large programs spend the default budgets. Shrunk ones make small programs spend them too,
/// which tests the coarse answers. Raised ones show what those answers cost. No budget changes what
/// a program does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Budgets {
    factor: NonZero<usize>,
    divisor: NonZero<usize>,
}

impl Default for Budgets {
    fn default() -> Budgets {
        let (factor, divisor) = (NonZero::<usize>::MIN, NonZero::<usize>::MIN);
        Budgets { factor, divisor }
    }
}

impl Budgets {
    /// Each default budget over `divisor`, but no less than lets its analysis find something.
    pub fn shrunk_by(divisor: NonZero<usize>) -> Budgets {
        Budgets {
            divisor,
            ..Budgets::default()
        }
    }

    /// Each default budget times `factor`.
    pub fn raised_by(factor: NonZero<usize>) -> Budgets {
        Budgets {
            factor,
            ..Budgets::default()
        }
    }

    /// What the default budgets have been divided by.
    pub fn divisor(self) -> NonZero<usize> {
        self.divisor
    }

    /// The flag that asks for these budgets, with its number; none for the default ones.
    pub fn flag(self) -> Option<(&'static str, NonZero<usize>)> {
        let flags = [(SHRINK, self.divisor), (RAISE, self.factor)];
        flags.into_iter().find(|&(_, number)| number.get() > 1)
    }

    /// The budgets that such a flag asks for.
    pub(crate) fn from_flag(flag: &str, number: NonZero<usize>) -> Option<Budgets> {
        match flag {
            SHRINK => Some(Budgets::shrunk_by(number)),
            RAISE => Some(Budgets::raised_by(number)),
            _ => None,
        }
    }

    fn scale(self, default: usize, least: usize) -> usize {
        const GREATEST: usize = u32::MAX as usize;
        (default.saturating_mul(self.factor.get()) / self.divisor).clamp(least, GREATEST)
    }
}

// Automata and equations. Past these, a set of paths is widened.
impl Budgets {
    /// The states of one minimal automaton.
    pub(crate) fn max_automaton_states(self) -> usize {
        self.scale(64, 3)
    }

    /// The states of one automaton before it is minimised.
    pub(crate) fn max_subset_states(self) -> usize {
        self.scale(200, 6)
    }

    /// The fields that may lead on from one state. Past that, all that follows the state is live.
    pub(crate) fn max_fields_of_state(self) -> usize {
        self.scale(40, 4)
    }

    /// The ranges of slots that may lead on from one state. Past that, the set tells no slots apart.
    pub(crate) fn max_slot_ranges_of_state(self) -> usize {
        self.scale(256, 8)
    }

    /// The edges of an automaton from which so many `languages` are worth trying to get exactly.
    pub(crate) fn max_automaton_edges(self, languages: usize) -> usize {
        self.scale(20_000 + 2 * languages, 100)
    }

    /// The words of bit sets that it may take to cancel and determinise so many `states`.
    pub(crate) fn max_determinisation_work(self, states: usize) -> usize {
        self.scale((1_000 * states).clamp(8_000_000, 12_000_000), 2_000)
    }

    /// The states of a recursive solution that does not count as large.
    pub(crate) fn max_small_solution_states(self) -> usize {
        self.scale(8, 2)
    }

    /// The states of all large recursive solutions, in a grammar with so many `unknowns`.
    pub(crate) fn max_large_solution_states(self, unknowns: usize) -> usize {
        self.scale(10_000 + unknowns / 8, 16)
    }

    /// The productions that sharing, or the caller-retained paths, may read in a program of this size.
    pub(crate) fn max_sharing_productions(self, instructions: usize) -> usize {
        self.scale((4 * instructions).max(50_000), 200)
    }

    /// The operands of one instruction whose sharing is solved pair by pair.
    pub(crate) fn max_sharing_operands(self) -> usize {
        self.scale(24, 2)
    }
}

// Points-to sets. Past these, locations are merged or become unknown.
impl Budgets {
    /// The locations of one node, once the work has been done `rounds` times over.
    pub(crate) fn max_locations(self, rounds: usize) -> usize {
        self.scale(128 >> (2 * rounds.min(4)), 2)
    }

    /// The locations that one node may ever take. Merging makes room in a node, so this is more.
    pub(crate) fn max_arrivals(self) -> usize {
        8 * self.max_locations(0)
    }

    /// The work of one such round, in a graph with so many `nodes`.
    pub(crate) fn max_points_to_work(self, nodes: usize) -> usize {
        self.scale((6 * nodes).max(250_000), 1_000)
    }

    /// The merged locations that a full node takes before it makes records unknown.
    pub(crate) fn max_merged_locations(self) -> usize {
        self.scale(32, 1)
    }
}

// Conditions. Past these, a use counts in every context, or under more discriminants.
impl Budgets {
    /// The instructions of the contexts that one call leads to. Each call has a budget of its own.
    pub(crate) fn max_context_instructions_of_call(self) -> usize {
        self.scale(3_000, 30)
    }

    /// The same for all the calls of a program of this size. It keeps the work linear.
    pub(crate) fn max_context_instructions(self, instructions: usize) -> usize {
        self.scale(30_000 + instructions, 60)
    }

    /// How far a loop or a recursion is followed as it counts.
    pub(crate) fn max_count(self) -> usize {
        self.scale(48, 2)
    }

    /// The facts about discriminants that are kept for one block.
    pub(crate) fn max_passed_tests(self) -> usize {
        self.scale(4, 1)
    }
}

// Nulls. Past these, a link is left alone or its null is guarded.
impl Budgets {
    /// The roots that are tracked at one point of a function of this size.
    pub(crate) fn max_roots_at_point(self, blocks: usize, instructions: usize) -> usize {
        let affordable = (200_000 / blocks).min(6_400_000 / instructions);
        self.scale(affordable.clamp(16, 256), 4)
    }

    /// The steps from a root to a link that is nullified.
    pub(crate) fn max_link_depth(self) -> usize {
        self.scale(8, 2)
    }

    /// The links that are nullified from one root at one point.
    pub(crate) fn max_links(self) -> usize {
        self.scale(12, 2)
    }

    /// The cells that are visited in the search for those links.
    pub(crate) fn max_link_search_cells(self) -> usize {
        4 * self.max_links()
    }

    /// The candidates for a null that are tested in a function of this size.
    pub(crate) fn max_candidates(self, instructions: usize) -> usize {
        self.scale((2 * instructions).max(400), 4)
    }

    /// The states of one search for a live alias. With more it is taken to have found one.
    pub(crate) fn max_alias_search_states(self) -> usize {
        self.scale(2_000, 4)
    }

    /// The block parameters that one question about availability may look behind.
    pub(crate) fn max_availability_merges(self) -> usize {
        self.scale(32, 1)
    }

    /// The loads that a path may be traced back through.
    pub(crate) fn max_availability_loads(self) -> usize {
        self.scale(16, 1)
    }

    /// The instructions that are visited in the search for later reads of slots, in a function of this size.
    pub(crate) fn max_slot_search_instructions(self, instructions: usize) -> usize {
        self.scale(20_000 + 8 * instructions, 100)
    }

    /// The globals that are cleared after their last read. Each takes a bit for every block of `main`.
    pub(crate) fn max_cleared_globals(self) -> usize {
        self.scale(16_384, 2)
    }

    /// The globals that become values of a `main` of this size. They leave room for its other roots.
    pub(crate) fn max_passed_globals(self, blocks: usize, instructions: usize) -> usize {
        self.max_roots_at_point(blocks, instructions) / 2
    }
}

// Guides and clones. Past these, a root is wholly live or a call keeps its callee.
impl Budgets {
    /// The states of the marker's automaton.
    pub(crate) fn max_marker_states(self) -> usize {
        self.scale(20_000, 8)
    }

    /// The states that the marker's automaton may have before further ones are plain.
    pub(crate) fn max_refined_marker_states(self) -> usize {
        self.max_marker_states() / 2
    }

    /// The states of one search for data worth freeing. With more it is taken to have found some.
    pub(crate) fn max_profit_search_states(self) -> usize {
        self.scale(500, 2)
    }

    /// The clones of one function. A recursion can make ever new demands.
    pub(crate) fn max_clones(self) -> usize {
        self.scale(7, 1)
    }

    /// The instructions of the clones that one call leads to. Each call has a budget of its own.
    pub(crate) fn max_cloned_instructions_of_call(self) -> usize {
        self.scale(3_000, 50)
    }

    /// The same for all the calls of a program of this size. It bounds the growth of the code.
    pub(crate) fn max_cloned_instructions(self, instructions: usize) -> usize {
        self.scale(8_000 + instructions / 8, 50)
    }
}

// Huge functions. They are cut into pieces for the code generator, and gain nothing from more.
impl Budgets {
    /// The instructions of a function that stays whole.
    pub(crate) fn max_function_instructions(self) -> usize {
        Budgets::shrunk_by(self.divisor).scale(20_000, 32)
    }

    /// The instructions of one piece. A larger one has more live values, and so larger stack maps.
    pub(crate) fn piece_instructions(self) -> usize {
        Budgets::shrunk_by(self.divisor).scale(512, 16)
    }
}
