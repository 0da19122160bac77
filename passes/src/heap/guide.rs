//! Writes liveness into the stack maps and the globals, for the marker to follow.
//!
//! A root whose automaton would cut nothing worth freeing is left out, and takes the plain marker.

use cranelift_entity::PrimaryMap;
use hrac_ir::{Effects, Func, Label, Module, Point, Stage, State, Value};
use rustc_hash::FxHashMap;

use super::body::Bodies;
use super::flow::Flow;
use super::liveness::{Liveness, Moment};
use super::paths::Paths;
use super::waste::Waste;
use crate::{Context, Pass};

/// Attaches the guides. It comes last, since any change to the code outdates them.
pub(crate) const GUIDE_MARKER: Pass = Pass {
    name: "guide-marker",
    summary: "Give each root the automaton of its live paths",
    stage: Stage::Final,
    run,
};

type Guide = Box<[(Value, State)]>;

fn run(module: &mut Module, context: &mut Context) {
    let (liveness, flow) = (
        context.analysis::<Liveness>(module),
        context.analysis::<Flow>(module),
    );
    let bodies = context.analysis::<Bodies>(module);
    let budgets = context.budgets();
    let mut marker = Marker::new(budgets.max_marker_states());
    let mut waste = Waste::new(module, &flow, budgets);
    let mut guides: Vec<(Func, Point, Guide)> = Vec::new();
    for (func, function) in &module.functions {
        if liveness.is_crowded(module, func) {
            context.count("crowded functions", 1);
            continue;
        }
        let mut states = FxHashMap::default();
        let mut guided = |(&root, live): (&Value, &Paths)| {
            let state = *states.entry((root, live.clone())).or_insert_with(|| {
                let cuts = waste.between(flow.value(func, root), live, &Paths::everything());
                if cuts {
                    marker.state(live)
                } else {
                    State::EVERYTHING
                }
            });
            (state != State::EVERYTHING).then_some((root, state))
        };
        for &block in bodies[func].graph.reverse_postorder() {
            liveness.walk_back(module, func, block, |point, moment, roots| {
                let collects = function
                    .inst(point)
                    .filter(|inst| inst.op.effects().contains(Effects::COLLECTS));
                if collects.is_some_and(|inst| inst.op.is_call() == (moment == Moment::Across)) {
                    guides.push((
                        func,
                        point,
                        roots
                            .iter()
                            .take(budgets.max_roots_at_point())
                            .filter_map(&mut guided)
                            .collect(),
                    ));
                }
            });
        }
    }
    let globals: Vec<State> = (module.globals.keys())
        .map(|global| {
            let live = liveness.of_global(module, global);
            let cuts = waste.between(flow.global(global), &live, &Paths::everything());
            if cuts {
                marker.state(&live)
            } else {
                State::EVERYTHING
            }
        })
        .collect();

    context.count(
        "roots guided",
        guides.iter().map(|(_, _, guide)| guide.len()).sum(),
    );
    context.count("marker states", marker.states.len());
    for (func, point, guide) in guides {
        module.functions[func].blocks[point.block].insts[point.index].guide = guide;
    }
    (module.globals.values_mut().zip(globals)).for_each(|(global, state)| global.guide = state);
    module.states = marker.states;
}

/// One minimal automaton for all roots: each state stands for a different language.
struct Marker {
    states: PrimaryMap<State, Vec<(Label, State)>>,
    numbers: FxHashMap<Paths, State>,
    /// Once it has this many states, roots that would need new ones are wholly live.
    max_states: usize,
}

impl Marker {
    fn new(max_states: usize) -> Marker {
        Marker {
            states: PrimaryMap::from_iter([Vec::new()]),
            numbers: FxHashMap::default(),
            max_states,
        }
    }

    /// The state of `live`. A root is itself kept even if nothing of it is live.
    fn state(&mut self, live: &Paths) -> State {
        if let Some(&state) = self.numbers.get(live) {
            return state;
        } else if live.is_everything() || self.states.len() >= self.max_states {
            return State::EVERYTHING;
        }
        let state = self.states.push(Vec::new());
        self.numbers.insert(live.clone(), state);
        let edges = live.start().into_iter().flat_map(|start| start.edges());
        self.states[state] = edges
            .map(|(step, next)| (step.label(), self.state(&next.rest())))
            .collect();
        state
    }
}
