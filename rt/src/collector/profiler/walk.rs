//! The walk of one census over the live objects. It follows the links that the marker would.
//!
//! An object is visited again only if a further path changes its dominator or its sharers, or makes
//! more of it live. Each of those can happen only a few times.

use std::slice;

use super::Moment;
use super::classifier::{Classifier, Kind, LinkCode, Rank, Step};
use crate::abi::{Program, Transition, VariableKind};
use crate::census::{Census, Group, Link, TOP};
use crate::collector::automaton::{Automaton, DEAD, EVERYTHING};
use crate::heap::{marks, region};
use crate::layout::{GRANULE, Tag, Value};
use crate::segment::Segment;
use crate::stack::{self, Stack};
use crate::system::KIB;

/// A vector up to this length is likely to serve as a record, so its slots are told apart.
const MAX_SHORT_VECTOR: usize = 8;
/// An object of this size counts even before it is made, since no later census may see it.
const MIN_AWAITED_BYTES: usize = 4 * KIB;

/// A discount is a little more than the growth from one census to the next.
const DISCOUNT_DIVISOR: u64 = 24;

/// For each granule: the site, the group and the mark of the object that starts there.
type Tables<'a> = (&'a [u32], &'a mut [u16], &'a mut [u8]);

pub(super) struct Walk<'a> {
    program: &'static Program,
    automaton: &'a mut Automaton,
    sites: &'a [u32],
    groups: &'a mut [u16],
    marks: &'a mut [u8],
    classifier: Classifier<'a>,
    /// Links that are yet to be followed. No entry is empty.
    pending: Vec<(&'static [Value], Step)>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        program: &'static Program,
        automaton: &'a mut Automaton,
        (sites, groups, marks): Tables<'a>,
        census: &'a mut Census,
    ) -> Walk<'a> {
        automaton.prepare();
        Walk {
            program,
            automaton,
            sites,
            groups,
            marks,
            classifier: Classifier::new(census),
            pending: Vec::new(),
        }
    }

    /// Visits the roots, the longest lived first. Gives the group of the object that is being
    /// allocated, if that is counted.
    pub(super) fn run(&mut self, moment: &mut Moment) -> Option<u16> {
        self.classifier.rank = Rank::TopLevel;
        for ((value, state), number) in self.program.global_roots().zip(0..) {
            self.trace(value, Link::Global(number), state, moment.stack);
        }
        let frames = Vec::from_iter(stack::frames(moment.innermost));
        let (mut call, mut roots) = (0, Vec::new());
        for takes_temporaries in [false, true] {
            for &frame in frames.iter().rev() {
                self.variables(
                    moment.stack,
                    frame,
                    &mut call,
                    |value, link, state, rank| {
                        if (rank == Rank::Temporary) == takes_temporaries {
                            roots.push((*value, link, state, rank));
                        }
                    },
                );
                for (value, link, state, rank) in roots.drain(..) {
                    self.classifier.rank = rank;
                    self.trace(value, link, state, moment.stack);
                }
            }
        }
        self.classifier.rank = Rank::Temporary;
        for &(link, value) in &moment.others {
            self.trace(value, link, EVERYTHING, moment.stack);
        }
        (moment.request >= MIN_AWAITED_BYTES).then(|| {
            let step = self
                .classifier
                .step(TOP, Link::Allocation(call), EVERYTHING);
            let group = self.classifier.arrival(step, Kind::at(call));
            self.count(group, 1, moment.request);
            group
        })
    }

    /// How well the census serves to describe the peak: its size, less a little of what only
    /// procedures hold. A slightly smaller one is better if it has the data under its lasting name.
    pub(super) fn merit(&self) -> u64 {
        let merit = |group: &Group| {
            let discounts = match self.classifier.rank_of(group.holding.node) {
                Rank::TopLevel => 0,
                Rank::Local(_) => 1,
                Rank::Temporary => 2,
            };
            group.held.bytes - discounts * group.held.bytes / DISCOUNT_DIVISOR
        };
        self.classifier.census.groups.iter().map(merit).sum()
    }

    /// Shows `visit` the roots of a frame. `call` is the latest of the program's own calls.
    fn variables(
        &self,
        stack: &mut Stack,
        frame: (usize, usize),
        call: &mut u32,
        mut visit: impl FnMut(&'static Value, Link, u32, Rank),
    ) {
        let Some(place) = stack.place(frame.1) else {
            return;
        };
        if self
            .program
            .site(place.site as usize)
            .is_some_and(|it| it.file.length > 0)
        {
            *call = place.site;
        }
        stack.variables(frame, |value, state, variable| {
            let link = Link::Variable {
                function: place.function,
                value: variable.value,
                call: *call,
            };
            let rank = match variable.kind {
                VariableKind::TopLevel => Rank::TopLevel,
                VariableKind::Local => Rank::Local(place.function),
                VariableKind::Temporary => Rank::Temporary,
            };
            visit(value, link, state, rank);
        });
    }

    fn trace(&mut self, root: Value, link: Link, state: u32, stack: &mut Stack) {
        if !root.is_object() {
            return;
        }
        let mut next = Some((root, self.classifier.step(TOP, link, state)));
        while let Some((object, step)) = next {
            next = self.visit(object, step, stack).or_else(|| self.pop());
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(Value, Step)> {
        let (links, step) = self.pending.last_mut()?;
        let next = (*links.split_off_first()?, *step);
        if links.is_empty() {
            self.pending.pop();
        }
        Some(next)
    }

    /// Gives the link to follow at once, and leaves the others pending.
    #[inline(always)]
    fn visit(&mut self, object: Value, step: Step, stack: &mut Stack) -> Option<(Value, Step)> {
        let (from, state) = self.arrive(object, step)?;
        if !object.is(Tag::Pair) {
            self.push_links(object, from, state, stack);
            return None;
        }
        let [car, cdr] = [Transition::CAR, Transition::CDR].map(|label| {
            let state = self.automaton.after_pair_link(state, label);
            (state != DEAD).then(|| Step::new(from, LinkCode::field(label), state))
        });
        let pair = if cdr == Some(step) {
            self.skim(object, step, car.is_some())
        } else {
            object
        };
        let links = pair.links();
        let cdr = cdr.filter(|_| links[1].is_object());
        let Some(car) = car.filter(|_| links[0].is_object()) else {
            return cdr.map(|cdr| (links[1], cdr));
        };
        // The car comes first, so that a long list leaves little pending.
        self.pending.extend(cdr.map(|cdr| (&links[1..], cdr)));
        Some((links[0], car))
    }

    /// Counts the pairs after `pair` that are just like it, while their cars lead nowhere. `step`
    /// leads from each to the next. Gives the last.
    #[inline(always)]
    fn skim(&mut self, mut pair: Value, step: Step, has_live_cars: bool) -> Value {
        let first = region::granule(pair.address());
        let (site, mark, mut count) = (self.sites[first], self.marks[first], 0);
        let is_alike =
            self.groups[first] == step.source() && !self.automaton.row(step.state()).switches;
        while let Some([car, cdr]) = pair.as_pair().filter(|_| is_alike)
            && !(has_live_cars && car.is_object())
            && let Some(next) = cdr.heap_granule().filter(|_| cdr.is(Tag::Pair))
            && (self.sites[next], self.marks[next]) == (site, marks::CLEAR)
        {
            (self.groups[next], self.marks[next]) = (step.source(), mark);
            (pair, count) = (cdr, count + 1);
        }
        self.count(step.source(), count, GRANULE);
        pair
    }

    /// Counts an object. If its links are to be followed, gives its group by this step, and its state.
    #[inline(always)]
    fn arrive(&mut self, object: Value, mut step: Step) -> Option<(u16, u32)> {
        let granule = object.heap_granule()?;
        let before = self.marks[granule];
        let (mut state, mut mark) = (step.state(), marks::OLD);
        if state != EVERYTHING {
            state = self.automaton.choose(object, state);
            step = Step::new(step.source(), step.link(), state);
        }
        if state != EVERYTHING {
            mark = self.automaton.join(before, state);
        }
        let kind = Kind::of(object, self.sites[granule]);
        let arrival = self.classifier.arrival(step, kind);
        if before == marks::CLEAR {
            self.groups[granule] = arrival;
            self.count(arrival, 1, object.size());
        } else if !self.arrive_again(object, granule, arrival) && mark == before {
            return None;
        }
        self.marks[granule] = mark;
        let has_overflowed = mark == marks::OLD && before != marks::OLD;
        Some((arrival, if has_overflowed { EVERYTHING } else { state }))
    }

    /// Gives whether the object has changed its group.
    fn arrive_again(&mut self, object: Value, granule: usize, arrival: u16) -> bool {
        let old = self.groups[granule];
        let new = self.classifier.meet(old, arrival);
        if new != old {
            self.groups[granule] = new;
            self.count(old, -1, object.size());
            self.count(new, 1, object.size());
        }
        new != old
    }

    #[inline(always)]
    fn count(&mut self, group: u16, objects: i64, size: usize) {
        let held = &mut self.classifier.census.groups[usize::from(group)].held;
        held.objects = held.objects.wrapping_add_signed(objects);
        held.bytes = held.bytes.wrapping_add_signed(objects * size as i64);
    }

    #[inline(always)]
    fn push_links(&mut self, object: Value, from: u16, state: u32, stack: &mut Stack) {
        if object.is(Tag::Atom) || object.is(Tag::Flonum) {
            return object
                .as_segment()
                .map_or((), |it| self.push_frames(it, from, stack));
        }
        let (links, first_label) = (object.links(), object.shape().map(|it| it.first_label));
        self.automaton
            .for_each_live_run(object, state, |run, state| {
                if first_label.is_none() && links.len() > MAX_SHORT_VECTOR {
                    let link = LinkCode::field(Transition::ELEMENT);
                    let first = links[run.clone()].iter().position(|link| link.is_object());
                    let rest = first.map(|first| &links[run.start + first..run.end]);
                    return self
                        .pending
                        .extend(rest.map(|rest| (rest, Step::new(from, link, state))));
                }
                // The last field is followed first, since its object was likely made last and lies nearest.
                for index in run.filter(|&index| links[index].is_object()) {
                    let number = index as u32;
                    let link = first_label
                        .map_or(LinkCode::slot(number), |it| LinkCode::field(it + number));
                    self.pending
                        .push((&links[index..=index], Step::new(from, link, state)));
                }
            });
    }

    #[inline(never)]
    fn push_frames(&mut self, segment: &'static Segment, from: u16, stack: &mut Stack) {
        let mut roots = vec![(&segment.next, Link::Other, EVERYTHING)];
        for frame in segment.frames() {
            self.variables(stack, frame, &mut 0, |value, link, state, _| {
                roots.push((value, link, state))
            });
        }
        for (value, link, state) in roots {
            let step = self.classifier.step(from, link, state);
            self.pending.push((slice::from_ref(value), step));
        }
    }
}
