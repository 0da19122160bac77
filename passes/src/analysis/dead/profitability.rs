//! Whether one liveness set would let go of anything that a larger one holds on to.

use std::rc::Rc;

use hrac_ir::{Label, Module};
use rustc_hash::{FxHashMap, FxHashSet};

use super::marking::Row;
use crate::Budgets;
use crate::analysis::{Location, MarkingAutomaton, Node, PointsTo, PointsToSet};
use crate::automata::{Paths, Slots};
use crate::manager::Context;

/// A location, with its state under the narrow set and under the wide one.
type Visit = (Location, Node, Node);

/// Runs the marker's automaton from two states side by side, over the objects that a value may lead to.
pub(crate) struct Profitability<'a> {
    module: &'a Module,
    points_to: Rc<PointsTo>,
    pub(crate) automaton: MarkingAutomaton,
    budgets: Budgets,
    answers: FxHashMap<Visit, bool>,
}

impl<'a> Profitability<'a> {
    pub(crate) fn new(module: &'a Module, context: &mut Context) -> Profitability<'a> {
        let budgets = context.budgets();
        Profitability {
            module,
            points_to: context.analysis(module),
            automaton: MarkingAutomaton::new(context.analysis(module), budgets),
            budgets,
            answers: FxHashMap::default(),
        }
    }

    /// Whether `set` may lead to something worth freeing that `wide` keeps and `narrow` does not.
    /// Only `narrow` may be refined.
    pub(crate) fn frees_more(&mut self, set: PointsToSet, narrow: &Paths, wide: &Paths) -> bool {
        if narrow.is_empty() || wide.is_empty() {
            return !wide.is_empty() && self.points_to.is_worth_freeing(set, self.module);
        }
        let (narrow, wide) = (self.automaton.node(narrow), self.automaton.node(wide));
        set.locations.iter().any(|&location| {
            let (start, mut seen) = ((location, narrow, wide), FxHashSet::default());
            let found = self.search(start, &mut seen);
            if found {
                self.answers.insert(start, true);
            } else {
                self.answers
                    .extend(seen.into_iter().map(|visit| (visit, false)));
            }
            found
        })
    }

    fn search(&mut self, start: Visit, seen: &mut FxHashSet<Visit>) -> bool {
        let mut pending = vec![start];
        while let Some(visit @ (location, narrow, wide)) = pending.pop() {
            match self.answers.get(&visit) {
                Some(true) => return true,
                None if narrow != wide && narrow != Node::EVERYTHING && seen.insert(visit) => {}
                _ => continue,
            }
            let is_costly = seen.len() > self.budgets.max_profit_search_states();
            if is_costly || location.is_unknown() || self.cuts_at(visit, &mut pending) {
                return true;
            }
        }
        false
    }

    /// Whether the narrow state cuts a link of the location itself. Adds what to visit next.
    fn cuts_at(&mut self, (location, narrow, wide): Visit, pending: &mut Vec<Visit>) -> bool {
        let (module, points_to) = (self.module, &self.points_to);
        let (narrow, wide_row) = (self.automaton.row(narrow), self.automaton.row(wide));
        if let Some(switch) = &narrow.switch
            && points_to
                .of_field(location, switch.field.label(), module)
                .is_some()
        {
            pending.extend(switch.targets().map(|target| (location, target, wide)));
            return false;
        }
        for (label, field) in points_to.fields(location, module) {
            let Some(wide) = wide_row
                .link(label)
                .or(Some(wide).filter(|&it| it == Node::EVERYTHING))
            else {
                continue;
            };
            let (is_cut, targets) = if label == Label::ELEMENT {
                let (has_gap, targets) = slots(&narrow, points_to.length(location));
                (
                    has_gap && points_to.is_worth_freeing_in_bulk(field, module),
                    targets,
                )
            } else {
                let target = narrow.link(label);
                (
                    target.is_none() && points_to.is_worth_freeing(field, module),
                    Vec::from_iter(target),
                )
            };
            if is_cut {
                return true;
            }
            for narrow in targets {
                pending.extend(field.locations.iter().map(|&held| (held, narrow, wide)));
            }
        }
        false
    }
}

/// Whether some slot of a vector of this `length` is dead, and the states of those that are live.
fn slots(row: &Row, length: Option<usize>) -> (bool, Vec<Node>) {
    if row.slots.is_empty() {
        let target = row.link(Label::ELEMENT);
        return (target.is_none(), Vec::from_iter(target));
    }
    let mut first_dead = 0;
    for &(slots, _) in &row.slots {
        if usize::from(slots.first) == first_dead {
            first_dead = usize::from(slots.last) + 1;
        }
    }
    let has_gap =
        first_dead <= Slots::MAX.into() && length.is_none_or(|length| first_dead < length);
    (has_gap, row.slots.iter().map(|&(_, node)| node).collect())
}
