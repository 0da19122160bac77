//! Compares the marker with a search over pairs of an object and a state, on random heaps.

use std::collections::{BTreeMap, HashMap, HashSet};

use hrac_abi::layout::{GRANULE, Tag, Value, compound_size};
use hrac_abi::{Case, LiveSlots, Program, Shape, Span, State, Table, Transition};
use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, TestRunner};

use super::automaton::EVERYTHING;
use super::guided::GuidedMarker;
use crate::heap::block;
use crate::heap::marks::{CLEAR, LASTING};
use crate::heap::region::Region;
use crate::object::Object;

const STATES: u32 = 8;
const BLOCKS: usize = 4;
static RECORD: Shape = Shape {
    small_arities: 0,
    arity: Span {
        start: 0,
        length: 0,
    },
    entry: 0,
    field_count: 3,
    first_label: 4,
    name: Span {
        start: 0,
        length: 0,
    },
};

/// The marker only compares a tag, so any value will do for a symbol.
const TAGS: [Value; 2] = [Value::fixnum(1), Value::fixnum(2)];

/// An object's kind, and what each field holds: another object, or an atom.
type Plan = (Tag, Vec<Result<Index, Value>>);

/// A state of the automaton.
#[derive(Clone, Debug)]
struct Row {
    transitions: BTreeMap<u32, u32>,
    /// The state of each pair of slots that is live. The fourth pair goes on to the end.
    slots: BTreeMap<u32, u32>,
    /// The label of the tag, the state for the first of [`TAGS`], and that for any other.
    switch: Option<(u32, u32, u32)>,
}

#[test]
fn the_marker_keeps_exactly_what_is_live_and_leaves_no_dangling_link() {
    let heap = block::addresses(0..BLOCKS);
    Region::new(0..0, false)
        .unwrap()
        .extend_to(heap.end)
        .unwrap();
    let atom = proptest::sample::select(vec![TAGS[0], TAGS[1], Value::NULL]);
    let link = prop_oneof![7 => any::<Index>().prop_map(Ok), 3 => atom.prop_map(Err)];
    let object = prop_oneof![
        20 => (Just(Tag::Pair), vec(link.clone(), 2)),
        5 => (Just(Tag::Record), vec(link.clone(), 3)),
        3 => (Just(Tag::Vector), vec(link.clone(), 0..5)),
        1 => (Just(Tag::Vector), vec(link, 60..140)),
    ];
    let state = prop_oneof![1 => Just(EVERYTHING), 30 => 1..STATES];
    let slots = prop_oneof![
        Just(BTreeMap::new()),
        btree_map(0..4_u32, state.clone(), 1..3)
    ];
    let switch = proptest::option::weighted(0.2, (0..6_u32, state.clone(), state.clone()));
    let row = (btree_map(0..8_u32, state.clone(), 0..7), slots, switch);
    let row = row.prop_map(|(transitions, slots, switch)| Row {
        transitions,
        slots,
        switch,
    });
    let automaton = vec(row, STATES as usize);
    let roots = vec((any::<Index>(), state), 1..5);
    let cases = (vec(object, 1..60), automaton, roots);
    let config = Config {
        cases: 3000,
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&cases, |(plans, automaton, roots)| {
        LASTING.fill(heap.clone(), CLEAR);
        let objects = lay_out(&plans);
        let roots = roots
            .iter()
            .map(|(index, state)| (*index.get(&objects), *state));
        check(&objects, &automaton, &roots.collect::<Vec<_>>());
        Ok(())
    });
    outcome.unwrap();
}

fn check(objects: &[Value], automaton: &[Row], roots: &[(Value, u32)]) {
    let before = objects.iter().map(|&object| (object, links(object)));
    let before: HashMap<_, _> = before.collect();
    let live = live_objects(automaton, roots);

    let mut marker = GuidedMarker::new(program(automaton), LASTING);
    marker.begin(
        super::ephemerons::Generation::Both,
        block::addresses(0..BLOCKS).end,
    );
    for &(root, state) in roots {
        marker.mark(root, state);
    }
    marker.finish(|_| true);

    for object in objects {
        let size = Object::of(*object).unwrap().size();
        for mark in LASTING.read(object.address()..object.address() + size) {
            assert_eq!(mark != CLEAR, live.contains(object));
        }
    }
    for object in &live {
        for (&now, &old) in links(*object).iter().zip(&before[object]) {
            let dangles = old.is_object() && !live.contains(&old);
            assert_eq!(now, if dangles { Value::NULL } else { old });
        }
    }
}

fn live_objects(automaton: &[Row], roots: &[(Value, u32)]) -> HashSet<Value> {
    let mut seen = HashSet::new();
    let mut pending = roots.to_vec();
    while let Some((object, state)) = pending.pop() {
        if !object.is_object() || !seen.insert((object, state)) {
            continue;
        }
        let label = |index: u32| match object.shape() {
            Some(shape) => shape.first_label + index,
            None if object.is(Tag::Vector) => Transition::ELEMENT,
            None => index,
        };
        let links = || links(object).into_iter().zip(0..);
        let switch = automaton[state as usize]
            .switch
            .filter(|_| state != EVERYTHING);
        let chosen = switch.and_then(|(field, first, other)| {
            let (tag, _) = links().find(|&(_, index)| label(index) == field)?;
            (tag != Value::NULL).then_some(if tag == TAGS[0] { first } else { other })
        });
        let state = chosen.unwrap_or(state);
        let row = &automaton[state as usize];
        for (link, index) in links() {
            let next = match label(index) {
                _ if state == EVERYTHING => Some(&EVERYTHING),
                Transition::ELEMENT if !row.slots.is_empty() => row.slots.get(&(index / 2).min(3)),
                label => row.transitions.get(&label),
            };
            pending.extend(next.map(|&next| (link, next)));
        }
    }
    seen.into_iter().map(|(object, _)| object).collect()
}

fn links(object: Value) -> Vec<Value> {
    Object::of(object).unwrap().links().to_vec()
}

/// Starts just before the end of a block, so that objects straddle it.
fn lay_out(plans: &[Plan]) -> Vec<Value> {
    let mut free = block::addresses(0..1).end - 20 * GRANULE;
    let place = |(tag, links): &Plan| {
        // SAFETY: the object is written below, before it is read.
        let object = unsafe { Value::object(free, *tag) };
        free += compound_size(links.len() - usize::from(*tag == Tag::Pair));
        object
    };
    let objects: Vec<_> = plans.iter().map(place).collect();
    for (object, (tag, links)) in objects.iter().zip(plans) {
        let mut words = match tag {
            Tag::Record => vec![Value::fixnum(&raw const RECORD as i64 / 2)],
            Tag::Vector => vec![Value::fixnum(links.len() as i64)],
            _ => Vec::new(),
        };
        let value = |link: &Result<Index, Value>| {
            link.map_or_else(|atom| atom, |index| *index.get(&objects))
        };
        words.extend(links.iter().map(value));
        words.resize(words.len().next_multiple_of(2), Value::fixnum(0));
        // SAFETY: the object's granules are mapped, and no other test uses the heap.
        unsafe { (object.address() as *mut Value).copy_from(words.as_ptr(), words.len()) };
    }
    objects
}

fn program(automaton: &[Row]) -> &'static Program {
    fn append<T>(table: &mut Vec<T>, part: impl IntoIterator<Item = T>) -> Span {
        let start = table.len() as u32;
        table.extend(part);
        let length = table.len() as u32 - start;
        Span { start, length }
    }
    let (mut transitions, mut slots, mut cases) = (Vec::new(), Vec::new(), Vec::new());
    let states = automaton.iter().zip(0..).map(|(row, number)| {
        let links = row
            .transitions
            .iter()
            .map(|(&label, &state)| Transition { label, state });
        let live = row.slots.iter().map(|(&pair, &state)| LiveSlots {
            first: 2 * pair,
            last: if pair == 3 { u32::MAX } else { 2 * pair + 1 },
            state,
        });
        let switch = row.switch.filter(|_| number != EVERYTHING);
        let (tag_label, state, otherwise) = switch.unwrap_or_default();
        State {
            transitions: append(&mut transitions, links),
            slots: append(&mut slots, live),
            cases: append(
                &mut cases,
                switch.map(|_| Case {
                    tag: TAGS[0],
                    state,
                }),
            ),
            tag_label,
            tag_index: 0,
            via: State::DIRECT,
            otherwise,
        }
    });
    Box::leak(Box::new(Program {
        states: table(states.collect()),
        transitions: table(transitions),
        slots: table(slots),
        cases: table(cases),
        // SAFETY: zeros are numbers and empty tables.
        ..unsafe { std::mem::zeroed() }
    }))
}

fn table<T: 'static>(elements: Vec<T>) -> Table<T> {
    Table::from(&*elements.leak())
}
