//! Compares the marker with a search over pairs of an object and a state, on random heaps.

use std::collections::{HashMap, HashSet};

use proptest::collection::{btree_map, vec};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, TestRunner};

use super::automaton::EVERYTHING;
use super::guided::GuidedMarker;
use crate::abi::{Program, Shape, Span, Table, Transition};
use crate::heap::region::{HEAP, Region};
use crate::heap::{block, marks};
use crate::layout::{GRANULE, Tag, Value, compound_size};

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

/// An object's kind, and the objects that it links to.
type Plan = (Tag, Vec<Option<Index>>);

#[test]
fn the_marker_keeps_exactly_what_is_live_and_leaves_no_dangling_link() {
    let heap = block::addresses(0..BLOCKS);
    Region::new(HEAP).extend_to(heap.end).unwrap();
    let link = proptest::option::weighted(0.7, any::<Index>());
    let object = prop_oneof![
        20 => (Just(Tag::Pair), vec(link.clone(), 2)),
        5 => (Just(Tag::Record), vec(link.clone(), 3)),
        3 => (Just(Tag::Vector), vec(link.clone(), 0..5)),
        1 => (Just(Tag::Vector), vec(link, 60..140)),
    ];
    let state = prop_oneof![1 => Just(EVERYTHING), 30 => 1..STATES];
    let automaton = vec(btree_map(0..8_u32, state.clone(), 0..7), STATES as usize);
    let roots = vec((any::<Index>(), state), 1..5);
    let cases = (vec(object, 1..60), automaton, roots);
    let config = Config {
        cases: 3000,
        failure_persistence: None,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&cases, |(plans, automaton, roots)| {
        marks::fill(heap.clone(), marks::CLEAR);
        let objects = lay_out(&plans);
        let automaton = automaton
            .into_iter()
            .map(Vec::from_iter)
            .collect::<Vec<_>>();
        let roots = roots
            .iter()
            .map(|(index, state)| (*index.get(&objects), *state));
        check(&objects, &automaton, &roots.collect::<Vec<_>>());
        Ok(())
    });
    outcome.unwrap();
}

fn check(objects: &[Value], automaton: &[Vec<(u32, u32)>], roots: &[(Value, u32)]) {
    let before = objects
        .iter()
        .map(|&object| (object, object.links().to_vec()));
    let before: HashMap<_, _> = before.collect();
    let live = live_objects(automaton, roots);

    let mut marker = GuidedMarker::new(program(automaton));
    marker.begin(block::addresses(0..BLOCKS).end);
    for &(root, state) in roots {
        marker.mark(root, state);
    }
    marker.finish();

    for object in objects {
        for granule in (object.address()..object.address() + object.size()).step_by(GRANULE) {
            assert_eq!(marks::get(granule) != marks::CLEAR, live.contains(object));
        }
    }
    for object in &live {
        for (&now, &old) in object.links().iter().zip(&before[object]) {
            let dangles = old.is_object() && !live.contains(&old);
            assert_eq!(now, if dangles { Value::NULL } else { old });
        }
    }
}

fn live_objects(automaton: &[Vec<(u32, u32)>], roots: &[(Value, u32)]) -> HashSet<Value> {
    let mut seen = HashSet::new();
    let mut pending = roots.to_vec();
    while let Some((object, state)) = pending.pop() {
        if !object.is_object() || !seen.insert((object, state)) {
            continue;
        }
        for (&link, index) in object.links().iter().zip(0..) {
            let label = match object.shape() {
                Some(shape) => shape.first_label + index,
                None if object.is(Tag::Vector) => Transition::ELEMENT,
                None => index,
            };
            let step = automaton[state as usize]
                .iter()
                .find(|step| step.0 == label);
            match state {
                EVERYTHING => pending.push((link, EVERYTHING)),
                _ => pending.extend(step.map(|&(_, next)| (link, next))),
            }
        }
    }
    seen.into_iter().map(|(object, _)| object).collect()
}

/// Starts just before the end of a block, so that objects straddle it.
fn lay_out(plans: &[Plan]) -> Vec<Value> {
    let mut free = block::addresses(0..1).end - 20 * GRANULE;
    let place = |(tag, links): &Plan| {
        let object = Value::object(free, *tag);
        free += compound_size(links.len() - usize::from(*tag == Tag::Pair));
        object
    };
    let objects: Vec<_> = plans.iter().map(place).collect();
    for (object, (tag, links)) in objects.iter().zip(plans) {
        let mut words = match tag {
            Tag::Record => vec![Value(&raw const RECORD as u64)],
            Tag::Vector => vec![Value::fixnum(links.len() as i64)],
            _ => Vec::new(),
        };
        let value = |link: &Option<Index>| link.map_or(Value::EMPTY, |index| *index.get(&objects));
        words.extend(links.iter().map(value));
        words.resize(words.len().next_multiple_of(2), Value::fixnum(0));
        // SAFETY: the object's granules are mapped, and no other test uses the heap.
        unsafe { object.words().copy_from(words.as_ptr(), words.len()) };
    }
    objects
}

fn program(automaton: &[Vec<(u32, u32)>]) -> &'static Program {
    let (mut states, mut transitions) = (Vec::new(), Vec::new());
    for steps in automaton {
        states.push(Span {
            start: transitions.len() as u32,
            length: steps.len() as u32,
        });
        transitions.extend(
            steps
                .iter()
                .map(|&(label, state)| Transition { label, state }),
        );
    }
    Box::leak(Box::new(Program {
        states: table(states),
        transitions: table(transitions),
        // SAFETY: zeros are numbers and empty tables.
        ..unsafe { std::mem::zeroed() }
    }))
}

fn table<T: 'static>(elements: Vec<T>) -> Table<T> {
    Table {
        length: elements.len(),
        start: elements.leak().as_ptr(),
    }
}
